// Truncated products of weighted polynomials, without reduction (section 2.3).
#pragma once

#include <vector>

#include "core/contact/sum.h"

namespace belvedere::core::contact {

// The lowest variables of a key, in order and with no gap between them.
struct Frame {
  Weight unit;
  std::vector<Variable> variables;
};

// The terms of a b below the bound. Only `a` may have variables above the frame, so one call
// multiplies a whole batch by `b`. The exponents of the product must fit their fields.
Sum Product(const Frame& frame, const Sum& a, const Sum& b, Weight bound);

// The same, term by term.
Sum ProductByTerms(const Sum& a, const Sum& b, Weight bound);

// Nanoseconds for each pair of terms that it multiplies.
inline double PairTime(const Field& field) { return 14 + field.costs().scale + field.costs().add; }

}  // namespace belvedere::core::contact
