// Products of polynomials and of matrices over Z, which poll and whose memory is counted. FLINT
// gets only products that it finishes at once. Longer ones go to the kernel, or are cut into steps.
#pragma once

#include <cstddef>

#include "core/field/field.h"
#include "core/field/flint.h"

namespace belvedere::core {

// A run of integers, none of which has more than `bits` bits.
struct Integers {
  const fmpz* data;
  std::size_t size;
  std::size_t bits;

  std::size_t limbs() const { return bits == 0 ? 1 : (bits + 63) / 64; }
};

// Nanoseconds for one product within a sum, of integers with this many limbs.
double IntegerTermTime(std::size_t left, std::size_t right);

// In both of these, `out` is a vector of zeros over Q, and gets integers.

// The a.size + b.size - 1 coefficients of a b. Neither is empty.
void MultiplyIntegerPolynomials(Ptr out, Integers a, Integers b);

// (rows x inner) times (inner x columns), all stored by rows.
void MultiplyIntegerMatrices(Ptr out, Integers a, Integers b, std::size_t rows, std::size_t inner,
                             std::size_t columns);

// Moves `term` into the numerator of an integer over Q, or adds it there. `term` is left with any
// value.
inline void Accumulate(Ptr sum, fmpz* term) {
  fmpz* numerator = fmpq_numref(Fmpq(sum));
  if (fmpz_is_zero(numerator) != 0) {
    fmpz_swap(numerator, term);
  } else {
    fmpz_add(numerator, numerator, term);
  }
}

}  // namespace belvedere::core
