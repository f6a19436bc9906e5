// Polynomials in the roots and the indeterminate, written out term by term, as the printer does.
// Evaluated one operation at a time, d terms would cost d products in the tower. Gathered into an
// expansion, they cost one addition in the field each.
#pragma once

#include <compare>
#include <cstdint>
#include <limits>
#include <vector>

#include "core/field/number.h"

namespace belvedere::core::lang {

// It is compiled text, and no mpoly::SparsePolynomial: its terms stay as they were written, its
// coefficients are in no ring yet, and a term lists only the levels that it has, since a program
// may go on to adjoin more.
struct Expansion {
  static constexpr std::uint32_t kIndeterminate = std::numeric_limits<std::uint32_t>::max();

  struct Factor {
    std::uint32_t level;  // Of a root, counted from 1, or kIndeterminate.
    std::uint32_t exponent;
    std::strong_ordering operator<=>(const Factor&) const = default;
  };
  struct Term {
    Number coefficient;  // The characteristic does not divide its denominator.
    std::uint32_t end;   // Its factors, of distinct levels, run from the previous term's end.
  };

  std::vector<Term> terms;
  std::vector<Factor> factors;
  std::uint32_t height = 0;    // The highest level that occurs.
  bool is_polynomial = false;  // Whether the indeterminate occurs.
};

}  // namespace belvedere::core::lang
