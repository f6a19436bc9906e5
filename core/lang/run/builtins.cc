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
#include "core/lang/run/algebra_builtins.h"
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

constexpr std::array kBuiltins = {
    Builtin{"element", EnterField},
    Builtin{"len", Length},
    Builtin{"range", Range},
    Builtin{"degree", builtin::Degree},
    Builtin{"coefficient", builtin::Coefficient},
    Builtin{"derivative", builtin::Derivative},
    Builtin{"evaluate", builtin::Evaluate},
    Builtin{"gcd", builtin::Gcd},
    Builtin{"xgcd", builtin::ExtendedGcd},
    Builtin{"resultant", builtin::Resultant},
    Builtin{"squarefree", builtin::SquarefreePart},
    Builtin{"matmul", builtin::MatrixProduct},
    Builtin{"det", builtin::Determinant},
    Builtin{"rank", builtin::Rank},
    Builtin{"inverse", builtin::Inverse},
    Builtin{"solve", builtin::Solve},
    Builtin{"element_of", builtin::ElementOf},
    Builtin{"integer_of", builtin::IntegerOf},
    Builtin{"charpoly", builtin::CharacteristicPolynomial},
    Builtin{"kernel", builtin::Kernel},
    Builtin{"minpoly", builtin::MinimalPolynomial},
    Builtin{"trace", builtin::Trace},
    Builtin{"norm", builtin::Norm},
    Builtin{"factor", builtin::Factor},
    Builtin{"roots", builtin::Roots},
};
static_assert(std::ranges::equal(kBuiltins, kBuiltinSignatures, {}, &Builtin::name,
                                 &Signature::name));

}  // namespace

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
