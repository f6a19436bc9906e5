// The determinant of a matrix of polynomials, over any ring that can answer zero tests as a field
// would, and in any characteristic.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/ring/euclid.h"

namespace belvedere::core {

// A square matrix of polynomials over a ring.
struct PolynomialSquare {
  std::size_t n = 0;
  std::vector<Vector> entries;  // By rows. They may differ in length, and zero may be empty.
};

// A bound on the length of the determinant, from those of the entries by rows: one more than the
// sum of the highest degrees in the rows, or in the columns if that is less. It is 0 if a row or a
// column is empty.
std::size_t DeterminantLength(std::span<const std::size_t> lengths, std::size_t n);

// What a determinant of order n and of that length is worth to the planner, in products.
double PolynomialDeterminantWork(std::size_t n, std::size_t length);

// Each of the following gives DeterminantLength coefficients, of which the last may be zero.

// By whichever of the two methods below applies and is expected to be faster.
Vector PolynomialDeterminant(const Ring& ring, const PolynomialSquare& a, const PivotTest& test);

// From the values at 0, 1, 2, ... The characteristic is 0, or at least the length of the result.
Vector DeterminantByInterpolation(const Ring& ring, const PolynomialSquare& a,
                                  const PivotTest& test);

// By Bareiss's fraction-free elimination. It makes no test if n <= 2.
Vector DeterminantByBareiss(const Ring& ring, const PolynomialSquare& a, const PivotTest& test);

}  // namespace belvedere::core
