// Counts the steps of one pass, and polls for cancellation as they go by.
#pragma once

#include <cstdint>

namespace belvedere::core::lang {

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
