// Matrix products over a small ring as one matrix product over K.
//
// Multiplication by an element is a d x d matrix over K, its regular representation. If each entry
// of the right operand is replaced by that, the left operand and the product are matrices over K as
// they lie in memory. A product of entries then costs d^2 terms on the matrix kernel, with no
// reduction and no call of its own. Each entry on the right costs d^3 terms first, so the left
// operand needs about d rows or more.
#pragma once

#include <cstddef>

#include "core/ring/ring.h"

namespace belvedere::core {

// Whether this is the cheapest way to (rows x inner) times (inner x columns).
bool PrefersRegularMatrices(const Ring& ring, std::size_t rows, std::size_t inner,
                            std::size_t columns);

// As MultiplyMatrices. False, with nothing done, while the ring has no MonomialProducts.
bool MultiplyByRegularMatrices(const Ring& ring, Ptr out, ConstPtr a, ConstPtr b, std::size_t rows,
                               std::size_t inner, std::size_t columns);

}  // namespace belvedere::core
