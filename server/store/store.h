// What outlives a server, and what replicas share: sessions, their saved values and receipts, as
// bytes. server/codec/records.h says what the bytes mean.
//
// Nobody can use a session during an *outage*, when no server runs or the database cannot be
// written. So no session expires then, and afterwards those that fell due get a *reprieve*: their
// idle time starts afresh.
#pragma once

#include <atomic>
#include <chrono>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <exception>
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

  // Says that a request has made its change. It is stored in one transaction with that change, and
  // outlives the session.
  struct Receipt {
    std::string owner;
    std::string request_id;
    std::string request_digest;
    Time expire_time;
    std::string results;  // A record of those that the request did not keep, or empty.
  };
  // Thrown in place of a change whose receipt is there already.
  struct Repeated : std::exception {};

  struct Written {
    Revision revision;
    bool follows;  // Whether the revision before it was the one that the writer knew.
  };

  // A session that falls due while no server is running, or while the database is out of reach or
  // cannot be written, starts its idle time afresh.
  Store(std::unique_ptr<sql::Database> database, std::function<Time()> clock);

  // If not, it need not be given subjects and values.
  bool durable() const { return database_->durable(); }
  // Whether other servers may write to it.
  bool shared() const { return database_->shared(); }

  // A session is alive at `now` if it expires after this time. That is `now`, or the start of an
  // outage whose reprieve is still due.
  Time Horizon(Time now) const;

  // It also finds a session that has expired, and has not been removed.
  std::optional<Standing> Find(const Name& name);
  // These know only sessions that are alive at `now`.
  std::optional<Creation> FindRequest(std::string_view owner, std::string_view request_id,
                                      Time now);
  std::vector<Listing> List(const Name& after, std::size_t count, Time now);
  bool HasRoom(std::uint64_t max_sessions, Time now);

  // Nothing if there is no room, or a session that is alive has the name or the request id.
  std::optional<Standing> Add(const Creation& creation, Standing standing, std::string_view summary,
                              std::string_view subject, std::uint64_t max_sessions, Time now);
  // Sets the time of expiry, unless that is later already.
  void Renew(Key session, Time expire_time);
  // False if the session is not there. Here and in Write the receipt may be null, and is left out
  // of a deletion that has room only without it.
  bool Remove(Key session, const Receipt* receipt);
  // Sessions and receipts.
  void RemoveExpired(Time now);

  // Also if it has expired.
  std::optional<Receipt> FindReceipt(std::string_view owner, std::string_view request_id);
  // When the last of them expires.
  Time LastReceiptExpiry();
  std::chrono::seconds TimeSinceUpgrade() { return database_->TimeSinceUpgrade(); }

  // Each gives nothing if the session, or the value, is not there.
  std::optional<Written> Write(Key session, Revision known, std::span<const Change> changes,
                               const Receipt* receipt);
  std::optional<Revision> ReadRevision(Key session);
  std::optional<std::string> ReadSummary(Key session);
  std::optional<std::string> ReadSubject(Key session);
  std::optional<std::string> ReadValue(Key session, std::string_view id);
  std::vector<std::string> ReadValueIds(Key session);

 private:
  using Parameters = std::initializer_list<sql::Parameter>;

  void Run(sql::Database::Access access, const std::function<void(sql::Connection&)>& work);
  // Renews the sessions that fell due in an outage.
  void Reprieve();
  void Purge();
  sql::Rows Read(const char* statement, Parameters parameters);
  // For a statement that changes sessions. It must return the owner and the id of each as its first
  // columns, so that they can be dropped from `found_`.
  sql::Rows Alter(sql::Connection& connection, const char* statement, Parameters parameters);
  sql::Rows Alter(const char* statement, Parameters parameters);
  // Makes a change to one session, with its receipt. False if there was no such session.
  bool AlterOne(const char* statement, Parameters parameters, const Receipt* receipt);

  const std::unique_ptr<sql::Database> database_;
  const std::function<Time()> clock_;
  std::atomic<Time> last_reached_;  // When the database last worked, before any outage.
  // Whether there has been an outage, and its reprieve is due.
  std::atomic<bool> was_away_ = false;
  // Whether the database answers, but is full or read-only.
  std::atomic<bool> refuses_writes_ = false;
  // Answers of Find, unless the database is shared. Changed only within Database::Run.
  std::map<Name, Standing> found_;
  std::mutex found_mutex_;
};

}  // namespace belvedere::server
