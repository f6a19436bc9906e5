#include "server/sqlite.h"

#include <sqlite3.h>

#include <new>

#include "server/errors.h"

namespace belvedere::server::sqlite {

Database::Database(const std::string& path) : handle_(nullptr, sqlite3_close) {
  sqlite3* handle = nullptr;
  const int code =
      sqlite3_open_v2(path.c_str(), &handle, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, nullptr);
  handle_.reset(handle);  // There is one to close even after a failure.
  Check(code);
}

void Database::Execute(const std::string& sql) {
  Check(sqlite3_exec(handle_.get(), sql.c_str(), nullptr, nullptr, nullptr));
}

void Database::Transact(const std::function<void()>& work) {
  Execute("BEGIN IMMEDIATE");
  try {
    work();
    Execute("COMMIT");
  } catch (...) {
    // After some failures SQLite has rolled back already, and this fails harmlessly.
    sqlite3_exec(handle_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
    throw;
  }
}

void Database::SetCheckpointOnClose(bool allowed) {
  Check(sqlite3_db_config(handle_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, allowed ? 0 : 1,
                          static_cast<int*>(nullptr)));
}

void Database::Check(int code) const {
  switch (code) {
    case SQLITE_OK:
    case SQLITE_ROW:
    case SQLITE_DONE:
      return;
    case SQLITE_NOMEM:
      throw std::bad_alloc();
    case SQLITE_FULL:
      throw Refusal(v1::REASON_STORE_FULL,
                    "the store has filled its disk, or the size that --max-store-bytes allows");
    case SQLITE_TOOBIG:
      throw Refusal(v1::REASON_STORE_FULL, "the store cannot hold so large a tower or value");
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
      throw Refusal(v1::REASON_STORE_DAMAGED,
                    std::string("the store is damaged: ") + sqlite3_errmsg(handle_.get()));
    case SQLITE_BUSY:
      throw Refusal(v1::REASON_STORE_UNAVAILABLE,
                    "another process is using the store; each server needs its own --data-dir");
    default:
      throw Refusal(v1::REASON_STORE_UNAVAILABLE,
                    std::string("the store failed: ") + sqlite3_errmsg(handle_.get()));
  }
}

Statement::Statement(Database& database, const char* sql)
    : database_(database), handle_(nullptr, sqlite3_finalize) {
  sqlite3_stmt* handle = nullptr;
  database.Check(sqlite3_prepare_v2(database.handle_.get(), sql, -1, &handle, nullptr));
  handle_.reset(handle);
}

bool Statement::Step() {
  const int code = sqlite3_step(handle_.get());
  database_.Check(code);
  return code == SQLITE_ROW;
}

std::int64_t Statement::Run() {
  if (!Step()) return 0;
  const std::int64_t first = Integer(0);
  while (Step()) {
  }
  return first;
}

std::int64_t Statement::Integer(int column) const {
  return sqlite3_column_int64(handle_.get(), column);
}

std::string Statement::Bytes(int column) const {
  const auto* data = static_cast<const char*>(sqlite3_column_blob(handle_.get(), column));
  const auto size = static_cast<std::size_t>(sqlite3_column_bytes(handle_.get(), column));
  return data == nullptr ? std::string() : std::string(data, size);
}

void Statement::Bind(int index, std::int64_t value) {
  database_.Check(sqlite3_bind_int64(handle_.get(), index, value));
}

void Statement::Bind(int index, std::string_view bytes) {
  // A null pointer would bind NULL.
  const char* data = bytes.empty() ? "" : bytes.data();
  database_.Check(sqlite3_bind_blob64(handle_.get(), index, data, bytes.size(), SQLITE_STATIC));
}

}  // namespace belvedere::server::sqlite
