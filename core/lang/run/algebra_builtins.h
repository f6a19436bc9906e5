// The built-ins on polynomials, on matrices, on conjugates, on factors, and on the elements of
// finite fields.
#pragma once

#include "core/lang/run/builtins.h"

namespace belvedere::core::lang::builtin {

// The argument of `coefficient`. One that is out of range gives at least the length.
std::size_t IndexOfCoefficient(const Value& index, std::size_t length);

Value Degree(Operators& operators, Arguments arguments);
Value Coefficient(Operators& operators, Arguments arguments);
Value Derivative(Operators& operators, Arguments arguments);
Value Evaluate(Operators& operators, Arguments arguments);
Value Gcd(Operators& operators, Arguments arguments);
Value ExtendedGcd(Operators& operators, Arguments arguments);
Value Resultant(Operators& operators, Arguments arguments);
Value SquarefreePart(Operators& operators, Arguments arguments);

Value MatrixProduct(Operators& operators, Arguments arguments);
Value Determinant(Operators& operators, Arguments arguments);
Value Rank(Operators& operators, Arguments arguments);
Value Inverse(Operators& operators, Arguments arguments);
Value Solve(Operators& operators, Arguments arguments);
Value CharacteristicPolynomial(Operators& operators, Arguments arguments);
Value Kernel(Operators& operators, Arguments arguments);

Value MinimalPolynomial(Operators& operators, Arguments arguments);
Value Trace(Operators& operators, Arguments arguments);
Value Norm(Operators& operators, Arguments arguments);

Value Factor(Operators& operators, Arguments arguments);
Value Roots(Operators& operators, Arguments arguments);

Value ElementOf(Operators& operators, Arguments arguments);
Value IntegerOf(Operators& operators, Arguments arguments);

}  // namespace belvedere::core::lang::builtin
