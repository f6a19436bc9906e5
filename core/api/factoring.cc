#include "belvedere/factoring.h"

#include <algorithm>
#include <string_view>

#include "access.h"
#include "core/algebra/polynomials.h"
#include "core/factor/factor.h"
#include "core/factor/splitting_field.h"
#include "core/lang/polynomial_text.h"
#include "core/lang/run/value_printer.h"

namespace belvedere {
namespace {

using core::Access;

// The tower of a polynomial that can be factored. The quick check comes first.
const core::TowerPtr& FieldOf(const Polynomial& f) {
  if (Access::Unwrap(f).length() == 0) {
    throw Error(Reason::kInvalidArgument,
                "the zero polynomial has no factorization, and every value is a root of it");
  }
  if (!IsField(f.tower())) {
    throw Error(Reason::kInvalidField,
                "the tower is not a field: factor it into fields and take one, or call `factor` "
                "or `roots` in a program, which splits it into cases");
  }
  return Access::Unwrap(f.tower());
}

std::vector<Element> WrapAll(const Tower& tower, const std::vector<core::Element>& elements) {
  std::vector<Element> wrapped;
  wrapped.reserve(elements.size());
  for (const core::Element& a : elements) wrapped.push_back(Access::Wrap(tower, a));
  return wrapped;
}

// a to z, then a1 to z1, and so on.
std::string NameOfNewRoot(std::size_t index) {
  constexpr std::string_view kLetters = "abcdefghijklmnopqrstuvwxyz";
  std::string name(1, kLetters[index % kLetters.size()]);
  if (index >= kLetters.size()) name += std::to_string(index / kLetters.size());
  return name;
}

}  // namespace

Polynomial Polynomial::Parse(const Tower& tower, const Source& source, const Names& names) {
  const core::TowerPtr& unwrapped = Access::Unwrap(tower);
  auto [f, variable] = core::lang::ReadPolynomial(source, unwrapped, Access::Unwrap(names, tower));
  if (variable.empty()) variable = core::lang::DefaultIndeterminate(*unwrapped);
  return Access::Wrap(tower, std::move(f), std::move(variable));
}

Polynomial Polynomial::FromCoefficients(const Tower& tower, std::span<const Element> coefficients) {
  std::vector<core::Element> elements;
  elements.reserve(coefficients.size());
  for (const Element& c : coefficients) elements.push_back(Access::Unwrap(c, tower));
  const core::Tower& unwrapped = *Access::Unwrap(tower);
  return Access::Wrap(tower, core::FromCoefficients(unwrapped, elements),
                      core::lang::DefaultIndeterminate(unwrapped));
}

std::vector<Element> Polynomial::coefficients() const {
  std::vector<Element> coefficients;
  coefficients.reserve(polynomial_->length());
  for (std::size_t i = 0; i < polynomial_->length(); ++i)
    coefficients.push_back(Access::Wrap(tower_, polynomial_->coefficient(i)));
  return coefficients;
}

std::string Polynomial::Print(const PrintOptions& options) const {
  return core::lang::Print(core::lang::Value(*polynomial_), Access::Unwrap(tower_), variable_,
                           options);
}

bool IsField(const Tower& tower) { return core::IsField(Access::Unwrap(tower)); }

PolynomialFactors FactorPolynomial(const Polynomial& f) {
  const core::TowerPtr& field = FieldOf(f);
  const core::Polynomial& whole = Access::Unwrap(f);
  PolynomialFactors result = {Access::Wrap(f.tower(), whole.coefficient(whole.length() - 1)), {}};
  for (core::PolynomialFactor& factor : core::Factor(field, whole)) {
    result.factors.push_back(
        {Access::Wrap(f.tower(), std::move(factor.polynomial), f.variable()), factor.multiplicity});
  }
  return result;
}

std::vector<Element> FindRoots(const Polynomial& f) {
  return WrapAll(f.tower(), core::Roots(FieldOf(f), Access::Unwrap(f)));
}

SplittingField FindSplittingField(const Polynomial& f, const Names& taken) {
  const core::TowerPtr& field = FieldOf(f);
  const std::vector<const core::Tower*> levels = field->Levels();
  const auto is_taken = [&](const std::string& name) {
    return name == f.variable() || std::ranges::count(levels, name, &core::Tower::name) != 0 ||
           (taken && taken(name));
  };
  std::size_t tried = 0;
  const core::SplittingField found = core::FindSplittingField(field, Access::Unwrap(f), [&] {
    std::string name = NameOfNewRoot(tried++);
    while (is_taken(name)) name = NameOfNewRoot(tried++);
    return name;
  });
  const Tower tower = Access::Wrap(found.tower);
  return {tower, WrapAll(tower, found.roots)};
}

}  // namespace belvedere
