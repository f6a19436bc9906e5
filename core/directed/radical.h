// Quotients, gcds and the squarefree part of polynomials over a tower, in directed evaluation.
//
// The first two convert their operands to a chart, and run ring/division.h or ring/euclid.h there,
// with the splitting's zero test.
//
// The squarefree part of f starts from the denominator of f'/f, which has the roots whose
// multiplicity p does not divide. In characteristic 0, or above the degree, that is all. Otherwise
// the rest of f is a p-th power, and its p-th root is treated in the same way. Each of those at
// most log_p(deg f) rounds costs two gcds, O(log deg f) products modulo f, and the root.
#pragma once

#include "core/directed/splitting.h"

namespace belvedere::core {

// In all of these f is monic, the arguments lie over prefixes of splitting.whole(), and so do the
// results, which hold on the principal branch.

struct Division {
  Polynomial quotient;
  Polynomial remainder;
};
Division Divide(const Polynomial& a, const Polynomial& f);

// As the ring's ReduceFraction. With g the monic gcd of a and f:
struct ReducedFraction {
  Polynomial denominator;  // f/g.
  Polynomial cofactor;     // If wanted: u of lower degree, with u a = g modulo f.
  Element resultant;       // If wanted.
};
ReducedFraction ReduceFraction(Splitting& splitting, const Polynomial& a, const Polynomial& f,
                               Wanted wanted);

// That gcd itself.
Polynomial GcdWithMonic(Splitting& splitting, const Polynomial& a, const Polynomial& f);

// The monic polynomial that has each root of f once, in any characteristic.
Polynomial Radical(Splitting& splitting, const Polynomial& f);

}  // namespace belvedere::core
