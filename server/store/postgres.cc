#include <libpq-fe.h>
#include <poll.h>

#include <array>
#include <deque>
#include <map>
#include <mutex>
#include <string>
#include <utility>

#include "server/store/database.h"

namespace belvedere::server::sql {
namespace {

constexpr Oid kBytea = 17;
constexpr Oid kInt8 = 20;
constexpr int kBinary = 1;

constexpr std::array kPostgresTables = {"CREATE TABLE belvedere (format BIGINT NOT NULL)",
                                        R"(CREATE TABLE sessions (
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
         UNIQUE (owner, request_id)))",
                                        "CREATE INDEX sessions_by_expiry ON sessions (expires)",
                                        R"(CREATE TABLE subjects (
         session BIGINT PRIMARY KEY REFERENCES sessions ON DELETE CASCADE,
         content BYTEA NOT NULL))",
                                        R"(CREATE TABLE saved_values (
         session BIGINT NOT NULL REFERENCES sessions ON DELETE CASCADE,
         id BYTEA NOT NULL,
         content BYTEA NOT NULL,
         PRIMARY KEY (session, id)))"};

using Result = std::unique_ptr<PGresult, void (*)(PGresult*)>;

// Parameters in the form that libpq takes. It points into them.
struct Bindings {
  Bindings(std::initializer_list<Parameter> parameters) : formats(parameters.size(), kBinary) {
    for (const Parameter& parameter : parameters) {
      std::string_view bytes;  // Its null pointer stands for NULL.
      if (const auto* integer = std::get_if<std::int64_t>(&parameter)) {
        std::string& digits = integers.emplace_back();
        for (int shift = 56; shift >= 0; shift -= 8) digits += static_cast<char>(*integer >> shift);
        bytes = digits;
      } else if (const auto* text = std::get_if<std::string_view>(&parameter)) {
        bytes = text->empty() ? "" : *text;
      }
      types.push_back(std::holds_alternative<std::int64_t>(parameter) ? kInt8 : kBytea);
      values.push_back(bytes.data());
      lengths.push_back(static_cast<int>(bytes.size()));
    }
  }

  std::deque<std::string> integers;
  std::vector<Oid> types;
  std::vector<const char*> values;
  std::vector<int> lengths;
  std::vector<int> formats;
};

Rows RowsOf(const PGresult& result) {
  Rows rows(PQntuples(&result), Row(PQnfields(&result)));
  for (int i = 0; i < PQntuples(&result); ++i) {
    for (int j = 0; j < PQnfields(&result); ++j) {
      const std::string_view bytes(PQgetvalue(&result, i, j), PQgetlength(&result, i, j));
      if (PQftype(&result, j) != kInt8) {
        rows[i][j].bytes = bytes;
        continue;
      }
      std::uint64_t integer = 0;
      for (const char digit : bytes) integer = integer << 8 | static_cast<unsigned char>(digit);
      rows[i][j].integer = static_cast<std::int64_t>(integer);
    }
  }
  return rows;
}

// `state` is a code of appendix A of PostgreSQL's manual, or empty.
Failure FailureOf(std::string_view state, std::string_view message) {
  const std::string line(message.substr(0, message.find('\n')));
  if (state == "53100") return {Failure::Kind::kFull, "the store has filled its disk: " + line};
  if (state == "XX001" || state == "XX002")
    return {Failure::Kind::kDamaged, "the store is damaged: " + line};
  return {Failure::Kind::kUnavailable, "the store is unavailable: " + line};
}

// libpq's blocking calls wait for ever on a database that has stopped, so this uses the others.
class PostgresConnection final : public Connection {
 public:
  PostgresConnection(const std::string& url, std::chrono::seconds timeout) : timeout_(timeout) {
    const std::string seconds = std::to_string(timeout.count());
    // The URL comes last, and may override the others.
    const std::array<const char*, 4> keys = {"connect_timeout", "application_name", "dbname",
                                             nullptr};
    const std::array<const char*, 4> values = {seconds.c_str(), "belvedere", url.c_str(), nullptr};
    handle_.reset(PQconnectdbParams(keys.data(), values.data(), /*expand_dbname=*/1));
    Require(PQstatus(handle()) == CONNECTION_OK && PQsetnonblocking(handle(), 1) == 0);
    PQsetNoticeProcessor(handle(), [](void* /*state*/, const char* /*notice*/) {}, nullptr);
    // A replica that stops must not keep its locks, nor leave statements waiting for them.
    const std::string limit = seconds + "s";
    Query(
        "SELECT set_config('idle_in_transaction_session_timeout', encode($1, 'escape'), false),"
        " set_config('lock_timeout', encode($1, 'escape'), false)",
        {limit});
  }

