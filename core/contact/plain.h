// Between contact coordinates and plain ones, K((z))[x] with x the first coordinate.
//
// This is a flattening of the second type of the whole tower, last coordinate included, and has its
// cost. In plain coordinates a monomial φ^e has the valuation of its leading power of x, which is
// less than its weight. So an error that was past the order may come before it.
#pragma once

#include "core/contact/element.h"

namespace belvedere::core::contact {

// An element of Tower::Plain. If `a` is truncated, the order falls by the defect of its degree.
Element ToPlain(const Element& a);
// From an element of tower->Plain(). No precision is lost.
Element FromPlain(const TowerPtr& tower, const Element& a);

}  // namespace belvedere::core::contact
