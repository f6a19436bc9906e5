#include "core/ring/power_projection.h"

#include <utility>

#include "core/ring/euclid.h"
#include "core/ring/shortcuts.h"
#include "core/ring/traces.h"

namespace belvedere::core {
namespace {

std::size_t Steps(std::size_t count, std::size_t step) { return (count + step - 1) / step; }

// Wiedemann's method. The recurrence of any projected sequence divides the minimal polynomial, and
// mostly is all of it. Invariant: `found` divides the minimal polynomial, so it is the answer as
// soon as it has degree d or vanishes at x.
Vector MinimalPolynomial(const Ring& ring, const Powers& powers) {
  const Ring& ground = ring.ground();
  const std::size_t d = ring.dimension();
  // The shortest recurrence of the residue(form x^k), whose degree is at most `bound`.
  const auto recurrence = [&](const Vector& form, std::size_t bound) {
    return FindRecurrence(ground, powers.Project(form, 2 * bound), StrictPivots(ground))
        .denominator;
  };
  Vector found = recurrence(ring.One(), d);
  Random random;  // Seeded alike on every run.
  while (found.size() <= d) {
    // The missing factor is the least polynomial q with q(x) rest = 0.
    const Vector rest = powers.Evaluate(found);
    if (ring.field().IsZero(rest.data(), d)) break;
    Vector form = ring.Scratch();
    ring.field().Randomize(form.data(), d, random);
    found = MultiplyPolynomials(ground, found,
                                recurrence(ring.Product(form, rest), d + 1 - found.size()));
  }
  BELVEDERE_ASSERT(found.size() <= d + 1);
  return found;
}

}  // namespace

Vector Duals(const Ring& ring, const Ring& scalars, ConstPtr g, std::size_t count) {
  // In one variable, the residue of g x^k is the coefficient of x^(-k-1) in g / modulus at
  // infinity. The residue of the ring is that of each level in turn, from the top.
  Vector duals = ring.Copy(g, count);
  for (const Ring* level = &ring; level != &scalars; level = level->base()) {
    level->Expand(duals.data(), duals.data(), level->Count(duals));
  }
  return duals;
}

Powers::Powers(const Ring& ring, const Ring& scalars, const Vector& x, std::size_t babies,
               std::size_t bound)
    : ring_(&ring), scalars_(&scalars), x_(x) {
  const Variable baby{x, babies};
  babies_ = Monomials(ring, {&baby, 1});
  Variable giant{ring.Zero(), Steps(bound, babies)};
  if (giant.degree > 1)
    ring.Multiply(giant.value.data(), babies_ + (babies - 1) * ring.dimension(), x.data());
  giants_ = Monomials(ring, {&giant, 1});
}

Vector Powers::Project(const Vector& elements, std::size_t count) const {
  const std::size_t d = ring_->dimension();
  const std::size_t s = scalars_->dimension();
  const std::size_t babies = ring_->Count(babies_);
  const std::size_t giants = Steps(count, babies);
  BELVEDERE_ASSERT(giants >= 1 && giants <= ring_->Count(giants_));
  const std::size_t forms = ring_->Count(elements) * giants;
  // Each g times each giant step stands for a linear form. Its values on the monomials become a
  // column, and the rows of baby steps are multiplied by those columns.
  Vector products = ring_->Scratch(forms);
  for (std::size_t i = 0; i < ring_->Count(elements); ++i) {
    ring_->field().Copy(products + i * giants * d, elements + i * d, d);
    Scale(*ring_, products + (i * giants + 1) * d, giants_ + d, giants - 1, elements + i * d);
  }
  products = Duals(*ring_, *scalars_, products.data(), forms);
  products = Transpose(*scalars_, products.data(), forms, d / s);
  Vector values = scalars_->Scratch(babies * forms);
  MultiplyMatrices(*scalars_, values.data(), babies_.data(), products.data(), babies, d / s, forms);
  values = Transpose(*scalars_, values.data(), babies, forms);
  Vector sequences = scalars_->Scratch(ring_->Count(elements) * count);
  for (std::size_t i = 0; i < ring_->Count(elements); ++i) {
    ring_->field().Copy(sequences + i * count * s, values + i * giants * babies * s, count * s);
  }
  return sequences;
}

Vector Powers::Numerators(const Vector& elements, const Vector& denominator) const {
  const std::size_t e = scalars_->Count(denominator) - 1;
  const std::size_t size = e * scalars_->dimension();
  Vector numerators = Project(elements, e);
  // Each is the polynomial part of the series times the denominator.
  for (std::size_t at = 0; at < numerators.size(); at += size) {
    const Vector numerator =
        MultiplyPolynomials(*scalars_, Reverse(*scalars_, numerators + at, e).data(), e,
                            denominator.data(), e + 1, e, 2 * e);
    ring_->field().Copy(numerators + at, numerator.data(), size);
  }
  return numerators;
}

Vector Powers::Evaluate(const Vector& polynomial) const {
  const std::size_t babies = ring_->Count(babies_);
  const std::size_t giants = Steps(scalars_->Count(polynomial), babies);
  BELVEDERE_ASSERT(giants <= ring_->Count(giants_));
  Vector sums = ring_->Scratch(giants);
  MultiplyMatrices(*scalars_, sums.data(), Resize(*scalars_, polynomial, giants * babies).data(),
                   babies_.data(), giants, babies, ring_->dimension() / scalars_->dimension());
  Vector value = ring_->Scratch();
  MultiplyMatrices(*ring_, value.data(), sums.data(), giants_.data(), 1, giants, 1);
  return value;
}

Evaluator Powers::ToEvaluator(std::size_t degree) && {
  return {*ring_, *scalars_, std::move(babies_), giants_, degree};
}

std::optional<Parametrization> Parametrization::Find(const Ring& ring, const Ring& scalars,
                                                     const Powers& powers) {
  // A recurrence of full degree makes the Hankel matrix of the residues of the x^(i + j)
  // invertible, which proves the x^i a basis.
  const std::size_t degree = ring.dimension() / scalars.dimension();
  const PivotTest test = StrictPivots(scalars);
  try {
    LowestTerms terms;
    if (ring.shortcuts() != nullptr) {
      // The series is a fraction over the characteristic polynomial, and both have shortcuts.
      const Vector characteristic = CharacteristicPolynomial(ring, scalars, powers.x());
      terms = ReduceFraction(scalars, powers.Numerators(ring.One(), characteristic), characteristic,
                             test);
    } else {
      terms = FindRecurrence(scalars, powers.Project(ring.One(), 2 * degree), test);
    }
    if (scalars.Count(terms.denominator) != degree + 1) return std::nullopt;
    return Parametrization{std::move(terms.denominator), std::move(terms.inverse)};
  } catch (const NonUnitPivot&) {
    return std::nullopt;
  }
}

Vector Parametrization::Express(const Ring& quotient, const Powers& powers,
                                const Vector& elements) const {
  Vector images = powers.Numerators(elements, minimal_polynomial);
  for (std::size_t at = 0; at < images.size(); at += quotient.dimension())
    quotient.Multiply(images + at, images + at, inverse_numerator.data());
  return images;
}

Vector MinimalPolynomial(const Ring& ring, const Vector& x) {
  const Ring& subring = ring.Subring(x.data());
  if (const Shortcuts* shortcuts = subring.shortcuts()) {
    if (auto found = shortcuts->MinimalPolynomial(subring.Copy(x.data()))) return std::move(*found);
  }
  const std::size_t d = subring.dimension();
  return MinimalPolynomial(
      subring, Powers(subring, ring.ground(), subring.Copy(x.data()), BabySteps(d), 2 * d));
}

}  // namespace belvedere::core
