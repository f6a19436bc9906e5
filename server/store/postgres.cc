// A store in PostgreSQL, which replicas share: its tables, and a pool of connections.
#include <libpq-fe.h>

#include <mutex>
#include <string>
#include <utility>

#include "server/store/database.h"
#include "server/store/postgres_connection.h"

namespace belvedere::server::sql {
namespace {

// A new store is made in format 2, and upgraded like any other.
constexpr const char* kMakeFormat2 = R"(
CREATE TABLE belvedere (format BIGINT NOT NULL);
INSERT INTO belvedere VALUES (2);
CREATE TABLE sessions (
  key BIGINT PRIMARY KEY,
  owner BYTEA NOT NULL,
  id BYTEA NOT NULL,
  revision BIGINT NOT NULL,
  idle_ttl BIGINT NOT NULL,
  expires BIGINT NOT NULL,
  request_id BYTEA,
  request_digest BYTEA NOT NULL,
  summary BYTEA NOT NULL,
  UNIQUE (owner, id),
  UNIQUE (owner, request_id));
CREATE INDEX sessions_by_expiry ON sessions (expires);
CREATE TABLE subjects (
  session BIGINT PRIMARY KEY REFERENCES sessions ON DELETE CASCADE,
  content BYTEA NOT NULL);
CREATE TABLE saved_values (
  session BIGINT NOT NULL REFERENCES sessions ON DELETE CASCADE,
  id BYTEA NOT NULL,
  content BYTEA NOT NULL,
  PRIMARY KEY (session, id));
)";

// Replicas of format 2 go on serving until they are replaced, and leave no receipts. Each of them
// deletes expired sessions every ten seconds, which the trigger takes as a sign of life: it keeps
// `upgraded`, in seconds since 1970, in the future for as long as one runs.
constexpr const char* kMakeFormat3 = R"(
CREATE FUNCTION belvedere_note_older_replica() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  UPDATE belvedere SET upgraded = extract(epoch FROM clock_timestamp()) + 30;
  RETURN NULL;
END $$;
CREATE TRIGGER note_older_replica BEFORE DELETE ON sessions FOR EACH STATEMENT
  WHEN (coalesce(current_setting('belvedere.format', true), '') = '')
  EXECUTE FUNCTION belvedere_note_older_replica();
ALTER TABLE belvedere ADD upgraded BIGINT NOT NULL DEFAULT 0;
UPDATE belvedere SET format = 3;
CREATE TABLE receipts (
  owner BYTEA NOT NULL,
  request_id BYTEA NOT NULL,
  request_digest BYTEA NOT NULL,
  expires BIGINT NOT NULL,
  results BYTEA NOT NULL,
  PRIMARY KEY (owner, request_id));
CREATE INDEX receipts_by_expiry ON receipts (expires);
)";

// Within the caller's transaction. It writes nothing to a store that is up to date.
void BringUpToDate(PostgresConnection& connection) {
  // Replicas that start together take turns. The number is "Belv".
  connection.Execute("SELECT pg_advisory_xact_lock(1113943158)");
  const bool is_new = connection
                          .Query(
                              "SELECT 1 FROM pg_tables WHERE schemaname = current_schema() AND "
                              "tablename = 'belvedere'")
                          .empty();
  if (is_new) connection.Execute(kMakeFormat2);
  const std::int64_t format =
      connection.Query("SELECT max(format) FROM belvedere").at(0).at(0).integer;
  CheckFormat(format);
  if (format == kFormat) return;
  connection.Execute(kMakeFormat3);
  // This fires the trigger, since an older replica may be running now.
  if (!is_new)
    connection.Execute("SET LOCAL belvedere.format = ''; DELETE FROM sessions WHERE false");
}

// Keeps a connection for each thread that has needed one at the same time.
class Postgres final : public Database {
 public:
  Postgres(std::string url, std::chrono::seconds timeout)
      : url_(std::move(url)), timeout_(timeout) {
    Use(Access::kChange, BringUpToDate);
  }

  bool durable() const override { return true; }
  bool shared() const override { return true; }

  void Run(Access access, const std::function<void(Connection&)>& work) override {
    Use(access, work);
  }

  std::chrono::seconds TimeSinceUpgrade() override {
    Rows rows;
    Use(Access::kRead, [&](Connection& connection) {
      rows = connection.Query(
          "SELECT CAST(floor(extract(epoch FROM clock_timestamp())) AS BIGINT) - upgraded FROM "
          "belvedere");
    });
    return std::chrono::seconds(rows.at(0).at(0).integer);
  }

 private:
  // If the work throws, its connection is closed, which rolls it back.
  void Use(Access access, const std::function<void(PostgresConnection&)>& work) {
    std::unique_ptr<PostgresConnection> connection = Take();
    if (access != Access::kRead) connection->Begin();
    work(*connection);
    if (access != Access::kRead) connection->Execute("COMMIT");
    const std::scoped_lock lock(mutex_);
    idle_.push_back(std::move(connection));
  }

  std::unique_ptr<PostgresConnection> Take() {
    for (const std::scoped_lock lock(mutex_); !idle_.empty();) {
      std::unique_ptr<PostgresConnection> connection = std::move(idle_.back());
      idle_.pop_back();
      if (connection->IsReady()) return connection;
    }
    return std::make_unique<PostgresConnection>(url_, timeout_);
  }

  const std::string url_;
  const std::chrono::seconds timeout_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<PostgresConnection>> idle_;
};

}  // namespace

std::unique_ptr<Database> OpenPostgres(const std::string& url, std::chrono::seconds timeout) {
  try {
    // libpq's own message would repeat the URL, with its password.
    const std::unique_ptr<PQconninfoOption, void (*)(PQconninfoOption*)> parsed(
        PQconninfoParse(url.c_str(), nullptr), PQconninfoFree);
    if (parsed == nullptr) throw std::runtime_error("its URL is malformed");
    return std::make_unique<Postgres>(url, timeout);
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(std::string("cannot open the PostgreSQL store: ") + error.what());
  }
}

}  // namespace belvedere::server::sql
