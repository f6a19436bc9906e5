// The sessions of a server, and their lifetimes.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "server/options.h"
#include "server/session.h"

namespace belvedere::server {

// All members may be called from any thread. A session that has expired is absent at once, though
// its memory is only released by Sweep.
class Registry {
  struct Entry;

 public:
  // A session in use. It stays valid if the session is deleted meanwhile. The session cannot expire
  // while it has a lease, and its idle time starts when the last one ends.
  class Lease {
   public:
    Lease(Lease&&) = default;
    Lease& operator=(Lease&&) = delete;
    ~Lease();

    Session& operator*() const;
    Session* operator->() const { return &**this; }

   private:
    friend class Registry;
    // The registry is locked.
    Lease(Registry& registry, std::shared_ptr<Entry> entry);

    Registry* registry_;
    std::shared_ptr<Entry> entry_;
  };

  struct Listing {
    std::shared_ptr<const Session> session;
    Time expire_time;
  };

  explicit Registry(Clock clock) : clock_(std::move(clock)) {}

  // The session that a request has created already, if any. Throws a Refusal if its request id
  // went with another content, or its session id is taken.
  std::optional<Lease> Recall(std::string_view id, std::string_view request_id,
                              std::size_t request_hash);
  // Adds a session, unless Recall finds one for it.
  Lease Add(Definition definition);

  // Each throws a Refusal if there is no such session.
  Lease Find(std::string_view id);
  void Delete(std::string_view id);

  // The first `count` sessions whose ids are greater than `after`.
  std::vector<Listing> List(std::string_view after, std::size_t count);

  // Frees the sessions that have expired.
  void Sweep();

 private:
  using Index = std::map<std::string, std::shared_ptr<Entry>, std::less<>>;

  // These need the lock.
  std::shared_ptr<Entry> Live(const Index& index, std::string_view key) const;
  std::shared_ptr<Entry> Earlier(std::string_view id, std::string_view request_id,
                                 std::size_t request_hash) const;
  void Remove(const Entry& entry);

  const Clock clock_;
  std::mutex mutex_;
  Index by_id_;
  Index by_request_;  // Those entries of by_id_ that have a request id.
};

}  // namespace belvedere::server