  // An idle connection has nothing to read, unless the database has hung up.
  bool IsReady() const {
    pollfd socket = {PQsocket(handle()), POLLIN, 0};
    return PQtransactionStatus(handle()) == PQTRANS_IDLE && poll(&socket, 1, 0) == 0;
  }

  Rows Query(const char* statement, std::initializer_list<Parameter> parameters = {}) override {
    const Bindings bound(parameters);
    const auto count = static_cast<int>(parameters.size());
    auto name = names_.find(statement);
    if (name == names_.end()) {
      const std::string fresh = 's' + std::to_string(names_.size());
      Await(PQsendPrepare(handle(), fresh.c_str(), statement, count, bound.types.data()));
      name = names_.emplace(statement, fresh).first;
    }
    return RowsOf(
        *Await(PQsendQueryPrepared(handle(), name->second.c_str(), count, bound.values.data(),
                                   bound.lengths.data(), bound.formats.data(), kBinary)));
  }

 private:
  PGconn* handle() const { return handle_.get(); }

  void Require(bool success) const {
    if (!success) throw FailureOf("", PQerrorMessage(handle()));
  }

  void Wait(short events) const {
    pollfd socket = {PQsocket(handle()), events, 0};
    const int ready =
        poll(&socket, 1, static_cast<int>(std::chrono::milliseconds(timeout_).count()));
    if (ready == 0)
      throw FailureOf("", "it has not answered for " + std::to_string(timeout_.count()) + " s");
    Require(PQconsumeInput(handle()) == 1);
  }

  Result Await(int sent) const {
    Require(sent == 1);
    while (const int unsent = PQflush(handle())) {
      Require(unsent == 1);
      Wait(POLLIN | POLLOUT);
    }
    Result result(nullptr, PQclear);
    while (true) {
      while (PQisBusy(handle()) == 1) Wait(POLLIN);
      PGresult* next = PQgetResult(handle());
      if (next == nullptr) break;
      result.reset(next);
    }
    const ExecStatusType status = PQresultStatus(result.get());
    if (status == PGRES_COMMAND_OK || status == PGRES_TUPLES_OK) return result;
    const char* state = PQresultErrorField(result.get(), PG_DIAG_SQLSTATE);
    const char* message = PQresultErrorField(result.get(), PG_DIAG_MESSAGE_PRIMARY);
    throw FailureOf(state != nullptr ? state : "",
                    message != nullptr ? message : PQerrorMessage(handle()));
  }

  const std::chrono::seconds timeout_;
  std::unique_ptr<PGconn, void (*)(PGconn*)> handle_{nullptr, PQfinish};
  std::map<const char*, std::string> names_;
};

// Keeps a connection for each thread that has needed one at the same time.
class Postgres final : public Database {
 public:
  Postgres(std::string url, std::chrono::seconds timeout)
      : url_(std::move(url)), timeout_(timeout) {
    Postgres::Run(Access::kChange, [](Connection& connection) {
      // Replicas that start together take turns. The number is "Belv".
      connection.Query("SELECT pg_advisory_xact_lock(1113943158)");
      if (connection
              .Query("SELECT 1 FROM pg_tables WHERE schemaname = current_schema() AND tablename = "
                     "'belvedere'")
              .empty()) {
        for (const char* table : kPostgresTables) connection.Query(table);
        connection.Query("INSERT INTO belvedere VALUES ($1)", {kFormat});
      }
      CheckFormat(connection.Query("SELECT max(format) FROM belvedere").at(0).at(0).integer);
    });
  }

  bool durable() const override { return true; }
  bool shared() const override { return true; }

  // If the work throws, its connection is closed, which rolls it back.
  void Run(Access access, const std::function<void(Connection&)>& work) override {
    std::unique_ptr<PostgresConnection> connection = Take();
    if (access != Access::kRead) connection->Query("BEGIN ISOLATION LEVEL READ COMMITTED");
    work(*connection);
    if (access != Access::kRead) connection->Query("COMMIT");
    const std::scoped_lock lock(mutex_);
    idle_.push_back(std::move(connection));
  }

 private:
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
