// What directed evaluation cannot learn from zero tests alone: which irreducible polynomial an
// element is a root of. These functions factor, and then shrink the principal branch until the
// answer is the same at all its solutions.
#pragma once

#include <cstddef>

#include "core/directed/splitting.h"

namespace belvedere::core {

// The monic irreducible polynomial over K of which `a` is a root. If that is the same at all
// solutions, nothing is split. The element lies in a prefix of splitting.whole().
Polynomial IrreduciblePolynomial(Splitting& splitting, const Element& a);

// Makes a field of the first `height` levels of the principal branch, where those below the last
// make one already. That prefix is then known to be a field.
void NarrowToField(Splitting& splitting, std::size_t height);

}  // namespace belvedere::core
