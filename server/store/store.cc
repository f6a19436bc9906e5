#include "server/store/store.h"

#include <algorithm>
#include <random>
#include <utility>

namespace belvedere::server {
namespace {

using Access = sql::Database::Access;

std::int64_t Nanoseconds(Time time) { return time.time_since_epoch().count(); }
Time TimeOf(const sql::Cell& cell) { return Time(std::chrono::nanoseconds(cell.integer)); }

std::optional<std::string> FirstBytes(sql::Rows rows) {
  if (rows.empty()) return std::nullopt;
  return std::move(rows[0][0].bytes);
}

std::int64_t RandomNumber() {
  thread_local std::random_device random;
  return std::uniform_int_distribution<std::int64_t>(1)(random);
}

bool CountIsBelow(sql::Connection& connection, std::uint64_t limit, Time now) {
  const auto below = [&](const sql::Rows& count) {
    return std::cmp_less(count[0][0].integer, limit);
  };
  return below(connection.Query("SELECT count(*) FROM sessions")) ||
         below(connection.Query("SELECT count(*) FROM sessions WHERE expires > $1",
                                {Nanoseconds(now)}));
}

}  // namespace

Store::Store(std::unique_ptr<sql::Database> database, std::function<Time()> clock)
    : database_(std::move(database)), clock_(std::move(clock)) {
  // A server was running at the last use of any session. That is recorded up to a minute late.
  Reprieve(TimeOf(Read("SELECT max(expires - idle_ttl) FROM sessions", {})[0][0]) -
           std::chrono::minutes(1));
}

std::optional<Store::Standing> Store::Find(const Name& name) {
  {
    const std::scoped_lock lock(found_mutex_);
    if (const auto known = found_.find(name); known != found_.end()) return known->second;
  }
  std::optional<Standing> standing;
  Run(Access::kRead, [&](sql::Connection& connection) {
    const sql::Rows rows = connection.Query(
        "SELECT key, revision, idle_ttl, expires FROM sessions WHERE owner = $1 AND id = $2",
        {name.owner, name.id});
    if (rows.empty()) return;
    const sql::Row& row = rows[0];
    standing = {row[0].integer, row[1].integer, std::chrono::nanoseconds(row[2].integer),
                TimeOf(row[3])};
    if (shared()) return;
    const std::scoped_lock lock(found_mutex_);
    found_.insert_or_assign(name, *standing);
  });
  return standing;
}

std::optional<Store::Creation> Store::FindRequest(std::string_view owner,
                                                  std::string_view request_id, Time now) {
  const sql::Rows rows = Read(
      "SELECT id, request_digest FROM sessions WHERE owner = $1 AND request_id = $2 AND expires > "
      "$3",
      {owner, request_id, Nanoseconds(now)});
  if (rows.empty()) return std::nullopt;
  return Creation{
      {std::string(owner), rows[0][0].bytes}, std::string(request_id), rows[0][1].bytes};
}

std::vector<Store::Listing> Store::List(const Name& after, std::size_t count, Time now) {
  std::vector<Listing> page;
  for (sql::Row& row :
       Read("SELECT id, summary, expires FROM sessions"
            " WHERE owner = $1 AND id > $2 AND expires > $3 ORDER BY id LIMIT $4",
            {after.owner, after.id, Nanoseconds(now), static_cast<std::int64_t>(count)})) {
    page.push_back({std::move(row[0].bytes), std::move(row[1].bytes), TimeOf(row[2])});
  }
  return page;
}

bool Store::HasRoom(std::uint64_t max_sessions, Time now) {
  bool room = false;
  Run(Access::kRead,
      [&](sql::Connection& connection) { room = CountIsBelow(connection, max_sessions, now); });
  return room;
}

std::optional<Store::Standing> Store::Add(const Creation& creation, Standing standing,
                                          std::string_view summary, std::string_view subject,
                                          std::uint64_t max_sessions, Time now) {
  const sql::Parameter request_id =
      creation.request_id.empty() ? sql::Parameter() : creation.request_id;
  std::optional<Standing> added;
  Run(Access::kGrow, [&](sql::Connection& connection) {
    if (!CountIsBelow(connection, max_sessions, now)) return;
    Alter(
        connection,
        "DELETE FROM sessions WHERE ((owner = $1 AND id = $2) OR (owner = $1 AND request_id = $3))"
        " AND expires <= $4 RETURNING owner, id",
        {creation.name.owner, creation.name.id, request_id, Nanoseconds(now)});
    standing.key = RandomNumber();
    const sql::Rows inserted = connection.Query(
        "INSERT INTO sessions VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9) ON CONFLICT DO NOTHING "
        "RETURNING key",
        {standing.key, creation.name.owner, creation.name.id, standing.revision,
         standing.idle_ttl.count(), Nanoseconds(standing.expire_time), request_id,
         creation.request_digest, summary});
    if (inserted.empty()) return;
    connection.Query("INSERT INTO subjects VALUES ($1, $2)", {standing.key, subject});
    added = standing;
  });
  return added;
}

void Store::Renew(Key session, Time expire_time) {
  Alter("UPDATE sessions SET expires = $2 WHERE key = $1 AND expires < $2 RETURNING owner, id",
        {session, Nanoseconds(expire_time)});
}

void Store::Remove(Key session) {
  Alter("DELETE FROM sessions WHERE key = $1 RETURNING owner, id", {session});
}

// A few at a time, so that calls get their turn. The second test is for one that is renewed
// meanwhile.
void Store::RemoveExpired(Time now) {
  while (!Alter("DELETE FROM sessions WHERE key IN (SELECT key FROM sessions WHERE expires <= $1 "
                "LIMIT 100)"
                " AND expires <= $1 RETURNING owner, id",
                {Nanoseconds(now)})
              .empty()) {
  }
}

std::optional<Store::Written> Store::Write(Key session, Revision known,
                                           std::span<const Change> changes) {
  const bool adds =
      std::ranges::any_of(changes, [](const Change& change) { return change.content.has_value(); });
  const Revision revision = RandomNumber();
  std::optional<Written> written;
  Run(adds ? Access::kGrow : Access::kChange, [&](sql::Connection& connection) {
    // Either locks the session, so writers take turns.
    const bool follows = !Alter(connection,
                                "UPDATE sessions SET revision = $2 WHERE key = $1 AND revision = "
                                "$3 RETURNING owner, id",
                                {session, revision, known})
                              .empty();
    if (!follows &&
        Alter(connection, "UPDATE sessions SET revision = $2 WHERE key = $1 RETURNING owner, id",
              {session, revision})
            .empty()) {
      return;
    }
    for (const auto& [id, content] : changes) {
      connection.Query("DELETE FROM saved_values WHERE session = $1 AND id = $2", {session, id});
      if (content)
        connection.Query("INSERT INTO saved_values VALUES ($1, $2, $3)", {session, id, *content});
    }
    written = {revision, follows};
  });
  return written;
}

std::optional<Store::Revision> Store::ReadRevision(Key session) {
  const sql::Rows rows = Read("SELECT revision FROM sessions WHERE key = $1", {session});
  if (rows.empty()) return std::nullopt;
  return rows[0][0].integer;
}

std::optional<std::string> Store::ReadSummary(Key session) {
  return FirstBytes(Read("SELECT summary FROM sessions WHERE key = $1", {session}));
}

std::optional<std::string> Store::ReadSubject(Key session) {
  return FirstBytes(Read("SELECT content FROM subjects WHERE session = $1", {session}));
}

std::optional<std::string> Store::ReadValue(Key session, std::string_view id) {
  return FirstBytes(
      Read("SELECT content FROM saved_values WHERE session = $1 AND id = $2", {session, id}));
}

std::vector<std::string> Store::ReadValueIds(Key session) {
  std::vector<std::string> ids;
  for (sql::Row& row : Read("SELECT id FROM saved_values WHERE session = $1", {session})) {
    ids.push_back(std::move(row[0].bytes));
  }
  return ids;
}

void Store::Run(Access access, const std::function<void(sql::Connection&)>& work) try {
  if (was_away_) {
    Reprieve(last_reached_);
    was_away_ = false;
  }
  const Time start = clock_();
  database_->Run(access, work);
  if (!was_away_) last_reached_ = start;
} catch (const sql::Failure& failure) {
  if (failure.kind() == sql::Failure::Kind::kUnavailable) was_away_ = true;
  throw;
}

// Those that have under a minute left are included, since their clients need time to come back.
void Store::Reprieve(Time since) {
  const Time now = clock_();
  database_->Run(Access::kChange, [&](sql::Connection& connection) {
    Alter(connection,
          "UPDATE sessions SET expires = $2 + idle_ttl"
          " WHERE expires > $1 AND expires < $3 AND expires < $2 + idle_ttl RETURNING owner, id",
          {Nanoseconds(since), Nanoseconds(now), Nanoseconds(now + std::chrono::minutes(1))});
  });
}

sql::Rows Store::Read(const char* statement, Parameters parameters) {
  sql::Rows rows;
  Run(Access::kRead,
      [&](sql::Connection& connection) { rows = connection.Query(statement, parameters); });
  return rows;
}

sql::Rows Store::Alter(sql::Connection& connection, const char* statement, Parameters parameters) {
  sql::Rows rows = connection.Query(statement, parameters);
  const std::scoped_lock lock(found_mutex_);
  for (const sql::Row& row : rows) found_.erase({row[0].bytes, row[1].bytes});
  return rows;
}

sql::Rows Store::Alter(const char* statement, Parameters parameters) {
  sql::Rows rows;
  Run(Access::kChange,
      [&](sql::Connection& connection) { rows = Alter(connection, statement, parameters); });
  return rows;
}

}  // namespace belvedere::server
