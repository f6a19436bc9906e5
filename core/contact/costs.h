// Predicts the time of contact arithmetic under a flattening, for the planner.
#pragma once

#include "core/contact/levels.h"

namespace belvedere::core::contact {

// Nanoseconds, for dense operands of degree 0 in the last coordinate.
struct FlatteningCosts {
  double setup = 0;    // To build the flattening.
  double product = 0;  // To flatten two operands, multiply and reduce, and convert back.
};

// At a relative precision. It takes time linear in the height.
FlatteningCosts Estimate(const Field& field, const Levels& levels, const Blocks& blocks,
                         Weight precision);

}  // namespace belvedere::core::contact
