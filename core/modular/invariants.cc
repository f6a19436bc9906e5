// The characteristic polynomial of x is the norm of T - x, and a norm may be taken a level at a
// time. The polynomial's degree grows as the ring's falls, so it always has about d coefficients,
// while their size is multiplied by the degree of each level. All but the last levels therefore
// need few primes, and the last are small rings. Where the levels are too large for that to pay,
// each image goes all the way by power projection.
//
// The norm of h down e dimensions is the determinant of multiplication by h. In the basis of the
// weighted monomials, no column of that matrix has a sum above the norm of h, in the sense of
// IntegralForm. So the e-th power of that is a bound, but it takes every conjugate to be as large
// as the largest. Down one level the norm is also a resultant with the modulus, and where few roots
// are large Hadamard's bound on that is far smaller.
//
// The minimal polynomial in an image has at most the true degree. So a polynomial of that degree
// that vanishes at x is the minimal one.
#include "core/modular/invariants.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "core/modular/driver.h"
#include "core/modular/elements.h"
#include "core/modular/products.h"
#include "core/ring/traces.h"

namespace belvedere::core::modular {
namespace {

double Real(std::size_t n) { return static_cast<double>(n); }

// What power projection over a ring of this relative degree is worth, in products.
double ProjectionWork(std::size_t degree) { return 4 * std::sqrt(Real(degree)); }

// The ring below `ring` that has the dimension of `like`.
const Ring& RingBelow(const Ring& ring, const Ring& like) {
  const Ring* below = &ring;
  while (below->dimension() != like.dimension()) below = below->base();
  return *below;
}

// Bounds the norm down to `target` of a polynomial that IntegralForm::Clear gave.
double NormBits(const Model& model, const Model& target, const Vector& h) {
  const std::size_t e = model.ring().dimension() / target.ring().dimension();
  const double by_conjugates = Real(e) * LogSum(model.form().LogNorms(h));
  if (&target != model.base()) return by_conjugates;
  // Sylvester's matrix has e - 1 rows of the modulus, and e of h as a polynomial in the level's
  // root.
  const IntegralForm& base = target.form();
  const std::vector<double> norms = base.LogNorms(h);
  std::vector<double> row(e);
  std::vector<double> terms(norms.size() / e);
  for (std::size_t j = 0; j < e; ++j) {
    for (std::size_t k = 0; k < terms.size(); ++k) terms[k] = norms[k * e + j];
    row[j] = LogSum(terms);
  }
  return std::min(by_conjugates, Real(e - 1) * LogLength(base.LogNorms(model.form().modulus())) +
                                     Real(e) * LogLength(row) + base.HadamardExcess(2 * e - 1));
}

// The norm of a monic polynomial down to `target`, which is the base unless the degree is 1.
std::optional<Vector> Norm(const Model& model, const Model& target, const Vector& h) {
  if (!model.has_form()) return std::nullopt;
  const std::size_t e = model.ring().dimension() / target.ring().dimension();
  const Cleared cleared = model.form().Clear(h);
  const bool is_linear = model.ring().Count(h) == 2 && e > 2;
  const auto compute = [&](const Ring& ring, std::span<Vector> inputs) {
    const Ring& scalars = RingBelow(ring, target.ring());
    const Vector lead = ring.ground().Copy(inputs[0] + (inputs[0].size() - ring.dimension()));
    Vector monic = MonicImage(ring, std::move(inputs[0]));
    Vector norm;
    if (is_linear) {
      ring.field().Negate(monic.data(), monic.data(), ring.dimension());
      norm = core::CharacteristicPolynomial(ring, scalars, ring.Copy(monic.data()));
    } else {
      norm = NormOfPolynomial(ring, monic);
    }
    ring.field().Scale(norm.data(), norm.data(), norm.size(),
                       Power(ring.ground(), lead, Number::FromUnsigned(e)).data());
    return norm;
  };
  std::optional<Vector> integers =
      Lifting(model, {.inputs = {&cleared.integers},
                      .products = is_linear && target.base() == nullptr ? ProjectionWork(e) : 0,
                      .compute = compute,
                      .yields_elements = false})
          .ByBound(NormBits(model, target, cleared.integers));
  if (!integers) return std::nullopt;
  return target.form().Restore(std::move(*integers),
                               cleared.denominator.Power(Number::FromUnsigned(e)));
}

// Whether norms level by level cost less than one power projection. Both are counted in products of
// the whole ring, modulo all the primes of the result.
bool PrefersLevels(const Ring& ring) {
  constexpr double kQuadraticWork = 3;  // A product with the conjugate.
  constexpr double kWorkForEachTerm =
      6;  // Of a series, which is e times as long as the polynomial.
  double work = 0;
  for (const Ring* level = &ring; level->base() != nullptr; level = level->base()) {
    const std::size_t e = level->degree();
    const double share_of_primes = 1 / Real(level->base()->dimension());
    work += share_of_primes * (e == 2           ? kQuadraticWork
                               : level == &ring ? ProjectionWork(e)
                                                : kWorkForEachTerm * Real(e));
  }
  return work < ProjectionWork(ring.dimension());
}

std::optional<Vector> CharacteristicByNorms(const Model& model, const Ring& scalars,
                                            const Vector& x) {
  const Ring& ring = model.ring();
  std::optional<Vector> h = Resize(ring, x, 2);
  ring.field().Negate(h->data(), h->data(), ring.dimension());
  ring.field().SetOne(*h + ring.dimension());
  if (scalars.base() == nullptr && model.base() != nullptr && !PrefersLevels(ring))
    return Norm(model, model.ground(), *h);
  for (const Model* level = &model; h && &level->ring() != &scalars; level = level->base())
    h = Norm(*level, *level->base(), *h);
  return h;
}

// The images of the minimal polynomial of an element.
class MinimalImages {
 public:
  MinimalImages(const Model& model, const Vector& x)
      : model_(model),
        x_(x),
        cleared_(model.field(), x),
        denominator_(model.ring().Zero()),
        lifting_(model, {.variables = Variables::kOwn,
                         .inputs = {&cleared_.integers, &denominator_},
                         .products = ProjectionWork(model.ring().dimension()),
                         .compute = Compute,
                         .yields_elements = false}) {
    model.field().Set(denominator_.data(), cleared_.denominator);
  }

