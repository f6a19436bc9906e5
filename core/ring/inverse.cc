#include "core/ring/inverse.h"

#include <utility>

#include "core/ring/euclid.h"
#include "core/ring/power_projection.h"

namespace belvedere::core {

// With x^2 + m1 x + m0 the modulus, a0 + a1 x has the conjugate (a0 - m1 a1) - a1 x, and the norm
// (a0 - m1 a1) a0 + m0 a1^2.
QuadraticNorm::QuadraticNorm(const Ring& ring, ConstPtr a)
    : conjugate(ring.Copy(a)), norm(ring.base()->Scratch()) {
  BELVEDERE_ASSERT(ring.degree() == 2);
  const Ring& base = *ring.base();
  const std::size_t b = base.dimension();
  ring.field().Negate(conjugate + b, a + b, b);
  AddScaled(base, conjugate.data(), conjugate + b, 1, ring.modulus() + b);
  Vector square = base.Scratch();
  base.Multiply(square.data(), a + b, a + b);
  base.Multiply(norm.data(), conjugate.data(), a);
  AddScaled(base, norm.data(), square.data(), 1, ring.modulus().data());
}

std::optional<Vector> InvertInExtension(const Ring& ring, ConstPtr a) {
  if (const Ring& subring = ring.Subring(a); &subring != &ring) {
    const std::optional<Vector> inverse = subring.Invert(a);
    if (!inverse) return std::nullopt;
    return Resize(ring, *inverse, 1);
  }
  if (ring.degree() == 2) {
    // An element is a unit exactly when its norm is.
    auto [conjugate, norm] = QuadraticNorm(ring, a);
    const std::optional<Vector> inverse = ring.base()->Invert(norm.data());
    if (!inverse) return std::nullopt;
    Scale(*ring.base(), conjugate.data(), conjugate.data(), 2, inverse->data());
    return std::move(conjugate);
  }
  try {
    LowestTerms terms =
        ReduceFraction(*ring.base(), ring.Copy(a), ring.modulus(), StrictPivots(*ring.base()));
    // A shorter denominator means a common factor with the modulus.
    if (terms.denominator.size() < ring.modulus().size()) return std::nullopt;
    return std::move(terms.inverse);
  } catch (const NonUnitPivot&) {
    return InvertByMinimalPolynomial(ring, a);
  }
}

std::optional<Vector> InvertByMinimalPolynomial(const Ring& ring, ConstPtr a) {
  const Field& field = ring.field();
  const Vector x = ring.Copy(a);
  const Vector minimal = MinimalPolynomial(ring, x);
  const Ring& ground = ring.ground();
  std::optional<Vector> scale = ground.Invert(minimal.data());
  if (!scale) return std::nullopt;
  field.Negate(scale->data(), scale->data(), 1);
  Vector quotient = ground.Scratch(minimal.size() - 1);
  field.Scale(quotient.data(), minimal + 1, quotient.size(), scale->data());
  return Evaluate(ring, ground, quotient, x);
}

}  // namespace belvedere::core
