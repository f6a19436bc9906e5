// Determinants that are polynomials. The conventions are those of polynomials.h.
#pragma once

#include <cstddef>
#include <span>

#include "core/algebra/matrices.h"
#include "core/tower/polynomial.h"

namespace belvedere::core {

// det(X - a), for a square matrix.
Polynomial CharacteristicPolynomial(Splitting& splitting, const Matrix& a);

// Of the n by n matrix with these entries, by rows.
Polynomial Determinant(Splitting& splitting, std::span<const Polynomial> entries, std::size_t n);

// A bound on its length, which is checked against the limits on degree and memory.
std::size_t DeterminantLength(std::span<const Polynomial> entries, std::size_t n);

}  // namespace belvedere::core
