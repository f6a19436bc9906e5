// Between contact coordinates and plain ones, K((z))[x] with x the first coordinate.
#pragma once

#include "core/contact/element.h"

namespace belvedere::core::contact {

// An element of Tower::Plain. If `a` is truncated, the order falls by the defect of its degree.
Element ToPlain(const Element& a);
// From an element of tower->Plain(). No precision is lost.
Element FromPlain(const TowerPtr& tower, const Element& a);

}  // namespace belvedere::core::contact
