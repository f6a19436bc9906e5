// A session whose time of expiry is 0 has ended: nothing finds, renews or writes to it, and its
// rows wait for Purge.
#include "server/store/store.h"

#include <algorithm>
#include <random>
#include <utility>

namespace belvedere::server {
namespace {

using Access = sql::Database::Access;
using Cause = sql::Failure::Kind;

// So many rows can be deleted within the least room that a database sets aside.
constexpr std::int64_t kRowsOnFullDisk = 16;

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

void AddReceipt(sql::Connection& connection, const Store::Receipt* receipt) {
  if (receipt == nullptr) return;
  const sql::Rows added = connection.Query(
      "INSERT INTO receipts VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING RETURNING expires",
      {receipt->owner, receipt->request_id, receipt->request_digest,
       Nanoseconds(receipt->expire_time), receipt->results});
  if (added.empty()) throw Store::Repeated();
}

// Gives what `first` gives, or if the store has no room for that, what `second` gives.
template <class First, class Second>
auto UnlessFull(const First& first, const Second& second) {
  try {
    return first();
  } catch (const sql::Failure& failure) {
    if (failure.kind() != Cause::kFull) throw;
  }
  return second();
}

}  // namespace

Store::Store(std::unique_ptr<sql::Database> database, std::function<Time()> clock)
    : database_(std::move(database)), clock_(std::move(clock)) {
  // A server was running at the last use of any session. That is recorded up to a minute late.
  last_reached_ =
      TimeOf(Read("SELECT max(expires - idle_ttl) FROM sessions WHERE expires > 0", {})[0][0]) -
      std::chrono::minutes(1);
  was_away_ = true;
  Reprieve();
}

Time Store::Horizon(Time now) const {
  return was_away_ ? std::max(Time(), std::min<Time>(now, last_reached_)) : now;
}

std::optional<Store::Standing> Store::Find(const Name& name) {
  {
    const std::scoped_lock lock(found_mutex_);
    if (const auto known = found_.find(name); known != found_.end()) return known->second;
  }
  std::optional<Standing> standing;
  Run(Access::kRead, [&](sql::Connection& connection) {
    const sql::Rows rows = connection.Query(
        "SELECT key, revision, idle_ttl, expires FROM sessions WHERE owner = $1 AND id = $2 AND "
        "expires > 0",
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
      {owner, request_id, Nanoseconds(Horizon(now))});
  if (rows.empty()) return std::nullopt;
  return Creation{
      {std::string(owner), rows[0][0].bytes}, std::string(request_id), rows[0][1].bytes};
}

std::vector<Store::Listing> Store::List(const Name& after, std::size_t count, Time now) {
  std::vector<Listing> page;
  for (sql::Row& row :
       Read("SELECT id, summary, expires FROM sessions"
            " WHERE owner = $1 AND id > $2 AND expires > $3 ORDER BY id LIMIT $4",
            {after.owner, after.id, Nanoseconds(Horizon(now)), static_cast<std::int64_t>(count)})) {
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
        {creation.name.owner, creation.name.id, request_id, Nanoseconds(Horizon(now))});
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
  Alter(
      "UPDATE sessions SET expires = $2 WHERE key = $1 AND expires > 0 AND expires < $2 RETURNING "
      "owner, id",
      {session, Nanoseconds(expire_time)});
}

// To delete many values at once may take more room than there is. The session is then ended, which
// changes one row, and is purged afterwards.
bool Store::Remove(Key session, const Receipt* receipt) {
  const auto remove = [&](const Receipt* with) {
    return AlterOne("DELETE FROM sessions WHERE key = $1 AND expires > 0 RETURNING owner, id",
                    {session}, with);
  };
  const auto end_and_purge = [&] {
    if (!AlterOne(
            "UPDATE sessions SET expires = 0 WHERE key = $1 AND expires > 0 RETURNING owner, id",
            {session}, receipt))
      return false;
    UnlessFull([&] { Purge(); }, [] { /* RemoveExpired goes on with it. */ });
    return true;
  };
  return UnlessFull([&] { return remove(receipt); },
                    [&] { return UnlessFull(end_and_purge, [&] { return remove(nullptr); }); });
}

// Some at a time, so that calls get their turn, and fewer if the disk is full. The second test of
// the time is for a session that is renewed meanwhile.
void Store::RemoveExpired(Time now) {
  const auto remove_sessions = [&] {
    while (!Alter("DELETE FROM sessions WHERE key IN (SELECT key FROM sessions WHERE expires <= $1 "
                  "LIMIT 100)"
                  " AND expires <= $1 RETURNING owner, id",
                  {Nanoseconds(Horizon(now))})
                .empty()) {
    }
  };
  const auto end_and_purge = [&] {
    while (!Alter("UPDATE sessions SET expires = 0 WHERE key IN"
                  " (SELECT key FROM sessions WHERE expires > 0 AND expires <= $1 LIMIT $2)"
                  " AND expires <= $1 RETURNING owner, id",
                  {Nanoseconds(Horizon(now)), kRowsOnFullDisk})
                .empty()) {
    }
    Purge();
  };
  const auto remove_receipts = [&](std::int64_t count) {
    for (bool more = true; more;) {
      Run(Access::kChange, [&](sql::Connection& connection) {
        more =
            !connection
                 .Query(
                     "DELETE FROM receipts WHERE (owner, request_id) IN (SELECT owner, request_id"
                     " FROM receipts WHERE expires <= $1 ORDER BY expires LIMIT $2) RETURNING "
                     "expires",
                     {Nanoseconds(now), count})
                 .empty();
      });
    }
  };
  constexpr std::int64_t kReceiptsAtOnce = 1000;
  UnlessFull([&] { remove_receipts(kReceiptsAtOnce); }, [&] { remove_receipts(kRowsOnFullDisk); });
  UnlessFull(remove_sessions, end_and_purge);
}

std::optional<Store::Receipt> Store::FindReceipt(std::string_view owner,
                                                 std::string_view request_id) {
  sql::Rows rows = Read(
      "SELECT request_digest, expires, results FROM receipts WHERE owner = $1 AND request_id = $2",
      {owner, request_id});
  if (rows.empty()) return std::nullopt;
  sql::Row& row = rows[0];
  return Receipt{std::string(owner), std::string(request_id), std::move(row[0].bytes),
                 TimeOf(row[1]), std::move(row[2].bytes)};
}

Time Store::LastReceiptExpiry() {
  return TimeOf(Read("SELECT max(expires) FROM receipts", {})[0][0]);
}

std::optional<Store::Written> Store::Write(Key session, Revision known,
                                           std::span<const Change> changes,
                                           const Receipt* receipt) {
  const bool adds =
      (receipt != nullptr && !receipt->results.empty()) ||
      std::ranges::any_of(changes, [](const Change& change) { return change.content.has_value(); });
  const Revision revision = RandomNumber();
  const auto write = [&](const Receipt* with) {
    std::optional<Written> written;
    Run(adds ? Access::kGrow : Access::kChange, [&](sql::Connection& connection) {
      // The first statement succeeds if nobody has written since `known`, and the second in any
      // case. Either locks the session's row, so writers take turns.
      const bool follows = !Alter(connection,
                                  "UPDATE sessions SET revision = $2 WHERE key = $1 AND expires > "
                                  "0 AND revision = $3 RETURNING owner, id",
                                  {session, revision, known})
                                .empty();
      if (!follows && Alter(connection,
                            "UPDATE sessions SET revision = $2 WHERE key = $1 AND expires > 0 "
                            "RETURNING owner, id",
                            {session, revision})
                          .empty()) {
        return;
      }
      for (const auto& [id, content] : changes) {
        connection.Query("DELETE FROM saved_values WHERE session = $1 AND id = $2", {session, id});
        if (content)
          connection.Query("INSERT INTO saved_values VALUES ($1, $2, $3)", {session, id, *content});
      }
      AddReceipt(connection, with);
      written = {revision, follows};
    });
    return written;
  };
  if (adds || receipt == nullptr) return write(receipt);
  return UnlessFull([&] { return write(receipt); }, [&] { return write(nullptr); });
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

// A read does not wait for a reprieve that is likely to be refused.
void Store::Run(Access access, const std::function<void(sql::Connection&)>& work) try {
  if (was_away_ && (access != Access::kRead || !refuses_writes_)) Reprieve();
  const Time start = clock_();
  database_->Run(access, work);
  if (!was_away_) last_reached_ = start;
} catch (const sql::Failure& failure) {
  // A store that only cannot grow still renews its sessions.
  const bool refused = failure.kind() == Cause::kReadOnly ||
                       (failure.kind() == Cause::kFull && access == Access::kChange);
  if (refused) refuses_writes_ = true;
  if (refused || failure.kind() == Cause::kUnavailable) was_away_ = true;
  throw;
}

// Sessions with under a minute left are renewed too, since their clients need time to come back. If
// the database refuses the change, the reprieve stays due.
void Store::Reprieve() try {
  const Time now = clock_();
  database_->Run(Access::kChange, [&](sql::Connection& connection) {
    Alter(
        connection,
        "UPDATE sessions SET expires = $2 + idle_ttl"
        " WHERE expires > $1 AND expires < $3 AND expires < $2 + idle_ttl RETURNING owner, id",
        {Nanoseconds(Horizon(now)), Nanoseconds(now), Nanoseconds(now + std::chrono::minutes(1))});
  });
  refuses_writes_ = false;
  was_away_ = false;
} catch (const sql::Failure& failure) {
  if (failure.kind() != Cause::kFull && failure.kind() != Cause::kReadOnly) throw;
  refuses_writes_ = true;
}

// Deletes the sessions that have ended, and before them their values.
void Store::Purge() {
  for (bool more = true; more;) {
    Run(Access::kChange, [&](sql::Connection& connection) {
      more = !connection
                  .Query(
                      "DELETE FROM saved_values WHERE (session, id) IN"
                      " (SELECT session, saved_values.id FROM sessions JOIN saved_values"
                      " ON session = key WHERE expires = 0 LIMIT $1) RETURNING session",
                      {kRowsOnFullDisk})
                  .empty() ||
             !Alter(connection,
                    "DELETE FROM sessions WHERE key IN"
                    " (SELECT key FROM sessions WHERE expires = 0 LIMIT $1) RETURNING owner, id",
                    {kRowsOnFullDisk})
                  .empty();
    });
  }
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

bool Store::AlterOne(const char* statement, Parameters parameters, const Receipt* receipt) {
  bool found = false;
  Run(Access::kChange, [&](sql::Connection& connection) {
    found = !Alter(connection, statement, parameters).empty();
    if (found) AddReceipt(connection, receipt);
  });
  return found;
}

}  // namespace belvedere::server
