#include "core/directed/radical.h"

#include <utility>
#include <vector>

#include "core/accel/atlas.h"
#include "core/ring/division.h"
#include "core/ring/extension.h"
#include "core/ring/power_projection.h"

namespace belvedere::core {
namespace {

// An estimate of a p-th root for the planner, in products.
constexpr double kProductsOfRoot = 64;

// The p-th root of an element of a separable tower over GF(p). Frobenius is an automorphism of
// K[a], so a = P(a^p) for a polynomial P over K, and the root is P(a).
Element FrobeniusPreimage(const Element& a) {
  const Chart& chart = a.tower()->atlas().ChartFor(Use::kStored, kProductsOfRoot);
  const Ring& ring = chart.ring();
  const RingPtr& ground = a.tower()->atlas().Prefix(0).plain().shared_ring();
  const Vector minimal = MinimalPolynomial(ring, a.In(chart));
  if (minimal.size() == 2) return a;
  const RingPtr generated = NewExtension(ground, minimal);
  const std::size_t degree = generated->degree();
  Vector x = generated->Zero();
  ring.field().SetOne(x + 1);
  const Powers powers(*generated, *ground, Power(*generated, x, ring.field().characteristic()),
                      BabySteps(degree), 2 * degree);
  // In K[x] modulo the minimal polynomial, x^p generates as x does. This is x as a polynomial in
  // it.
  const Vector polynomial =
      Parametrization::Find(*generated, *ground, powers).value().Express(*generated, powers, x);
  return {a.tower(), chart, Evaluate(ring, *ground, polynomial, a.In(chart))};
}

// The p-th root of a polynomial that is a p-th power on the principal branch. Its coefficient k is
// the root of coefficient k p. Frobenius fixes K, so that is the same polynomial in the p-th roots
// of the tower's variables.
Polynomial PthRoot(const Splitting& splitting, const Polynomial& f, std::size_t p) {
  const Polynomial reduced = Transfer(f, *splitting.principal());
  BELVEDERE_ASSERT((reduced.length() - 1) % p == 0);
  const TowerPtr& tower = reduced.tower();
  const std::size_t d = tower->degree();
  const std::size_t length = (reduced.length() + p - 1) / p;
  Vector powers(tower->field(), length * d);
  bool over_k = true;
  for (std::size_t k = 0; k < length; ++k) {
    tower->field().Copy(powers + k * d, reduced.coefficients() + k * p * d, d);
    over_k = over_k && tower->field().Support(powers + k * d, d) <= 1;
  }
  if (over_k) return Transfer(Polynomial(tower, std::move(powers)), *splitting.whole());
  const Chart& chart =
      tower->atlas().ChartFor(Use::kStored, static_cast<double>(BabySteps(d) * (length + 2)));
  std::vector<Variable> variables;
  for (const Tower* level : tower->Levels()) {
    if (level->level_degree() == 1) continue;
    variables.push_back(
        {FrobeniusPreimage(Element::Root(level->shared_from_this())).Embed(tower).In(chart),
         level->level_degree()});
  }
  Vector roots = chart.ring().Scratch(length);
  Evaluator(chart.ring(), chart.ring().ground(), variables, BabySteps(d))
      .Evaluate(roots.data(), powers.data(), length);
  return Transfer(Polynomial(tower, chart.ToTriangular(std::move(roots))), *splitting.whole());
}

// A fraction a/f, with `a` reduced, in a chart that suits Euclid's algorithm.
struct Fraction {
  Fraction(const Polynomial& a, const Polynomial& f)
      : tower(Higher(a, f)),
        chart(tower->atlas().ChartFor(Use::kStored, EuclidWork(a.length(), f.length()))),
        denominator(chart.FromTriangular(f.Embed(tower).coefficients())),
        numerator(
            Divide(chart.ring(), chart.FromTriangular(a.Embed(tower).coefficients()), denominator)
                .remainder) {}

  // From the chart's coordinates to a polynomial over the tower.
  Polynomial Leave(Vector coefficients) const {
    return {tower, chart.ToTriangular(std::move(coefficients))};
  }

  TowerPtr tower;
  const Chart& chart;
  Vector denominator;
  Vector numerator;
};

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

ReducedFraction ReduceFraction(Splitting& splitting, const Polynomial& a, const Polynomial& f,
                               Wanted wanted) {
  const Fraction x(a, f);
  LowestTerms terms = ReduceFraction(x.chart.ring(), x.numerator, x.denominator,
                                     splitting.Pivots(x.tower, x.chart), wanted);
  return {x.Leave(std::move(terms.denominator)),
          x.Leave(std::move(terms.inverse)),
          {x.tower, x.chart, Resize(x.chart.ring(), terms.resultant, 1)}};
}

Polynomial GcdWithMonic(Splitting& splitting, const Polynomial& a, const Polynomial& f) {
  const Fraction x(a, f);
  return x.Leave(
      Gcd(x.chart.ring(), x.numerator, x.denominator, splitting.Pivots(x.tower, x.chart)));
}

Polynomial Radical(Splitting& splitting, const Polynomial& f) {
  // The poles of f'/f are the roots whose multiplicity p does not divide.
  Polynomial simple =
      ReduceFraction(splitting, f.Derivative(), f, Wanted::kDenominator).denominator;
  const Number& p = f.tower()->field().characteristic();
  // Any other root would take up at least p of the degree that is left.
  if (p.sign() == 0 || p > Number::FromUnsigned(f.length() - simple.length())) return simple;
  // A power of `simple` beyond the degree of f cancels those roots from f altogether. What remains
  // has multiplicities that p divides.
  Polynomial power = simple;
  for (std::size_t exponent = 1; exponent < f.length(); exponent *= 2)
    power = Divide(power * power, f).remainder;
  const Polynomial rest = ReduceFraction(splitting, power, f, Wanted::kDenominator).denominator;
  if (rest.length() == 1) return simple;
  return simple * Radical(splitting,
                          PthRoot(splitting, rest, static_cast<std::size_t>(p.ToInt64().value())));
}

}  // namespace belvedere::core
