// The invariants over K of multiplication by an element of a tower, read as a ring. Nothing here
// splits the tower.
//
// They do not depend on coordinates, so ring/traces.h and ring/power_projection.h compute them in
// whichever chart the planner picks, for the prefix that holds the element. The tower is a free
// module of some rank r over that prefix, which multiplies the trace by r, and raises the norm and
// the characteristic polynomial to the power r.
#pragma once

#include "core/tower/polynomial.h"

namespace belvedere::core {

// The element lies in a prefix of the tower. The results lie over the prefix of height 0.
Element Trace(const Tower& tower, const Element& a);
Element Norm(const Tower& tower, const Element& a);
Polynomial CharacteristicPolynomial(const Tower& tower, const Element& a);
Polynomial MinimalPolynomial(const Element& a);

// Down to the prefix of a height, in which the result lies ("Accelerated tower arithmetic", section
// 6.1).
Element Trace(const Tower& tower, const Element& a, std::size_t height);
Element Norm(const Tower& tower, const Element& a, std::size_t height);

}  // namespace belvedere::core
