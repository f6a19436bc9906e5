#include "core/algebra/subfield.h"

#include <algorithm>
#include <string>

#include "core/algebra/invariants.h"
#include "core/algebra/polynomials.h"
#include "core/factor/factor.h"
#include "core/tower/substitution.h"

namespace belvedere::core {

Element Subfield::Include(const Element& a) {
  Element lowest = a.Lower();
  if (lowest.tower()->height() == 0) return lowest;
  const std::vector<PolynomialFactor> factors = Factor(tower_, MinimalPolynomial(lowest));
  // The last one needs no test.
  const auto vanishing = std::find_if(factors.begin(), factors.end() - 1, [&](const auto& factor) {
    return ValueAt(factor.polynomial, lowest).IsZero();
  });
  if (vanishing->polynomial.length() == 2) return -vanishing->polynomial.coefficient(0);
  tower_ = Extend(tower_, std::to_string(roots_.size()), vanishing->polynomial);
  tower_->NoteField();
  roots_.push_back(std::move(lowest));
  return Element::Root(tower_);
}

Element Subfield::Image(const Element& a) const {
  return ValueAt(Polynomial(a), Element::Constant(*field_, 0));
}

Polynomial Subfield::Image(const Polynomial& f) const {
  std::vector<Element> coefficients;
  coefficients.reserve(f.length());
  for (std::size_t k = 0; k < f.length(); ++k) coefficients.push_back(Image(f.coefficient(k)));
  return FromCoefficients(*field_, coefficients);
}

Element Subfield::ValueAt(const Polynomial& f, const Element& point) const {
  return EvaluateAt<Element>(f, roots_, point,
                             [&](const Number& c) { return Element::Constant(*field_, c); });
}

}  // namespace belvedere::core
