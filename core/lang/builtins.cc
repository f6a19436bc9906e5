#include "core/lang/builtins.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "core/base/context.h"
#include "core/base/ledger.h"
#include "core/lang/algebra_builtins.h"

namespace belvedere::core::lang {
namespace {

Value Range(Operators& operators, Arguments arguments) {
  auto [next, bound] = RangeBounds(arguments);
  const Number length = std::max(bound.number() - next.number(), Number(0));
  const std::optional<std::int64_t> count = length.ToInt64();
  const double items =
      count ? static_cast<double>(*count) : std::exp2(static_cast<double>(length.bits() - 1));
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

constexpr std::array kBuiltins = {
    Builtin{"element", 1, 1, EnterField},
    Builtin{"len", 1, 1, Length},
    Builtin{"range", 1, 2, Range},
    Builtin{"degree", 1, 1, builtin::Degree},
    Builtin{"coefficient", 2, 2, builtin::Coefficient},
    Builtin{"derivative", 1, 1, builtin::Derivative},
    Builtin{"evaluate", 2, 2, builtin::Evaluate},
    Builtin{"gcd", 2, 2, builtin::Gcd},
    Builtin{"xgcd", 2, 2, builtin::ExtendedGcd},
    Builtin{"resultant", 2, 2, builtin::Resultant},
    Builtin{"squarefree", 1, 1, builtin::SquarefreePart},
    Builtin{"matmul", 2, 2, builtin::MatrixProduct},
    Builtin{"det", 1, 1, builtin::Determinant},
    Builtin{"rank", 1, 1, builtin::Rank},
    Builtin{"inverse", 1, 1, builtin::Inverse},
    Builtin{"solve", 2, 2, builtin::Solve},
};

}  // namespace

std::span<const Builtin> Builtins() { return kBuiltins; }

std::optional<std::uint32_t> FindBuiltin(std::string_view name) {
  const auto* found = std::ranges::find(kBuiltins, name, &Builtin::name);
  if (found == kBuiltins.end()) return std::nullopt;
  return static_cast<std::uint32_t>(found - kBuiltins.begin());
}

std::pair<Value, Value> RangeBounds(Arguments arguments) {
  for (const Value& bound : arguments) {
    if (!bound.is(Value::Kind::kNumber) || !bound.number().is_integer()) {
      throw Error(Reason::kType, "the bounds of `range` must be integers");
    }
  }
  return {arguments.size() == 2 ? arguments.front() : Value(Number(0)), arguments.back()};
}

std::vector<std::string_view> BuiltinNames() {
  std::vector<std::string_view> names;
  for (const Builtin& builtin : Builtins()) names.push_back(builtin.name);
  return names;
}

}  // namespace belvedere::core::lang
