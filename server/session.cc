#include "server/session.h"

#include <google/protobuf/util/time_util.h>

#include "server/decode.h"
#include "server/names.h"
#include "server/records.h"

namespace belvedere::server {
namespace {

Refusal Damaged(const std::string& what) {
  return {v1::REASON_STORE_DAMAGED, "the store's record of " + what + " is damaged"};
}

}  // namespace

Session::Session(Store& store, Store::Listing listing, std::optional<Tower> tower)
    : store_(store),
      key_(listing.key),
      header_(std::move(listing.header)),
      tower_(std::move(tower)) {
  for (std::string& id : listing.value_ids) slots_.emplace(std::move(id), Slot{{}, true});
  if (std::optional<v1::Session> summary = ReadSummary(header_.summary)) {
    summary_ = *std::move(summary);
    return;
  }
  // It stays listed, so that its records are removed only on purpose.
  damaged_ = true;
  summary_.set_name(SessionName(header_.id));
  summary_.mutable_idle_ttl()->set_seconds(std::chrono::seconds(kLongestIdleTtl).count());
}

std::chrono::nanoseconds Session::idle_ttl() const {
  return std::chrono::nanoseconds(
      google::protobuf::util::TimeUtil::DurationToNanoseconds(summary_.idle_ttl()));
}

std::size_t Session::element_bytes() const {
  constexpr std::size_t kDigitsInWord = 20;
  constexpr std::size_t kOverhead = 128;
  const v1::Tower& tower = summary_.tower();
  const std::size_t words = (tower.characteristic().size() + kDigitsInWord - 1) / kDigitsInWord;
  return kOverhead + tower.degree() * words * sizeof(std::uint64_t);
}

// Here and below, calls that race may each do the work, so that none waits where it cannot be
// cancelled.
const Tower& Session::tower() {
  if (const std::scoped_lock lock(mutex_); tower_) return *tower_;
  const std::optional<std::string> record = store_.ReadSubject(key_);
  if (!record) throw SessionNotFound(header_.id);
  const std::optional<Tower> read =
      damaged_ ? std::nullopt : ReadTower(*record, Decode(summary_.plan()));
  if (!read) throw Damaged("the session " + Quote(header_.id));
  read->Prepare(Decode(summary_.workload()));
  const std::scoped_lock lock(mutex_);
  return tower_ ? *tower_ : tower_.emplace(*read);
}

Factorization Session::factorization() {
  if (const std::scoped_lock lock(mutex_); factorization_) return *factorization_;
  const Factorization computed(tower());
  const std::scoped_lock lock(mutex_);
  if (!factorization_) factorization_ = computed;
  return *factorization_;
}

std::optional<StoredValue> Session::Find(std::string_view id) {
  std::optional<Slot> slot = SlotOf(id);
  if (!slot) return std::nullopt;
  if (slot->element) return StoredValue{*slot->element, slot->saved};

  const Tower& owner = tower();
  const std::scoped_lock store_lock(store_mutex_);
  slot = SlotOf(id);  // It may have changed meanwhile.
  if (!slot) return std::nullopt;
  if (slot->element) return StoredValue{*slot->element, slot->saved};
  const std::optional<std::string> record = store_.ReadValue(key_, id);
  if (!record) throw SessionNotFound(header_.id);
  const std::optional<Element> element = ReadValue(*record, owner);
  if (!element) throw Damaged("the value " + Quote(id));
  const std::scoped_lock lock(mutex_);
  slots_.find(id)->second.element = element;
  return StoredValue{*element, true};
}

std::vector<std::pair<std::string, bool>> Session::List(std::string_view after,
                                                        std::size_t count) const {
  std::vector<std::pair<std::string, bool>> page;
  const std::scoped_lock lock(mutex_);
  for (auto it = slots_.upper_bound(after); it != slots_.end() && page.size() < count; ++it) {
    page.emplace_back(it->first, it->second.saved);
  }
  return page;
}

void Session::Put(const Values& values) {
  Slots slots;
  std::vector<Store::Change> changes;
  for (const auto& [id, value] : values) {
    slots.emplace(id, Slot{value.element, value.saved});
    if (value.saved && store_.durable()) changes.push_back({id, ValueRecord(value.element)});
  }
  const std::scoped_lock store_lock(store_mutex_);
  // A saved value that scratch replaces must not come back after a restart.
  for (const auto& [id, value] : values) {
    if (!value.saved && IsSaved(id)) changes.push_back({id, std::nullopt});
  }
  if (!changes.empty()) store_.Write(key_, changes);
  // Nodes are moved or their contents swapped, so nothing can fail, and the values that are
  // replaced are freed after the locks are released.
  const std::scoped_lock lock(mutex_);
  slots_.merge(slots);
  for (auto& [id, slot] : slots) std::swap(slots_.find(id)->second, slot);
}

bool Session::Erase(std::string_view id) {
  Slots::node_type erased;
  const std::scoped_lock store_lock(store_mutex_);
  if (IsSaved(id)) {
    const Store::Change removal = {std::string(id), std::nullopt};
    store_.Write(key_, {&removal, 1});
  }
  const std::scoped_lock lock(mutex_);
  if (const auto found = slots_.find(id); found != slots_.end()) erased = slots_.extract(found);
  return !erased.empty();
}

std::optional<Session::Slot> Session::SlotOf(std::string_view id) const {
  const std::scoped_lock lock(mutex_);
  const auto found = slots_.find(id);
  if (found == slots_.end()) return std::nullopt;
  return found->second;
}

bool Session::IsSaved(std::string_view id) const {
  const std::optional<Slot> slot = SlotOf(id);
  return slot && slot->saved;
}

Refusal SessionNotFound(std::string_view id) {
  return {v1::REASON_SESSION_NOT_FOUND, "there is no session " + Quote(id) +
                                            ": it was never created, was deleted or has expired"};
}

}  // namespace belvedere::server
