// Each image runs the ring's own Euclid.
//
// The gcd is guessed. If Euclid's algorithm meets only units modulo a prime, the subresultant at
// its end is a unit over Q, so no solution of the tower has a gcd of higher degree. A common
// divisor of that degree is then the gcd at every solution, and two exact divisions are the proof.
// The resultant and the cofactors are minors of Sylvester's matrix, and Hadamard's bound proves
// them.
#include "core/modular/euclid.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/modular/driver.h"
#include "core/modular/products.h"
#include "core/modular/quotients.h"
#include "core/ring/division.h"

namespace belvedere::core::modular {
namespace {

// The input of the ring's Euclid, from the images of `a` and f.
struct Fraction {
  Fraction(const Ring& ring, std::span<const Vector> inputs)
      : denominator(MonicImage(ring, inputs[1])),
        numerator(core::Divide(ring, inputs[0], denominator).remainder) {}

  Vector denominator;
  Vector numerator;
};

// Sylvester's matrix of two polynomials with their denominators cleared.
struct Sylvester {
  Sylvester(const Model& model, const Vector& other, const Vector& divisor)
      : a(model.form().Clear(other)),
        f(model.form().Clear(divisor)),
        a_degree(model.ring().Count(other) - 1),
        f_degree(model.ring().Count(divisor) - 1) {
    // No row counts for less than 1, so that the bound holds for every minor.
    const auto row_bits = [&](const Cleared& row) {
      return std::max(LogLength(model.form().LogNorms(row.integers)), 0.0);
    };
    bits = static_cast<double>(f_degree) * row_bits(a) +
           static_cast<double>(a_degree) * row_bits(f) +
           model.form().HadamardExcess(a_degree + f_degree);
  }

  // The determinant, from the product of the values of `a` at the roots of f.
  Vector Determinant(const Ring& ring, const Vector& f_image, const Vector& values) const {
    const Vector lead = ring.Copy(f_image + f_degree * ring.dimension());
    return ring.Product(Power(ring, lead, Number::FromUnsigned(a_degree)), values);
  }

