// The invariants over K of multiplication by an element of a tower, read as a ring.
#pragma once

#include "core/tower/polynomial.h"

namespace belvedere::core {

// The element lies in a prefix of the tower. The results lie over the prefix of height 0.
Element Trace(const Tower& tower, const Element& a);
Element Norm(const Tower& tower, const Element& a);
Polynomial CharacteristicPolynomial(const Tower& tower, const Element& a);
Polynomial MinimalPolynomial(const Element& a);

}  // namespace belvedere::core
