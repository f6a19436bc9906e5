// Factorization of polynomials over K, by FLINT. core/factor leaves the small cases to it.
#pragma once

#include <cstddef>
#include <vector>

#include "core/field/field.h"

namespace belvedere::core {

struct IrreducibleFactor {
  Vector polynomial;  // Monic.
  std::size_t multiplicity;
};

// The order of factors: by length, then by coefficients from the top.
bool Precedes(const Field& field, const Vector& a, const Vector& b);

// Of a monic polynomial, in that order.
std::vector<IrreducibleFactor> Factor(const Field& field, const Vector& f);

// Over a word field, of a monic polynomial that is short enough to need no poll: the product of its
// distinct linear factors, split.
std::vector<Vector> LinearFactors(const Field& field, const Vector& f);

// For a monic polynomial of degree 1 or more over a finite field.
bool IsIrreducible(const Field& field, const Vector& f);

}  // namespace belvedere::core
