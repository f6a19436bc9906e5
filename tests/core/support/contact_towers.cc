#include "tests/core/support/contact_towers.h"

#include <memory>
#include <string>

namespace belvedere::core::testing {

using contact::Sum;
using contact::Term;
using contact::Weight;

Sum RandomWindow(const contact::Tower& tower, std::size_t length, Weight start, Weight precision,
                 Random& random) {
  const contact::Levels& levels = tower.levels();
  std::vector<Term> terms;
  for (std::size_t index = 0; index < tower.degree() * length; ++index) {
    Term term;
    std::size_t rest = index;
    for (std::size_t k = 0; k < levels.size(); rest /= levels[k++].degree)
      term = term * Term::Power(levels[k].variable, rest % levels[k].degree);
    term = term * Term::Power(levels.top, rest);
    if (term.weight < start)
      term.weight += (start - term.weight + levels.unit - 1) / levels.unit * levels.unit;
    for (; term.weight < start + precision; term.weight += levels.unit) terms.push_back(term);
  }
  Vector coefficients(tower.field(), terms.size());
  tower.field().Randomize(coefficients.data(), terms.size(), random);
  return Sum::Collect(tower.field(), terms, coefficients.data());
}

contact::Definition RandomContactTower(const FieldPtr& field,
                                       const std::vector<ContactShape>& shapes,
                                       const Number& precision, Random& random) {
  contact::Definition tower = {field, {"z"}, {}, {}};
  Number valuation = 0;
  Number index = 1;
  for (const ContactShape& shape : shapes) {
    index = index * shape.ramification;
    tower.names.push_back('f' + std::to_string(tower.names.size()));
    tower.slopes.push_back(valuation + shape.gap / index);
    valuation = Number::FromUnsigned(shape.degree) * tower.slopes.back();
    for (mpoly::SparsePolynomial& f : tower.polynomials)
      f.monomials = Widen(f.monomials, tower.names.size());
    if (shape.degree == 0) break;
    const contact::Tower below(tower, Plan::kPlain);
    const Sum tail =
        RandomWindow(below, shape.degree, below.Scale(valuation) + (shape.regular ? 0 : 1),
                     below.Scale(precision), random);
    tower.polynomials.push_back(
        below.Unpack(tail + Sum::Of(*field, Term::Power(below.levels().top, shape.degree)))
            .polynomial);
  }
  return tower;
}

std::vector<ContactShape> RamifiedQuadratics(std::size_t height, const Number& gap) {
  std::vector<ContactShape> shapes = {{2, 2, 1}};
  for (std::size_t k = 1; k <= height; ++k) {
    const std::int64_t steps = (gap * (std::int64_t{2} << k)).Floor().ToInt64().value() | 1;
    shapes.push_back(k < height ? ContactShape{2, 2, steps} : ContactShape{0, 1, (steps + 1) / 2});
  }
  return shapes;
}

}  // namespace belvedere::core::testing
