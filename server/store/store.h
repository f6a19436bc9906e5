// What outlives a server, and what replicas share: sessions and their saved values, as bytes.
#pragma once

#include <atomic>
#include <chrono>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "server/store/database.h"

namespace belvedere::server {

using Time = std::chrono::sys_time<std::chrono::nanoseconds>;

// All members may be called from any thread, and throw sql::Failure. Each change is whole and
// durable when it returns; one that throws may or may not have been made.
class Store {
 public:
  // Keys and revisions are random, so that none comes again, even if the database is restored from
  // a backup under a server that remembers them.
  using Key = std::int64_t;
  // Changes with each Write. Never negative.
  using Revision = std::int64_t;

  // Each owner has ids of its own.
  struct Name {
    std::string owner;
    std::string id;
    auto operator<=>(const Name&) const = default;
  };
  // What each call in a session looks up.
  struct Standing {
    Key key = 0;
    Revision revision = 0;
    std::chrono::nanoseconds idle_ttl{};
    Time expire_time;
  };
  // A request to create a session. Its id may be empty, and so may that of the session.
  struct Creation {
    Name name;
    std::string request_id;
    std::string request_digest;
  };
  struct Listing {
    std::string id;
    std::string summary;
    Time expire_time;
  };
  struct Change {
    std::string value_id;
    std::optional<std::string> content;  // Nothing removes the value.
  };

  struct Written {
    Revision revision;
    bool follows;  // Whether the revision before it was the one that the writer knew.
  };

  // A session that falls due while no server is running, or while the database is out of reach,
  // starts its idle time afresh.
  Store(std::unique_ptr<sql::Database> database, std::function<Time()> clock);

  // If not, it need not be given subjects and values.
  bool durable() const { return database_->durable(); }
  // Whether other servers may write to it.
  bool shared() const { return database_->shared(); }

  // Also if it has expired.
  std::optional<Standing> Find(const Name& name);
  // These know only sessions that are alive at `now`.
  std::optional<Creation> FindRequest(std::string_view owner, std::string_view request_id,
                                      Time now);
  std::vector<Listing> List(const Name& after, std::size_t count, Time now);
  bool HasRoom(std::uint64_t max_sessions, Time now);

  // Nothing if there is no room, or a session that is alive has the name or the request id.
  std::optional<Standing> Add(const Creation& creation, Standing standing, std::string_view summary,
                              std::string_view subject, std::uint64_t max_sessions, Time now);
  // It never brings the time forward.
  void Renew(Key session, Time expire_time);
  void Remove(Key session);
  void RemoveExpired(Time now);

  // Each gives nothing if the session, or the value, is not there.
  std::optional<Written> Write(Key session, Revision known, std::span<const Change> changes);
  std::optional<Revision> ReadRevision(Key session);
  std::optional<std::string> ReadSummary(Key session);
  std::optional<std::string> ReadSubject(Key session);
  std::optional<std::string> ReadValue(Key session, std::string_view id);
  std::vector<std::string> ReadValueIds(Key session);

 private:
  using Parameters = std::initializer_list<sql::Parameter>;

  void Run(sql::Database::Access access, const std::function<void(sql::Connection&)>& work);
  void Reprieve(Time since);
  sql::Rows Read(const char* statement, Parameters parameters);
  // For a statement that changes sessions. It must return the owner and the id of each first.
  sql::Rows Alter(sql::Connection& connection, const char* statement, Parameters parameters);
  sql::Rows Alter(const char* statement, Parameters parameters);

  const std::unique_ptr<sql::Database> database_;
  const std::function<Time()> clock_;
  std::atomic<Time> last_reached_;
  std::atomic<bool> was_away_ = false;
  // Answers of Find, unless the database is shared. Changed only within Database::Run.
  std::map<Name, Standing> found_;
  std::mutex found_mutex_;
};

}  // namespace belvedere::server
