// The polynomial that `GF(p^n, a)` stands for.
//
// It is the Conway polynomial for the pairs (p, n) that conway_ranges.h lists. For any other pair
// it is the least monic irreducible polynomial of degree n, where polynomials, with residues in
// [0, p), are compared first by their largest coefficient, and then by their coefficients from the
// top down.
//
// Users' files rely on this rule, so it is part of the formats, and must never change.
#pragma once

#include <cstddef>

#include "core/field/field.h"

namespace belvedere::core {

struct PerfectPower {
  Number base;
  std::size_t exponent;
};
// With the largest exponent. That is 1 for a number that is not an integer above 1.
PerfectPower AsPower(const Number& n);

// The degree + 1 coefficients over a prime field, from the constant up. The degree is not 0.
Vector StandardPolynomial(const Field& field, std::size_t degree);

}  // namespace belvedere::core
