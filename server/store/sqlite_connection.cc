#include "server/store/sqlite_connection.h"

#include <cerrno>
#include <new>
#include <system_error>

#include "server/store/reserve.h"

namespace belvedere::server::sql {
namespace {

Cell CellOf(sqlite3_stmt* statement, int column) {
  if (sqlite3_column_type(statement, column) == SQLITE_INTEGER) {
    return {sqlite3_column_int64(statement, column), {}};
  }
  const auto* data = static_cast<const char*>(sqlite3_column_blob(statement, column));
  const auto size = static_cast<std::size_t>(sqlite3_column_bytes(statement, column));
  return {0, data == nullptr ? std::string() : std::string(data, size)};
}

}  // namespace

Failure ReadOnly(const std::string& cause) {
  return {Failure::Kind::kReadOnly, "the store is read-only: " + cause};
}

SqliteConnection::SqliteConnection(const std::string& path) {
  sqlite3* handle = nullptr;
  const int code =
      sqlite3_open_v2(path.c_str(), &handle, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, nullptr);
  handle_.reset(handle);  // There is one to close even after a failure.
  Check(code);
}

Rows SqliteConnection::Query(const char* statement, std::initializer_list<Parameter> parameters) {
  const Statement running(Prepared(statement), sqlite3_reset);
  int number = 0;
  for (const Parameter& parameter : parameters) {
    const std::string name = '$' + std::to_string(++number);
    Bind(running.get(), sqlite3_bind_parameter_index(running.get(), name.c_str()), parameter);
  }
  Rows rows;
  errno = 0;
  while (Check(sqlite3_step(running.get())) == SQLITE_ROW) {
    Row& row = rows.emplace_back();
    for (int column = 0; column < sqlite3_column_count(running.get()); ++column) {
      row.push_back(CellOf(running.get(), column));
    }
  }
  return rows;
}

sqlite3_stmt* SqliteConnection::Prepared(const char* statement) {
  auto known = statements_.find(statement);
  if (known == statements_.end()) {
    sqlite3_stmt* prepared = nullptr;
    Check(sqlite3_prepare_v2(handle_.get(), statement, -1, &prepared, nullptr));
    known = statements_.emplace(statement, Statement(prepared, sqlite3_finalize)).first;
  }
  return known->second.get();
}

void SqliteConnection::Bind(sqlite3_stmt* statement, int index, const Parameter& parameter) const {
  if (const auto* integer = std::get_if<std::int64_t>(&parameter)) {
    Check(sqlite3_bind_int64(statement, index, *integer));
  } else if (const auto* bytes = std::get_if<std::string_view>(&parameter)) {
    // A null pointer would bind NULL.
    Check(sqlite3_bind_blob64(statement, index, bytes->empty() ? "" : bytes->data(), bytes->size(),
                              SQLITE_STATIC));
  } else {
    Check(sqlite3_bind_null(statement, index));
  }
}

void SqliteConnection::Execute(const std::string& statements) {
  errno = 0;
  Check(sqlite3_exec(handle(), statements.c_str(), nullptr, nullptr, nullptr));
}

void SqliteConnection::SetPragma(const std::string& name, std::int64_t value) {
  Execute("PRAGMA " + name + " = " + std::to_string(value));
}

// SQLite has one code for a full disk and for its own limit on pages, and one for a quota, a
// read-only file system and a broken disk. Only errno tells them apart.
int SqliteConnection::Check(int code) const {
  using enum Failure::Kind;
  const int cause = errno;
  switch (code) {
    case SQLITE_OK:
    case SQLITE_ROW:
    case SQLITE_DONE:
      return code;
    case SQLITE_NOMEM:
      throw std::bad_alloc();
    case SQLITE_FULL:
      if (MeansNoRoom(cause)) throw DiskFull();
      throw Failure(kFull, "the store has reached the size that --max-store-bytes allows");
    case SQLITE_TOOBIG:
      throw Failure(kFull, "the store cannot hold so large a tower or value");
    case SQLITE_READONLY:
      throw ReadOnly(sqlite3_errmsg(handle()));
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
      throw Failure(kDamaged, std::string("the store is damaged: ") + sqlite3_errmsg(handle()));
    case SQLITE_BUSY:
      throw Failure(kUnavailable,
                    "another process is using the store; each server needs its own --data-dir");
    case SQLITE_IOERR:
    case SQLITE_CANTOPEN:
      if (MeansNoRoom(cause)) throw DiskFull();
      if (cause == EROFS || cause == EPERM) throw ReadOnly(std::generic_category().message(cause));
      [[fallthrough]];
    default:
      throw Failure(kUnavailable, std::string("the store failed: ") + sqlite3_errmsg(handle()));
  }
}

}  // namespace belvedere::server::sql
