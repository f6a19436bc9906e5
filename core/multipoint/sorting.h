// Sorting that can be cancelled.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "core/base/context.h"
#include "core/base/ledger.h"
#include "core/base/pieces.h"

namespace belvedere::core::multipoint {

// 0 ... count - 1, in a stable order. It takes linear time if they are in order already, or in the
// opposite one.
template <typename Less>
std::vector<std::size_t> SortedIndices(std::size_t count, Less less) {
  CheckRoom(static_cast<double>(2 * count * sizeof(std::size_t)));
  std::vector<std::size_t> indices;
  indices.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    PollAtStep(i);
    indices.push_back(i);
  }
  std::size_t comparisons = 0;
  const auto polling = [&](std::size_t i, std::size_t j) {
    if (++comparisons % (1 << 16) == 0) Poll();
    return less(i, j);
  };
  if (std::ranges::adjacent_find(
          indices, [&](std::size_t i, std::size_t j) { return !polling(j, i); }) == indices.end()) {
    std::ranges::reverse(indices);
  } else if (!std::ranges::is_sorted(indices, polling)) {
    std::ranges::stable_sort(indices, polling);
  }
  return indices;
}

}  // namespace belvedere::core::multipoint
