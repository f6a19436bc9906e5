#include "server/session/values.h"

#include <algorithm>

#include "server/codec/errors.h"
#include "server/codec/records.h"

namespace belvedere::server {

// Here and below, the elements that are replaced are freed after the locks are released.
bool Values::Refresh(Store::Revision found) {
  if (found == revision_) return true;
  Slots slots;
  const std::scoped_lock write_lock(write_mutex_);
  // The call may have looked before this server's last write.
  const std::optional<Store::Revision> current = store_.ReadRevision(session_);
  if (!current || *current == revision_) return current.has_value();
  for (std::string& id : store_.ReadValueIds(session_)) slots.emplace(std::move(id), Slot());
  const std::scoped_lock lock(mutex_);
  for (auto& [id, slot] : slots) slot.made = ++clock_;
  slots_.swap(slots);
  revision_ = *current;
  is_last_writer_ = !store_.shared();
  if (store_.shared()) overtaken_ = std::chrono::steady_clock::now();
  return true;
}

std::optional<StoredValue> Values::Find(std::string_view id, const Tower& tower) {
  std::optional<Slot> slot = Use(id);
  if (!slot) return std::nullopt;
  if (slot->element) return StoredValue{*slot->element, slot->saved};

  std::optional<std::string> record = store_.ReadValue(session_, id);
  if (!record) {
    // A write may be on its way from the store to the slots.
    const std::scoped_lock write_lock(write_mutex_);
    slot = Use(id);
    if (slot && slot->element) return StoredValue{*slot->element, slot->saved};
    if (slot) record = store_.ReadValue(session_, id);
    if (!record) return std::nullopt;
  }
  const std::optional<Element> element = ReadValue(*record, tower);
  if (!element) throw Damaged("the value " + Quote(id));
  const std::scoped_lock lock(mutex_);
  const auto found = slots_.find(id);
  if (found != slots_.end() && found->second.made == slot->made) found->second.element = element;
  return StoredValue{*element, true};
}

std::vector<std::pair<std::string, bool>> Values::List(std::string_view after,
                                                       std::size_t count) const {
  std::vector<std::pair<std::string, bool>> page;
  const std::scoped_lock lock(mutex_);
  for (auto it = slots_.upper_bound(after); it != slots_.end() && page.size() < count; ++it) {
    page.emplace_back(it->first, it->second.saved);
  }
  return page;
}

void Values::Put(const Batch& values, const Attempt& attempt) {
  Slots slots;
  std::vector<Store::Change> changes;
  for (const auto& [id, value] : values) {
    slots.emplace(id, Slot{value.element, value.saved});
    if (value.saved && store_.durable()) changes.push_back({id, ValueRecord(value.element)});
  }
  const std::scoped_lock write_lock(write_mutex_);
  attempt.ThrowIfRepeated();
  // Another server may have carried out the request meanwhile, and only a write would tell.
  const bool in_doubt = attempt.receipt() != nullptr && overtaken_ >= attempt.start();
  // The store is written for a saved value, and also for a scratch one that may replace a saved
  // one, which must not come back. Any write removes the ids of all these scratch values from the
  // store, since another server may have saved them after this call began.
  const bool writes =
      in_doubt || !changes.empty() ||
      std::ranges::any_of(values, [&](const auto& entry) { return MayBeSaved(entry.first); });
  Store::Revision revision = revision_;
  if (writes) {
    for (const auto& [id, value] : values) {
      if (!value.saved) changes.push_back({id, std::nullopt});
    }
    revision = Commit(changes, attempt.receipt());
  }
  const std::scoped_lock lock(mutex_);
  attempt.Succeed(writes);
  // Nodes are moved or their contents swapped, so nothing can fail.
  for (auto& [id, slot] : slots) slot.made = slot.last_use = ++clock_;
  slots_.merge(slots);
  for (auto& [id, slot] : slots) std::swap(slots_.find(id)->second, slot);
  revision_ = revision;
}

// The receipt goes to the store even for a scratch value: after a restart, the repeat must not
// delete a newer value of that name.
bool Values::Erase(std::string_view id, const Attempt& attempt) {
  Slots::node_type erased;
  const std::scoped_lock write_lock(write_mutex_);
  attempt.ThrowIfRepeated();
  const bool exists = Use(id).has_value();
  const Store::Receipt* receipt = exists ? attempt.receipt() : nullptr;
  const Store::Revision revision = receipt != nullptr || MayBeSaved(id)
                                       ? Commit({{std::string(id), std::nullopt}}, receipt)
                                       : revision_.load();
  const std::scoped_lock lock(mutex_);
  if (exists) attempt.Succeed(/*stored=*/true);
  if (const auto found = slots_.find(id); found != slots_.end()) erased = slots_.extract(found);
  revision_ = revision;
  return exists;
}

void Values::TakeOver() {
  const std::scoped_lock write_lock(write_mutex_);
  if (!is_last_writer_) revision_ = Commit({}, nullptr);
}

bool Values::Shed() {
  std::vector<Element> shed;
  const std::scoped_lock lock(mutex_);
  std::vector<Slots::iterator> held;
  for (auto it = slots_.begin(); it != slots_.end(); ++it) {
    if (it->second.element) held.push_back(it);
  }
  std::ranges::sort(held, {}, [](Slots::iterator it) { return it->second.last_use; });
  held.resize((held.size() + 1) / 2);
  shed.reserve(held.size());
  for (const Slots::iterator it : held) {
    shed.push_back(*std::exchange(it->second.element, std::nullopt));
    if (!it->second.saved) slots_.erase(it);
  }
  return !held.empty();
}

std::size_t Values::overhead() const {
  constexpr std::size_t kBytesPerSlot = 160;
  const std::scoped_lock lock(mutex_);
  return slots_.size() * kBytesPerSlot;
}

std::optional<Values::Slot> Values::Use(std::string_view id) {
  const std::scoped_lock lock(mutex_);
  const auto found = slots_.find(id);
  if (found == slots_.end()) return std::nullopt;
  found->second.last_use = ++clock_;
  return found->second;
}

// Whether the store may have a value of this id, or another server may hold one as scratch.
bool Values::MayBeSaved(std::string_view id) {
  if (!is_last_writer_) return true;
  const std::optional<Slot> slot = Use(id);
  return slot && slot->saved;
}

// If the write fails, or another server's came between, the revision here stays behind, and the
// next call refreshes.
Store::Revision Values::Commit(const std::vector<Store::Change>& changes,
                               const Store::Receipt* receipt) {
  is_last_writer_ = !store_.shared();
  const std::optional<Store::Written> written = store_.Write(session_, revision_, changes, receipt);
  if (!written) throw Refusal(v1::REASON_SESSION_NOT_FOUND, "the session ended during the call");
  if (!written->follows) return revision_;
  is_last_writer_ = true;
  return written->revision;
}

}  // namespace belvedere::server
