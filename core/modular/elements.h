// Units of an extension over Q.
#pragma once

#include <optional>

#include "core/modular/model.h"

namespace belvedere::core::modular {

// True only for a unit: one whose image is a unit has a norm that is not zero. A unit is missed
// only if the first two primes both divide its norm.
bool ProvesUnit(const Model& model, ConstPtr a);

// The inverse, guessed and checked by a product. Nothing if the first images are not units, which
// does not prove that the element is none.
std::optional<Vector> GuessInverse(const Model& model, ConstPtr a);

}  // namespace belvedere::core::modular
