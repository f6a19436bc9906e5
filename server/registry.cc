#include "server/registry.h"

#include <exception>
#include <iostream>

#include "server/errors.h"
#include "server/records.h"

namespace belvedere::server {

struct Registry::Entry {
  Entry(Store& store, Store::Listing listing, std::optional<Tower> tower, Time now)
      : session(store, std::move(listing), std::move(tower)), last_use(now) {}

  Time ExpireTime(Time now) const {
    return (leases > 0 ? now : last_use) + std::chrono::ceil<Time::duration>(session.idle_ttl());
  }
  bool Expired(Time now) const { return ExpireTime(now) <= now; }

  Session session;
  // Guarded by the registry's mutex.
  std::size_t leases = 0;
  Time last_use;
};

Registry::Lease::Lease(Registry& registry, std::shared_ptr<Entry> entry)
    : registry_(&registry), entry_(std::move(entry)) {
  ++entry_->leases;
}

Registry::Lease::~Lease() {
  if (entry_ == nullptr) return;
  const std::scoped_lock lock(registry_->mutex_);
  --entry_->leases;
  entry_->last_use = registry_->clock_();
}

Session& Registry::Lease::operator*() const { return entry_->session; }

Registry::Registry(const Options& options, Store& store)
    : clock_(options.clock), max_sessions_(options.max_sessions), store_(store) {
  for (Store::Listing& listing : store.List()) {
    Insert(std::make_shared<Entry>(store, std::move(listing), std::nullopt, clock_()));
  }
}

std::optional<Registry::Lease> Registry::Recall(const Store::Header& header) {
  const std::scoped_lock lock(mutex_);
  if (std::shared_ptr<Entry> entry = Live(by_request_, header.request_id)) {
    if (entry->session.header().request_digest == header.request_digest) {
      return Lease(*this, std::move(entry));
    }
    throw Refusal(v1::REASON_SESSION_EXISTS, "the request id was used for a different request",
                  {"request_id"});
  }
  if (Live(by_id_, header.id) != nullptr) {
    throw Refusal(v1::REASON_SESSION_EXISTS, "there is already a session " + Quote(header.id),
                  {"session_id"});
  }
  if (by_id_.size() >= max_sessions_) {
    const Time now = clock_();
    std::uint64_t live = 0;
    for (const auto& [id, entry] : by_id_) live += entry->Expired(now) ? 0 : 1;
    if (live >= max_sessions_) {
      throw Refusal::Limit("the number of sessions", "max_sessions", max_sessions_);
    }
  }
  return std::nullopt;
}

Registry::Lease Registry::Add(Store::Header header, const Tower& tower) {
  const std::string subject = store_.durable() ? TowerRecord(tower) : "";
  std::vector<std::shared_ptr<Entry>> expired;  // Freed after the locks are released.
  const std::scoped_lock store_lock(store_mutex_);
  if (std::optional<Lease> earlier = Recall(header)) return *std::move(earlier);
  const Store::Key key = store_.Add(header, subject);
  const auto entry =
      std::make_shared<Entry>(store_, Store::Listing{key, std::move(header), {}}, tower, clock_());

  const std::scoped_lock lock(mutex_);
  const auto vacate = [&](const Index& index, const std::string& id) {
    if (const auto it = index.find(id); it != index.end()) {
      Remove(*expired.emplace_back(it->second));
    }
  };
  vacate(by_id_, entry->session.header().id);
  vacate(by_request_, entry->session.header().request_id);
  Insert(entry);
  return {*this, entry};
}

Registry::Lease Registry::Find(std::string_view id) {
  const std::scoped_lock lock(mutex_);
  std::shared_ptr<Entry> entry = Live(by_id_, id);
  if (entry == nullptr) throw SessionNotFound(id);
  return {*this, std::move(entry)};
}

void Registry::Delete(std::string_view id) {
  std::optional<Lease> doomed;  // Freed after the locks are released.
  const std::scoped_lock store_lock(store_mutex_);
  const Lease& lease = doomed.emplace(Find(id));
  const Store::Key key = lease->key();
  store_.Remove({&key, 1});
  const std::scoped_lock lock(mutex_);
  Remove(*lease.entry_);
}

std::vector<Registry::Listing> Registry::List(std::string_view after, std::size_t count) {
  std::vector<Listing> page;
  const std::scoped_lock lock(mutex_);
  const Time now = clock_();
  for (auto it = by_id_.upper_bound(after); it != by_id_.end() && page.size() < count; ++it) {
    const std::shared_ptr<Entry>& entry = it->second;
    if (!entry->Expired(now)) page.push_back({{entry, &entry->session}, entry->ExpireTime(now)});
  }
  return page;
}

void Registry::Sweep() try {
  std::vector<std::shared_ptr<Entry>> expired;  // Freed after the locks are released.
  std::vector<Store::Key> keys;
  const std::scoped_lock store_lock(store_mutex_);
  {
    const std::scoped_lock lock(mutex_);
    const Time now = clock_();
    for (const auto& [id, entry] : by_id_) {
      if (entry->Expired(now)) keys.push_back(expired.emplace_back(entry)->session.key());
    }
  }
  if (keys.empty()) return;
  store_.Remove(keys);
  const std::scoped_lock lock(mutex_);
  for (const std::shared_ptr<Entry>& entry : expired) Remove(*entry);
} catch (const std::exception& error) {
  std::cerr << "cannot remove expired sessions: " << error.what() << '\n';
}

std::shared_ptr<Registry::Entry> Registry::Live(const Index& index, std::string_view key) const {
  const auto found = index.find(key);
  return found == index.end() || found->second->Expired(clock_()) ? nullptr : found->second;
}

void Registry::Insert(const std::shared_ptr<Entry>& entry) {
  const Store::Header& header = entry->session.header();
  by_id_.emplace(header.id, entry);
  if (!header.request_id.empty()) by_request_.emplace(header.request_id, entry);
}

void Registry::Remove(const Entry& entry) {
  by_request_.erase(entry.session.header().request_id);
  by_id_.erase(entry.session.header().id);
}

}  // namespace belvedere::server
