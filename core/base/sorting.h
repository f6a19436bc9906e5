// Sorting that can be cancelled.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "core/base/context.h"
#include "core/base/ledger.h"
#include "core/base/pieces.h"

namespace belvedere::core {

// The indices 0 ... count - 1, sorted stably by less(i, j). It takes linear time if they are in
// order already, or strictly in the opposite one.
template <typename Less>
std::vector<std::size_t> SortedIndices(std::size_t count, Less less) {
  constexpr std::size_t kComparisonsBetweenPolls = 1 << 16;
  CheckRoom(static_cast<double>(2 * count * sizeof(std::size_t)));  // With the sort's own buffer.
  std::vector<std::size_t> indices;
  indices.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    PollAtStep(i);
    indices.push_back(i);
  }
  std::size_t comparisons = 0;
  const auto polling_less = [&](std::size_t i, std::size_t j) {
    if (++comparisons % kComparisonsBetweenPolls == 0) Poll();
    return less(i, j);
  };
  const auto does_not_fall = [&](std::size_t i, std::size_t j) { return !polling_less(j, i); };
  if (std::ranges::adjacent_find(indices, does_not_fall) == indices.end()) {
    std::ranges::reverse(indices);
  } else if (!std::ranges::is_sorted(indices, polling_less)) {
    std::ranges::stable_sort(indices, polling_less);
  }
  return indices;
}

}  // namespace belvedere::core
