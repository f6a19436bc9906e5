#include "core/directed/splitting.h"

#include <algorithm>
#include <array>
#include <iterator>
#include <numeric>

#include "core/accel/atlas.h"
#include "core/ring/division.h"

namespace belvedere::core {
namespace {

// An estimate for the planner: products in the base that a test takes, for each unit of degree.
constexpr double kProductsOfTest = 8;

}  // namespace

bool ProvesSeparable(const Tower& tower) {
  return tower.is_known_field() || tower.atlas().ProvesSeparable();
}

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
      // A level below has split. The test starts again on the smaller principal branch.
      Poll();
    }
  }
}

Splitting::Outcome Splitting::TestReduced(Element a, bool invert) {
  if (a.IsZero()) return {true, {}};
  // An element that is already in a chart is inverted there, and converted only if that fails.
  if (a.is_triangular()) a = a.Lower();
  if (a.tower()->is_known_field()) return {false, invert ? TryInvert(a) : std::nullopt};
  const Atlas& atlas = a.tower()->atlas();
  if (atlas.field().is_rational()) {
    if (ProvesUnit(a)) return {false, invert ? TryInvert(a) : std::nullopt};
  } else if (atlas.height() != 1 || atlas.degree() == 2) {
    // A single level of degree above 2 goes without this, since Euclid's algorithm then runs over
    // K, and finds an inverse and a factor alike.
    if (std::optional<Element> inverse = TryInvert(a)) return {false, std::move(inverse)};
  }
  a = a.Lower();
  return a.tower()->height() == 0 ? Outcome{false, TryInvert(a)} : TestByEuclid(a, invert);
}

Splitting::Outcome Splitting::TestByEuclid(const Element& a, bool invert) {
  const TowerPtr& tower = a.tower();
  const TowerPtr& base = tower->parent();
  const std::size_t degree = tower->level_degree();
  const Chart& chart =
      base->atlas().ChartFor(Use::kStored, kProductsOfTest * static_cast<double>(degree));
  const Vector modulus = chart.FromTriangular(DefiningPolynomial(*tower).coefficients());
  // Over Q the element has failed ProvesUnit, so it is hardly ever a unit, and a cofactor would be
  // far larger than the answer.
  const Wanted wanted = tower->field().is_rational() ? Wanted::kDenominator : Wanted::kInverse;
  // Step 2. The denominator of a/mu is the paper's h. This may split the levels below: it goes on
  // over all of `base`, and what it finds holds on the principal branch.
  const LowestTerms terms = ReduceFraction(chart.ring(), chart.FromTriangular(a.Triangular()),
                                           modulus, Pivots(base, chart), wanted);
  const std::size_t unit_degree = chart.ring().Count(terms.denominator) - 1;
  // Steps 5 and 6: zero everywhere, or a unit everywhere.
  if (unit_degree == 0) return {true, {}};
  if (unit_degree == degree && wanted != Wanted::kInverse) {
    return {false, invert ? TryInvert(Transfer(a, *principal_)) : std::nullopt};
  }
  if (unit_degree == degree)
    return {false, Transfer(Element(tower, chart.ToTriangular(terms.inverse)), *principal_)};

  // Steps 7 and 8: the larger of h and g is kept, and g in a tie.
  const Polynomial unit_part(base, chart.ToTriangular(terms.denominator));
  const Polynomial zero_part(
      base, chart.ToTriangular(Divide(chart.ring(), modulus, terms.denominator).quotient));
  if (guide_ ? guide_(base->height(), std::array{zero_part, unit_part}) == 0
             : 2 * unit_degree <= degree) {
    Split(base->height(), zero_part, unit_part);
    return {true, {}};
  }
  Split(base->height(), unit_part, zero_part);
  return invert ? Test(a, true) : Outcome{false, {}};
}

void Splitting::Split(std::size_t height, const Polynomial& kept, const Polynomial& shed) {
  BELVEDERE_ASSERT(shed.length() >= 2 && (guide_ || shed.length() <= kept.length()));
  BELVEDERE_ASSERT(kept.length() + shed.length() - 2 ==
                   principal_->Prefix(height + 1)->level_degree());
  if (shed_.size() <= height) shed_.resize(height + 1);
  shed_[height].push_back(shed);
  const TowerPtr base = principal_->Prefix(height);
  principal_ = SplitLevel({principal_, {}}, base, {Transfer(kept, *base)}).front().tower;
  if (strategy_ == Strategy::kRestart) throw Abandoned();
}

std::vector<Part> Splitting::Finalize(Vector elements, History& history) const {
  std::vector<Part> residuals;
  // From the bottom up. Invariant: `rest` has the principal branch's levels up to `height`, and
  // above them those of the whole tower, projected.
  Part rest{whole_, std::move(elements)};
  for (std::size_t height = 0; height < shed_.size(); ++height) {
    if (shed_[height].empty()) continue;
    const TowerPtr base = principal_->Prefix(height);
    std::vector<Polynomial> factors;
    for (const Polynomial& f : shed_[height]) factors.push_back(Transfer(f, *base));
    factors.push_back(DefiningPolynomial(*principal_->Prefix(height + 1)));
    std::vector<Part> parts = SplitLevel(rest, base, factors);
    // After the last split it equals the principal branch, whose own tower has charts already.
    if (height + 1 == shed_.size()) parts.back().tower = principal_;
    history.push_back({rest.tower, height + 1, {}});
    for (const Part& part : parts) history.back().parts.push_back(part.tower);
    rest = std::move(parts.back());
    std::move(parts.begin(), parts.end() - 1, std::back_inserter(residuals));
  }
  residuals.push_back(std::move(rest));
  BELVEDERE_ASSERT(residuals.back().tower == principal_);
  BELVEDERE_ASSERT(std::accumulate(residuals.begin(), residuals.end(), std::size_t{0},
                                   [](std::size_t sum, const Part& part) {
                                     return sum + part.tower->degree();
                                   }) == whole_->degree());
  return residuals;
}

}  // namespace belvedere::core
