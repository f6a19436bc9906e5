// Weighted orders on monomials ("Faster multi-point evaluation over any field", section 3.3).
#pragma once

#include <algorithm>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/mpoly/monomials.h"

namespace belvedere::core::mpoly {

// By weighted degree, and then as Compare does. It orders the monomials in the variables whose
// weight is not 0, of which there is one at least: a weight of 0 is the paper's ⊥, and bars its
// variable.
struct WeightedOrder {
  std::uint64_t Degree(Monomial a) const {
    std::uint64_t degree = 0;
    for (std::size_t v = 0; v < weights.size(); ++v) degree += std::uint64_t{weights[v]} * a[v];
    return degree;
  }

  // The first variable of the least weight other than 0.
  std::size_t Lightest() const {
    const auto zero_last = [](std::uint32_t weight) { return weight - 1; };  // 0 wraps around.
    return static_cast<std::size_t>(std::ranges::min_element(weights, {}, zero_last) -
                                    weights.begin());
  }

  bool Less(Monomial a, Monomial b) const {
    if (const auto order = Degree(a) <=> Degree(b); order != 0) return order < 0;
    const std::size_t lightest = Lightest();
    for (std::size_t v = a.size(); v-- > 0;) {
      if (a[v] != b[v] && !(lightest_is_least && v == lightest)) return a[v] < b[v];
    }
    return false;
  }

  // So that orders can be the keys of a map.
  auto operator<=>(const WeightedOrder&) const = default;

  std::vector<std::uint32_t> weights;  // Of each variable.
  // Whether ties are broken as if the lightest variable were the first, and so the least.
  bool lightest_is_least = false;
};

}  // namespace belvedere::core::mpoly
