// The canonical form of any polynomial in the coordinates (proposition 3.1).
//
// Where the degree in a coordinate φ is too high, the polynomial is split as q φ^(2^k) + r. Both
// parts are converted in turn, and q is multiplied in the tower by the canonical form of φ^(2^k),
// which comes from repeated squaring. So a sparse polynomial of high degree is never expanded. One
// that is canonical already costs only a sort.
#pragma once

#include "core/contact/element.h"

namespace belvedere::core::contact {

// The precision is relative to the valuation of the result, however many lighter terms of f cancel.
Element CanonicalForm(const TowerPtr& tower, const mpoly::Laurent& f, Weight precision = kExact);

}  // namespace belvedere::core::contact
