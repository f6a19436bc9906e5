// The simplest polynomial that vanishes at some points, from a shifted Popov basis ("Faster
// multi-point evaluation over any field", lemma 3.3), over finite fields.
//
// With x the lightest variable, the polynomials that vanish are a module over K[x], the kernel of
// evaluation. Its columns are the monomials in the other variables, shifted by their weights. A
// basis for the first half of the points, times a basis for what is left at the second, is a basis
// for all of them. The rows have their leading monomials in distinct columns (weak Popov form), so
// the least is the simplest polynomial. The conditions are taken point by point, so no form need
// separate them.
//
// For N points there are r = O(N^((n-1)/n)) columns under balanced weights. Below r points the
// basis comes from elimination, and above by halves, in about r^2 N operations times logarithms:
// the paper's bound with ω = 3.
#pragma once

#include "core/multipoint/points.h"
#include "core/ring/ring.h"

namespace belvedere::core::multipoint {

struct Vanishing {
  SparsePolynomial polynomial;    // Its leading coefficient is 1.
  std::vector<Exponent> leading;  // Its greatest monomial in the weighted order.
};

// Of the polynomials other than 0 that vanish at the points, the one of least leading monomial.
Vanishing SimplestVanishing(const Ring& ground, const Points& points, const WeightedOrder& order);

}  // namespace belvedere::core::multipoint
