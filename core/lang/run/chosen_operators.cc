#include "core/lang/run/chosen_operators.h"

#include <algorithm>
#include <array>
#include <utility>

#include "core/chosen/inverse.h"
#include "core/chosen/order.h"
#include "core/chosen/radicals.h"
#include "core/chosen/simplification.h"
#include "core/chosen/zero_test.h"
#include "core/lang/run/chosen_values.h"

namespace belvedere::core::lang {
namespace {

using chosen::Algebraic;

bool IsScalar(const Value& a) {
  return a.is(Value::Kind::kNumber) || a.is(Value::Kind::kElement) || a.is(Value::Kind::kAlgebraic);
}

bool IsOrder(Operator operation) { return operation >= Operator::kLess; }

// A term costs about what an operation on numbers does. A product may have been dense, and so is
// charged afterwards, by the sizes of its operands and its result.
void ChargeFor(Operators& operators, std::uint64_t words) {
  operators.meter().Charge(kStepsPerOperation + words);
}

Value Charged(Operators& operators, std::uint64_t operand_words, Algebraic result) {
  ChargeFor(operators, operand_words + result.words());
  return Value::Algebraic(std::move(result));
}

Value OnAngles(Operators& operators, Operator operation, const Value& a, const Value& b) {
  // 0 is an angle too.
  const auto half_turns = [](const Value& x) {
    if (x.is(Value::Kind::kAngle)) return x.half_turns();
    if (x.small_integer() != 0) FailOnAngle();
    return Number();
  };
  const auto factor = [&](const Value& x) {
    const std::optional<Algebraic> c = IsScalar(x) ? TryChosenNumber(operators, x) : std::nullopt;
    std::optional<Number> rational = c ? chosen::Simplify(*c).rational() : std::nullopt;
    if (!rational) FailOnAngle();
    return *std::move(rational);
  };
  const auto angle = [&](const Number& x, const Number& y) {
    return Value::Angle(operators.Apply(operation, Value(x), Value(y)).number());
  };
  if (operation <= Operator::kSubtract) return angle(half_turns(a), half_turns(b));
  if (operation == Operator::kMultiply && b.is(Value::Kind::kAngle))
    return angle(factor(a), b.half_turns());
  if (operation > Operator::kDivide) FailOnAngle();
  return angle(half_turns(a), factor(b));
}

Number ExponentOf(Operators& operators, const Value& exponent) {
  if (exponent.is(Value::Kind::kNumber)) return exponent.number();
  std::optional<Number> rational =
      chosen::Simplify(ChosenNumber(operators, exponent, "^")).rational();
  if (rational) return *std::move(rational);
  throw Error(Reason::kType, "an exponent must be rational, since other powers are not algebraic");
}

Value OnPower(Operators& operators, const Value& base, const Value& power) {
  if (!operators.reading().ambient()->field().is_rational()) {
    throw Error(Reason::kType,
                "an exponent must be an integer over GF(p), which has no real or complex roots");
  }
  const Number exponent = ExponentOf(operators, power);
  if (exponent.is_integer() && !IsSparse(base))
    return operators.Apply(Operator::kPower, base, Value(exponent));
  if (!IsPolynomial(base))
    return RaiseAtChosenRoots(operators, ChosenNumber(operators, base, "^"), exponent);
  if (!exponent.is_integer()) throw Error(Reason::kType, "an exponent must be an integer");
  if (exponent.sign() < 0) throw Error(Reason::kType, "a polynomial has no negative powers");
  chosen::Polynomial f = chosen::NaturalPower(base.algebraic_polynomial(), exponent);
  ChargeFor(operators, Words(f));
  return FromChosen(operators, std::move(f));
}

Value OnOrder(Operators& operators, Operator operation, const Value& a, const Value& b) {
  const Algebraic x = RealNumber(operators, a, SignOf(operation));
  const Algebraic y = RealNumber(operators, b, SignOf(operation));
  return operators.Apply(operation, Value::Integer(chosen::Sign(x - y, chosen::Axis::kReal)),
                         Value::Integer(0));
}

Value OnScalars(Operators& operators, Operator operation, const Algebraic& a, const Algebraic& b) {
  const std::uint64_t words = a.words() + b.words();
  if (operation == Operator::kAdd) return Charged(operators, words, a + b);
  if (operation == Operator::kSubtract) return Charged(operators, words, a - b);
  if (operation == Operator::kMultiply) return Charged(operators, words, a * b);
  operators.meter().Charge(InverseSteps(words));
  if (operation == Operator::kDivide) return Charged(operators, words, chosen::Divide(a, b));
  if (operation >= Operator::kEqual)
    return Value::Boolean(chosen::IsZero(a - b) == (operation == Operator::kEqual));
  for (const Algebraic& x : {a, b}) RealNumber(operators, Value::Algebraic(x), SignOf(operation));
  Number quotient = chosen::Floor(chosen::Divide(a, b), chosen::Axis::kReal).floor;
  if (operation == Operator::kQuotient) return Value(std::move(quotient));
  return Charged(operators, words, a - b * quotient);
}

// For `/`, g is a constant.
Value OnPolynomials(Operators& operators, Operator operation, const chosen::Polynomial& f,
                    const chosen::Polynomial& g) {
  const auto charged = [&](chosen::Polynomial result) {
    ChargeFor(operators, Words(f) + Words(g) + Words(result));
    return FromChosen(operators, std::move(result));
  };
  if (operation == Operator::kAdd) return charged(f + g);
  if (operation == Operator::kSubtract) return charged(f - g);
  if (operation == Operator::kMultiply) return charged(f * g);
  operators.meter().Charge(InverseSteps(Words(f) + Words(g)));
  if (operation == Operator::kDivide)
    return charged(f * chosen::Polynomial{chosen::Invert(g.empty() ? Algebraic() : g.front())});
  if (operation >= Operator::kEqual)
    return Value::Boolean(chosen::Normalize(f - g).empty() == (operation == Operator::kEqual));
  return InSubTower(operators, std::array{Value(f), Value(g)},
                    [&](Operators& in_tower, std::span<const Value> operands) {
                      return in_tower.Apply(operation, operands[0], operands[1]);
                    });
}

}  // namespace

bool NeedsChosenRoots(Operator operation, const Value& a, const Value& b) {
  if (a.is(Value::Kind::kAngle) || b.is(Value::Kind::kAngle)) return true;
  if (IsOrder(operation)) return IsScalar(a) && IsScalar(b);
  if (!IsScalar(a) && !IsPolynomial(a)) return false;
  if (operation == Operator::kPower) {
    const bool is_integer = b.is(Value::Kind::kNumber) && b.number().is_integer();
    return IsScalar(b) && (IsSparse(a) || !is_integer);
  }
  const bool takes_b = IsScalar(b) || (IsPolynomial(b) && operation != Operator::kDivide);
  return takes_b && (IsSparse(a) || IsSparse(b));
}

std::optional<Value> ApplyAtChosenRoots(Operators& operators, Operator operation, const Value& a,
                                        const Value& b) {
  if (a.is(Value::Kind::kAngle) || b.is(Value::Kind::kAngle))
    return OnAngles(operators, operation, a, b);
  if (operation == Operator::kPower) return OnPower(operators, a, b);
  if (IsOrder(operation)) return OnOrder(operators, operation, a, b);
  if (IsScalar(a) && IsScalar(b)) {
    const std::optional<Algebraic> x = TryChosenNumber(operators, a);
    const std::optional<Algebraic> y = TryChosenNumber(operators, b);
    return x && y ? std::optional(OnScalars(operators, operation, *x, *y)) : std::nullopt;
  }
  const std::optional<chosen::Polynomial> f = TryChosenPolynomial(operators, a);
  const std::optional<chosen::Polynomial> g = TryChosenPolynomial(operators, b);
  return f && g ? std::optional(OnPolynomials(operators, operation, *f, *g)) : std::nullopt;
}

Value RaiseAtChosenRoots(Operators& operators, const Algebraic& base, const Number& exponent) {
  operators.meter().Charge(InverseSteps(base.words()));
  return Charged(operators, exponent.bits(), chosen::Power(base, exponent));
}

}  // namespace belvedere::core::lang
