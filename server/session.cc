#include "server/session.h"

namespace belvedere::server {
namespace {

std::size_t ElementBytes(const Tower& tower) {
  constexpr std::size_t kDigitsInWord = 20;
  constexpr std::size_t kOverhead = 128;
  const std::size_t words = (tower.characteristic().size() + kDigitsInWord - 1) / kDigitsInWord;
  return kOverhead + tower.degree() * words * sizeof(std::uint64_t);
}

}  // namespace

Session::Session(Definition definition)
    : definition_(std::move(definition)), element_bytes_(ElementBytes(definition_.tower)) {}

Factorization Session::factorization() {
  if (const std::scoped_lock lock(mutex_); factorization_) return *factorization_;
  // Calls that race may each compute it, so that none waits where it cannot be cancelled.
  const Factorization computed(tower());
  const std::scoped_lock lock(mutex_);
  if (!factorization_) factorization_ = computed;
  return *factorization_;
}

std::optional<StoredValue> Session::Find(std::string_view id) const {
  const std::scoped_lock lock(mutex_);
  const auto found = values_.find(id);
  if (found == values_.end()) return std::nullopt;
  return found->second;
}

std::vector<std::pair<std::string, StoredValue>> Session::List(std::string_view after,
                                                               std::size_t count) const {
  std::vector<std::pair<std::string, StoredValue>> page;
  const std::scoped_lock lock(mutex_);
  for (auto it = values_.upper_bound(after); it != values_.end() && page.size() < count; ++it) {
    page.emplace_back(*it);
  }
  return page;
}

void Session::Store(Values values) {
  // Nodes are moved or their contents swapped, so nothing is allocated, and the values that are
  // replaced are freed after the lock is released.
  const std::scoped_lock lock(mutex_);
  values_.merge(values);
  for (auto& [id, value] : values) std::swap(values_.find(id)->second, value);
}

bool Session::Erase(std::string_view id) {
  Values::node_type erased;
  const std::scoped_lock lock(mutex_);
  if (const auto found = values_.find(id); found != values_.end()) erased = values_.extract(found);
  return !erased.empty();
}

}  // namespace belvedere::server
