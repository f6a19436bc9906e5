#include "core/lang/run/field_of_roots.h"

#include <utility>

#include "core/algebra/polynomials.h"
#include "core/lang/run/chosen_values.h"

namespace belvedere::core::lang {
namespace {

std::vector<Element> CoefficientsOf(const Polynomial& f) {
  std::vector<Element> coefficients;
  coefficients.reserve(f.length());
  for (std::size_t i = 0; i < f.length(); ++i) coefficients.push_back(f.coefficient(i));
  return coefficients;
}

// In a later pass the ambient tower may have roots that the program has yet to declare. A value
// does not depend on them, but may be written over them.
Polynomial WithoutLaterRoots(const Polynomial& f, std::size_t height) {
  return f.tower()->height() <= height ? f : FromCoefficients(*f.tower(), CoefficientsOf(f));
}

}  // namespace

FieldOfRoots::FieldOfRoots(Operators& operators, const Value& argument, std::size_t lower_roots)
    : operators_(operators), lower_height_(lower_roots) {
  const RootTable& table = operators.roots();
  const bool is_ring = operators.reading().principal() == nullptr;
  if (table.chosen_roots().empty() && table.added_levels() == 0 &&
      (is_ring || !IsSparse(argument))) {
    const std::size_t height = table.declared_levels();
    const Polynomial given = WithoutLaterRoots(operators.ToPolynomial(argument), height);
    tower_ = operators.reading().TowerForInvariants(height, operators.meter());
    argument_ = Transfer(given, *tower_);
    return;
  }
  is_chosen_ = table.declared_levels() == table.given_chosen_levels();
  Shrink(is_chosen_ ? EnterChosenField(argument) : EnterPrincipalBranch(argument), lower_roots);
}

std::vector<Value> FieldOfRoots::Roots() const {
  const RootTable& table = operators_.roots();
  std::vector<Value> roots;
  std::size_t next = 0;  // Of the chosen roots.
  for (std::size_t level = 0; level <= table.declared_levels(); ++level) {
    if (level > 0) roots.emplace_back(operators_.reading().Root(table.HeightOf(level)));
    for (; next < table.chosen_roots().size() && table.LevelsBefore(next) == level; ++next)
      roots.push_back(Value::Algebraic(table.chosen_roots()[next].value));
  }
  return roots;
}

std::vector<Element> FieldOfRoots::EnterChosenField(const Value& argument) {
  chosen::Embedding embedding(
      operators_.reading().ambient()->Prefix(operators_.roots().given_chosen_levels()));
  std::vector<Element> roots;
  for (const Value& root : Roots()) {
    roots.push_back(root.is(Value::Kind::kElement)
                        ? root.element()
                        : embedding.Express(TryChosenNumber(operators_, root).value()));
  }
  argument_ = embedding.Express(TryChosenPolynomial(operators_, argument).value());
  tower_ = embedding.field();
  return roots;
}

std::vector<Element> FieldOfRoots::EnterPrincipalBranch(const Value& argument) {
  if (operators_.reading().principal() == nullptr) {
    throw Error(Reason::kType,
                "a trace or a norm that mixes roots with `near` and without it may split the "
                "tower, so only a program may take it");
  }
  const std::size_t height = operators_.roots().HeightOf(operators_.roots().declared_levels());
  std::vector<Element> roots;
  for (const Value& root : Roots()) roots.push_back(operators_.ToElement(root));
  const Polynomial given = WithoutLaterRoots(operators_.ToPolynomial(argument), height);
  tower_ = operators_.reading().TowerForInvariants(height, operators_.meter());
  for (Element& root : roots) root = Transfer(root, *tower_);
  argument_ = Transfer(given, *tower_);
  return roots;
}

void FieldOfRoots::Shrink(const std::vector<Element>& roots, std::size_t lower_roots) {
  Subfield subfield(tower_);
  // The whole field will do as it is, unless its levels matter.
  const auto is_whole = [&] {
    return lower_roots == 0 && subfield.tower()->degree() == tower_->degree();
  };
  const auto include = [&](const Element& a) {
    operators_.meter().Charge(FactoringSteps(Words(a)));
    return subfield.Include(a);
  };
  for (std::size_t i = 0; i < roots.size() && !is_whole(); ++i) {
    include(roots[i]);
    if (i + 1 == lower_roots) lower_height_ = subfield.tower()->height();
  }
  std::vector<Element> coefficients = CoefficientsOf(*argument_);
  for (Element& c : coefficients) {
    if (!is_whole()) c = include(c);
  }
  if (is_whole()) return;
  tower_ = subfield.tower();
  argument_ = FromCoefficients(*tower_, coefficients);
  subfield_ = std::move(subfield);
}

Value FieldOfRoots::ValueOf(const Element& a) const {
  const Element image = subfield_ ? subfield_->Image(a) : a;
  if (is_chosen_) return Value::Algebraic(chosen::ValueOf(image).value());
  return Value(operators_.reading().Import(image));
}

Value FieldOfRoots::ValueOf(const Polynomial& f) const {
  const Polynomial image = subfield_ ? subfield_->Image(f) : f;
  if (is_chosen_) return FromChosen(operators_, chosen::ValueOf(image).value());
  return Value(operators_.reading().Import(image));
}

}  // namespace belvedere::core::lang
