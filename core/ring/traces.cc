#include "core/ring/traces.h"

#include <utility>

#include "core/base/context.h"
#include "core/ring/division.h"
#include "core/ring/euclid.h"
#include "core/ring/inverse.h"
#include "core/ring/shortcuts.h"

namespace belvedere::core {
namespace {

// The first `count` coefficients of the series f with f(0) = 1 and f'/f = -sums, by Newton's
// iteration.
Vector FromPowerSums(const Ring& ring, ConstPtr sums, std::size_t count) {
  if (count == 1) return ring.One();
  const Field& field = ring.field();
  const std::size_t d = ring.dimension();
  const std::size_t known = (count + 1) / 2;
  const std::size_t added = count - known;
  Vector f = Resize(ring, FromPowerSums(ring, sums, known), count);
  // Invariant: f is right modulo x^known. So f' + sums f vanishes below x^(known - 1), and from
  // there on it is sums f, since f' has ended. The integral of that over f is the relative error of
  // f, to twice the precision.
  const Vector defect =
      MultiplyPolynomials(ring, sums, count - 1, f.data(), known, known - 1, count - 1);
  Vector error = MultiplyPolynomials(ring, defect.data(), added,
                                     InvertSeries(ring, f, added).data(), added, 0, added);
  // Integrates, and changes the sign.
  Vector factors = ring.ground().Scratch(added);
  for (std::size_t i = 0; i < added; ++i) field.Set(factors + i, Number::FromUnsigned(known + i));
  const bool are_units = InvertEach(ring.ground(), factors);
  BELVEDERE_ASSERT(are_units);
  field.Negate(factors.data(), factors.data(), added);
  for (std::size_t i = 0; i < added; ++i) field.Scale(error + i * d, error + i * d, d, factors + i);
  field.Copy(f + known * d,
             MultiplyPolynomials(ring, error.data(), added, f.data(), known, 0, added).data(),
             added * d);
  return f;
}

// The monic polynomial whose roots have these sums of their first, second, ... powers.
Vector MonicFromPowerSums(const Ring& ring, ConstPtr sums, std::size_t degree) {
  return Reverse(ring, FromPowerSums(ring, sums, degree + 1).data(), degree + 1);
}

// With x^2 + m1 x + m0 the modulus, a + b x has the norm a (a - m1 b) + m0 b^2.
Vector QuadraticNormOfPolynomial(const Ring& ring, const Vector& f) {
  const Ring& base = *ring.base();
  const std::size_t n = ring.Count(f);
  const Vector halves = Transpose(base, f.data(), n, 2);
  const ConstPtr a = halves.data();
  const ConstPtr b = halves + n * base.dimension();
  Vector conjugate = base.Scratch(n);
  Scale(base, conjugate.data(), b, n, ring.modulus() + base.dimension());
  ring.field().Subtract(conjugate.data(), a, conjugate.data(), conjugate.size());
  Vector norm = MultiplyPolynomials(base, a, n, conjugate.data(), n, 0, 2 * n - 1);
  AddScaled(base, norm.data(), MultiplyPolynomials(base, b, n, b, n, 0, 2 * n - 1).data(),
            2 * n - 1, ring.modulus().data());
  return norm;
}

// Bird's algorithm. Let u(X) keep the entries of X above the diagonal, and have minus the sum of
// the later diagonal entries on it. After n - 1 steps X <- u(X) A from X = A, the first entry of X
// is
// (-1)^(n - 1) det A.
Vector DeterminantWithoutDivision(const Ring& ring, const RingMatrix& a) {
  const Field& field = ring.field();
  const std::size_t d = ring.dimension();
  const std::size_t n = a.rows;
  RingMatrix x = a;
  for (std::size_t step = 1; step < n; ++step) {
    Poll();
    Vector sum = ring.Zero();
    for (std::size_t i = n; i-- > 0;) {
      const Ptr row = x.entries + i * n * d;
      const Vector diagonal = ring.Copy(row + i * d);
      field.Zero(row, i * d);
      field.Negate(row + i * d, sum.data(), d);
      field.Add(sum.data(), sum.data(), diagonal.data(), d);
    }
    x = Multiply(ring, x, a);
  }
  Vector determinant = ring.Copy(x.entries.data());
  if (n % 2 == 0) field.Negate(determinant.data(), determinant.data(), d);
  return determinant;
}

}  // namespace

Vector Jacobian(const Ring& ring, const Ring& scalars) {
  if (&ring == &scalars) return ring.One();
  Vector product = Derivative(*ring.base(), ring.modulus());
  Scale(*ring.base(), product.data(), product.data(), ring.degree(),
        Jacobian(*ring.base(), scalars).data());
  return product;
}

Vector Trace(const Ring& ring, const Ring& scalars, const Vector& x) {
  // The residue is the last coordinate.
  return scalars.Copy(ring.Product(Jacobian(ring, scalars), x) +
                      (ring.dimension() - scalars.dimension()));
}

std::optional<Vector> NormByResultants(const Ring& ring, const Ring& scalars, const Vector& x) {
  if (&ring == &scalars) return x;
  const Ring& base = *ring.base();
  if (ring.degree() == 2)
    return NormByResultants(base, scalars, QuadraticNorm(ring, x.data()).norm);
  try {
    return NormByResultants(
        base, scalars,
        ReduceFraction(base, x, ring.modulus(), StrictPivots(base), Wanted::kResultant).resultant);
  } catch (const NonUnitPivot&) {
    return std::nullopt;
  }
}

Vector NormWithoutDivision(const Ring& ring, const Ring& scalars, const Vector& x) {
  if (&ring == &scalars) return x;
  const Ring& base = *ring.base();
  const std::size_t e = ring.degree();
  // Row k is x times the k-th power of the root.
  RingMatrix multiples{e, e, ring.Zero(e)};
  for (std::size_t k = 0; k < e; ++k) {
    const Ptr row = multiples.entries + k * ring.dimension();
    ring.field().SetOne(row + k * base.dimension());
    ring.Multiply(row, row, x.data());
  }
  return NormWithoutDivision(base, scalars, DeterminantWithoutDivision(base, multiples));
}

bool AllowsNewtonIdentities(const Ring& ring) {
  const Number& p = ring.field().characteristic();
  return p.sign() == 0 || p > Number::FromUnsigned(ring.dimension());
}

Vector CharacteristicPolynomial(const Ring& ring, const Ring& scalars, const Vector& x) {
  BELVEDERE_ASSERT(AllowsNewtonIdentities(ring));
  if (const Shortcuts* shortcuts = ring.shortcuts()) {
    if (auto found = shortcuts->CharacteristicPolynomial(scalars, x)) return std::move(*found);
  }
  const std::size_t e = ring.dimension() / scalars.dimension();
  // Three quarters of the usual baby steps, since only e powers are projected, and not 2e.
  const Powers powers(ring, scalars, x, (3 * BabySteps(e) + 3) / 4, e + 1);
  const Vector traces = powers.Project(Jacobian(ring, scalars), e + 1);
  return MonicFromPowerSums(scalars, traces + scalars.dimension(), e);
}

Vector NormOfPolynomial(const Ring& ring, const Vector& monic) {
  if (ring.degree() == 2) return QuadraticNormOfPolynomial(ring, monic);
  const Ring& base = *ring.base();
  const std::size_t n = ring.Count(monic) - 1;
  const std::size_t degree = n * ring.degree();
  // The power sums of the roots of any f, from the 0th on, are the expansion of f'/f at infinity.
  const Vector sums =
      MultiplyPolynomials(ring, Reverse(ring, Derivative(ring, monic).data(), n).data(), n,
                          InvertSeries(ring, Reverse(ring, monic.data(), n + 1), degree + 1).data(),
                          degree + 1, 1, degree + 1);
  // Those of the modulus are the traces of the powers of the ring's root.
  Vector form = Derivative(base, ring.modulus());
  ring.Expand(form.data(), form.data(), 1);
  Vector traces = base.Scratch(degree);
  MultiplyMatrices(base, traces.data(), sums.data(), form.data(), degree, ring.degree(), 1);
  return MonicFromPowerSums(base, traces.data(), degree);
}

}  // namespace belvedere::core
