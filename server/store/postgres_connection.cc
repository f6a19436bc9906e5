#include "server/store/postgres_connection.h"

#include <poll.h>

#include <array>
#include <deque>
#include <string_view>
#include <vector>

namespace belvedere::server::sql {
namespace {

constexpr Oid kBytea = 17;
constexpr Oid kInt8 = 20;
constexpr int kBinary = 1;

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
  if (state == "25006") return {Failure::Kind::kReadOnly, "the store is read-only: " + line};
  if (state == "XX001" || state == "XX002")
    return {Failure::Kind::kDamaged, "the store is damaged: " + line};
  return {Failure::Kind::kUnavailable, "the store is unavailable: " + line};
}

}  // namespace

PostgresConnection::PostgresConnection(const std::string& url, std::chrono::seconds timeout)
    : timeout_(timeout) {
  const std::string seconds = std::to_string(timeout.count());
  // The URL comes last, and may override the others.
  const std::array<const char*, 4> keys = {"connect_timeout", "application_name", "dbname",
                                           nullptr};
  const std::array<const char*, 4> values = {seconds.c_str(), "belvedere", url.c_str(), nullptr};
  handle_.reset(PQconnectdbParams(keys.data(), values.data(), /*expand_dbname=*/1));
  Require(PQstatus(handle()) == CONNECTION_OK && PQsetnonblocking(handle(), 1) == 0);
  PQsetNoticeProcessor(handle(), [](void* /*state*/, const char* /*notice*/) {}, nullptr);
  // A pooler makes up the process id that it announces, since it has no one process to name.
  direct_ = Query("SELECT CAST(pg_backend_pid() AS BIGINT)").at(0).at(0).integer ==
            PQbackendPID(handle());
  // For reads, which have no transaction to set it in.
  if (direct_) Execute("SET lock_timeout = '" + seconds + "s'");
}

// An idle connection has nothing to read, unless the database has hung up.
bool PostgresConnection::IsReady() const {
  pollfd socket = {PQsocket(handle()), POLLIN, 0};
  return PQtransactionStatus(handle()) == PQTRANS_IDLE && poll(&socket, 1, 0) == 0;
}

// A replica that stops must not keep its locks, nor leave statements waiting for them. Each level
// of synchronous_commit but `off` waits for the disk, and is kept. `belvedere.format` tells this
// server's transactions from those of an older one.
void PostgresConnection::Begin() {
  const std::string limit = " = '" + std::to_string(timeout_.count()) + "s';";
  Execute("BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout" + limit +
          "SET LOCAL idle_in_transaction_session_timeout" + limit +
          "SET LOCAL belvedere.format = " + std::to_string(kFormat) +
          "; SELECT set_config('synchronous_commit',"
          " coalesce(nullif(current_setting('synchronous_commit'), 'off'), 'on'), true)");
}

Rows PostgresConnection::Query(const char* statement, std::initializer_list<Parameter> parameters) {
  const Bindings bound(parameters);
  const auto count = static_cast<int>(parameters.size());
  if (!direct_) {
    return RowsOf(*Await(PQsendQueryParams(handle(), statement, count, bound.types.data(),
                                           bound.values.data(), bound.lengths.data(),
                                           bound.formats.data(), kBinary)));
  }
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

void PostgresConnection::Execute(const std::string& statements) {
  Await(PQsendQuery(handle(), statements.c_str()));
}

void PostgresConnection::Require(bool success) const {
  if (!success) throw FailureOf("", PQerrorMessage(handle()));
}

void PostgresConnection::Wait(short events) const {
  pollfd socket = {PQsocket(handle()), events, 0};
  const int ready = poll(&socket, 1, static_cast<int>(std::chrono::milliseconds(timeout_).count()));
  if (ready == 0)
    throw FailureOf("", "it has not answered for " + std::to_string(timeout_.count()) + " s");
  Require(PQconsumeInput(handle()) == 1);
}

PostgresConnection::Result PostgresConnection::Await(int sent) const {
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

}  // namespace belvedere::server::sql
