// Each operator checks the kinds of its operands, charges the meter by their sizes, brings them
// into the ambient tower and computes there. Only a division, a negative power and a comparison ask
// the reading about zero, and so only they can split the tower.
#include "core/lang/run/operators.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/algebra/polynomials.h"
#include "core/lang/run/chosen_operators.h"
#include "core/lang/run/chosen_values.h"

namespace belvedere::core::lang {
namespace {

using Kind = Value::Kind;

// In the order of Operator.
constexpr auto kOperationSigns = std::to_array<std::string_view>(
    {"+", "-", "*", "/", "//", "%", "^", "==", "!=", "<", "<=", ">", ">="});
static_assert(kOperationSigns.size() == static_cast<std::size_t>(Operator::kGreaterEqual) + 1);

// Sums and comparisons of integers take linear time. Anything else multiplies, or takes a gcd to
// reach lowest terms, and is charged the square of a logarithm more.
std::uint64_t NumberSteps(Operator operation, const Number& a, const Number& b) {
  const auto [shorter, longer] = std::minmax({Words(a), Words(b)});
  if (longer == 1) return 1;
  const bool linear = operation < Operator::kMultiply || operation > Operator::kPower;
  const std::uint64_t logarithm = std::bit_width(shorter);
  const std::uint64_t weight =
      linear && a.is_integer() && b.is_integer() ? 1 : logarithm * logarithm;
  return kStepsPerOperation + longer * weight / kWordsPerStep;
}

// A number, an element or a polynomial.
bool LiesInTower(const Value& a) {
  return a.kind() >= Kind::kNumber && a.kind() <= Kind::kPolynomial;
}

[[noreturn]] void FailToApply(Operator operation, const Value& a, const Value& b) {
  throw Error(Reason::kType, Quote(SignOf(operation)) + " does not apply to " + Describe(a.kind()) +
                                 " and " + Describe(b.kind()));
}

}  // namespace

std::string_view SignOf(Operator operation) {
  return kOperationSigns[static_cast<std::size_t>(operation)];
}

Value Operators::Apply(Operator operation, Value a, const Value& b) {
  if (a.is(Kind::kNumber) && b.is(Kind::kNumber) && operation != Operator::kPower)
    return OnNumbers(operation, a.number(), b.number());
  if (NeedsChosenRoots(operation, a, b)) {
    if (std::optional<Value> value = ApplyAtChosenRoots(*this, operation, a, b))
      return *std::move(value);
    return Apply(operation, InAmbientTower(*this, std::move(a)), InAmbientTower(*this, b));
  }
  if (operation == Operator::kPower && (LiesInTower(a) || IsSparse(a))) {
    if (!b.is(Kind::kNumber)) throw Error(Reason::kType, "an exponent must be a number");
    return Raise(a, b.number());
  }
  if (operation == Operator::kEqual) return Value::Boolean(Equal(a, b));
  if (operation == Operator::kNotEqual) return Value::Boolean(!Equal(a, b));
  if (operation == Operator::kAdd && a.is(Kind::kList) && b.is(Kind::kList)) {
    a.Append(b, meter_);
    return a;
  }
  if ((operation == Operator::kQuotient || operation == Operator::kRemainder) && LiesInTower(a) &&
      LiesInTower(b) && (a.is(Kind::kPolynomial) || b.is(Kind::kPolynomial))) {
    return Direct(SignOf(operation), [&](Splitting& splitting) {
      const Polynomial dividend = ToPolynomial(a);
      meter_.Charge(InverseSteps(Words(dividend)));
      const Division division = DivideWithRemainder(splitting, dividend, ToPolynomial(b));
      return Value(operation == Operator::kQuotient ? division.quotient : division.remainder);
    });
  }
  const bool divides = operation == Operator::kDivide;
  if (!LiesInTower(a) || !LiesInTower(b) || operation > Operator::kDivide ||
      (divides && b.is(Kind::kPolynomial))) {
    FailToApply(operation, a, b);
  }
  // The inversion comes first, since it may replace the tower into which `a` is imported.
  const Value right = divides ? Invert(b) : b;
  if (divides) operation = Operator::kMultiply;
  if (a.is(Kind::kPolynomial) || b.is(Kind::kPolynomial)) {
    return InRing(operation, ToPolynomial(a), ToPolynomial(right));
  }
  return InRing(operation, ToElement(a), ToElement(right));
}

Value Operators::Negate(const Value& a) {
  const auto negate = [&](const auto& x) {
    meter_.Charge(SumSteps(Words(x)));
    return Value(-x);
  };
  if (a.is(Kind::kNumber)) return negate(a.number());
  if (a.is(Kind::kElement)) return negate(ToElement(a));
  if (a.is(Kind::kPolynomial)) return negate(ToPolynomial(a));
  if (a.is(Kind::kAngle) || IsSparse(a)) return Apply(Operator::kSubtract, Value::Integer(0), a);
  throw Error(Reason::kType, "`-` does not apply to " + Describe(a.kind()));
}

Element Operators::ToElement(const Value& a) {
  if (a.is(Kind::kAlgebraic)) {
    meter_.Charge(a.algebraic().words() * SumSteps(reading_.ambient()->degree()));
    return roots_.Embed(a.algebraic(), *reading_.ambient());
  }
  if (!a.is(Kind::kNumber)) return reading_.Import(a.element());
  meter_.Charge(SumSteps(Words(a.number())));
  return Element::Constant(*reading_.ambient(), a.number());
}

Polynomial Operators::ToPolynomial(const Value& a) {
  if (a.is(Kind::kNumber) || a.is(Kind::kElement) || a.is(Kind::kAlgebraic))
    return Polynomial(ToElement(a));
  if (a.is(Kind::kAlgebraicPolynomial)) {
    meter_.Charge(Words(a.algebraic_polynomial()) * SumSteps(reading_.ambient()->degree()));
    return roots_.Embed(a.algebraic_polynomial(), *reading_.ambient());
  }
  return reading_.Import(a.polynomial());
}

Value Operators::OnNumbers(Operator operation, const Number& a, const Number& b) {
  meter_.Charge(NumberSteps(operation, a, b));
  switch (operation) {
    case Operator::kAdd:
      return Value(a + b);
    case Operator::kSubtract:
      return Value(a - b);
    case Operator::kMultiply:
      return Value(a * b);
    case Operator::kDivide:
      return Value(a / b);
    case Operator::kQuotient:
      return Value((a / b).Floor());
    case Operator::kRemainder:
      return Value(a - (a / b).Floor() * b);
    case Operator::kPower:
      return Value(a.Power(b));
    case Operator::kEqual:
      return Value::Boolean(a == b);
    case Operator::kNotEqual:
      return Value::Boolean(a != b);
    case Operator::kLess:
      return Value::Boolean(a < b);
    case Operator::kLessEqual:
      return Value::Boolean(a <= b);
    case Operator::kGreater:
      return Value::Boolean(a > b);
    case Operator::kGreaterEqual:
      break;
  }
  return Value::Boolean(a >= b);
}

template <typename T>
Value Operators::InRing(Operator operation, const T& a, const T& b) {
  BELVEDERE_ASSERT(operation <= Operator::kMultiply);
  if (operation == Operator::kMultiply) {
    meter_.Charge(ProductSteps(Words(a), Words(b)));
    return Value(a * b);
  }
  meter_.Charge(SumSteps(std::max(Words(a), Words(b))));
  return Value(operation == Operator::kAdd ? a + b : a - b);
}

Value Operators::Invert(const Value& a) {
  const Element divisor = ToElement(a);
  meter_.Charge(InverseSteps(Words(divisor)));
  return Value(reading_.Invert(divisor));
}

// Where values grow, the last squaring costs as much as all before it, and is charged afterwards.
Value Operators::Raise(const Value& base, const Number& exponent) {
  BELVEDERE_ASSERT(exponent.is_integer());
  if (base.is(Kind::kNumber)) {
    Value power = OnNumbers(Operator::kPower, base.number(), exponent);
    meter_.Charge(NumberSteps(Operator::kMultiply, power.number(), power.number()));
    return power;
  }
  const auto raise = [&](const auto& x, const Number& natural) {
    const std::uint64_t before = Words(x);
    meter_.Charge(natural.bits() * ProductSteps(before, before));
    auto power = Power(x, natural);
    const std::uint64_t after = Words(power);
    meter_.Charge(ProductSteps(after, after));
    return Value(std::move(power));
  };
  if (base.is(Kind::kElement)) {
    return exponent.sign() < 0 ? raise(ToElement(Invert(base)), -exponent)
                               : raise(ToElement(base), exponent);
  }
  if (exponent.sign() < 0) throw Error(Reason::kType, "a polynomial has no negative powers");
  return raise(ToPolynomial(base), exponent);
}

// Lists are compared from the left, and only up to the first difference, since each test may split.
bool Operators::Equal(const Value& a, const Value& b) {
  if (!a.is(Kind::kList) || !b.is(Kind::kList)) return EqualLeaves(a, b);
  // Still to compare, the next one last.
  std::vector<std::pair<const Value*, const Value*>> pairs = {{&a, &b}};
  while (!pairs.empty()) {
    const auto [x, y] = pairs.back();
    pairs.pop_back();
    if (!x->is(Kind::kList) || !y->is(Kind::kList)) {
      if (!EqualLeaves(*x, *y)) return false;
      continue;
    }
    const std::size_t length = x->items().size();
    if (y->items().size() != length) return false;
    meter_.Charge(length);
    for (std::size_t i = length; i-- > 0;) pairs.emplace_back(&x->items()[i], &y->items()[i]);
  }
  return true;
}

bool Operators::EqualLeaves(const Value& a, const Value& b) {
  if (a.is(Kind::kBoolean) && b.is(Kind::kBoolean)) return a.boolean() == b.boolean();
  if (NeedsChosenRoots(Operator::kEqual, a, b)) return Apply(Operator::kEqual, a, b).boolean();
  if (!LiesInTower(a) || !LiesInTower(b)) {
    throw Error(Reason::kType,
                Describe(a.kind()) + " cannot be compared with " + Describe(b.kind()));
  }
  if (a.is(Kind::kNumber) && b.is(Kind::kNumber)) {
    return OnNumbers(Operator::kEqual, a.number(), b.number()).boolean();
  }
  const auto charge = [&](const auto& difference) {
    meter_.Charge(InverseSteps(Words(difference)));
    return difference;
  };
  if (a.is(Kind::kPolynomial) || b.is(Kind::kPolynomial)) {
    return reading_.Normalize(charge(ToPolynomial(a) - ToPolynomial(b))).length() == 0;
  }
  // Testing the element itself lets a division by it reuse the inverse that the test finds.
  const auto is_zero = [](const Value& x) { return x.is(Kind::kNumber) && x.number().sign() == 0; };
  if (is_zero(a) || is_zero(b)) return reading_.IsZero(charge(ToElement(is_zero(a) ? b : a)));
  return reading_.IsZero(charge(ToElement(a) - ToElement(b)));
}

}  // namespace belvedere::core::lang
