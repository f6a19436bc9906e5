// Polynomial algorithms for a field, run over the principal branch of a splitting ("Directed
// evaluation", section 3.5).
//
// Each first finds the true degrees of its operands, by directed zero tests of the leading
// coefficients, and makes the divisor monic. The rest is a division (ring/division.h), or Euclid's
// algorithm with directed tests (ring/euclid.h), at their cost over a field.
//
// Arguments lie over prefixes of splitting.whole(). So do the results, which hold on the principal
// branch as the call leaves it. A divisor that is zero there throws Reason::kDivisionByZero.
#pragma once

#include <span>

#include "core/directed/radical.h"

namespace belvedere::core {

// From coefficients in prefixes of a tower, the constant first. It lies over the lowest prefix that
// holds them all, and makes no test.
Polynomial FromCoefficients(const Tower& tower, std::span<const Element> coefficients);

Division DivideWithRemainder(Splitting& splitting, const Polynomial& a, const Polynomial& b);

// Monic; 0 if both are.
Polynomial Gcd(Splitting& splitting, const Polynomial& f, const Polynomial& g);

// gcd = u f + v g, with cofactors of least degree.
struct Bezout {
  Polynomial gcd;
  Polynomial u;
  Polynomial v;
};
Bezout ExtendedGcd(Splitting& splitting, const Polynomial& f, const Polynomial& g);

// Sylvester's determinant for the true degrees; 0 if either is zero.
Element Resultant(Splitting& splitting, const Polynomial& f, const Polynomial& g);

// Monic, with each root once; 0 for 0.
Polynomial SquarefreePart(Splitting& splitting, const Polynomial& f);

// f(x) and f(g). These two make no test.
Element Evaluate(const Polynomial& f, const Element& x);
Polynomial Compose(const Polynomial& f, const Polynomial& g);

}  // namespace belvedere::core
