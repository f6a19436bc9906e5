// Values at the chosen roots, and the passage between them and the values in a tower.
//
// A number, an algebraic number and an element of the chosen levels each stand for one complex
// number. An operation on an algebraic number and any of these takes place in core/chosen, and
// needs no common tower. Only where it meets a root that is not chosen does it enter the ambient
// one.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string_view>

#include "core/lang/run/operators.h"

namespace belvedere::core::lang {

// Whether it is an algebraic number, or a polynomial in such.
inline bool IsSparse(const Value& value) {
  return value.is(Value::Kind::kAlgebraic) || value.is(Value::Kind::kAlgebraicPolynomial);
}
inline bool IsPolynomial(const Value& value) {
  return value.is(Value::Kind::kPolynomial) || value.is(Value::Kind::kAlgebraicPolynomial);
}

// Throws Reason::kType unless the field is Q. `operation` is the name of what needs it.
void CheckHasChosenRoots(Operators& operators, std::string_view operation);

// Nothing if the value depends on a root that is not chosen. The field is Q. They throw
// Reason::kType for a value of the wrong kind, but a constant serves as a polynomial.
std::optional<chosen::Algebraic> TryChosenNumber(Operators& operators, const Value& value);
std::optional<chosen::Polynomial> TryChosenPolynomial(Operators& operators, const Value& value);
// The same, but these throw in place of giving nothing, and over GF(p).
chosen::Algebraic ChosenNumber(Operators& operators, const Value& value,
                               std::string_view operation);
chosen::Polynomial ChosenPolynomial(Operators& operators, const Value& value,
                                    std::string_view operation);
// Likewise, for a value that must be real.
chosen::Algebraic RealNumber(Operators& operators, const Value& value, std::string_view operation);

// It lies over Q if its coefficients are rational in form.
Value FromChosen(Operators& operators, chosen::Polynomial f);

// With elements and polynomials of the ambient tower in place of the sparse values in it.
Value InAmbientTower(Operators& operators, Value value);

// Runs a computation for towers in the one that its arguments use (chosen/sub_tower.h). None of
// them depends on a root that is not chosen.
using Computation = std::function<Value(Operators&, std::span<const Value>)>;
Value InSubTower(Operators& operators, std::span<const Value> arguments,
                 const Computation& computation);

// For the end of a pass: with each algebraic number in it as simple as it is easily made.
Value Simplified(Operators& operators, Value value);

}  // namespace belvedere::core::lang
