// Sorts the irreducible factors of a polynomial over GF(q) by their degrees, with baby steps and
// giant steps (Shoup, "A new polynomial factorization algorithm and its implementation").
//
// An irreducible polynomial divides X^(q^a) - X^(q^b) exactly when its degree divides a - b. With l
// baby steps X^(q^i), i < l, and a giant step X^(q^(l j)), the product of the l differences has the
// factors whose degrees lie in (l (j - 1), l j], once those of lower degree are gone.
//
// Invariant: what remains of f has no factor of degree up to the last giant step. So it is
// irreducible once its degree is at most twice that. For degree n the search costs at most n/2
// products modulo f, and O(sqrt n) modular compositions.
#pragma once

#include <cstddef>
#include <vector>

#include "core/ring/ring.h"

namespace belvedere::core::factor {

struct EqualDegreePart {
  Vector product;      // Of all irreducible factors
  std::size_t degree;  // that have this degree.
};

// Of a monic squarefree polynomial that is not constant, over a finite field.
std::vector<EqualDegreePart> SortByDegree(const Ring& field, const Vector& f);

}  // namespace belvedere::core::factor
