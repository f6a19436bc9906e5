#include "server/session/receipts.h"

#include <algorithm>
#include <utility>

#include "server/codec/records.h"

namespace belvedere::server {
namespace {

// The rest of a receipt's lifetime is for the repeat to reach a worker, and for clocks that differ.
constexpr std::chrono::minutes kLongestRetryWindow(4);

}  // namespace

Receipts::Receipts(const Options& options, Store& store)
    : options_(options), store_(store), incomplete_until_(store.LastReceiptExpiry()) {}

std::optional<Receipts::Earlier> Receipts::Find(const Store::Receipt& wanted, bool thorough) {
  const Hash key = KeyOf(wanted);
  std::optional<Earlier> earlier;
  bool ask_store = thorough || store_.shared();
  {
    const std::scoped_lock lock(mutex_);
    ask_store = ask_store || options_.clock() < incomplete_until_;
    if (const auto held = held_.find(key); held != held_.end()) {
      const Hash& digest = held->second.request_digest;
      const auto results = results_.find(key);
      earlier = {{digest.begin(), digest.end()}, results != results_.end() ? results->second : ""};
      ask_store = held->second.stored && results == results_.end();
    }
  }
  if (!ask_store) return earlier;
  std::optional<Store::Receipt> stored = store_.FindReceipt(wanted.owner, wanted.request_id);
  if (!stored) return earlier;
  return Earlier{std::move(stored->request_digest), std::move(stored->results)};
}

bool Receipts::Holds(const Store::Receipt& wanted) const {
  const Hash key = KeyOf(wanted);
  const std::scoped_lock lock(mutex_);
  return held_.contains(key);
}

void Receipts::Hold(const Store::Receipt& receipt, bool stored) {
  const Hash key = KeyOf(receipt);
  Held held = {{}, options_.clock(), receipt.expire_time, stored};
  receipt.request_digest.copy(held.request_digest.data(), held.request_digest.size());
  const std::scoped_lock lock(mutex_);
  if (held_.contains(key)) return;
  // The receipt itself is added last, by steps that cannot fail halfway. If memory runs out the
  // change is not made, and no receipt may then say that it was.
  if (const auto stale = results_.extract(key)) result_bytes_ -= stale.mapped().size();
  if (!receipt.results.empty()) {
    results_by_age_.push_back(key);
    results_.emplace(key, receipt.results);
    result_bytes_ += receipt.results.size();
  }
  while (result_bytes_ > kMostResultBytes || results_by_age_.size() > kMostHeld) {
    ForgetOldestResults();
  }
  if (held_.size() == kMostHeld) ForgetOldest();
  std::map<Hash, Held> fresh = {{key, held}};
  by_age_.push_back(fresh.begin());
  held_.merge(fresh);
}

void Receipts::ForgetExpired() {
  const Time now = options_.clock();
  const std::scoped_lock lock(mutex_);
  while (!by_age_.empty() && by_age_.front()->second.expire_time <= now) ForgetOldest();
  while (!results_by_age_.empty() && !held_.contains(results_by_age_.front())) {
    ForgetOldestResults();
  }
}

std::chrono::nanoseconds Receipts::RetryWindow() {
  std::chrono::nanoseconds window =
      std::clamp<std::chrono::seconds>(store_.TimeSinceUpgrade(), {}, kLongestRetryWindow);
  const std::scoped_lock lock(mutex_);
  // Receipts are complete only since the last loss. Half of that time is promised, since more are
  // forgotten while the repeat is on its way.
  if (last_lost_) window = std::min(window, (options_.clock() - *last_lost_) / 2);
  return std::max(window, {});
}

Receipts::Hash Receipts::KeyOf(const Store::Receipt& receipt) {
  Hash key{};
  Digest(std::to_string(receipt.owner.size()) + ' ' + receipt.owner + receipt.request_id)
      .copy(key.data(), key.size());
  return key;
}

void Receipts::ForgetOldest() {
  const Held& oldest = by_age_.front()->second;
  if (oldest.stored) {
    incomplete_until_ = std::max(incomplete_until_, oldest.expire_time);
  } else if (options_.clock() < oldest.expire_time) {
    last_lost_ = oldest.made;
  }
  held_.erase(by_age_.front());
  by_age_.pop_front();
}

void Receipts::ForgetOldestResults() {
  if (const auto node = results_.extract(results_by_age_.front())) {
    result_bytes_ -= node.mapped().size();
  }
  results_by_age_.pop_front();
}

Attempt::Attempt(Receipts& receipts, const Options& options, Store::Receipt receipt)
    : receipts_(&receipts), options_(&options), receipt_(std::move(receipt)) {}

// Another attempt may have begun just now, and be as slow as this one. The receipt must outlast it.
void Attempt::Prepare(std::string results) {
  if (receipts_ == nullptr) return;
  receipt_.results = std::move(results);
  receipt_.expire_time =
      options_->clock() + Receipts::kLifetime + (std::chrono::steady_clock::now() - start_);
}

void Attempt::ThrowIfRepeated() const {
  if (receipts_ != nullptr && receipts_->Holds(receipt_)) throw Store::Repeated();
}

void Attempt::Succeed(bool stored) const {
  if (receipts_ != nullptr) receipts_->Hold(receipt_, stored);
}

}  // namespace belvedere::server
