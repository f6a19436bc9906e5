// Factors a polynomial g that is irreducible over a finite field S, over an extension F of S.
//
// With m the degree of g and e that of F over S, there are r = gcd(m, e) factors. They are
// conjugate, so only one is sought, and the Frobenius map gives the others.
//
// Traces tell the factors apart, as in equal_degree.h, but here they need no composition over F.
// For c in F and u in S[X]/(g), the trace of c u is a matrix product of the conjugates of each.
//
// Most of the splitting is done in smaller fields. A subfield of F is S[Y] modulo the minimal
// polynomial of one of its elements, and a factor over it is a factor over F. So F itself sees only
// the last prime factor of r, and nothing if r < e.
#pragma once

#include <vector>

#include "core/factor/frobenius.h"

namespace belvedere::core::factor {

// The subfield is a ring of the field's chain, and g is monic. `frobenius` is the field's, with the
// exponent 1.
std::vector<Vector> SplitIntoConjugates(const Ring& field, const Frobenius& frobenius,
                                        const Ring& subfield, const Vector& g, Random& random);

}  // namespace belvedere::core::factor
