#include "core/ring/division.h"

#include <algorithm>
#include <utility>

#include "core/base/context.h"
#include "core/ring/shortcuts.h"

namespace belvedere::core {
namespace {

// Over a word field, a pass over a whole vector costs about as much as separate steps for one in
// this many of its coefficients. An estimate.
constexpr std::size_t kVectorGain = 32;
// Calls into the field for one step of long division, besides its arithmetic. An estimate.
constexpr double kCallsPerStep = 4;
constexpr std::size_t kStepsBetweenPolls = 64;

}  // namespace

// If g is right modulo x^known, and f g = 1 + error x^known, then g - g error x^known is right
// modulo x^(2 known).
Vector InvertSeries(const Ring& ring, const Vector& f, std::size_t count) {
  if (count <= 1) return Resize(ring, ring.One(), count);
  const std::size_t known = (count + 1) / 2;
  Vector inverse = Resize(ring, InvertSeries(ring, f, known), count);
  const Vector error =
      MultiplyPolynomials(ring, f.data(), ring.Count(f), inverse.data(), known, known, count);
  const Vector correction = MultiplyPolynomials(ring, error.data(), count - known, inverse.data(),
                                                known, 0, count - known);
  ring.field().Negate(inverse + known * ring.dimension(), correction.data(), correction.size());
  return inverse;
}

LevelShape ShapeOf(const Ring& ring, const Vector& monic) {
  LevelShape shape;
  shape.gap = shape.degree = ring.Count(monic) - 1;
  for (std::size_t k = 0; k < shape.degree; ++k) {
    const std::size_t support =
        ring.field().Support(monic + k * ring.dimension(), ring.dimension());
    if (support == 0) continue;
    ++(support == 1 ? shape.scalar_terms : shape.general_terms);
    shape.gap = shape.degree - k;
  }
  return shape;
}

ClassicalDivisor::ClassicalDivisor(const Ring& ring, const Vector& monic)
    : ring_(&ring),
      shape_(ShapeOf(ring, monic)),
      negated_(ring.Scratch(shape_.degree)),
      dense_(ring.base() == nullptr && shape_.scalar_terms > shape_.gap &&
             shape_.scalar_terms * (ring.field().width() == 1 ? kVectorGain : 1) >= shape_.degree) {
  const Field& field = ring.field();
  const std::size_t d = ring.dimension();
  field.Negate(negated_.data(), monic.data(), negated_.size());
  const ConstPtr one = monic + shape_.degree * d;
  for (std::size_t k = 0; k < shape_.degree && !dense_; ++k) {
    if (field.IsZero(monic + k * d, d)) continue;
    terms_.push_back({k, field.Equal(negated_ + k * d, one, d) ? Kind::kOne
                         : field.Equal(monic + k * d, one, d)  ? Kind::kMinusOne
                                                               : Kind::kOther});
  }
}

void ClassicalDivisor::Divide(Ptr a, std::size_t length) const {
  const Field& field = ring_->field();
  const std::size_t d = ring_->dimension();
  const std::size_t e = shape_.degree;
  // Invariant: the coefficients from `top` on are those of the quotient, and the others are what
  // remains to be divided. The next `gap` coefficients do not affect one another, and go together.
  for (std::size_t top = length, steps = 1; top > e; ++steps) {
    if (steps % kStepsBetweenPolls == 0) Poll();
    const std::size_t count = dense_ ? 1 : std::min(shape_.gap, top - e);
    top -= count;
    const ConstPtr quotient = a + top * d;
    if (field.IsZero(quotient, count * d)) continue;
    if (dense_) field.AddScaled(a + (top - e), negated_.data(), e, quotient);
    for (const Term& term : terms_) {
      const Ptr target = a + (top - e + term.exponent) * d;
      if (term.kind == Kind::kOne) {
        field.Add(target, target, quotient, count * d);
      } else if (term.kind == Kind::kMinusOne) {
        field.Subtract(target, target, quotient, count * d);
      } else {
        AddScaled(*ring_, target, quotient, count, negated_ + term.exponent * d);
      }
    }
  }
}

Divisor::Divisor(const Ring& ring, const Vector& monic, std::size_t length)
    : ring_(&ring), degree_(ring.Count(monic) - 1), length_(length) {
  if (length <= degree_ || degree_ == 0) return;
  const Field& field = ring.field();
  const std::size_t steps = length - degree_;  // Coefficients of the quotient.
  const ProductShape quotient{steps, steps, 1, 0, steps};
  const ProductShape remainder{std::min(steps, degree_), degree_, 1, 0, degree_};
  const LevelShape shape = ShapeOf(ring, monic);
  // Nanoseconds of long division for each of them.
  const double per_step =
      static_cast<double>(shape.scalar_terms * ring.dimension()) * field.costs().scale +
      static_cast<double>(shape.general_terms) * ring.shape().product +
      kCallsPerStep * field.costs().call;
  // Newton's method is charged a second quotient, for making the inverse series. Over Q it is never
  // taken, since that series has larger coefficients than the quotient needs.
  if (field.is_rational() ||
      static_cast<double>(steps) * per_step <= 2 * KroneckerCost(field, ring.shape(), quotient) +
                                                   KroneckerCost(field, ring.shape(), remainder)) {
    classical_.emplace(ring, monic);
    return;
  }
  Newton& newton = newton_.emplace(Newton{{ring, quotient}, {ring, remainder}, {}, {}});
  const Vector inverse = InvertSeries(ring, Reverse(ring, monic.data(), degree_ + 1), steps);
  newton.inverse = newton.quotient.Forward(inverse.data(), steps);
  newton.divisor = newton.remainder.Forward(monic.data(), degree_);
}

void Divisor::Divide(Ptr a) const {
  if (classical_) classical_->Divide(a, length_);
  if (!newton_) return;
  const Field& field = ring_->field();
  const std::size_t steps = length_ - degree_;
  const Ptr top = a + degree_ * ring_->dimension();
  Vector quotient = Reverse(*ring_, top, steps);
  newton_->quotient.Multiply(quotient.data(), newton_->quotient.Forward(quotient.data(), steps),
                             newton_->inverse);
  field.Copy(top, Reverse(*ring_, quotient.data(), steps).data(), quotient.size());
  // The remainder is a - quotient * divisor, of which only the terms below x^degree are computed.
  Vector product = ring_->Scratch(degree_);
  newton_->remainder.Multiply(
      product.data(), newton_->remainder.Forward(top, std::min(steps, degree_)), newton_->divisor);
  field.Subtract(a, a, product.data(), product.size());
}

QuotientAndRemainder Divide(const Ring& ring, const Vector& a, const Vector& monic) {
  if (const Shortcuts* shortcuts = ring.shortcuts()) {
    if (auto division = shortcuts->Divide(a, monic)) return std::move(*division);
  }
  const std::size_t degree = ring.Count(monic) - 1;
  const std::size_t length = std::max(ring.Count(a), degree);
  Vector both = Resize(ring, a, length);
  Divisor(ring, monic, length).Divide(both.data());
  return {ring.Copy(both + degree * ring.dimension(), length - degree),
          ring.Copy(both.data(), degree)};
}

Vector Remainders(const Ring& ring, const Vector& polynomials, std::size_t length,
                  const Vector& monic) {
  const std::size_t d = ring.dimension();
  const std::size_t degree = ring.Count(monic) - 1;
  const std::size_t count = ring.Count(polynomials) / length;
  std::size_t used = 0;
  for (std::size_t i = 0; i < count; ++i)
    used = std::max(used, ring.Support(polynomials + i * length * d, length));
  const Divisor divisor(ring, monic, used);
  Vector remainders = ring.Zero(count * degree);
  Vector scratch = ring.Scratch(used);
  for (std::size_t i = 0; i < count; ++i) {
    ring.field().Copy(scratch.data(), polynomials + i * length * d, used * d);
    divisor.Divide(scratch.data());
    ring.field().Copy(remainders + i * degree * d, scratch.data(), std::min(used, degree) * d);
  }
  return remainders;
}

ProductTree::ProductTree(const Ring& ring, std::vector<Vector> monic) : ring_(&ring) {
  BELVEDERE_ASSERT(!monic.empty());
  layers_.push_back(std::move(monic));
  while (layers_.back().size() > 1) {
    const std::vector<Vector>& below = layers_.back();
    std::vector<Vector> layer;
    for (std::size_t i = 0; i < below.size(); i += 2) {
      layer.push_back(i + 1 < below.size() ? MultiplyPolynomials(ring, below[i], below[i + 1])
                                           : below[i]);
    }
    layers_.push_back(std::move(layer));
  }
}

std::vector<Vector> ProductTree::Remainders(const Vector& polynomials, std::size_t length) const {
  std::vector<Vector> above{core::Remainders(*ring_, polynomials, length, product())};
  for (std::size_t height = layers_.size() - 1; height-- > 0;) {
    std::vector<Vector> remainders;
    remainders.reserve(layers_[height].size());
    for (std::size_t i = 0; i < layers_[height].size(); ++i) {
      remainders.push_back(core::Remainders(
          *ring_, above[i / 2], ring_->Count(layers_[height + 1][i / 2]) - 1, layers_[height][i]));
    }
    above = std::move(remainders);
  }
  return above;
}

Vector ProductTree::Combine(std::vector<Vector> numerators) const {
  BELVEDERE_ASSERT(numerators.size() == layers_.front().size());
  // Going up the tree, n/f + m/g becomes (n g + m f) / (f g).
  for (std::size_t height = 0; numerators.size() > 1; ++height) {
    const std::vector<Vector>& factors = layers_[height];
    std::vector<Vector> sums;
    for (std::size_t i = 0; i + 1 < factors.size(); i += 2) {
      Vector sum = MultiplyPolynomials(*ring_, numerators[i], factors[i + 1]);
      ring_->field().Add(sum.data(), sum.data(),
                         MultiplyPolynomials(*ring_, numerators[i + 1], factors[i]).data(),
                         sum.size());
      sums.push_back(std::move(sum));
    }
    if (factors.size() % 2 == 1) sums.push_back(std::move(numerators.back()));
    numerators = std::move(sums);
  }
  return std::move(numerators.front());
}

}  // namespace belvedere::core
