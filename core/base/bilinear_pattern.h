// A sparse bilinear map whose coefficients are all 1.
#pragma once

#include <cstdint>
#include <vector>

namespace belvedere::core {

// Output k is the sum of a[left] * b[right] over the terms from ends[k - 1] to before ends[k].
struct BilinearPattern {
  struct Term {
    std::uint16_t left;
    std::uint16_t right;
  };
  std::vector<Term> terms;
  std::vector<std::uint32_t> ends;
};

}  // namespace belvedere::core
