#include "core/ring/inverse.h"

#include <utility>

#include "core/ring/euclid.h"
#include "core/ring/power_projection.h"

namespace belvedere::core {
namespace {

// With x^2 + m1 x + m0 the modulus, a0 + a1 x has the conjugate (a0 - m1 a1) - a1 x, and is a unit
// exactly when its norm is.
std::optional<Vector> InvertByNorm(const Ring& ring, ConstPtr a) {
  const Ring& base = *ring.base();
  const Field& field = ring.field();
  const std::size_t b = base.dimension();
  Vector conjugate = ring.Copy(a);
  field.Negate(conjugate + b, a + b, b);
  AddScaled(base, conjugate.data(), conjugate + b, 1, ring.modulus() + b);
  Vector norm = base.Scratch(2);
  base.Multiply(norm.data(), conjugate.data(), a);
  base.Multiply(norm + b, a + b, a + b);
  AddScaled(base, norm.data(), norm + b, 1, ring.modulus().data());
  const std::optional<Vector> inverse = base.Invert(norm.data());
  if (!inverse) return std::nullopt;
  Scale(base, conjugate.data(), conjugate.data(), 2, inverse->data());
  return conjugate;
}

}  // namespace

std::optional<Vector> InvertInExtension(const Ring& ring, ConstPtr a) {
  if (const Ring& subring = ring.Subring(a); &subring != &ring) {
    const std::optional<Vector> inverse = subring.Invert(a);
    if (!inverse) return std::nullopt;
    return Resize(ring, *inverse, 1);
  }
  if (ring.degree() == 2) return InvertByNorm(ring, a);
  try {
    LowestTerms terms =
        Cancel(*ring.base(), ring.Copy(a), ring.modulus(), StrictPivots(*ring.base()));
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