  // A lower bound, which is nearly always the degree.
  std::optional<std::size_t> Degree() {
    if (!lifting_.Reach(1)) return std::nullopt;
    return lifting_.size() - 1;
  }

  // The bound on the characteristic polynomial has the d-th power of the denominator of x. An
  // inverse, for one, has a long denominator and yet a short polynomial. This tries for that case,
  // with a small share of the primes of the bound.
  std::optional<Vector> GuessIfDenominatorIsLong() {
    constexpr double kShareForGuesses = 0.1;
    if (!has_long_denominator()) return std::nullopt;
    return Guess(kShareForGuesses * Real(model_.ring().dimension() * cleared_.denominator.bits()));
  }

  std::optional<Vector> Guess(double most_bits) {
    return lifting_.ByCheck([&](const Vector& guess) { return IsMonic(guess) && Vanishes(guess); },
                            most_bits);
  }

 private:
  static Vector Compute(const Ring& ring, std::span<Vector> inputs) {
    Scale(ring, inputs[0].data(), inputs[0].data(), 1,
          InvertKnownUnit(ring, inputs[1].data()).data());
    return core::MinimalPolynomial(ring, inputs[0]);
  }

  bool has_long_denominator() const {
    constexpr std::size_t kLongBits = 64;
    return cleared_.denominator.bits() > kLongBits;
  }

  bool IsMonic(const Vector& f) const { return model_.field().Get(f + (f.size() - 1)) == 1; }

  bool Vanishes(const Vector& f) const {
    const Ring& ring = model_.ring();
    Vector value = ring.Zero();
    if (has_long_denominator()) {
      // The powers of x have powers of its denominator. Horner's partial sums of a polynomial that
      // vanishes stay about as short as its coefficients.
      for (std::size_t k = f.size(); k-- > 0;) {
        ring.Multiply(value.data(), value.data(), x_.data());
        ring.field().Add(value.data(), value.data(), f + k, 1);
      }
    } else {
      value = Evaluate(ring, ring.ground(), f, x_);
    }
    return ring.field().IsZero(value.data(), value.size());
  }

  const Model& model_;
  const Vector& x_;
  Cleared cleared_;
  Vector denominator_;  // As an element.
  Lifting lifting_;
};

}  // namespace

std::optional<Vector> CharacteristicPolynomial(const Model& model, const Ring& scalars,
                                               const Vector& x) {
  if (scalars.base() == nullptr) {
    std::optional<Vector> minimal = MinimalImages(model, x).GuessIfDenominatorIsLong();
    if (minimal && minimal->size() == model.ring().dimension() + 1) return minimal;
  }
  return CharacteristicByNorms(model, scalars, x);
}

std::optional<Vector> MinimalPolynomial(const Model& model, const Vector& x) {
  const Ring& ring = model.ring();
  const Ring& ground = ring.ground();
  if (model.base() == nullptr) return CharacteristicByNorms(model, ground, x);
  MinimalImages images(model, x);
  if (std::optional<Vector> minimal = images.GuessIfDenominatorIsLong()) return minimal;
  // Without nilpotents it is the squarefree part of the characteristic polynomial. That is the
  // shorter way unless it is a small part. An image tells, but is not worth asking where the whole
  // is short.
  constexpr std::size_t kMostMultiplicity = 8;
  constexpr std::size_t kSmallDimension = 256;
  constexpr std::size_t kShortBits = 8;
  const std::size_t d = ring.dimension();
  const bool is_short = d <= kSmallDimension && Bits(x.data(), d) <= kShortBits &&
                        Bits(ring.modulus().data(), ring.modulus().size()) <= kShortBits;
  if (is_short || images.Degree().value_or(0) * kMostMultiplicity >= d) {
    if (const std::optional<Vector> f = CharacteristicByNorms(model, ground, x)) {
      Vector part = ReduceFraction(ground, Derivative(ground, *f), *f, StrictPivots(ground),
                                   Wanted::kDenominator)
                        .denominator;
      if (part.size() == d + 1 || ProvesUnit(model, Jacobian(ring, ground).data())) return part;
    }
  }
  return images.Guess(HUGE_VAL);
}

}  // namespace belvedere::core::modular
