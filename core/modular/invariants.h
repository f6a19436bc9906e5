// Characteristic and minimal polynomials of elements over Q. They have the contracts of the
// functions in core/ring/traces.h and power_projection.h, and return nothing if the driver gives
// up.
#pragma once

#include <optional>

#include "core/modular/model.h"

namespace belvedere::core::modular {

std::optional<Vector> CharacteristicPolynomial(const Model& model, const Ring& scalars,
                                               const Vector& x);
std::optional<Vector> MinimalPolynomial(const Model& model, const Vector& x);

}  // namespace belvedere::core::modular
