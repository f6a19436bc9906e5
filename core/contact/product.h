// Truncated products of weighted polynomials, without reduction (section 2.3): term by term, or by
// the substitution of kronecker.h, whichever is estimated to be faster.
#pragma once

#include <vector>

#include "core/contact/sum.h"

namespace belvedere::core::contact {

// The variables in which a product takes place: the lowest of a key, in order and with no bits
// between them. A polynomial that also has variables above the frame is a *batch*, whose *members*
// are its coefficients with respect to those.
struct Frame {
  Weight unit;  // The weight of z.
  std::vector<Variable> variables;
};

// The terms of a b below the bound. Only `a` may have variables above the frame, so one call
// multiplies a whole batch by `b`. The exponents of the product must fit their fields.
Sum Product(const Frame& frame, const Sum& a, const Sum& b, Weight bound);

// The same, as the sum of a shifted copy of one operand for each term of the other.
Sum ProductByTerms(const Sum& a, const Sum& b, Weight bound);

// Estimates for ProductByTerms. It takes this many nanoseconds for each pair of terms,
inline double PairTime(const Field& field) {
  constexpr double kMergingTime = 14;
  return kMergingTime + field.costs().scale + field.costs().add;
}
// and skips the pairs that reach the bound. Of two windows as wide as the result, a little more
// than half of the pairs stay below it.
inline constexpr double kShareOfPairsBelowBound = 0.6;

}  // namespace belvedere::core::contact
