// Quotients, cancellation and the squarefree part of polynomials, in directed evaluation.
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
