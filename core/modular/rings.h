// The rings over Q, whose products, inverses and shortcuts work modulo primes.
#pragma once

#include "core/modular/model.h"

namespace belvedere::core::modular {

// K as a ring. For Q it has a Model whose images follow the plan, as has every NewExtension above
// it.
RingPtr NewGround(FieldPtr field, Plan plan);

// Null unless the ring is over Q, and descends from NewGround.
const Model* ModelOf(const Ring& ring);

}  // namespace belvedere::core::modular
