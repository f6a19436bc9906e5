#include "core/directed/splitting.h"

#include <algorithm>
#include <iterator>

#include "core/accel/atlas.h"
#include "core/ring/division.h"

namespace belvedere::core {

PivotTest Splitting::Pivots(const TowerPtr& tower, const Chart& chart) {
  if (tower->degree() == 1) return StrictPivots(chart.ring());
  return [this, &tower, &chart](ConstPtr a) -> std::optional<Vector> {
    const std::optional<Element> inverse = Invert(Element(tower, chart, chart.ring().Copy(a)));
    if (tower->field().is_rational() && !principal_->Contains(*tower)) throw Narrowed();
    if (!inverse) return std::nullopt;
    return Transfer(*inverse, *tower).Embed(tower).In(chart);
  };
}

Splitting::Outcome Splitting::Test(const Element& a, bool invert) {
  while (true) {
    try {
      Outcome outcome = TestReduced(Transfer(a, *principal_), invert);
      if (outcome.inverse)
        outcome.inverse = outcome.inverse->Embed(principal_->Prefix(a.tower()->height()));
      return outcome;
    } catch (const Narrowed&) {
      Poll();
    }
  }
}

Splitting::Outcome Splitting::TestReduced(Element a, bool invert) {
  if (a.IsZero()) return {true, {}};
  // An element that is already in a chart is inverted there, and converted only if that fails.
  if (a.is_triangular()) a = a.Lower();
  const Atlas& atlas = a.tower()->atlas();
  if (atlas.field().is_rational()) {
    if (ProvesUnit(a)) return {false, invert ? TryInvert(a) : std::nullopt};
  } else if (atlas.height() != 1 || atlas.degree() == 2) {
    // Otherwise Euclid's algorithm runs over K, and finds an inverse and a factor alike.
    if (std::optional<Element> inverse = TryInvert(a)) return {false, std::move(inverse)};
  }
  a = a.Lower();
  return a.tower()->height() == 0 ? Outcome{false, TryInvert(a)} : TestByEuclid(a, invert);
}

Splitting::Outcome Splitting::TestByEuclid(const Element& a, bool invert) {
  const TowerPtr& tower = a.tower();
  const TowerPtr& base = tower->parent();
  const std::size_t degree = tower->level_degree();
  const Chart& chart = base->atlas().ChartFor(Use::kStored, 8 * static_cast<double>(degree));
  const Vector modulus = chart.FromTriangular(DefiningPolynomial(*tower).coefficients());
  // Over Q this is hardly ever a unit, and a cofactor would be far larger than the answer.
  const Wanted wanted = tower->field().is_rational() ? Wanted::kDenominator : Wanted::kInverse;
  // This may split the levels below. It goes on over all of `base`, and what it finds holds on the
  // part that remains.
  const LowestTerms terms = ReduceFraction(chart.ring(), chart.FromTriangular(a.Triangular()),
                                           modulus, Pivots(base, chart), wanted);
  const std::size_t unit_degree = chart.ring().Count(terms.denominator) - 1;
  if (unit_degree == 0) return {true, {}};
  if (unit_degree == degree && wanted != Wanted::kInverse) {
    return {false, invert ? TryInvert(Transfer(a, *principal_)) : std::nullopt};
  }
  if (unit_degree == degree)
    return {false, Transfer(Element(tower, chart.ToTriangular(terms.inverse)), *principal_)};

  const Polynomial unit_part(base, chart.ToTriangular(terms.denominator));
  const Polynomial zero_part(
      base, chart.ToTriangular(Divide(chart.ring(), modulus, terms.denominator).quotient));
  if (2 * unit_degree <= degree) {
    Split(base->height(), zero_part, unit_part);
    return {true, {}};
  }
  Split(base->height(), unit_part, zero_part);
  return invert ? Test(a, true) : Outcome{false, {}};
}

void Splitting::Split(std::size_t height, const Polynomial& kept, const Polynomial& shed) {
  if (shed_.size() <= height) shed_.resize(height + 1);
  shed_[height].push_back(shed);
  const TowerPtr base = principal_->Prefix(height);
  principal_ = SplitLevel({principal_, {}}, base, {Transfer(kept, *base)}).front().tower;
  if (strategy_ == Strategy::kRestart) throw Abandoned();
}

std::vector<Part> Splitting::Finalize(Vector elements, History& history) const {
  std::vector<Part> residuals;
  Part rest{whole_, std::move(elements)};
  for (std::size_t height = 0; height < shed_.size(); ++height) {
    if (shed_[height].empty()) continue;
    const TowerPtr base = principal_->Prefix(height);
    std::vector<Polynomial> factors;
    for (const Polynomial& f : shed_[height]) factors.push_back(Transfer(f, *base));
    factors.push_back(DefiningPolynomial(*principal_->Prefix(height + 1)));
    std::vector<Part> parts = SplitLevel(rest, base, factors);
    if (height + 1 == shed_.size()) parts.back().tower = principal_;
    history.push_back({rest.tower, height + 1, {}});
    for (const Part& part : parts) history.back().parts.push_back(part.tower);
    rest = std::move(parts.back());
    std::move(parts.begin(), parts.end() - 1, std::back_inserter(residuals));
  }
  residuals.push_back(std::move(rest));
  return residuals;
}

}  // namespace belvedere::core
