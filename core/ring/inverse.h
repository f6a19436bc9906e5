// Inverses of units, in any extension: reducible or not, with nilpotents or without.
#pragma once

#include <optional>

#include "core/ring/ring.h"

namespace belvedere::core {

// Nothing if the element is not a unit. The ring has a base.
std::optional<Vector> InvertInExtension(const Ring& ring, ConstPtr a);

// In a quadratic extension: the conjugate of an element, and its product with that, which lies in
// the base.
struct QuadraticNorm {
  QuadraticNorm(const Ring& ring, ConstPtr a);

  Vector conjugate;
  Vector norm;
};

// The slow way, in O(sqrt d) products, which no zero divisor on the way can stop.
std::optional<Vector> InvertByMinimalPolynomial(const Ring& ring, ConstPtr a);

}  // namespace belvedere::core
