// Inverses of units, in any extension: reducible or not, with nilpotents or without.
//
// An element is inverted in the lowest ring that holds it. A quadratic level divides the conjugate
// by the norm. Any other level runs Euclid's algorithm against its modulus, which inverts in the
// base ("Accelerated tower arithmetic", section 2.5), at the cost of O(log degree) products and
// those inverses. If the base is not a field, Euclid's algorithm may meet a zero divisor even for a
// unit. Then the minimal polynomial decides.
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

// The slow way, which no zero divisor can stop: O(sqrt d) products and a few matrix products, for
// dimension d. If the minimal polynomial over K is m0 + T q(T), then `a` is a unit exactly when m0
// is not zero, and its inverse is -q(a) / m0.
std::optional<Vector> InvertByMinimalPolynomial(const Ring& ring, ConstPtr a);

}  // namespace belvedere::core
