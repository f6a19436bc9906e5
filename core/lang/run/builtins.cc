// The table of the built-ins, and the few that need no algebra. A new one is a line here, a line in
// syntax/signatures.h and its function. It deals in Values alone: the interpreter boxes the
// arguments.
#include "core/lang/run/builtins.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "core/base/context.h"
#include "core/base/ledger.h"
#include "core/base/pieces.h"
#include "core/lang/run/algebra_builtins.h"
#include "core/lang/run/chosen_builtins.h"
#include "core/lang/run/chosen_values.h"
#include "core/lang/syntax/signatures.h"

namespace belvedere::core::lang {
namespace {

Value Range(Operators& operators, Arguments arguments) {
  auto [next, bound] = RangeBounds(arguments);
  const Number length = std::max(bound.number() - next.number(), Number(0));
  // The size is checked first, even that of a range whose length fits no word.
  const std::optional<std::int64_t> count = length.ToInt64();
  const double items =
      count ? static_cast<double>(*count) : std::exp2(static_cast<double>(length.bits() - 1));
  // The words of an item beyond the one that a Value holds itself.
  const auto digits =
      static_cast<double>(std::max(Words(next.number()), Words(bound.number())) - 1);
  CheckRoom(items * (sizeof(Value) + digits * sizeof(Word)));
  const Value one(Number(1));
  std::vector<Value> integers;
  integers.reserve(static_cast<std::size_t>(items));
  while (next.number() < bound.number()) {
    integers.push_back(next);
    next = operators.Apply(Operator::kAdd, std::move(next), one);
  }
  return Value(std::move(integers));
}

Value Length(Operators& /*operators*/, Arguments arguments) {
  return Value(Number::FromUnsigned(arguments[0].items().size()));
}

Value EnterField(Operators& operators, Arguments arguments) {
  return Value(operators.ToElement(arguments[0]));
}

Value Unchanged(Operators& /*operators*/, Arguments arguments) {
  return Value::Algebraic(arguments[0].algebraic());
}

// A built-in that has only its algorithm for towers.
template <Builtin::Function kFunction>
constexpr Builtin Dense(std::string_view name) {
  return {name, kFunction, [](Operators& operators, Arguments arguments) {
            return InSubTower(operators, arguments, kFunction);
          }};
}

// Of the arguments, and the entries of those that are lists or matrices.
template <typename Test>
bool AnyEntry(Arguments values, const Test& test, int depth = 2) {
  return std::ranges::any_of(values, [&](const Value& value) {
    if (!value.is(Value::Kind::kList)) return test(value);
    CountStep();
    return depth > 0 && AnyEntry(value.items(), test, depth - 1);
  });
}

constexpr std::array kBuiltins = {
    Builtin{"element", EnterField, Unchanged},
    Builtin{"len", Length},
    Builtin{"range", Range},
    Builtin{"degree", builtin::Degree, builtin::sparse::Degree},
    Builtin{"coefficient", builtin::Coefficient, builtin::sparse::Coefficient},
    Builtin{"derivative", builtin::Derivative, builtin::sparse::Derivative},
    Builtin{"evaluate", builtin::Evaluate, builtin::sparse::Evaluate},
    Dense<builtin::Gcd>("gcd"),
    Dense<builtin::ExtendedGcd>("xgcd"),
    Dense<builtin::Resultant>("resultant"),
    Dense<builtin::SquarefreePart>("squarefree"),
    Builtin{"matmul", builtin::MatrixProduct, builtin::sparse::MatrixProduct},
    Builtin{"det", builtin::Determinant, builtin::sparse::Determinant},
    Dense<builtin::Rank>("rank"),
    Builtin{"inverse", builtin::Inverse, builtin::sparse::Inverse},
    Builtin{"solve", builtin::Solve, builtin::sparse::Solve},
    Builtin{"element_of", builtin::ElementOf},
    Builtin{"integer_of", builtin::IntegerOf},
    Builtin{"charpoly", builtin::CharacteristicPolynomial,
            builtin::sparse::CharacteristicPolynomial},
    Dense<builtin::Kernel>("kernel"),
    Dense<builtin::MinimalPolynomial>("minpoly"),
    Builtin{"trace", builtin::Trace},
    Builtin{"norm", builtin::Norm},
    Builtin{"factor", builtin::Factor},
    Builtin{"roots", builtin::Roots},
    Builtin{"sqrt", builtin::SquareRoot},
    Builtin{"zeta", builtin::RootOfUnity},
    Builtin{"cos", builtin::Cosine},
    Builtin{"sin", builtin::Sine},
    Builtin{"tan", builtin::Tangent},
    Builtin{"sign", builtin::Sign},
    Builtin{"floor", builtin::Floor},
    Builtin{"ceil", builtin::Ceiling},
    Builtin{"abs", builtin::AbsoluteValue},
    Builtin{"re", builtin::RealPart},
    Builtin{"im", builtin::ImaginaryPart},
    Builtin{"conj", builtin::Conjugate},
    Builtin{"root_of", builtin::RootOf},
    Builtin{"real_roots", builtin::RealRoots},
    Builtin{"complex_roots", builtin::ComplexRoots},
    Builtin{"I", builtin::ImaginaryUnit},
    Builtin{"pi", builtin::Pi},
};
static_assert(std::ranges::equal(kBuiltins, kBuiltinSignatures, {}, &Builtin::name,
                                 &Signature::name));

}  // namespace

Value Builtin::Call(Operators& operators, Arguments arguments) const {
  if (at_chosen_roots == nullptr || !AnyEntry(arguments, IsSparse))
    return function(operators, arguments);
  const auto is_not_chosen = [&](const Value& value) {
    const bool is_dense = value.is(Value::Kind::kElement) || value.is(Value::Kind::kPolynomial);
    return is_dense && !TryChosenPolynomial(operators, value);
  };
  if (!AnyEntry(arguments, is_not_chosen)) return at_chosen_roots(operators, arguments);
  std::vector<Value> in_tower;
  for (const Value& argument : arguments) in_tower.push_back(InAmbientTower(operators, argument));
  return function(operators, in_tower);
}

std::span<const Builtin> Builtins() { return kBuiltins; }

std::pair<Value, Value> RangeBounds(Arguments arguments) {
  for (const Value& bound : arguments) {
    if (!bound.is(Value::Kind::kNumber) || !bound.number().is_integer()) {
      throw Error(Reason::kType, "the bounds of `range` must be integers");
    }
  }
  return {arguments.size() == 2 ? arguments.front() : Value(Number(0)), arguments.back()};
}

}  // namespace belvedere::core::lang
