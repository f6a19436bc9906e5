#include "server/session/registry.h"

#include <google/protobuf/util/time_util.h>

#include <algorithm>
#include <exception>
#include <utility>

#include "server/codec/errors.h"
#include "server/codec/records.h"

namespace belvedere::server {
namespace {

// The time of expiry to store for a use at `now`. It is later than need be, by a sixteenth of the
// time to live or a minute at most, so that few calls have to write it.
Time Promise(Time now, std::chrono::nanoseconds idle_ttl) {
  return now + idle_ttl +
         std::min<std::chrono::nanoseconds>(idle_ttl / 16, std::chrono::minutes(1));
}

}  // namespace

// A session in memory.
struct Registry::Entry {
  Entry(Store& store, const Store::Standing& standing, const std::string& id,
        std::string_view summary, std::optional<Subject> subject)
      : key(standing.key),
        idle_ttl(standing.idle_ttl),
        session(store, key, id, summary, std::move(subject)) {}

  // Until when the use of it here keeps it alive.
  Time NeededUntil(Time now) const { return (leases > 0 ? now : last_use) + idle_ttl; }

  const Store::Key key;
  const std::chrono::nanoseconds idle_ttl;
  Session session;
  // Guarded by the registry's mutex.
  std::size_t leases = 0;
  Time last_use;
  Time promised;             // The store has this time of expiry, or a later one.
  std::int64_t counted = 0;  // Bytes, as the Scopes of its calls have counted them.
  std::uint64_t bytes = 0;   // Its share of Registry::bytes_.
};

Registry::Lease::~Lease() {
  if (entry_ == nullptr) return;
  try {
    registry_->Leave(entry_, growth_);
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the next call evicts.
  }
}

Session& Registry::Lease::operator*() const { return entry_->session; }

Time Registry::Lease::expire_time() const {
  const std::scoped_lock lock(registry_->mutex_);
  return entry_->promised;
}

std::optional<Registry::Lease> Registry::Recall(const Store::Creation& creation) {
  RenewIfWritable();
  // The name is looked up before the request id. A repeat of this request may add both at any
  // moment, and in the other order its session would look like somebody else's.
  const bool taken = !creation.name.id.empty() && FindLive(creation.name);
  if (!creation.request_id.empty()) {
    if (const auto earlier =
            store_.FindRequest(creation.name.owner, creation.request_id, options_.clock())) {
      if (earlier->request_digest == creation.request_digest) return Find(earlier->name);
      throw Refusal(v1::REASON_SESSION_EXISTS, "the request id was used for a different request",
                    {"request_id"});
    }
  }
  if (taken) {
    throw Refusal(v1::REASON_SESSION_EXISTS,
                  "there is already a session " + Quote(creation.name.id), {"session_id"});
  }
  if (!store_.HasRoom(options_.max_sessions, options_.clock())) {
    throw Refusal::Limit("the number of sessions", "max_sessions", options_.max_sessions);
  }
  return std::nullopt;
}

Registry::Lease Registry::Add(const Store::Creation& creation, const v1::Session& summary,
                              const Subject& subject) {
  const std::string record = SummaryRecord(summary);
  const std::string content = store_.durable() ? SubjectRecord(summary, subject) : "";
  const std::chrono::nanoseconds ttl(
      google::protobuf::util::TimeUtil::DurationToNanoseconds(summary.idle_ttl()));
  // Add fails if something stands in the way, and Recall then says what. The loop goes round again
  // only if that has gone in between.
  constexpr int kAttempts = 8;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    RenewAll();
    const Time now = options_.clock();
    const Store::Standing wanted = {.idle_ttl = ttl, .expire_time = Promise(now, ttl)};
    if (const auto added =
            store_.Add(creation, wanted, record, content, options_.max_sessions, now)) {
      return *Enter(*added,
                    std::make_shared<Entry>(store_, *added, creation.name.id, record, subject));
    }
    if (std::optional<Lease> earlier = Recall(creation)) return *std::move(earlier);
  }
  throw Refusal(v1::REASON_OVERLOADED,
                "other calls keep taking the session's place; try again later");
}

Registry::Lease Registry::Find(const Store::Name& name) {
  const std::optional<Store::Standing> standing = FindLive(name);
  if (!standing) throw SessionNotFound(name.id);
  std::optional<Lease> lease = Enter(*standing, nullptr);
  if (!lease) {
    const std::optional<std::string> summary = store_.ReadSummary(standing->key);
    if (!summary) throw SessionNotFound(name.id);
    lease.emplace(*Enter(
        *standing, std::make_shared<Entry>(store_, *standing, name.id, *summary, std::nullopt)));
  }
  if (!(**lease).values().Refresh(standing->revision)) throw SessionNotFound(name.id);
  return *std::move(lease);
}

void Registry::Delete(const Store::Name& name, Attempt& attempt) {
  const std::optional<Store::Standing> standing = FindLive(name);
  if (!standing) throw SessionNotFound(name.id);
  attempt.Prepare();
  if (!store_.Remove(standing->key, attempt.receipt())) throw SessionNotFound(name.id);
  attempt.Succeed(/*stored=*/true);
  EntryPtr dropped;
  const std::scoped_lock lock(mutex_);
  dropped = Drop(standing->key);
}

std::vector<Store::Listing> Registry::List(const Store::Name& after, std::size_t count) {
  RenewIfWritable();
  return store_.List(after, count, options_.clock());
}

void Registry::RenewAll() {
  std::unique_lock lock(mutex_);
  const std::vector<EntryPtr> watched(watched_.begin(), watched_.end());
  lock.unlock();
  for (const EntryPtr& entry : watched) Renew(entry);
}

