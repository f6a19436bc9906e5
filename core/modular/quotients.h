// Results that Cramer's rule gives as minors over one determinant: solutions of linear systems, and
// Bezout's cofactors.
//
// As fractions over Z these are d times as long as the minors, since the inverse of the determinant
// has its norm as denominator. So the minors and the determinant are lifted apart, by Hadamard's
// bound, and the one inverse is taken over Q. Where the answer is far smaller than that bound, a
// guess finds it first.
#pragma once

#include <functional>
#include <optional>

#include "core/modular/driver.h"

namespace belvedere::core::modular {

// Elements over one more, which is a unit.
struct Quotients {
  Vector numerators;
  Vector denominator;
};

struct CramerTask {
  // In the scaled variables. Its result is the quotients, and then the determinant.
  Task task;
  double bits;  // Bounds the determinant, and its products with the quotients.
  // Makes up, in place, for the denominators that were cleared from the inputs. It is linear.
  std::function<void(Vector&)> restore;
  Check check;  // Of the quotients, restored.
};

std::optional<Quotients> LiftQuotients(const Model& model, const CramerTask& cramer);

// The quotients as elements.
Vector DivideOut(const Ring& ring, Quotients quotients);

}  // namespace belvedere::core::modular
