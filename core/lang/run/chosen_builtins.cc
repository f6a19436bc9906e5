// Radicals, signs and roots. Each converts its arguments, charges the meter and calls core/chosen.
#include "core/lang/run/chosen_builtins.h"

#include <string>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/chosen/order.h"
#include "core/chosen/radicals.h"
#include "core/chosen/roots.h"
#include "core/chosen/zero_test.h"
#include "core/lang/run/chosen_operators.h"
#include "core/lang/run/chosen_values.h"

namespace belvedere::core::lang {
namespace {

// With its true degree. Isolation takes some dozens of sweeps over all pairs of roots.
chosen::Polynomial ForIsolation(Operators& operators, const Value& value, std::string_view name) {
  constexpr std::uint64_t kStepsPerPair = 64;
  chosen::Polynomial f = chosen::Normalize(ChosenPolynomial(operators, value, name));
  operators.meter().Charge(InverseSteps(Words(f)) + kStepsPerPair * f.size() * f.size());
  return f;
}

std::vector<chosen::Algebraic> RootsOf(Operators& operators, const Value& value,
                                       std::string_view builtin) {
  const chosen::Polynomial f = ForIsolation(operators, value, builtin);
  if (f.empty())
    throw Error(Reason::kInvalidArgument, Quote(builtin) + " is given the zero polynomial");
  return chosen::SimpleRoots(f);
}

Value ListOf(const std::vector<chosen::Algebraic>& numbers) {
  std::vector<Value> items;
  items.reserve(numbers.size());
  for (const chosen::Algebraic& a : numbers) items.push_back(Value::Algebraic(a));
  return Value(std::move(items));
}

Value Made(Operators& operators, chosen::Algebraic a) {
  operators.meter().Charge(kStepsPerOperation + a.words());
  return Value::Algebraic(std::move(a));
}

Number HalfTurnsOf(Operators& operators, const Value& angle, std::string_view builtin) {
  CheckHasChosenRoots(operators, builtin);
  if (angle.is(Value::Kind::kAngle)) return angle.half_turns();
  if (angle.small_integer() == 0) return 0;
  throw Error(Reason::kType,
              Quote(builtin) + " takes a rational multiple of `pi`, where its value is algebraic");
}

// A number has a sign and a floor in every field, as it has an order.
chosen::Algebraic Ordered(Operators& operators, const Value& value, std::string_view builtin) {
  if (!value.is(Value::Kind::kNumber)) return RealNumber(operators, value, builtin);
  operators.meter().Charge(SumSteps(Words(value.number())));
  return value.number();
}

}  // namespace

std::optional<chosen::NamedRoot> ChooseRoot(Operators& operators, std::string_view name,
                                            const Value& polynomial,
                                            const std::optional<Value>& point,
                                            const Choices& choices) {
  CheckLimit(static_cast<double>(choices.roots.size() + 1), &Limits::max_height,
             "the number of roots");
  const chosen::Polynomial f = ForIsolation(operators, polynomial, "near");
  if (f.empty()) {
    throw Error(Reason::kInvalidTower,
                "the polynomial of " + Quote(name) + " is zero, so every value is a root");
  }
  if (f.size() == 1) return std::nullopt;
  if (!point) {
    std::optional<chosen::NamedRoot> root = choices.pick(f);
    if (root) root->name = name;
    return root;
  }
  const chosen::Algebraic target = ChosenNumber(operators, *point, "near");
  chosen::RootSet set = chosen::FindRootSet(f);
  return chosen::NamedRoot{std::string(name), set.roots[chosen::Nearest(set.roots, target)],
                           std::move(set.polynomial)};
}

namespace builtin {

Value ImaginaryUnit(Operators& operators, Arguments /*arguments*/) {
  CheckHasChosenRoots(operators, "I");
  return Made(operators, chosen::ImaginaryUnit());
}

Value Pi(Operators& operators, Arguments /*arguments*/) {
  CheckHasChosenRoots(operators, "pi");
  return Value::Angle(1);
}

Value SquareRoot(Operators& operators, Arguments arguments) {
  return RaiseAtChosenRoots(operators, ChosenNumber(operators, arguments[0], "sqrt"),
                            Number(1) / 2);
}

Value RootOfUnity(Operators& operators, Arguments arguments) {
  CheckHasChosenRoots(operators, "zeta");
  const Value& n = arguments[0];
  if (!n.is(Value::Kind::kNumber) || !n.number().is_integer() || n.number().sign() <= 0)
    throw Error(Reason::kType, "`zeta` takes a positive integer");
  return Made(operators, chosen::RootOfUnity(1 / n.number()));
}

Value Cosine(Operators& operators, Arguments arguments) {
  return Made(operators, chosen::Cosine(HalfTurnsOf(operators, arguments[0], "cos")));
}

Value Sine(Operators& operators, Arguments arguments) {
  return Made(operators, chosen::Sine(HalfTurnsOf(operators, arguments[0], "sin")));
}

Value Tangent(Operators& operators, Arguments arguments) {
  return Made(operators, chosen::Tangent(HalfTurnsOf(operators, arguments[0], "tan")));
}

Value Sign(Operators& operators, Arguments arguments) {
  return Value::Integer(
      chosen::Sign(Ordered(operators, arguments[0], "sign"), chosen::Axis::kReal));
}

Value Floor(Operators& operators, Arguments arguments) {
  return Value(chosen::Floor(Ordered(operators, arguments[0], "floor"), chosen::Axis::kReal).floor);
}

Value Ceiling(Operators& operators, Arguments arguments) {
  return Value(
      -chosen::Floor(-Ordered(operators, arguments[0], "ceil"), chosen::Axis::kReal).floor);
}

Value AbsoluteValue(Operators& operators, Arguments arguments) {
  const Value& x = arguments[0];
  if (x.is(Value::Kind::kNumber)) return x.number().sign() < 0 ? operators.Negate(x) : x;
  return Made(operators, chosen::AbsoluteValue(ChosenNumber(operators, x, "abs")));
}

Value RealPart(Operators& operators, Arguments arguments) {
  return Made(operators,
              chosen::PartOf(ChosenNumber(operators, arguments[0], "re"), chosen::Axis::kReal));
}

Value ImaginaryPart(Operators& operators, Arguments arguments) {
  return Made(operators, chosen::PartOf(ChosenNumber(operators, arguments[0], "im"),
                                        chosen::Axis::kImaginary));
}

Value Conjugate(Operators& operators, Arguments arguments) {
  return Made(operators, chosen::Conjugate(ChosenNumber(operators, arguments[0], "conj")));
}

Value RootOf(Operators& operators, Arguments arguments) {
  const chosen::Algebraic target = ChosenNumber(operators, arguments[1], "root_of");
  const std::vector<chosen::Algebraic> roots = RootsOf(operators, arguments[0], "root_of");
  if (roots.empty())
    throw Error(Reason::kInvalidArgument, "`root_of` is given a constant, which has no root");
  return Value::Algebraic(roots[chosen::Nearest(roots, target)]);
}

Value RealRoots(Operators& operators, Arguments arguments) {
  return ListOf(chosen::RealOnes(RootsOf(operators, arguments[0], "real_roots")));
}

Value ComplexRoots(Operators& operators, Arguments arguments) {
  return ListOf(chosen::InOrder(RootsOf(operators, arguments[0], "complex_roots")));
}

}  // namespace builtin
}  // namespace belvedere::core::lang
