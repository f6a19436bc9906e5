#include "core/lang/run/chosen_values.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/algebra/polynomials.h"
#include "core/chosen/order.h"
#include "core/chosen/simplification.h"
#include "core/chosen/sub_tower.h"

namespace belvedere::core::lang {
namespace {

[[noreturn]] void FailOnRootNotChosen(std::string_view operation) {
  throw Error(Reason::kType,
              Quote(operation) +
                  " does not apply to a value that depends on a root with no `near`, "
                  "since that stands for all the roots of its polynomial");
}

}  // namespace

void CheckHasChosenRoots(Operators& operators, std::string_view operation) {
  if (operators.reading().ambient()->field().is_rational()) return;
  throw Error(Reason::kType,
              Quote(operation) + " does not apply over GF(p), which has no real or complex roots");
}

std::optional<chosen::Algebraic> TryChosenNumber(Operators& operators, const Value& value) {
  if (value.is(Value::Kind::kAlgebraic)) return value.algebraic();
  if (!value.is(Value::Kind::kElement)) return value.number();
  const Element a = operators.ToElement(value);
  operators.meter().Charge(Words(a));
  return chosen::ValueOf(a);
}

std::optional<chosen::Polynomial> TryChosenPolynomial(Operators& operators, const Value& value) {
  if (value.is(Value::Kind::kAlgebraicPolynomial)) return value.algebraic_polynomial();
  if (value.is(Value::Kind::kAlgebraic)) return chosen::Polynomial{value.algebraic()};
  const Polynomial f = operators.ToPolynomial(value);
  operators.meter().Charge(Words(f));
  return chosen::ValueOf(f);
}

chosen::Algebraic ChosenNumber(Operators& operators, const Value& value,
                               std::string_view operation) {
  CheckHasChosenRoots(operators, operation);
  std::optional<chosen::Algebraic> a = TryChosenNumber(operators, value);
  if (!a) FailOnRootNotChosen(operation);
  return *std::move(a);
}

chosen::Polynomial ChosenPolynomial(Operators& operators, const Value& value,
                                    std::string_view operation) {
  CheckHasChosenRoots(operators, operation);
  std::optional<chosen::Polynomial> f = TryChosenPolynomial(operators, value);
  if (!f) FailOnRootNotChosen(operation);
  return *std::move(f);
}

chosen::Algebraic RealNumber(Operators& operators, const Value& value, std::string_view operation) {
  chosen::Algebraic a = ChosenNumber(operators, value, operation);
  operators.meter().Charge(InverseSteps(a.words()));
  if (!chosen::IsReal(a))
    throw Error(Reason::kType, Quote(operation) + " does not apply to a number that is not real");
  return a;
}

Value FromChosen(Operators& operators, chosen::Polynomial f) {
  if (std::ranges::any_of(f, [](const chosen::Algebraic& c) { return !c.rational(); }))
    return Value(std::move(f));
  const Tower& ambient = *operators.reading().ambient();
  Vector coefficients(ambient.field(), f.size());
  for (std::size_t k = 0; k < f.size(); ++k)
    ambient.field().Set(coefficients + k, f[k].rational().value());
  return Value(Polynomial(ambient.Prefix(0), std::move(coefficients)));
}

Value InAmbientTower(Operators& operators, Value value) {
  value.ReplaceLeaves([&](const Value& leaf) {
    if (!IsSparse(leaf)) return leaf;
    return IsPolynomial(leaf) ? Value(operators.ToPolynomial(leaf))
                              : Value(operators.ToElement(leaf));
  });
  return value;
}

Value InSubTower(Operators& operators, std::span<const Value> arguments,
                 const Computation& computation) {
  std::vector<Value> values(arguments.begin(), arguments.end());
  std::vector<chosen::Algebraic> numbers;
  for (Value& value : values) {
    value.ReplaceLeaves([&](const Value& leaf) {
      if (IsPolynomial(leaf)) {
        chosen::Polynomial f = TryChosenPolynomial(operators, leaf).value();
        numbers.insert(numbers.end(), f.begin(), f.end());
        return Value(std::move(f));
      }
      if (!leaf.is(Value::Kind::kElement) && !leaf.is(Value::Kind::kAlgebraic)) return leaf;
      return Value::Algebraic(numbers.emplace_back(TryChosenNumber(operators, leaf).value()));
    });
  }

  const chosen::SubTower sub_tower(numbers);
  Branch branch = sub_tower.Build();
  for (Value& value : values) {
    value.ReplaceLeaves([&](const Value& leaf) {
      if (!IsSparse(leaf)) return leaf;
      const Tower& tower = *branch.ambient();
      return IsPolynomial(leaf) ? Value(sub_tower.ToPolynomial(leaf.algebraic_polynomial(), tower))
                                : Value(sub_tower.ToElement(leaf.algebraic(), tower));
    });
  }
  SolutionsReading reading(branch);
  const Declarations no_declarations;
  const Choices no_choices;
  RootTable no_roots(no_declarations, *branch.ambient(), no_choices);
  Operators in_sub_tower(reading, operators.meter(), no_roots);
  Value result = computation(in_sub_tower, values);

  result.ReplaceLeaves([&](const Value& leaf) {
    if (leaf.is(Value::Kind::kElement))
      return Value::Algebraic(sub_tower.ToAlgebraic(branch.Import(leaf.element())));
    if (!leaf.is(Value::Kind::kPolynomial)) return leaf;
    return FromChosen(operators, sub_tower.ToAlgebraic(branch.Import(leaf.polynomial())));
  });
  return result;
}

Value Simplified(Operators& operators, Value value) {
  value.ReplaceLeaves([&](const Value& leaf) {
    if (leaf.is(Value::Kind::kAngle)) FailOnAngle();
    if (!IsSparse(leaf)) return leaf;
    if (!IsPolynomial(leaf)) return Value::Algebraic(chosen::Simplify(leaf.algebraic()));
    chosen::Polynomial f = chosen::Normalize(leaf.algebraic_polynomial());
    for (chosen::Algebraic& c : f) c = chosen::Simplify(c);
    return FromChosen(operators, std::move(f));
  });
  return value;
}

}  // namespace belvedere::core::lang
