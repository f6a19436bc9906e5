#include "core/ring/traces.h"

#include <utility>

#include "core/ring/division.h"
#include "core/ring/euclid.h"
#include "core/ring/inverse.h"

namespace belvedere::core {
namespace {

// The first `count` coefficients of the series f with f(0) = 1 and f'/f = -sums, by Newton's
// iteration.
Vector FromPowerSums(const Ring& ground, ConstPtr sums, std::size_t count) {
  if (count == 1) return ground.One();
  const Field& field = ground.field();
  const std::size_t known = (count + 1) / 2;
  const std::size_t added = count - known;
  Vector f = Resize(ground, FromPowerSums(ground, sums, known), count);
  // Invariant: f is right modulo x^known. So f' + sums f vanishes below x^(known - 1), and from
  // there on it is sums f, since f' has ended. The integral of that over f is the relative error of
  // f, to twice the precision.
  const Vector defect =
      MultiplyPolynomials(ground, sums, count - 1, f.data(), known, known - 1, count - 1);
  Vector error = MultiplyPolynomials(ground, defect.data(), added,
                                     InvertSeries(ground, f, added).data(), added, 0, added);
  // Integrates, and changes the sign.
  Vector factor = ground.Zero();
  for (std::size_t i = 0; i < added; ++i) {
    field.Set(factor.data(), -Number::FromUnsigned(known + i));
    field.Invert(factor.data(), factor.data());
    field.Scale(error + i, error + i, 1, factor.data());
  }
  field.Copy(f + known,
             MultiplyPolynomials(ground, error.data(), added, f.data(), known, 0, added).data(),
             added);
  return f;
}

}  // namespace

Vector Jacobian(const Ring& ring) {
  if (ring.base() == nullptr) return ring.One();
  Vector product = Derivative(*ring.base(), ring.modulus());
  Scale(*ring.base(), product.data(), product.data(), ring.degree(), Jacobian(*ring.base()).data());
  return product;
}

Vector Trace(const Ring& ring, const Vector& x) {
  // The residue is the last coordinate.
  return ring.ground().Copy(ring.Product(Jacobian(ring), x) + (ring.dimension() - 1));
}

std::optional<Vector> NormByResultants(const Ring& ring, const Vector& x) {
  if (ring.base() == nullptr) return x;
  const Ring& base = *ring.base();
  if (ring.degree() == 2) return NormByResultants(base, QuadraticNorm(ring, x.data()).norm);
  try {
    return NormByResultants(
        base,
        ReduceFraction(base, x, ring.modulus(), StrictPivots(base), Wanted::kResultant).resultant);
  } catch (const NonUnitPivot&) {
    return std::nullopt;
  }
}

bool AllowsNewtonIdentities(const Ring& ring) {
  return ring.field().is_rational() ||
         ring.field().characteristic() > Number::FromUnsigned(ring.dimension());
}

Vector CharacteristicByTraces(const Ring& ring, const Powers& powers) {
  BELVEDERE_ASSERT(AllowsNewtonIdentities(ring));
  const std::size_t length = ring.dimension() + 1;
  const Vector traces = powers.Project(Jacobian(ring), length);
  return Reverse(ring.ground(), FromPowerSums(ring.ground(), traces + 1, length).data(), length);
}

}  // namespace belvedere::core
