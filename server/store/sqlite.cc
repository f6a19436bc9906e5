#include <sqlite3.h>

#include <algorithm>
#include <exception>
#include <map>
#include <mutex>
#include <new>
#include <string>

#include "belvedere/v1/session.pb.h"
#include "server/store/database.h"

namespace belvedere::server::sql {
namespace {

constexpr std::int64_t kApplicationId = 0x42656c76;  // "Belv".
constexpr std::int64_t kMostPages = 0x7fffffff;

constexpr const char* kSessionColumns = R"((
  key INTEGER PRIMARY KEY,
  owner BLOB NOT NULL,
  id BLOB NOT NULL,
  revision INTEGER NOT NULL,
  idle_ttl INTEGER NOT NULL,
  expires INTEGER NOT NULL,
  request_id BLOB,
  request_digest BLOB NOT NULL,
  summary BLOB NOT NULL,
  UNIQUE (owner, id),
  UNIQUE (owner, request_id));
)";
// Subjects are large, and have a table of their own so that a listing does not read them.
constexpr const char* kContentTables = R"(
CREATE TABLE subjects (
  session INTEGER PRIMARY KEY REFERENCES sessions ON DELETE CASCADE,
  content BLOB NOT NULL);
CREATE TABLE saved_values (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  id BLOB NOT NULL,
  content BLOB NOT NULL,
  PRIMARY KEY (session, id));
)";

// Format 1 had it only in the summary. One that is damaged keeps its session for ten years.
std::int64_t IdleTtlOf(const std::string& summary_record) {
  constexpr std::size_t kDigestBytes = 32;
  v1::Session summary;
  const bool read = summary_record.size() > kDigestBytes &&
                    summary.ParseFromString(summary_record.substr(kDigestBytes));
  const std::int64_t longest = std::chrono::seconds(std::chrono::days(3650)).count();
  const std::int64_t seconds =
      read ? std::clamp<std::int64_t>(summary.idle_ttl().seconds(), 1, longest) : longest;
  return std::chrono::nanoseconds(std::chrono::seconds(seconds)).count();
}

class Sqlite final : public Database, Connection {
 public:
  // An empty path is for a database in memory.
  Sqlite(const std::string& path, std::uint64_t max_bytes) : durable_(!path.empty()) {
    sqlite3* handle = nullptr;
    const int code = sqlite3_open_v2(durable_ ? path.c_str() : ":memory:", &handle,
                                     SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, nullptr);
    handle_.reset(handle);  // There is one to close even after a failure.
    Check(code);
    // The lock is held until the end, so that lookups can be remembered.
    Execute("PRAGMA locking_mode = EXCLUSIVE");
    SetCheckpointOnClose(false);
    const std::int64_t format = ReadFormat();
    SetCheckpointOnClose(true);
    Execute(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = OFF;"
        "PRAGMA journal_size_limit = 16777216; PRAGMA temp_store = MEMORY");
    Transact([&](Connection& /*connection*/) {
      if (format == kFormat) return;
      Execute(std::string("CREATE TABLE fresh ") + kSessionColumns);
      if (format == 1) MoveSessionsOfFormat1();
      Execute(
          "ALTER TABLE fresh RENAME TO sessions; CREATE INDEX sessions_by_expiry ON sessions "
          "(expires)");
      if (format == 0) Execute(kContentTables);
      Execute(Pragma("application_id", kApplicationId) + Pragma("user_version", kFormat));
    });
    Execute("PRAGMA foreign_keys = ON");
    const std::uint64_t pages = max_bytes / static_cast<std::uint64_t>(Scalar("PRAGMA page_size"));
    max_pages_ = static_cast<std::int64_t>(std::clamp<std::uint64_t>(pages, 1, kMostPages));
  }

  bool durable() const override { return durable_; }
  bool shared() const override { return false; }

  void Run(Access access, const std::function<void(Connection&)>& work) override {
    const std::scoped_lock lock(mutex_);
    if (access == Access::kRead) {
      work(*this);
      return;
    }
    // A full store must still record that a session is in use, or is gone.
    Execute(Pragma("max_page_count", access == Access::kGrow ? max_pages_ : kMostPages));
    Transact(work);
  }

 private:
  using Statement = std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>;

  static std::string Pragma(const std::string& name, std::int64_t value) {
    return "PRAGMA " + name + " = " + std::to_string(value) + ";";
  }

  Rows Query(const char* statement, std::initializer_list<Parameter> parameters) override {
    const Statement running(Prepared(statement), sqlite3_reset);
    int number = 0;
    for (const Parameter& parameter : parameters) {
      const std::string name = '$' + std::to_string(++number);
      Bind(running.get(), sqlite3_bind_parameter_index(running.get(), name.c_str()), parameter);
    }
    Rows rows;
    while (Check(sqlite3_step(running.get())) == SQLITE_ROW) {
      Row& row = rows.emplace_back();
      for (int column = 0; column < sqlite3_column_count(running.get()); ++column) {
        row.push_back(CellOf(running.get(), column));
      }
    }
    return rows;
  }

