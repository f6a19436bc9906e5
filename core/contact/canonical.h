// The canonical form of any polynomial in the coordinates (proposition 3.1).
#pragma once

#include "core/contact/element.h"

namespace belvedere::core::contact {

Element CanonicalForm(const TowerPtr& tower, const mpoly::Laurent& f, Weight precision = kExact);

}  // namespace belvedere::core::contact
