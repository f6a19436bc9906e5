#include "core/lang/run/chosen_printer.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/chosen/coordinates.h"
#include "core/chosen/decimal.h"
#include "core/format/printer.h"

namespace belvedere::core::lang {
namespace {

void AppendPower(std::string& monomial, const std::string& name, std::size_t exponent) {
  if (exponent == 0) return;
  monomial.append(monomial.empty() ? "" : "*").append(name);
  if (exponent > 1) monomial.append("^").append(std::to_string(exponent));
}

// As a polynomial in the roots that are not chosen and the variable, with algebraic coefficients.
std::string PrintOverChosenField(const Polynomial& f, const std::string& variable,
                                 const chosen::Spelling& spelling) {
  const Tower& tower = *f.tower();
  const TowerPtr field = tower.Prefix(tower.chosen_height());
  const std::vector<const Tower*> levels = tower.Levels();
  const chosen::Polynomial coefficients =
      chosen::ValueAt(Polynomial(field, f.coefficients()), chosen::ChosenRoots(tower));
  std::string text;
  MemoryCharge memory;
  for (std::size_t i = coefficients.size(); i-- > 0;) {
    if (!coefficients[i].has_terms()) continue;
    std::string monomial;
    std::size_t rest = i;
    for (const Tower* level : std::span(levels).subspan(field->height())) {
      AppendPower(monomial, level->name(), rest % level->level_degree());
      rest /= level->level_degree();
    }
    AppendPower(monomial, variable, rest);
    chosen::AppendTerm(text, chosen::Print(coefficients[i], spelling), monomial);
    memory.Set(text.capacity());
  }
  return text.empty() ? "0" : text;
}

std::string PrintAlgebraicPolynomial(const chosen::Polynomial& f,
                                     const chosen::Spelling& spelling) {
  return chosen::Print(f, spelling.indeterminate,
                       [&](const chosen::Algebraic& c) { return chosen::Print(c, spelling); });
}

// A constant is a polynomial too.
std::optional<chosen::Polynomial> AtChosenRoots(const Value& value) {
  if (value.is(Value::Kind::kNumber)) return chosen::Polynomial{value.number()};
  if (value.is(Value::Kind::kAlgebraic)) return chosen::Polynomial{value.algebraic()};
  if (value.is(Value::Kind::kElement)) return chosen::ValueOf(Polynomial(value.element()));
  if (value.is(Value::Kind::kPolynomial)) return chosen::ValueOf(value.polynomial());
  return value.algebraic_polynomial();
}

}  // namespace

bool HasImplicitLevels(const Tower& tower) {
  return tower.chosen_height() > 0 && std::ranges::any_of(tower.Levels(), [](const Tower* level) {
           return level->choice() && level->choice()->is_implicit;
         });
}

chosen::Spelling SpellingOf(const Tower& tower, const CaseNames& names, std::size_t roots,
                            std::string indeterminate) {
  const std::vector<const Tower*> levels = tower.Levels();
  chosen::Spelling spelling{{}, std::move(indeterminate), names.hidden};
  const auto is_implicit = [](const Tower* level) {
    return level->choice() && level->choice()->is_implicit;
  };
  spelling.hidden.merge(chosen::HiddenNames([&](const std::string& name) {
    return name == spelling.indeterminate || std::ranges::any_of(levels, [&](const Tower* level) {
             return is_implicit(level) ? level->choice()->hidden.contains(name)
                                       : level->name() == name;
           });
  }));
  for (const Tower* level : levels) {
    if (level->choice() && !is_implicit(level))
      spelling.Name(level->choice()->value, level->name());
  }
  for (const chosen::NamedRoot& root : std::span(names.roots).first(roots))
    spelling.Name(root.value, root.name);
  return spelling;
}

std::string PrintDecimals(const Value& value, const std::string& indeterminate,
                          std::uint64_t digits) {
  const std::optional<chosen::Polynomial> f = AtChosenRoots(value);
  if (!f) {
    throw Error(Reason::kType,
                "a value that depends on a root with no `near` has no decimals: choose that root, "
                "or ask for the real or the complex solutions");
  }
  return chosen::Print(*f, indeterminate,
                       [&](const chosen::Algebraic& c) { return chosen::PrintDecimal(c, digits); });
}

std::string PrintExpression(const Value& value, const chosen::Spelling& spelling) {
  if (value.is(Value::Kind::kElement))
    return PrintOverChosenField(Polynomial(value.element()), spelling.indeterminate, spelling);
  if (value.is(Value::Kind::kPolynomial))
    return PrintOverChosenField(value.polynomial(), spelling.indeterminate, spelling);
  return PrintAlgebraicPolynomial(AtChosenRoots(value).value(), spelling);
}

std::string PrintLevel(const Tower& tower, bool signed_residues) {
  if (!HasImplicitLevels(*tower.parent())) return format::PrintLevel(tower, signed_residues);
  return PrintOverChosenField(DefiningPolynomial(tower), tower.name(),
                              SpellingOf(*tower.parent(), {}, 0, tower.name()));
}

std::string PrintPolynomialOf(std::size_t root, const Tower& tower, const CaseNames& names) {
  return PrintAlgebraicPolynomial(names.roots[root].polynomial,
                                  SpellingOf(tower, names, root, names.roots[root].name));
}

std::string PrintCondition(const Tower& tower) {
  if (tower.chosen_height() == 0) return format::PrintLevel(tower, /*signed_residues=*/false);
  const chosen::Spelling nameless{
      {}, kConditionIndeterminate, chosen::HiddenNames([](const std::string& name) {
        return name != "root_of";
      })};
  return PrintOverChosenField(DefiningPolynomial(tower), tower.name(), nameless);
}

}  // namespace belvedere::core::lang
