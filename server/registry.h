// The sessions of a server, and their lifetimes.
#pragma once

#include <cstddef>
#include <cstdint>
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
#include "server/store.h"

namespace belvedere::server {

// All members may be called from any thread. A session that has expired is absent at once, though
// it is only freed, and removed from the store, by Sweep.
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

  // Starts with the sessions of the store, whose idle time starts now.
  Registry(const Options& options, Store& store);

  // The session that a request has created already, if any. Throws a Refusal if its request id
  // went with another content, its session id is taken, or there is no room for a session.
  std::optional<Lease> Recall(const Store::Header& header);
  // Adds a session, unless Recall finds one for it.
  Lease Add(Store::Header header, const Tower& tower);

  // Each throws a Refusal if there is no such session.
  Lease Find(std::string_view id);
  void Delete(std::string_view id);

  // The first `count` sessions whose ids are greater than `after`.
  std::vector<Listing> List(std::string_view after, std::size_t count);

  // Removes the sessions that have expired. If the store fails, they wait for the next sweep.
  void Sweep();

 private:
  using Index = std::map<std::string, std::shared_ptr<Entry>, std::less<>>;

  // These need the lock.
  std::shared_ptr<Entry> Live(const Index& index, std::string_view key) const;
  void Insert(const std::shared_ptr<Entry>& entry);
  void Remove(const Entry& entry);

  const Clock clock_;
  const std::uint64_t max_sessions_;
  Store& store_;
  // Held from a change in the store until the indexes agree, so that a lookup never waits for the
  // disk. Taken first.
  std::mutex store_mutex_;
  std::mutex mutex_;
  Index by_id_;
  Index by_request_;  // Those entries of by_id_ that have a request id.
};

}  // namespace belvedere::server
