// Counts the steps of one pass, and polls for cancellation as they go by.
//
// An instruction is one step. An operation costs more if it allocates, and in proportion to the
// size of its operands, which is measured in machine words. So Limits::max_steps bounds time
// roughly, and the count does not depend on the machine.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace belvedere::core::lang {

// The words that an addition or a copy gets through in one step.
inline constexpr std::uint64_t kWordsPerStep = 16;
// For allocating the result of an operation, whatever its size.
inline constexpr std::uint64_t kStepsPerOperation = 8;
// An inverse or a zero test costs about this many products.
inline constexpr std::uint64_t kProductsPerInverse = 8;

// The steps of the arithmetic alone. Fast products take time quasi-linear in the longer operand.
inline std::uint64_t SumWork(std::uint64_t words) { return words / kWordsPerStep; }
inline std::uint64_t ProductWork(std::uint64_t a_words, std::uint64_t b_words) {
  const std::uint64_t logarithm = std::bit_width(std::min(a_words, b_words));
  return std::max(a_words, b_words) * (1 + logarithm / 2) / kWordsPerStep;
}

// The steps of an operation that allocates its result.
inline std::uint64_t SumSteps(std::uint64_t words) { return kStepsPerOperation + SumWork(words); }
inline std::uint64_t ProductSteps(std::uint64_t a_words, std::uint64_t b_words) {
  return kStepsPerOperation + ProductWork(a_words, b_words);
}
inline std::uint64_t InverseSteps(std::uint64_t words) {
  return kProductsPerInverse * ProductSteps(words, words);
}

// A minimal polynomial and its factors: some inverses for each of about sqrt(words) giant steps.
inline std::uint64_t FactoringSteps(std::uint64_t words) {
  return InverseSteps(words) << (std::bit_width(words) / 2);
}

class Meter {
 public:
  // Throws Reason::kLimit as soon as the count passes the limit, and what Poll throws now and then.
  void Charge(std::uint64_t steps) {
    steps_ += steps;
    if (steps_ > checkpoint_) [[unlikely]] {
      Check();
    }
  }

 private:
  void Check();

  std::uint64_t steps_ = 0;
  std::uint64_t checkpoint_ = 0;  // The count past which to check again; never above the limit.
};

}  // namespace belvedere::core::lang
