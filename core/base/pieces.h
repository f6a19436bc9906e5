// Ways for a long loop to poll every few milliseconds, at next to no cost to a short one.
#pragma once

#include <algorithm>
#include <cstddef>

#include "core/base/context.h"

namespace belvedere::core {

// A pass over this many words takes a few milliseconds at most, even if their pages are fresh.
inline constexpr std::size_t kPieceWords = std::size_t{1} << 18;

// Calls pass(first, count) for consecutive pieces of [0, n), and polls between them.
template <typename Pass>
void InPieces(std::size_t n, Pass pass, std::size_t piece = kPieceWords) {
  for (std::size_t first = 0; first < n; first += piece) {
    if (first != 0) [[unlikely]] {
      Poll();
    }
    pass(first, std::min(piece, n - first));
  }
}

// For each step of a loop whose steps take a few microseconds at most.
inline void PollAtStep(std::size_t step) {
  constexpr std::size_t kStepsBetweenPolls = 4096;
  if ((step + 1) % kStepsBetweenPolls == 0) [[unlikely]] {
    Poll();
  }
}

// The same, with a count that the thread keeps from one loop to the next. So a function that is
// called many times on short vectors polls too, whoever calls it.
inline void CountStep() {
  static constinit thread_local std::size_t steps = 0;
  PollAtStep(steps++);
}

// For a loop whose steps may take any time, of which there is an estimate.
class Pace {
 public:
  void Spend(double nanoseconds) {
    constexpr double kNanosecondsBetweenPolls = 2e6;
    spent_ += nanoseconds;
    if (spent_ < kNanosecondsBetweenPolls) return;
    spent_ = 0;
    Poll();
  }

 private:
  double spent_ = 0;
};

}  // namespace belvedere::core
