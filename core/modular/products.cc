// A product is bilinear, so the denominators of its operands come out of it, and the norms of the
// operands bound it. That leaves a choice. Over Z, arithmetic needs no conversions but has a call
// to GMP for each term. In images, terms cost next to nothing, and the time goes to Chinese
// remainders.
//
// A quotient has no useful bound: it is small exactly when the division is nearly exact, which is
// the common case. So it is guessed, and checked by a product.
#include "core/modular/products.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "core/modular/driver.h"
#include "core/ring/matrix.h"

namespace belvedere::core::modular {
namespace {

// A bilinear map on vectors of elements.
struct Product {
  ConstPtr left;
  std::size_t left_count;
  ConstPtr right;
  std::size_t right_count;
  std::size_t result_count;
  std::size_t terms;  // The most products of elements that add up to one of the result.
  double
      direct_time;  // Nanoseconds over Z by the cost model, which takes all integers to be small.
  double work;      // For the planner of an image, in products.
  // In any ring, without its shortcuts.
  std::function<Vector(const Ring&, ConstPtr, ConstPtr)> apply;
};

// Nanoseconds below which a product is not worth the look at its sizes.
constexpr double kWorthEstimating = 4'000;

bool ImagesAreFaster(const Model& model, const Product& product, double bits) {
  const auto primes = static_cast<double>(PrimesFor(bits));
  // A forced plan is a plan for the images, and is followed where that is not absurd.
  constexpr double kMostPrimesOfAPlan = 1000;
  if (model.plan() != Plan::kAuto && model.base()->base() != nullptr)
    return model.plan() != Plan::kPlain && primes <= kMostPrimesOfAPlan;

  // These are measured. GMP's products grow with about this power, from about this size on.
  constexpr double kSmallBits = 2000;
  constexpr double kGrowth = 1.3;
  constexpr double kFractionPenalty = 8;  // For the gcds, where the moduli are not integral.
  const double direct = product.direct_time * (1 + std::pow(bits / kSmallBits, kGrowth)) *
                        (model.is_integral() ? 1 : kFractionPenalty);

  constexpr double kCallTime = 2500;
  constexpr double kPrimeTime = 300;        // For its image of the ring, and its weight.
  constexpr double kShareOfAPrime = 0.005;  // Of the direct time with small integers.
  constexpr double kCoefficientTime = 40;
  const double residue_time = 3 + std::pow(std::log2(primes), 3) / 8;
  const auto d = static_cast<double>(model.ring().dimension());
  // Reducing an operand takes less than lifting a result.
  const double coefficients =
      d * (static_cast<double>(product.result_count) +
           static_cast<double>(product.left_count + product.right_count) / 4);
  return kCallTime + primes * (kPrimeTime + kShareOfAPrime * product.direct_time) +
             coefficients * (kCoefficientTime + primes * residue_time) <
         direct;
}

// Nothing if neither images nor the clearing of denominators would gain anything.
std::optional<Vector> Multiply(const Model& model, const Product& product) {
  if (!model.has_form()) return std::nullopt;
  const Ring& ring = model.ring();
  const IntegralForm& form = model.form();
  const Cleared a = form.Clear(product.left, product.left_count);
  // A square is cheaper, and is known by its operands being the same.
  std::optional<Cleared> other;
  if (product.left != product.right || product.left_count != product.right_count)
    other = form.Clear(product.right, product.right_count);
  const Cleared& b = other ? *other : a;
  const Number denominator = a.denominator * b.denominator;

  if (product.direct_time > kWorthEstimating || model.plan() != Plan::kAuto ||
      !model.is_integral()) {
    const double bits = std::max(
        form.ProductBits(a.integers, b.integers) + std::log2(static_cast<double>(product.terms)),
        0.0);
    if (ImagesAreFaster(model, product, bits)) {
      Task task{.inputs = {&a.integers},
                .products = product.work,
                .compute = [&](const Ring& image, std::span<Vector> operands) {
                  return product.apply(image, operands.front().data(), operands.back().data());
                }};
      if (other) task.inputs.push_back(&b.integers);
      if (std::optional<Vector> integers = Lifting(model, std::move(task)).ByBound(bits))
        return form.Restore(std::move(*integers), denominator);
    }
  }
  // With integral moduli, clearing denominators once spares a gcd in every operation.
  if (!model.is_integral() || denominator == 1) return std::nullopt;
  return form.Restore(product.apply(ring, a.integers.data(), b.integers.data()), denominator);
}

double DirectTime(const Ring& ring, const ProductShape& shape) {
  return std::min(KroneckerCost(ring.field(), ring.shape(), shape),
                  KaratsubaCost(ring.field(), ring.shape(), shape));
}

bool HasDenominator(ConstPtr a, std::size_t n) { return CommonDenominator(a, n) != 1; }

}  // namespace

std::optional<Vector> MultiplyElements(const Model& model, ConstPtr a, ConstPtr b,
                                       const DirectProduct& directly) {
  const Ring& ring = model.ring();
  const std::size_t d = ring.dimension();
  if (ring.shape().product <= kWorthEstimating && model.plan() == Plan::kAuto &&
      model.is_integral() && !HasDenominator(a, d) && !HasDenominator(b, d)) {
    return std::nullopt;
  }
  const auto apply = [&](const Ring& any, ConstPtr x, ConstPtr y) {
    Vector product = any.Scratch();
    &any == &ring ? directly(product.data(), x, y) : any.Multiply(product.data(), x, y);
    return product;
  };
  return Multiply(model, {a, 1, b, 1, 1, 1, ring.shape().product, 1, apply});
}

std::optional<Vector> MultiplyPolynomials(const Model& model, ConstPtr a, std::size_t na,
                                          ConstPtr b, std::size_t nb) {
  // Q itself clears denominators, and has products of its own on the kernel.
  if (model.base() == nullptr) return std::nullopt;
  const std::size_t length = na + nb - 1;
  const auto apply = [&](const Ring& ring, ConstPtr x, ConstPtr y) {
    return MultiplyPolynomialsDirectly(ring, x, na, y, nb, 0, length);
  };
  return Multiply(model, {a, na, b, nb, length, std::min(na, nb),
                          DirectTime(model.ring(), ProductShape::Whole(na, nb)),
                          static_cast<double>(length), apply});
}

std::optional<Vector> MultiplyMatrices(const Model& model, ConstPtr a, ConstPtr b, std::size_t rows,
                                       std::size_t inner, std::size_t columns) {
  if (model.base() == nullptr || rows * columns == 0) return std::nullopt;
  const auto apply = [&](const Ring& ring, ConstPtr x, ConstPtr y) {
    Vector product = ring.Scratch(rows * columns);
    MultiplyMatricesDirectly(ring, product.data(), x, y, rows, inner, columns);
    return product;
  };
  const auto entries = static_cast<double>(rows * columns);
  return Multiply(model, {a, rows * inner, b, inner * columns, rows * columns, inner,
                          entries * DirectTime(model.ring(), ProductShape::Whole(1, 1, inner)),
                          MatrixProductWork(rows, inner, columns), apply});
}

Vector MonicImage(const Ring& ring, Vector f) {
  const Vector inverse = InvertKnownUnit(ring, f + (f.size() - ring.dimension()));
  Scale(ring, f.data(), f.data(), ring.Count(f), inverse.data());
  return f;
}

std::optional<QuotientAndRemainder> Divide(const Model& model, const Vector& a,
                                           const Vector& monic) {
  const Ring& ring = model.ring();
  const Field& field = ring.field();
  const std::size_t d = ring.dimension();
  const std::size_t degree = ring.Count(monic) - 1;
  if (ring.Count(a) <= degree) return std::nullopt;
  const std::size_t steps = ring.Count(a) - degree;
  // Long division spends this on each coefficient of the result, and a guess and its check about
  // kGuessTime.
  constexpr double kGuessTime = 1500;
  const LevelShape shape = ShapeOf(ring, monic);
  const double step_time =
      static_cast<double>(shape.scalar_terms) * field.costs().scale +
      static_cast<double>(shape.general_terms) * ring.shape().product / static_cast<double>(d);
  constexpr std::size_t kLeastSteps = 4;
  if (std::min(steps, degree) < kLeastSteps ||
      step_time * static_cast<double>(steps) < kGuessTime * static_cast<double>(steps + degree)) {
    return std::nullopt;
  }

  const Cleared dividend(field, a);
  const Cleared divisor(field, monic);
  // The result is the remainder and then the quotient, as a Divisor leaves them.
  const auto compute = [&](const Ring& image, std::span<Vector> inputs) {
    Divisor(image, MonicImage(image, std::move(inputs[1])), steps + degree)
        .Divide(inputs[0].data());
    return std::move(inputs[0]);
  };
  const auto check = [&](const Vector& guess) {
    Vector sum = core::MultiplyPolynomials(ring, guess + degree * d, steps, monic.data(),
                                           degree + 1, 0, steps + degree);
    field.Add(sum.data(), sum.data(), guess.data(), degree * d);
    return field.Equal(sum.data(), dividend.integers.data(), sum.size());
  };
  std::optional<Vector> both = Lifting(model, {.variables = Variables::kOwn,
                                               .inputs = {&dividend.integers, &divisor.integers},
                                               .products = 3 * static_cast<double>(steps + degree),
                                               .compute = compute})
                                   .ByCheck(check);
  if (!both) return std::nullopt;
  ScaleByNumber(field, both->data(), both->size(), 1 / dividend.denominator);
  return QuotientAndRemainder{ring.Copy(*both + degree * d, steps),
                              ring.Copy(both->data(), degree)};
}

}  // namespace belvedere::core::modular
