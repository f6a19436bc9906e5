// Weighted orders on monomials ("Faster multi-point evaluation over any field", section 3.3).
#pragma once

#include <algorithm>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/multipoint/terms.h"

namespace belvedere::core::multipoint {

// By weighted degree, and then as Compare does. A variable of weight 0 does not occur at all; one
// at least has a weight.
struct WeightedOrder {
  std::uint64_t Degree(Monomial a) const {
    std::uint64_t degree = 0;
    for (std::size_t v = 0; v < weights.size(); ++v) degree += std::uint64_t{weights[v]} * a[v];
    return degree;
  }

  // The first variable of the least weight.
  std::size_t Lightest() const {
    return static_cast<std::size_t>(
        std::ranges::min_element(weights, {}, [](std::uint32_t w) { return w - 1; }) -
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

  auto operator<=>(const WeightedOrder&) const = default;

  std::vector<std::uint32_t> weights;
  // Breaks ties as if that variable were the first.
  bool lightest_is_least = false;
};

}  // namespace belvedere::core::multipoint
