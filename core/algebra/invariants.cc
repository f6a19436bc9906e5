#include "core/algebra/invariants.h"

#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "core/accel/atlas.h"
#include "core/directed/factorization.h"
#include "core/ring/division.h"
#include "core/ring/traces.h"

namespace belvedere::core {
namespace {

// The work of each invariant, in products, as it is announced to the planner. These are estimates.
constexpr double kProductsOfTrace = 2;
constexpr double kProductsOfNorm = 8;
constexpr double kProductsOfProjection = 4;  // Times the square root of the degree.

// The tower is a free module of this rank over the prefix that holds an element.
Number RankOver(const Tower& tower, const Element& a) {
  return Number::FromUnsigned(tower.degree() / a.tower()->degree());
}

const Chart& ChartForProjection(const Tower& tower) {
  return tower.atlas().ChartFor(
      Use::kStored, kProductsOfProjection * std::sqrt(static_cast<double>(tower.degree())));
}

// Where p <= d the traces do not determine the characteristic polynomial. Mostly it is the minimal
// one; otherwise each field of solutions contributes a power of the minimal polynomial there.
Polynomial InSmallCharacteristic(const Element& a) {
  const TowerPtr& tower = a.tower();
  Polynomial minimal = MinimalPolynomial(a);
  if (minimal.length() == tower->degree() + 1) return minimal;
  std::vector<Vector> factors;
  const TowerFactorization factorization(tower);
  const std::vector<Element> images = factorization.Reduce(a);
  for (std::size_t i = 0; i < images.size(); ++i) {
    const Polynomial factor = MinimalPolynomial(images[i]);
    const std::size_t dimension =
        factorization.fields()[i]->degree() * Multiplicity(*tower, *factorization.fields()[i]);
    BELVEDERE_ASSERT(dimension % (factor.length() - 1) == 0);
    factors.push_back(
        Power(factor, Number::FromUnsigned(dimension / (factor.length() - 1))).coefficients());
  }
  return {tower->Prefix(0),
          ProductTree(tower->atlas().plain().ring().ground(), std::move(factors)).product()};
}

}  // namespace

Element Trace(const Tower& tower, const Element& a) {
  const Chart& chart = a.tower()->atlas().ChartFor(Use::kStored, kProductsOfTrace);
  return Element(tower.Prefix(0), Trace(chart.ring(), a.In(chart))) *
         Element::Constant(tower, RankOver(tower, a));
}

Element Norm(const Tower& tower, const Element& a) {
  const Chart& chart = a.tower()->atlas().ChartFor(Use::kStored, kProductsOfNorm);
  if (std::optional<Vector> norm = NormByResultants(chart.ring(), a.In(chart))) {
    return Power(Element(tower.Prefix(0), std::move(*norm)), RankOver(tower, a));
  }
  // Euclid's algorithm met a zero divisor. The norm is det(T + a) at T = 0.
  return Power(CharacteristicPolynomial(*a.tower(), -a).coefficient(0), RankOver(tower, a));
}

Polynomial CharacteristicPolynomial(const Tower& tower, const Element& a) {
  const Element x = a.Lower();
  const std::size_t d = x.tower()->degree();
  if (!AllowsNewtonIdentities(x.tower()->atlas().plain().ring()))
    return Power(InSmallCharacteristic(x), RankOver(tower, x));
  const Chart& chart = ChartForProjection(*x.tower());
  // Three quarters of the usual baby steps, since only d powers are projected, and not 2d.
  const Powers powers(chart.ring(), chart.ring().ground(), x.In(chart), (3 * BabySteps(d) + 3) / 4,
                      d + 1);
  return Power(Polynomial(tower.Prefix(0), CharacteristicByTraces(chart.ring(), powers)),
               RankOver(tower, x));
}

Polynomial MinimalPolynomial(const Element& a) {
  const Element x = a.Lower();
  const Chart& chart = ChartForProjection(*x.tower());
  return {x.tower()->Prefix(0), MinimalPolynomial(chart.ring(), x.In(chart))};
}

}  // namespace belvedere::core
