#include "core/contact/plain.h"

#include <algorithm>
#include <vector>

#include "core/contact/second_type.h"

namespace belvedere::core::contact {
namespace {

// x, with no bits of its own: SecondType gives it those of the variables that it replaces.
Variable PlainVariable(const Tower& tower) {
  return {0, 0, tower.Scale(tower.definition().slopes[0])};
}

// A bound on how much a monomial of this plain degree or less outweighs its leading power of x.
// Each variable is taken with the highest exponent that it can have.
Weight PlainDefect(const Tower& tower, std::size_t degree) {
  const Levels& levels = tower.levels();
  const Variable x = PlainVariable(tower);
  Weight defect = 0;
  // `below` is the plain degree of variable k.
  for (std::size_t k = 0, below = 1; k <= levels.size() && below <= degree; ++k) {
    const std::size_t count = k < levels.size() ? levels[k].degree : degree / below + 1;
    const std::size_t exponent = std::min(count - 1, degree / below);
    defect += levels.variable(k).WeightOf(exponent) - x.WeightOf(exponent * below);
    below *= count;
  }
  return defect;
}

// The same polynomial under other weights: each variable weighs as its leading power of x. Then no
// level has a gap, and so substitution has no defect.
Sum Lighten(const Tower& tower, const Sum& a) {
  const Levels& levels = tower.levels();
  const Variable x = PlainVariable(tower);
  Sum lighter(a.field(), a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    Term term = a[i];
    for (std::size_t k = 0; k <= levels.size(); ++k)
      term.weight -= levels.variable(k).WeightOf(levels.variable(k).ExponentIn(term.key));
    term.weight += x.weight * tower.PlainDegree(term.key);
    lighter.Push(term, a.coefficient(i));
  }
  return lighter;
}

// The conversions for elements of this plain degree at most, under the weights of Lighten or the
// tower's own. The run starts with a level of degree 1, x + shift = φ_0. It ends with the highest
// variable that such elements have, as a level with no polynomial.
SecondType Substitution(const Tower& tower, std::size_t degree, Weight precision, bool lightened) {
  const Levels& levels = tower.levels();
  const Variable x = PlainVariable(tower);
  std::vector<Level> run = {{x, 1, tower.shift() + Sum::Of(tower.field(), Term::Power(x, 1))}};
  std::size_t k = 0;
  for (; k < levels.size() && degree >= levels[k].degree; degree /= levels[k++].degree)
    run.push_back(levels[k]);
  const Variable& last = levels.variable(k);
  run.push_back({{last.shift, kKeyBits - last.shift, last.weight}, degree + 1, Sum(tower.field())});
  for (k = 1; lightened && k < run.size(); ++k) {
    run[k].variable.weight = run[k - 1].valuation();
    run[k].polynomial = Lighten(tower, run[k].polynomial);
  }
  return {Algebra(levels.unit, x), run, precision};
}

// In another unit of weight: each is multiplied by a fraction, which leaves it an integer.
Sum Rescale(const Sum& a, Weight multiplier, Weight divisor) {
  Sum scaled(a.field(), a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    CheckWeight(static_cast<double>(a[i].weight) * static_cast<double>(multiplier));
    BELVEDERE_ASSERT(a[i].weight * multiplier % divisor == 0);
    scaled.Push({a[i].key, a[i].weight * multiplier / divisor}, a.coefficient(i));
  }
  return scaled;
}

}  // namespace

Element ToPlain(const Element& a) {
  const Tower& tower = *a.tower();
  const TowerPtr plain = tower.Plain();
  plain->CheckPlainDegree(static_cast<double>(a.degree()));
  const auto degree = static_cast<std::size_t>(std::max<std::int64_t>(a.degree(), 0));
  const bool exact = a.order() == kExact;
  const Weight order = exact ? kExact : a.order() - PlainDefect(tower, degree);
  Sum terms = Lighten(tower, a.Below(kExact)).Below(order);
  if (!terms.empty()) {
    const Weight precision = exact ? kExact : order - terms.WeightRange().first;
    terms = Substitution(tower, degree, precision, true).Flatten(std::move(terms), order);
  }
  return {plain, Rescale(terms, 1, tower.levels().unit / plain->levels().unit),
          exact ? kExact : plain->Scale(tower.Unscale(order)), a.degree()};
}

Element FromPlain(const TowerPtr& tower, const Element& a) {
  tower->CheckPlainDegree(static_cast<double>(a.degree()));
  const bool exact = a.order() == kExact;
  const Weight order = exact ? kExact : tower->Scale(a.tower()->Unscale(a.order()));
  Sum terms = Rescale(a.Below(kExact), tower->levels().unit / a.tower()->levels().unit, 1);
  if (!terms.empty()) {
    const Weight precision = exact ? kExact : order - terms.WeightRange().first;
    terms = Substitution(*tower, static_cast<std::size_t>(a.degree()), precision, false)
                .Unflatten(std::move(terms), order);
  }
  return {tower, terms, order, a.degree()};
}

}  // namespace belvedere::core::contact
