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
  if (tower->is_known_field())
    return Power(minimal, Number::FromUnsigned(tower->degree() / (minimal.length() - 1)));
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

// An element in the plain ring of its own tower, or of the prefix below if that is higher.
struct Relative {
  Relative(const Tower& tower, const Element& a, std::size_t height)
      : below(tower.Prefix(height)),
        x(a.tower()->height() < height ? a.Embed(below) : a),
        ring(x.tower()->atlas().plain().ring()),
        scalars(below->atlas().plain().ring()) {}

  TowerPtr below;
  Element x;
  const Ring& ring;
  const Ring& scalars;  // Of `below`.
};

}  // namespace

Element Trace(const Tower& tower, const Element& a) {
  const Chart& chart = a.tower()->atlas().ChartFor(Use::kStored, kProductsOfTrace);
  return Element(tower.Prefix(0), Trace(chart.ring(), chart.ring().ground(), a.In(chart))) *
         Element::Constant(tower, RankOver(tower, a));
}

Element Norm(const Tower& tower, const Element& a) {
  const Chart& chart = a.tower()->atlas().ChartFor(Use::kStored, kProductsOfNorm);
  if (std::optional<Vector> norm =
          NormByResultants(chart.ring(), chart.ring().ground(), a.In(chart))) {
    return Power(Element(tower.Prefix(0), std::move(*norm)), RankOver(tower, a));
  }
  // Euclid's algorithm met a zero divisor. The norm is det(T + a) at T = 0.
  return Power(CharacteristicPolynomial(*a.tower(), -a).coefficient(0), RankOver(tower, a));
}

Polynomial CharacteristicPolynomial(const Tower& tower, const Element& a) {
  const Element x = a.Lower();
  if (!AllowsNewtonIdentities(x.tower()->atlas().plain().ring()))
    return Power(InSmallCharacteristic(x), RankOver(tower, x));
  const Chart& chart = ChartForProjection(*x.tower());
  return Power(Polynomial(tower.Prefix(0), CharacteristicPolynomial(
                                               chart.ring(), chart.ring().ground(), x.In(chart))),
               RankOver(tower, x));
}

Polynomial MinimalPolynomial(const Element& a) {
  const Element x = a.Lower();
  const Chart& chart = ChartForProjection(*x.tower());
  return {x.tower()->Prefix(0), MinimalPolynomial(chart.ring(), x.In(chart))};
}

Element Trace(const Tower& tower, const Element& a, std::size_t height) {
  if (height == 0) return Trace(tower, a);
  const auto [below, x, ring, scalars] = Relative(tower, a, height);
  return Element(below, Trace(ring, scalars, x.Triangular())) *
         Element::Constant(tower, RankOver(tower, x));
}

Element Norm(const Tower& tower, const Element& a, std::size_t height) {
  if (height == 0) return Norm(tower, a);
  const auto [below, x, ring, scalars] = Relative(tower, a, height);
  std::optional<Vector> norm = NormByResultants(ring, scalars, x.Triangular());
  // Otherwise Euclid's algorithm met a zero divisor. The norm is det(T + x) at T = 0.
  if (!norm && AllowsNewtonIdentities(ring))
    norm = scalars.Copy(CharacteristicPolynomial(ring, scalars, (-x).Triangular()).data());
  if (!norm) norm = NormWithoutDivision(ring, scalars, x.Triangular());
  return Power(Element(below, std::move(*norm)), RankOver(tower, x));
}

}  // namespace belvedere::core
