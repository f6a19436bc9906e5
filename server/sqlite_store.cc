#include <algorithm>
#include <exception>
#include <mutex>
#include <stdexcept>
#include <string>
#include <utility>

#include "server/sqlite.h"
#include "server/store.h"

namespace belvedere::server {
namespace {

namespace fs = std::filesystem;
using sqlite::Statement;

constexpr std::int64_t kApplicationId = 0x42656c76;  // "Belv".
constexpr std::int64_t kFormat = 1;

// Subjects are large, and have a table of their own so that a listing does not read them.
constexpr const char* kSchema = R"(
CREATE TABLE sessions (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  id BLOB NOT NULL UNIQUE,
  request_id BLOB UNIQUE,
  request_digest BLOB NOT NULL,
  summary BLOB NOT NULL);
CREATE TABLE subjects (
  session INTEGER PRIMARY KEY REFERENCES sessions ON DELETE CASCADE,
  content BLOB NOT NULL);
CREATE TABLE saved_values (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  id BLOB NOT NULL,
  content BLOB NOT NULL,
  PRIMARY KEY (session, id));
)";

class SqliteStore final : public Store {
 public:
  SqliteStore(const std::string& path, std::uint64_t max_bytes) : database_(path) {
    // The lock is held until the end, since the server's memory is a cache of the store.
    database_.Execute("PRAGMA locking_mode = EXCLUSIVE");
    database_.SetCheckpointOnClose(false);
    const bool empty = CheckFormat();
    database_.SetCheckpointOnClose(true);
    database_.Execute(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;"
        "PRAGMA journal_size_limit = 16777216");
    database_.Transact([&] {
      if (empty)
        database_.Execute(kSchema + Pragma("application_id", kApplicationId) +
                          Pragma("user_version", kFormat));
    });
    constexpr std::int64_t kMostPages = 0x7fffffff;
    const std::int64_t pages = static_cast<std::int64_t>(max_bytes) / Query("PRAGMA page_size");
    database_.Execute(Pragma("max_page_count", std::clamp<std::int64_t>(pages, 1, kMostPages)));
  }

  bool durable() const override { return true; }

  std::vector<Listing> List() override {
    const std::scoped_lock lock(mutex_);
    std::vector<Listing> listings;
    Statement rows(database_, "SELECT key, id, request_id, request_digest, summary FROM sessions");
    while (rows.Step()) {
      Listing& listing = listings.emplace_back();
      listing.key = rows.Integer(0);
      listing.header = {rows.Bytes(1), rows.Bytes(2), rows.Bytes(3), rows.Bytes(4)};
      Statement ids(database_, "SELECT id FROM saved_values WHERE session = ?", listing.key);
      while (ids.Step()) listing.value_ids.push_back(ids.Bytes(0));
    }
    return listings;
  }

  Key Add(const Header& header, std::string_view subject) override {
    const std::scoped_lock lock(mutex_);
    Key key = 0;
    database_.Transact([&] {
      Query("DELETE FROM sessions WHERE id = ? OR request_id = ?", header.id, header.request_id);
      key = Query("INSERT INTO sessions VALUES (NULL, ?, nullif(?, x''), ?, ?) RETURNING key",
                  header.id, header.request_id, header.request_digest, header.summary);
      Query("INSERT INTO subjects VALUES (?, ?)", key, subject);
    });
    return key;
  }

  void Remove(std::span<const Key> sessions) override {
    const std::scoped_lock lock(mutex_);
    database_.Transact([&] {
      for (const Key key : sessions) Query("DELETE FROM sessions WHERE key = ?", key);
    });
  }

  void Write(Key session, std::span<const Change> changes) override {
    const std::scoped_lock lock(mutex_);
    database_.Transact([&] {
      if (Query("SELECT count(*) FROM sessions WHERE key = ?", session) == 0) return;
      for (const auto& [id, content] : changes) {
        Query("DELETE FROM saved_values WHERE session = ? AND id = ?", session, id);
        if (content) Query("INSERT INTO saved_values VALUES (?, ?, ?)", session, id, *content);
      }
    });
  }

  std::optional<std::string> ReadSubject(Key session) override {
    return Read("SELECT content FROM subjects WHERE session = ?", session);
  }

  std::optional<std::string> ReadValue(Key session, std::string_view id) override {
    return Read("SELECT content FROM saved_values WHERE session = ? AND id = ?", session, id);
  }

 private:
  static std::string Pragma(const std::string& name, std::int64_t value) {
    return "PRAGMA " + name + " = " + std::to_string(value) + ";";
  }

  template <class... Parameters>
  std::int64_t Query(const char* sql, const Parameters&... parameters) {
    return Statement(database_, sql, parameters...).Run();
  }

  template <class... Parameters>
  std::optional<std::string> Read(const char* sql, const Parameters&... parameters) {
    const std::scoped_lock lock(mutex_);
    Statement row(database_, sql, parameters...);
    if (!row.Step()) return std::nullopt;
    return row.Bytes(0);
  }

  // Only reads. True for a new database.
  bool CheckFormat() {
    const std::int64_t application = Query("PRAGMA application_id");
    if (application == 0 && Query("SELECT count(*) FROM sqlite_schema") == 0) return true;
    if (application != kApplicationId) throw std::runtime_error("it is not a store of Belvedere");
    if (const std::int64_t format = Query("PRAGMA user_version"); format != kFormat) {
      throw std::runtime_error("it has format " + std::to_string(format) +
                               ", and this release reads format " + std::to_string(kFormat));
    }
    return false;
  }

  std::mutex mutex_;
  sqlite::Database database_;
};

}  // namespace

std::unique_ptr<Store> OpenSqliteStore(const fs::path& folder, std::uint64_t max_bytes) {
  // SQLite could read a relative path as a URI.
  const fs::path file = fs::absolute(folder) / "store.sqlite";
  try {
    if (fs::create_directories(folder)) fs::permissions(folder, fs::perms::owner_all);
    return std::make_unique<SqliteStore>(file.string(), max_bytes);
  } catch (const std::exception& error) {
    throw std::runtime_error("cannot open " + file.string() + ": " + error.what());
  }
}

}  // namespace belvedere::server