  sqlite3_stmt* Prepared(const char* statement) {
    auto known = statements_.find(statement);
    if (known == statements_.end()) {
      sqlite3_stmt* prepared = nullptr;
      Check(sqlite3_prepare_v2(handle_.get(), statement, -1, &prepared, nullptr));
      known = statements_.emplace(statement, Statement(prepared, sqlite3_finalize)).first;
    }
    return known->second.get();
  }

  void Bind(sqlite3_stmt* statement, int index, const Parameter& parameter) const {
    if (const auto* integer = std::get_if<std::int64_t>(&parameter)) {
      Check(sqlite3_bind_int64(statement, index, *integer));
    } else if (const auto* bytes = std::get_if<std::string_view>(&parameter)) {
      // A null pointer would bind NULL.
      Check(sqlite3_bind_blob64(statement, index, bytes->empty() ? "" : bytes->data(),
                                bytes->size(), SQLITE_STATIC));
    } else {
      Check(sqlite3_bind_null(statement, index));
    }
  }

  static Cell CellOf(sqlite3_stmt* statement, int column) {
    if (sqlite3_column_type(statement, column) == SQLITE_INTEGER) {
      return {sqlite3_column_int64(statement, column), {}};
    }
    const auto* data = static_cast<const char*>(sqlite3_column_blob(statement, column));
    const auto size = static_cast<std::size_t>(sqlite3_column_bytes(statement, column));
    return {0, data == nullptr ? std::string() : std::string(data, size)};
  }

  std::int64_t Scalar(const char* statement) { return Query(statement, {}).at(0).at(0).integer; }

  void Execute(const std::string& statements) {
    Check(sqlite3_exec(handle_.get(), statements.c_str(), nullptr, nullptr, nullptr));
  }

  void Transact(const std::function<void(Connection&)>& work) {
    Execute("BEGIN IMMEDIATE");
    try {
      work(*this);
      Execute("COMMIT");
    } catch (...) {
      // After some failures SQLite has rolled back already, and this fails harmlessly.
      sqlite3_exec(handle_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
      throw;
    }
  }

  // Whether closing may move the write-ahead log into the file.
  void SetCheckpointOnClose(bool allowed) {
    Check(sqlite3_db_config(handle_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, allowed ? 0 : 1,
                            static_cast<int*>(nullptr)));
  }

  // Only reads. 0 for a new database, and throws for one that this release cannot use.
  std::int64_t ReadFormat() {
    const std::int64_t application = Scalar("PRAGMA application_id");
    if (application == 0 && Scalar("SELECT count(*) FROM sqlite_schema") == 0) return 0;
    if (application != kApplicationId) throw std::runtime_error("it is not a store of Belvedere");
    const std::int64_t format = Scalar("PRAGMA user_version");
    CheckFormat(format);
    return format;
  }

  // They get the owner of a server without identities, and a last use so long ago that the Store
  // starts their idle time afresh.
  void MoveSessionsOfFormat1() {
    for (const Row& row : Query("SELECT key, summary FROM sessions", {})) {
      Query(
          "INSERT INTO fresh SELECT key, x'', id, 0, $2, $2, request_id, request_digest, summary "
          "FROM sessions WHERE key = $1",
          {row[0].integer, IdleTtlOf(row[1].bytes)});
    }
    Execute("DROP TABLE sessions");
  }

  int Check(int code) const {
    using enum Failure::Kind;
    switch (code) {
      case SQLITE_OK:
      case SQLITE_ROW:
      case SQLITE_DONE:
        return code;
      case SQLITE_NOMEM:
        throw std::bad_alloc();
      case SQLITE_FULL:
        throw Failure(kFull,
                      "the store has filled its disk, or the size that --max-store-bytes allows");
      case SQLITE_TOOBIG:
        throw Failure(kFull, "the store cannot hold so large a tower or value");
      case SQLITE_CORRUPT:
      case SQLITE_NOTADB:
        throw Failure(kDamaged,
                      std::string("the store is damaged: ") + sqlite3_errmsg(handle_.get()));
      case SQLITE_BUSY:
        throw Failure(kUnavailable,
                      "another process is using the store; each server needs its own --data-dir");
      default:
        throw Failure(kUnavailable,
                      std::string("the store failed: ") + sqlite3_errmsg(handle_.get()));
    }
  }

  const bool durable_;
  std::int64_t max_pages_ = kMostPages;
  std::mutex mutex_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_{nullptr, sqlite3_close};
  std::map<const char*, Statement> statements_;
};

}  // namespace

std::unique_ptr<Database> OpenInMemory() { return std::make_unique<Sqlite>("", UINT64_MAX); }

std::unique_ptr<Database> OpenSqlite(const std::filesystem::path& folder, std::uint64_t max_bytes) {
  namespace fs = std::filesystem;
  // SQLite could read a relative path as a URI.
  const fs::path file = fs::absolute(folder) / "store.sqlite";
  try {
    if (fs::create_directories(folder)) fs::permissions(folder, fs::perms::owner_all);
    return std::make_unique<Sqlite>(file.string(), max_bytes);
  } catch (const std::exception& error) {
    throw std::runtime_error("cannot open " + file.string() + ": " + error.what());
  }
}

}  // namespace belvedere::server::sql