// While the store cannot be written, it lets no session expire: see Store::Horizon.
void Registry::RenewIfWritable() try { RenewAll(); } catch (const sql::Failure& failure) {
  using enum sql::Failure::Kind;
  if (failure.kind() != kFull && failure.kind() != kReadOnly) throw;
}

void Registry::Sweep() {
  const Time now = options_.clock();
  receipts_.ForgetExpired();
  RenewAll();
  store_.RemoveExpired(now);
  std::vector<EntryPtr> expired;
  const std::scoped_lock lock(mutex_);
  for (const EntryPtr& entry : by_use_) {
    if (std::max(entry->promised, entry->NeededUntil(now)) <= now) expired.push_back(entry);
  }
  for (const EntryPtr& entry : expired) Drop(entry->key);
}

Registry::Usage Registry::usage() const {
  const std::scoped_lock lock(mutex_);
  return {by_key_.size(), bytes_, evictions_};
}

std::optional<Store::Standing> Registry::FindLive(const Store::Name& name) {
  const Time now = options_.clock();
  const Time horizon = store_.Horizon(now);
  const std::optional<Store::Standing> standing = store_.Find(name);
  if (!standing || standing->expire_time > horizon) return standing;
  const std::scoped_lock lock(mutex_);
  const auto found = by_key_.find(standing->key);
  return found != by_key_.end() && (*found->second)->NeededUntil(now) > now ? standing
                                                                            : std::nullopt;
}

std::optional<Registry::Lease> Registry::Enter(const Store::Standing& standing,
                                               const EntryPtr& made) {
  std::unique_lock lock(mutex_);
  auto found = by_key_.find(standing.key);
  if (found == by_key_.end()) {
    if (made == nullptr) return std::nullopt;
    found = by_key_.emplace(standing.key, by_use_.insert(by_use_.end(), made)).first;
  }
  by_use_.splice(by_use_.end(), by_use_, found->second);
  const EntryPtr entry = *found->second;
  watched_.insert(entry);
  ++entry->leases;
  entry->promised = std::max(entry->promised, standing.expire_time);
  lock.unlock();
  Lease lease(*this, entry);
  try {
    Renew(entry);
  } catch (const sql::Failure&) {  // NOLINT(bugprone-empty-catch)
    // RenewAll tries again, and reports.
  }
  return lease;
}

void Registry::Leave(const EntryPtr& entry, std::int64_t growth) {
  std::unique_lock lock(mutex_);
  --entry->leases;
  entry->last_use = options_.clock();
  Account(*entry, growth);
  if (const auto found = by_key_.find(entry->key); found != by_key_.end()) {
    by_use_.splice(by_use_.end(), by_use_, found->second);
  }
  const bool outgrown = store_.durable() && bytes_ > options_.max_cache_bytes;
  lock.unlock();
  if (outgrown) FitBudget(entry);
  Renew(entry);
}

void Registry::Renew(const EntryPtr& entry) {
  std::unique_lock lock(mutex_);
  const Time now = options_.clock();
  if (const Time needed = entry->NeededUntil(now); entry->promised < needed) {
    const Time promise = Promise(needed - entry->idle_ttl, entry->idle_ttl);
    lock.unlock();
    store_.Renew(entry->key, promise);
    lock.lock();
    entry->promised = std::max(entry->promised, promise);
  }
  if (entry->leases == 0 && entry->promised >= entry->NeededUntil(now)) watched_.erase(entry);
}

// Idle sessions are evicted, the least recently used first. One that is in use can only shed
// values. So does the one that was used last, which is evicted only if that is not enough.
void Registry::FitBudget(const EntryPtr& latest) {
  std::vector<EntryPtr> evicted;
  std::vector<EntryPtr> busy;
  std::unique_lock lock(mutex_);
  const auto outgrown = [&] { return bytes_ > options_.max_cache_bytes; };
  const auto evict = [&](Store::Key key) {
    if (evicted.emplace_back(Drop(key)) != nullptr) ++evictions_;
  };
  for (auto it = by_use_.begin(); it != by_use_.end() && outgrown();) {
    const EntryPtr entry = *it++;
    if (entry->leases > 0 || entry == latest) {
      busy.push_back(entry);
    } else {
      evict(entry->key);
    }
  }
  for (const EntryPtr& entry : busy) {
    for (bool shed = true; shed && outgrown();) {
      lock.unlock();
      const Scope scope({});
      shed = entry->session.values().Shed();
      const std::int64_t growth = scope.memory();
      lock.lock();
      Account(*entry, growth);
    }
  }
  if (outgrown() && latest->leases == 0) evict(latest->key);
}

void Registry::Account(Entry& entry, std::int64_t growth) {
  const auto found = by_key_.find(entry.key);
  if (found == by_key_.end() || found->second->get() != &entry) return;
  // One call may free what another, which has yet to end, has allocated.
  entry.counted += growth;
  if (entry.leases == 0) entry.counted = std::max<std::int64_t>(entry.counted, 0);
  bytes_ -= entry.bytes;
  entry.bytes = std::max<std::int64_t>(entry.counted, 0) + entry.session.overhead();
  bytes_ += entry.bytes;
}

Registry::EntryPtr Registry::Drop(Store::Key key) {
  const auto node = by_key_.extract(key);
  if (node.empty()) return nullptr;
  EntryPtr entry = std::move(*node.mapped());
  by_use_.erase(node.mapped());
  bytes_ -= entry->bytes;
  return entry;
}

}  // namespace belvedere::server
