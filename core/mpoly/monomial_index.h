// Distinct monomials, numbered from 0 as they are added, and found in expected constant time.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/mpoly/monomials.h"

namespace belvedere::core::mpoly {

class MonomialIndex {
 public:
  explicit MonomialIndex(std::size_t variables) : list_(variables) {}

  const Monomials& list() const { return list_; }
  std::size_t size() const { return list_.size(); }

  std::optional<std::size_t> Find(Monomial a) const;
  // Its number, whether it is new or not.
  std::size_t Add(Monomial a);

 private:
  static constexpr std::size_t kFirstSlots = 16;

  // The slot that has `a`, or else the empty one where it belongs.
  std::size_t Probe(Monomial a) const;

  Monomials list_;
  // A hash table with linear probing, at most half full, whose size is a power of two. A slot holds
  // the number of a monomial plus 1, or 0 if it is empty.
  std::vector<std::size_t> slots_ = std::vector<std::size_t>(kFirstSlots);
  MemoryCharge memory_;  // For the slots.
};

}  // namespace belvedere::core::mpoly
