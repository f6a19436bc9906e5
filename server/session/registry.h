// Finds sessions in the store, keeps them alive while they are used, and holds in memory those that
// were used last.
#pragma once

#include <cstddef>
#include <cstdint>
#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "server/options/options.h"
#include "server/session/receipts.h"
#include "server/session/session.h"
#include "server/store/store.h"

namespace belvedere::server {

// All members may be called from any thread. A session that has expired is absent at once, though
// only Sweep removes it from the store.
class Registry {
  struct Entry;
  using EntryPtr = std::shared_ptr<Entry>;

 public:
  // A session in use. It stays valid if the session is deleted meanwhile. The session is not
  // evicted and does not expire while it has a lease, and its idle time starts when the last one
  // ends.
  class Lease {
   public:
    Lease(Lease&&) = default;
    Lease& operator=(Lease&&) = delete;
    // Evicts sessions, if those in memory have outgrown their budget.
    ~Lease();

    Session& operator*() const;
    Time expire_time() const;
    // Tells by how much the session's memory has grown, or shrunk, during the lease.
    void Grow(std::int64_t bytes) { growth_ += bytes; }

   private:
    friend class Registry;
    Lease(Registry& registry, EntryPtr entry) : registry_(&registry), entry_(std::move(entry)) {}

    Registry* registry_;
    EntryPtr entry_;
    std::int64_t growth_ = 0;
  };

  struct Usage {
    std::size_t sessions = 0;
    std::uint64_t bytes = 0;
    std::uint64_t evictions = 0;  // So far.
  };

  Registry(const Options& options, Store& store)
      : options_(options), store_(store), receipts_(options, store) {}

  Receipts& receipts() { return receipts_; }

  // The session that a request has created already, if any. Throws a Refusal if its request id
  // went with another content, its session id is taken, or there is no room for a session.
  std::optional<Lease> Recall(const Store::Creation& creation);
  // Adds a session, unless Recall finds one for it.
  Lease Add(const Store::Creation& creation, const v1::Session& summary, const Subject& subject);

  // Each throws a Refusal if there is no such session.
  Lease Find(const Store::Name& name);
  void Delete(const Store::Name& name, Attempt& attempt);

  // The owner's first `count` sessions whose ids are greater than that of `after`.
  std::vector<Store::Listing> List(const Store::Name& after, std::size_t count);

  // Tells the store of sessions that are in use. It should be called every second or so.
  void RenewAll();
  // Removes the sessions and receipts that have expired.
  void Sweep();

  Usage usage() const;

 private:
  // Nothing if the session is absent, or has expired both in the store and by its use here.
  std::optional<Store::Standing> FindLive(const Store::Name& name);
  // A lease on the session's entry. If it has none in memory, `made` becomes that; and if `made` is
  // null, there is no lease.
  std::optional<Lease> Enter(const Store::Standing& standing, const EntryPtr& made);
  // Ends a lease, during which the session's memory grew by so many bytes.
  void Leave(const EntryPtr& entry, std::int64_t growth);
  // Moves the time of expiry in the store, if the session's use here needs it later.
  void Renew(const EntryPtr& entry);
  // As RenewAll, for a call that can do without a store that is full or read-only.
  void RenewIfWritable();
  // Frees memory until it is within max_cache_bytes. `latest` is the session that was just used.
  void FitBudget(const EntryPtr& latest);

  // These need the lock. An entry that is dropped should be freed without it.
  void Account(Entry& entry, std::int64_t growth);
  EntryPtr Drop(Store::Key key);

  const Options& options_;
  Store& store_;
  Receipts receipts_;
  mutable std::mutex mutex_;
  std::list<EntryPtr> by_use_;  // The least recently used first.
  std::unordered_map<Store::Key, std::list<EntryPtr>::iterator> by_key_;
  // Those that have leases, or a use that the store has yet to be told of.
  std::unordered_set<EntryPtr> watched_;
  std::uint64_t bytes_ = 0;  // The memory of all entries.
  std::uint64_t evictions_ = 0;
};

}  // namespace belvedere::server
