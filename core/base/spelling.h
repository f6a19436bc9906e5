// Finds the word that someone meant to type.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace belvedere::core {

// The edit distance: letters added, dropped, changed or swapped with a neighbour. Their case does
// not count.
inline std::size_t Slips(std::string_view a, std::string_view b) {
  const auto same = [&](std::size_t i, std::size_t j) { return (a[i] | ' ') == (b[j] | ' '); };
  std::vector<std::vector<std::size_t>> slips(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      std::size_t& least = slips[i][j] = i + j;
      if (i == 0 || j == 0) continue;
      least = std::min({slips[i - 1][j] + 1, slips[i][j - 1] + 1,
                        slips[i - 1][j - 1] + (same(i - 1, j - 1) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i - 1, j - 2) && same(i - 2, j - 1))
        least = std::min(least, slips[i - 2][j - 2] + 1);
    }
  }
  return slips[a.size()][b.size()];
}

// The first of the nearest words, if it is near enough. One slip is allowed for every three
// letters, and two at most, since any short name is one slip from many others.
template <typename Words>
std::optional<std::string> Nearest(std::string_view typed, const Words& words) {
  constexpr std::size_t kLongest = 40;
  std::size_t too_many = 1 + std::min<std::size_t>(typed.size() / 3, 2);
  std::optional<std::string> nearest;
  for (const std::string_view word : words) {
    if (typed.size() > kLongest || word.size() >= typed.size() + too_many ||
        typed.size() >= word.size() + too_many)
      continue;
    if (const std::size_t slips = Slips(typed, word); slips < too_many) {
      too_many = slips;
      nearest = word;
    }
  }
  return nearest;
}

}  // namespace belvedere::core
