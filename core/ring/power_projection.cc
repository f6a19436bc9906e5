#include "core/ring/power_projection.h"

#include <utility>

#include "core/ring/euclid.h"

namespace belvedere::core {
namespace {

std::size_t Steps(std::size_t count, std::size_t step) { return (count + step - 1) / step; }

}  // namespace

Vector Duals(const Ring& ring, const Ring& scalars, ConstPtr g, std::size_t count) {
  // In one variable, the residue of g x^k is coefficient k of g / modulus at infinity.
  Vector duals = ring.Copy(g, count);
  for (const Ring* level = &ring; level != &scalars; level = level->base()) {
    level->Expand(duals.data(), duals.data(), level->Count(duals));
  }
  return duals;
}

Powers::Powers(const Ring& ring, const Ring& scalars, const Vector& x, std::size_t babies,
               std::size_t bound)
    : ring_(&ring), scalars_(&scalars) {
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
  const std::size_t forms = ring_->Count(elements) * giants;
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

Vector Powers::Evaluate(const Vector& polynomial) const {
  const std::size_t babies = ring_->Count(babies_);
  const std::size_t giants = Steps(scalars_->Count(polynomial), babies);
  Vector sums = ring_->Scratch(giants);
  MultiplyMatrices(*scalars_, sums.data(), Resize(*scalars_, polynomial, giants * babies).data(),
                   babies_.data(), giants, babies, ring_->dimension() / scalars_->dimension());
  Vector value = ring_->Scratch();
  MultiplyMatrices(*ring_, value.data(), sums.data(), giants_.data(), 1, giants, 1);
  return value;
}

Evaluator Powers::ToEvaluator(std::size_t degree) && {
  return {*ring_, *scalars_, std::move(babies_), std::move(giants_), degree};
}

std::optional<Parametrization> Parametrization::Find(const Ring& ring, const Ring& scalars,
                                                     const Powers& powers) {
  // A recurrence of full degree makes the Hankel matrix of the residues of the x^(i + j)
  // invertible, which proves the x^i a basis.
  const std::size_t degree = ring.dimension() / scalars.dimension();
  try {
    LowestTerms terms =
        FindRecurrence(scalars, powers.Project(ring.One(), 2 * degree), StrictPivots(scalars));
    if (scalars.Count(terms.denominator) != degree + 1) return std::nullopt;
    return Parametrization{std::move(terms.denominator), std::move(terms.inverse)};
  } catch (const NonUnitPivot&) {
    return std::nullopt;
  }
}

Vector Parametrization::Express(const Ring& quotient, const Powers& powers,
                                const Vector& elements) const {
  const Ring& scalars = *quotient.base();
  const std::size_t e = quotient.degree();
  Vector images = powers.Project(elements, e);
  for (std::size_t at = 0; at < images.size(); at += quotient.dimension()) {
    const Vector numerator = MultiplyPolynomials(scalars, Reverse(scalars, images + at, e).data(),
                                                 e, minimal_polynomial.data(), e + 1, e, 2 * e);
    quotient.Multiply(images + at, numerator.data(), inverse_numerator.data());
  }
  return images;
}

Vector MinimalPolynomial(const Ring& ring, const Vector& x) {
  const Ring& subring = ring.Subring(x.data());
  const Ring& ground = ring.ground();
  const std::size_t d = subring.dimension();
  const Powers powers(subring, ground, subring.Copy(x.data()), BabySteps(d), 2 * d);
  Random random;  // Seeded alike on every run.
  Vector found = ground.One();
  Vector rest = subring.One();  // found(x), which the missing factor annihilates.
  Vector form = rest;
  while (true) {
    const std::size_t missing = d + 1 - found.size();
    const Vector factor =
        FindRecurrence(ground, powers.Project(form, 2 * missing), StrictPivots(ground)).denominator;
    found = MultiplyPolynomials(ground, found, factor);
    if (found.size() == d + 1) return found;
    if (factor.size() > 1) rest = powers.Evaluate(found);
    if (ring.field().IsZero(rest.data(), d)) return found;
    ring.field().Randomize(form.data(), d, random);
    form = subring.Product(form, rest);
  }
}

}  // namespace belvedere::core
