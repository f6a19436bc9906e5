#include "core/mpoly/monomial_index.h"

#include <algorithm>
#include <cstdint>
#include <random>

namespace belvedere::core::mpoly {

std::optional<std::size_t> MonomialIndex::Find(Monomial a) const {
  const std::size_t entry = slots_[Probe(a)];
  return entry == 0 ? std::nullopt : std::optional(entry - 1);
}

std::size_t MonomialIndex::Add(Monomial a) {
  const std::size_t slot = Probe(a);
  if (slots_[slot] != 0) return slots_[slot] - 1;
  list_.Add(a);
  slots_[slot] = size();
  if (2 * size() > slots_.size()) {
    memory_.Set(2 * slots_.size() * sizeof(std::size_t));
    slots_.assign(2 * slots_.size(), 0);
    for (std::size_t i = 0; i < size(); ++i) slots_[Probe(list_[i])] = i + 1;
  }
  return size() - 1;
}

// The seed differs from run to run, so that no input is slow every time. It decides no result.
std::size_t MonomialIndex::Probe(Monomial a) const {
  constexpr std::uint64_t kMultiplier = 0x9e3779b97f4a7c15;  // 2^64 over the golden ratio.
  static const std::uint64_t seed = std::random_device()();
  std::uint64_t hash = seed;
  for (const Exponent e : a) {
    hash = (hash ^ e) * kMultiplier;
    hash ^= hash >> 32;
  }
  for (std::size_t slot = hash;; ++slot) {
    slot &= slots_.size() - 1;
    if (slots_[slot] == 0 || std::ranges::equal(list_[slots_[slot] - 1], a)) return slot;
  }
}

}  // namespace belvedere::core::mpoly
