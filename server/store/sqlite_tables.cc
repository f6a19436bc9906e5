#include "server/store/sqlite_tables.h"

#include <algorithm>
#include <string>

#include "belvedere/v1/session.pb.h"

namespace belvedere::server::sql {
namespace {

constexpr std::int64_t kApplicationId = 0x42656c76;  // "Belv".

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
constexpr const char* kReceiptColumns = R"((
  owner BLOB NOT NULL,
  request_id BLOB NOT NULL,
  request_digest BLOB NOT NULL,
  expires INTEGER NOT NULL,
  results BLOB NOT NULL,
  PRIMARY KEY (owner, request_id));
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

// They get the owner of a server without identities, and a last use so long ago that the Store
// starts their idle time afresh.
void MoveSessionsOfFormat1(SqliteConnection& connection) {
  for (const Row& row : connection.Query("SELECT key, summary FROM sessions")) {
    connection.Query(
        "INSERT INTO fresh SELECT key, x'', id, 0, $2, $2, request_id, request_digest, summary "
        "FROM sessions WHERE key = $1",
        {row[0].integer, IdleTtlOf(row[1].bytes)});
  }
  connection.Execute("DROP TABLE sessions");
}

void MakeFormat2(SqliteConnection& connection, std::int64_t format) {
  if (format == 0) {
    connection.Execute(std::string("CREATE TABLE sessions ") + kSessionColumns + kContentTables);
  } else {
    connection.Execute(std::string("CREATE TABLE fresh ") + kSessionColumns);
    MoveSessionsOfFormat1(connection);
    connection.Execute("ALTER TABLE fresh RENAME TO sessions");
  }
  connection.Execute("CREATE INDEX sessions_by_expiry ON sessions (expires)");
}

}  // namespace

std::int64_t ReadFormat(SqliteConnection& connection) {
  const std::int64_t application = connection.Scalar("PRAGMA application_id");
  if (application == 0 && connection.Scalar("SELECT count(*) FROM sqlite_schema") == 0) return 0;
  if (application != kApplicationId) throw std::runtime_error("it is not a store of Belvedere");
  const std::int64_t format = connection.Scalar("PRAGMA user_version");
  CheckFormat(format);
  return format;
}

void Upgrade(SqliteConnection& connection, std::int64_t format) {
  if (format == kFormat) return;
  if (format < 2) MakeFormat2(connection, format);
  connection.Execute(std::string("DROP TABLE IF EXISTS temp.receipts; CREATE TABLE receipts ") +
                     kReceiptColumns +
                     "CREATE INDEX receipts_by_expiry ON receipts (expires);"
                     "CREATE TABLE belvedere (upgraded INTEGER NOT NULL)");
  // In seconds since 1970, rounded up.
  connection.Execute(format == 0 ? "INSERT INTO belvedere VALUES (0)"
                                 : "INSERT INTO belvedere VALUES (strftime('%s', 'now') + 1)");
  connection.SetPragma("application_id", kApplicationId);
  connection.SetPragma("user_version", kFormat);
}

void MimicUpgrade(SqliteConnection& connection) {
  connection.Execute(std::string("CREATE TEMP TABLE receipts ") + kReceiptColumns);
}

}  // namespace belvedere::server::sql
