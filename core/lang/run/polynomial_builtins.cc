// The built-ins on polynomials. Each converts its arguments, charges the meter and calls
// core/algebra. A number or an element serves as a constant polynomial.
#include <utility>
#include <vector>

#include "core/algebra/polynomials.h"
#include "core/lang/run/algebra_builtins.h"

namespace belvedere::core::lang::builtin {
namespace {

// An operand of Euclid's algorithm, which costs a logarithm more than a product, and a test for
// each step.
Polynomial ForEuclid(Operators& operators, const Value& value) {
  Polynomial f = operators.ToPolynomial(value);
  operators.meter().Charge(InverseSteps(Words(f)) + kStepsPerOperation * f.length());
  return f;
}

}  // namespace

std::size_t IndexOfCoefficient(const Value& index, std::size_t length) {
  if (!index.is(Value::Kind::kNumber) || !index.number().is_integer())
    throw Error(Reason::kType, "the index of a coefficient must be an integer");
  const std::int64_t k = index.number().ToInt64().value_or(-1);
  return k < 0 ? length : static_cast<std::size_t>(k);
}

Value Degree(Operators& operators, Arguments arguments) {
  const Polynomial f = operators.ToPolynomial(arguments[0]);
  operators.meter().Charge(InverseSteps(f.tower()->degree()) + SumSteps(Words(f)));
  return Value(Number::FromUnsigned(operators.reading().Normalize(f).length()) - 1);
}

Value Coefficient(Operators& operators, Arguments arguments) {
  const Polynomial f = operators.ToPolynomial(arguments[0]);
  const Element c = f.coefficient(IndexOfCoefficient(arguments[1], f.length()));
  operators.meter().Charge(SumSteps(Words(c)));
  return Value(c.Lower());
}

Value Derivative(Operators& operators, Arguments arguments) {
  const Polynomial f = operators.ToPolynomial(arguments[0]);
  operators.meter().Charge(SumSteps(Words(f)) + f.length());
  return Value(f.Derivative());
}

Value Evaluate(Operators& operators, Arguments arguments) {
  const Polynomial f = operators.ToPolynomial(arguments[0]);
  if (arguments[1].is(Value::Kind::kPolynomial)) {
    const Polynomial composed = Compose(f, operators.ToPolynomial(arguments[1]));
    operators.meter().Charge(InverseSteps(Words(composed)) + kStepsPerOperation * f.length());
    return Value(composed);
  }
  const Element x = operators.ToElement(arguments[1]);
  // For each coefficient: over K a product by a scalar, and otherwise one in the tower.
  operators.meter().Charge(SumSteps(Words(f)) +
                           f.length() * (f.tower()->degree() == 1
                                             ? Words(x) / kWordsPerStep
                                             : ProductSteps(Words(x), Words(x))));
  return Value(core::Evaluate(f, x));
}

Value Gcd(Operators& operators, Arguments arguments) {
  return operators.Direct("gcd", [&](Splitting& splitting) {
    return Value(core::Gcd(splitting, ForEuclid(operators, arguments[0]),
                           ForEuclid(operators, arguments[1])));
  });
}

Value ExtendedGcd(Operators& operators, Arguments arguments) {
  return operators.Direct("xgcd", [&](Splitting& splitting) {
    auto [gcd, u, v] = core::ExtendedGcd(splitting, ForEuclid(operators, arguments[0]),
                                         ForEuclid(operators, arguments[1]));
    return Value(std::vector{Value(std::move(gcd)), Value(std::move(u)), Value(std::move(v))});
  });
}

Value Resultant(Operators& operators, Arguments arguments) {
  return operators.Direct("resultant", [&](Splitting& splitting) {
    return Value(core::Resultant(splitting, ForEuclid(operators, arguments[0]),
                                 ForEuclid(operators, arguments[1])));
  });
}

Value SquarefreePart(Operators& operators, Arguments arguments) {
  return operators.Direct("squarefree", [&](Splitting& splitting) {
    return Value(core::SquarefreePart(splitting, ForEuclid(operators, arguments[0])));
  });
}

}  // namespace belvedere::core::lang::builtin