  Cleared a;
  Cleared f;
  std::size_t a_degree;
  std::size_t f_degree;
  double bits;  // Bounds the minors.
};

// Nothing unless the monic g divides `a`.
std::optional<Vector> ExactQuotient(const Ring& ring, const Vector& a, const Vector& g) {
  auto [quotient, remainder] = core::Divide(ring, a, g);
  if (!ring.field().IsZero(remainder.data(), remainder.size())) return std::nullopt;
  return std::move(quotient);
}

}  // namespace

std::optional<CommonFactor> Gcd(const Model& model, const Vector& a, const Vector& f,
                                const PivotTest& test) {
  const Ring& ring = model.ring();
  const Cleared left(ring.field(), a);
  const Cleared right(ring.field(), f);
  const auto compute = [](const Ring& image, std::span<Vector> inputs) {
    const Fraction x(image, inputs);
    return core::Gcd(image, x.numerator, x.denominator, StrictPivots(image));
  };
  std::optional<CommonFactor> found;
  const auto check = [&](const Vector& guess) {
    const std::size_t d = ring.dimension();
    if (!ring.field().Equal(guess + (guess.size() - d), ring.One().data(), d)) return false;
    std::optional<Vector> f_cofactor = ExactQuotient(ring, f, guess);
    std::optional<Vector> a_cofactor = f_cofactor ? ExactQuotient(ring, a, guess) : std::nullopt;
    if (a_cofactor) found = {guess, std::move(*a_cofactor), std::move(*f_cofactor)};
    return found.has_value();
  };
  Lifting(model, {.variables = Variables::kOwn,
                  .inputs = {&left.integers, &right.integers},
                  .products = EuclidWork(ring.Count(a), ring.Count(f)),
                  .compute = compute,
                  .test = &test})
      .ByCheck(check);
  return found;
}

std::optional<Cofactors> BezoutCofactors(const Model& model, const Vector& a, const Vector& f,
                                         const PivotTest& test, bool wants_v) {
  if (!model.has_form()) return std::nullopt;
  const Ring& ring = model.ring();
  const Field& field = ring.field();
  const std::size_t d = ring.dimension();
  const Sylvester matrix(model, a, f);
  const std::size_t u_count = matrix.f_degree;
  const std::size_t v_count = wants_v ? matrix.a_degree : 0;
  BELVEDERE_ASSERT(u_count > 0);

  const auto compute = [&](const Ring& image, std::span<Vector> inputs) {
    const Fraction x(image, inputs);
    const LowestTerms terms = ReduceFraction(image, x.numerator, x.denominator, StrictPivots(image),
                                             Wanted::kInverseAndResultant);
    if (terms.denominator.size() != x.denominator.size()) throw UnluckyPrime();
    Vector result = Resize(image, terms.inverse, u_count + v_count + 1);
    if (v_count != 0) {
      // u a = 1 - v f, so -v is the quotient of u a by f.
      const Vector product = core::MultiplyPolynomials(image, terms.inverse, inputs[0]);
      Vector scale = InvertKnownUnit(image, inputs[1] + u_count * d);
      image.field().Negate(scale.data(), scale.data(), d);
      Scale(image, result + u_count * d,
            core::Divide(image, product, x.denominator).quotient.data(), v_count, scale.data());
    }
    image.field().Copy(result + (u_count + v_count) * d,
                       matrix.Determinant(image, inputs[1], terms.resultant).data(), d);
    return result;
  };
  const auto restore = [&](Vector& both) {
    ScaleByNumber(field, both.data(), u_count * d, matrix.a.denominator);
    ScaleByNumber(field, both + u_count * d, v_count * d, matrix.f.denominator);
  };
  const auto check = [&](const Vector& both) {
    Vector rest = core::MultiplyPolynomials(ring, ring.Copy(both.data(), u_count), a);
    field.Subtract(rest.data(), rest.data(), ring.One().data(), d);
    if (!wants_v) {
      Vector monic = f;
      Scale(ring, monic.data(), monic.data(), u_count + 1,
            ring.Invert(f + u_count * d).value().data());
      return ExactQuotient(ring, rest, monic).has_value();
    }
    const Vector other = core::MultiplyPolynomials(ring, ring.Copy(both + u_count * d, v_count), f);
    field.Add(rest.data(), rest.data(), other.data(), other.size());
    return field.IsZero(rest.data(), rest.size());
  };
  std::optional<Quotients> quotients =
      LiftQuotients(model, {{.inputs = {&matrix.a.integers, &matrix.f.integers},
                             .products = 2 * EuclidWork(ring.Count(a), ring.Count(f)),
                             .compute = compute,
                             .test = &test},
                            matrix.bits,
                            restore,
                            check});
  if (!quotients) return std::nullopt;
  const Vector both = DivideOut(ring, std::move(*quotients));
  return Cofactors{ring.Copy(both.data(), u_count), ring.Copy(both + u_count * d, v_count)};
}

std::optional<Vector> Resultant(const Model& model, const Vector& a, const Vector& f,
                                const PivotTest& test) {
  if (!model.has_form()) return std::nullopt;
  const Ring& ring = model.ring();
  const Sylvester matrix(model, a, f);
  const auto compute = [&](const Ring& image, std::span<Vector> inputs) {
    const Fraction x(image, inputs);
    return matrix.Determinant(
        image, inputs[1],
        ReduceFraction(image, x.numerator, x.denominator, StrictPivots(image), Wanted::kResultant)
            .resultant);
  };
  Lifting lifting(model, {.inputs = {&matrix.a.integers, &matrix.f.integers},
                          .products = EuclidWork(ring.Count(a), ring.Count(f)),
                          .compute = compute,
                          .test = &test});
  if (lifting.SuggestsZero(matrix.bits)) {
    // A common factor proves that sooner than the bound does.
    const std::optional<CommonFactor> common = Gcd(model, a, f, test);
    if (common && ring.Count(common->gcd) > 1) return ring.Zero();
  }
  std::optional<Vector> integers = lifting.ByBound(matrix.bits);
  if (!integers) return std::nullopt;
  return model.form().Restore(
      std::move(*integers), matrix.a.denominator.Power(Number::FromUnsigned(matrix.f_degree)) *
                                matrix.f.denominator.Power(Number::FromUnsigned(matrix.a_degree)));
}

}  // namespace belvedere::core::modular
