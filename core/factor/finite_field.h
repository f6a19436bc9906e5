// Factors and roots over a finite field, given as a ring in any chart.
//
// A polynomial is factored over the lowest ring of the chain that holds its coefficients: sorted by
// degree (distinct_degree.h), and then split (equal_degree.h). Over the whole field each of those
// factors falls into conjugates (conjugates.h).
#pragma once

#include <vector>

#include "core/ring/ring.h"

namespace belvedere::core::factor {

// Of a monic squarefree polynomial that is not constant, in any order.
std::vector<Vector> FactorOverFiniteField(const Ring& field, const Vector& f);

// The distinct linear factors of any monic polynomial, in any order. They are those of its gcd with
// X^q - X, which is computed over the ring of its coefficients.
std::vector<Vector> LinearFactorsOverFiniteField(const Ring& field, const Vector& f);

}  // namespace belvedere::core::factor
