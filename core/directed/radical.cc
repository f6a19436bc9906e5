#include "core/directed/radical.h"

#include <utility>

#include "core/accel/atlas.h"
#include "core/ring/division.h"
#include "core/ring/power_projection.h"

namespace belvedere::core {
namespace {

// In a separable tower over GF(p). Frobenius is an automorphism of K[a], so `a` is a polynomial in
// a^p, and the root is that polynomial in `a`.
Element FrobeniusPreimage(const Element& a) {
  const Chart& chart = a.tower()->atlas().ChartFor(Use::kStored, 64);
  const Ring& ring = chart.ring();
  const RingPtr& ground = a.tower()->atlas().Prefix(0).plain().shared_ring();
  const Vector minimal = MinimalPolynomial(ring, a.In(chart));
  if (minimal.size() == 2) return a;
  const RingPtr generated = NewExtension(ground, minimal, Plan::kPlain);
  const std::size_t degree = generated->degree();
  Vector x = generated->Zero();
  ring.field().SetOne(x + 1);
  const Powers powers(*generated, *ground, Power(*generated, x, ring.field().characteristic()),
                      BabySteps(degree), 2 * degree);
  // x^p has the minimal polynomial of x.
  const Vector polynomial =
      Parametrization::Find(*generated, *ground, powers).value().Express(*generated, powers, x);
  return {a.tower(), chart, Evaluate(ring, *ground, polynomial, a.In(chart))};
}

// For a polynomial that is a p-th power on the principal branch.
Polynomial PthRoot(const Splitting& splitting, const Polynomial& f, std::size_t p) {
  const Polynomial reduced = Transfer(f, *splitting.principal());
  const TowerPtr& tower = reduced.tower();
  const std::size_t d = tower->degree();
  Vector root(tower->field(), (reduced.length() + p - 1) / p * d);
  for (std::size_t k = 0; k * p < reduced.length(); ++k) {
    const Element c = reduced.coefficient(k * p).Lower();
    const Element preimage = c.tower()->degree() == 1 ? c : FrobeniusPreimage(c);
    tower->field().Copy(root + k * d, preimage.Triangular().data(), preimage.Triangular().size());
  }
  return Transfer(Polynomial(tower, std::move(root)), *splitting.whole());
}

}  // namespace

Division Divide(const Polynomial& a, const Polynomial& f) {
  const TowerPtr& tower = Higher(a, f);
  if (a.length() < f.length()) return {{tower, Vector()}, a};
  const Chart& chart = tower->atlas().ChartFor(Use::kOneShot, static_cast<double>(a.length()));
  auto [quotient, remainder] =
      Divide(chart.ring(), chart.FromTriangular(a.Embed(tower).coefficients()),
             chart.FromTriangular(f.Embed(tower).coefficients()));
  return {{tower, chart.ToTriangular(std::move(quotient))},
          {tower, chart.ToTriangular(std::move(remainder))}};
}

Cancelled Cancel(Splitting& splitting, const Polynomial& a, const Polynomial& f, Wanted wanted) {
  const TowerPtr tower = Higher(a, f);
  const Chart& chart = tower->atlas().ChartFor(Use::kStored, 40 * static_cast<double>(f.length()));
  LowestTerms terms = Cancel(
      chart.ring(), chart.FromTriangular(Divide(a, f).remainder.Embed(tower).coefficients()),
      chart.FromTriangular(f.Embed(tower).coefficients()), splitting.Pivots(tower, chart), wanted);
  return {{tower, chart.ToTriangular(std::move(terms.denominator))},
          {tower, chart.ToTriangular(std::move(terms.inverse))},
          {tower, chart, Resize(chart.ring(), terms.resultant, 1)}};
}

Polynomial Radical(Splitting& splitting, const Polynomial& f) {
  // The poles of f'/f are the roots whose multiplicity p does not divide.
  Polynomial simple = Cancel(splitting, f.Derivative(), f, Wanted::kDenominator).denominator;
  const Number& p = f.tower()->field().characteristic();
  if (p.sign() == 0 || p > Number::FromUnsigned(f.length() - simple.length())) return simple;
  // A high power of that part cancels its roots altogether, and leaves a p-th power.
  Polynomial power = simple;
  for (std::size_t exponent = 1; exponent < f.length(); exponent *= 2)
    power = Divide(power * power, f).remainder;
  const Polynomial rest = Cancel(splitting, power, f, Wanted::kDenominator).denominator;
  if (rest.length() == 1) return simple;
  return simple * Radical(splitting,
                          PthRoot(splitting, rest, static_cast<std::size_t>(p.ToInt64().value())));
}

}  // namespace belvedere::core
