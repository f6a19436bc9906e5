// Partitions of the levels of a tower into *blocks*, which are runs of consecutive levels. The cuts
// are the i_0 < i_1 < ... of "Accelerated tower arithmetic", definition 4.6, without the last.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

namespace belvedere::core {

// Bit k is set where a block begins at level k, counted from 0 among the levels of degree 2 or
// more. So bit 0 is set unless there are no levels.
using Cuts = std::uint64_t;

inline constexpr Cuts kOneBlock = 1;  // All levels together: the primitive form.

inline constexpr Cuts CutAt(std::size_t level) { return Cuts{1} << level; }
// Every level is a block of its own.
inline constexpr Cuts PlainCuts(std::size_t height) { return CutAt(height) - 1; }
// Where the top block begins.
inline constexpr std::size_t TopCut(Cuts cuts) {
  return static_cast<std::size_t>(std::bit_width(cuts)) - 1;
}

}  // namespace belvedere::core
