// Division by one polynomial in a weighted order, in quasi-linear time.
//
// A monomial is placed by its weighted degree, and then by its exponents but that of the lightest
// variable, as the digits of one index. That keeps the order, and turns products into sums of
// indices, so the division is one in a single variable. But a coefficient of the quotient is forced
// to 0 where the leading monomial does not divide. No inverse series can do that, so it goes by
// halves, from the top: each half of the quotient is multiplied by the divisor to update the half
// below. For n indices that costs O(M(n) log n).
#pragma once

#include "core/multipoint/kernel_basis.h"

namespace belvedere::core::multipoint {

// That n, for a dividend of this weighted degree.
double DivisionSize(const WeightedOrder& order, std::uint64_t degree);

// The remainder, of which the leading monomial divides no term. In the order, the lightest variable
// has weight 1 and is least, and f has no variable of weight 0. Over a finite field.
SparsePolynomial Remainder(const Field& field, const SparsePolynomial& f, const Vanishing& divisor,
                           const WeightedOrder& order);

}  // namespace belvedere::core::multipoint
