#include "server/registry.h"

#include "server/errors.h"

namespace belvedere::server {

struct Registry::Entry {
  explicit Entry(Definition definition)
      : session(std::move(definition)), last_use(session.definition().create_time) {}

  Time ExpireTime(Time now) const {
    return (leases > 0 ? now : last_use) +
           std::chrono::ceil<Time::duration>(session.definition().idle_ttl);
  }
  bool Expired(Time now) const { return ExpireTime(now) <= now; }

  Session session;
  // Guarded by the registry's mutex.
  std::size_t leases = 0;
  Time last_use;
};

namespace {

Refusal NotFound(std::string_view id) {
  return {v1::REASON_SESSION_NOT_FOUND, "there is no session " + Quote(id) +
                                            ": it was never created, was deleted or has expired"};
}

}  // namespace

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

std::optional<Registry::Lease> Registry::Recall(std::string_view id, std::string_view request_id,
                                                std::size_t request_hash) {
  const std::scoped_lock lock(mutex_);
  std::shared_ptr<Entry> earlier = Earlier(id, request_id, request_hash);
  if (earlier == nullptr) return std::nullopt;
  return Lease(*this, std::move(earlier));
}

Registry::Lease Registry::Add(Definition definition) {
  const auto entry = std::make_shared<Entry>(std::move(definition));
  const Definition& added = entry->session.definition();
  std::vector<std::shared_ptr<Entry>> expired;  // Freed after the lock is released.
  const std::scoped_lock lock(mutex_);
  if (auto earlier = Earlier(added.id, added.request_id, added.request_hash)) {
    return {*this, std::move(earlier)};
  }
  const auto vacate = [&](const Index& index, const std::string& key) {
    if (const auto it = index.find(key); it != index.end()) {
      Remove(*expired.emplace_back(it->second));
    }
  };
  vacate(by_id_, added.id);
  vacate(by_request_, added.request_id);
  by_id_.emplace(added.id, entry);
  if (!added.request_id.empty()) by_request_.emplace(added.request_id, entry);
  return {*this, entry};
}

Registry::Lease Registry::Find(std::string_view id) {
  const std::scoped_lock lock(mutex_);
  std::shared_ptr<Entry> entry = Live(by_id_, id);
  if (entry == nullptr) throw NotFound(id);
  return {*this, std::move(entry)};
}

void Registry::Delete(std::string_view id) {
  std::shared_ptr<Entry> entry;  // Freed after the lock is released.
  const std::scoped_lock lock(mutex_);
  entry = Live(by_id_, id);
  if (entry == nullptr) throw NotFound(id);
  Remove(*entry);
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

void Registry::Sweep() {
  std::vector<std::shared_ptr<Entry>> expired;  // Freed after the lock is released.
  const std::scoped_lock lock(mutex_);
  const Time now = clock_();
  for (const auto& [id, entry] : by_id_) {
    if (entry->Expired(now)) expired.push_back(entry);
  }
  for (const std::shared_ptr<Entry>& entry : expired) Remove(*entry);
}

std::shared_ptr<Registry::Entry> Registry::Live(const Index& index, std::string_view key) const {
  const auto found = index.find(key);
  return found == index.end() || found->second->Expired(clock_()) ? nullptr : found->second;
}

std::shared_ptr<Registry::Entry> Registry::Earlier(std::string_view id, std::string_view request_id,
                                                   std::size_t request_hash) const {
  if (std::shared_ptr<Entry> entry = Live(by_request_, request_id)) {
    if (entry->session.definition().request_hash == request_hash) return entry;
    throw Refusal(v1::REASON_SESSION_EXISTS, "the request id was used for a different request",
                  {"request_id"});
  }
  if (Live(by_id_, id) != nullptr) {
    throw Refusal(v1::REASON_SESSION_EXISTS, "there is already a session " + Quote(id),
                  {"session_id"});
  }
  return nullptr;
}

void Registry::Remove(const Entry& entry) {
  by_request_.erase(entry.session.definition().request_id);
  by_id_.erase(entry.session.definition().id);
}

}  // namespace belvedere::server
