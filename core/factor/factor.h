// Irreducible factors and roots of polynomials over a tower that is a field.
//
// In all of these the polynomial lies over a prefix of the field, and the results lie over the
// field itself. Their order depends on the input alone.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/tower/polynomial.h"

namespace belvedere::core {

struct PolynomialFactor {
  Polynomial polynomial;  // Monic and irreducible.
  std::size_t multiplicity;
};

// Sorted by degree, then by coefficients from the top. A constant has no factors, and the zero
// polynomial throws Reason::kInvalidArgument.
std::vector<PolynomialFactor> Factor(const TowerPtr& field, const Polynomial& f);

// Each once, sorted by coordinates from the top. The zero polynomial throws likewise.
std::vector<Element> Roots(const TowerPtr& field, const Polynomial& f);

// The roots of monic linear polynomials over one tower, in that order.
std::vector<Element> RootsOfLinear(std::span<const Polynomial> factors);

// The factors of the top level, in the same order, where the levels below make a field and the
// level is separable. If there is only one, the tower is noted to be a field.
std::vector<Polynomial> FactorLevel(const TowerPtr& tower);

// For any tower. It factors the levels from the bottom, as far as it must.
bool IsField(const TowerPtr& tower);

}  // namespace belvedere::core
