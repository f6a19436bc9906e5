// Counts the steps of one pass, and polls for cancellation as they go by.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace belvedere::core::lang {

// The words that an addition or a copy gets through in one step.
inline constexpr std::uint64_t kWordsPerStep = 16;
// Any operation in a tower allocates, whatever the size.
inline constexpr std::uint64_t kStepsPerOperation = 8;

inline std::uint64_t SumSteps(std::uint64_t words) {
  return kStepsPerOperation + words / kWordsPerStep;
}

// Fast products and gcds take time quasi-linear in the longer operand.
inline std::uint64_t ProductSteps(std::uint64_t a_words, std::uint64_t b_words) {
  const std::uint64_t logarithm = std::bit_width(std::min(a_words, b_words));
  return kStepsPerOperation + std::max(a_words, b_words) * (1 + logarithm / 2) / kWordsPerStep;
}

// A zero test costs as much.
inline std::uint64_t InverseSteps(std::uint64_t words) { return 8 * ProductSteps(words, words); }

// An instruction is one step, and an operation on large values costs more, in proportion to their
// size. So Limits::max_steps bounds time roughly, and the count does not depend on the machine.
class Meter {
 public:
  void Charge(std::uint64_t steps) {
    steps_ += steps;
    if (steps_ > checkpoint_) Check();
  }

 private:
  void Check();

  std::uint64_t steps_ = 0;
  std::uint64_t checkpoint_ = 0;
};

}  // namespace belvedere::core::lang
