// The built-ins on real and complex algebraic numbers.
#pragma once

#include <optional>
#include <string_view>

#include "core/lang/run/builtins.h"

namespace belvedere::core::lang {

// For a `root` statement: the root nearest to the point, or with no point the one that `choices`
// picks. Nothing if there is none. Throws Reason::kInvalidTower for the zero polynomial.
std::optional<chosen::NamedRoot> ChooseRoot(Operators& operators, std::string_view name,
                                            const Value& polynomial,
                                            const std::optional<Value>& point,
                                            const Choices& choices);

namespace builtin {

Value ImaginaryUnit(Operators& operators, Arguments arguments);
Value Pi(Operators& operators, Arguments arguments);
Value SquareRoot(Operators& operators, Arguments arguments);
Value RootOfUnity(Operators& operators, Arguments arguments);
Value Cosine(Operators& operators, Arguments arguments);
Value Sine(Operators& operators, Arguments arguments);
Value Tangent(Operators& operators, Arguments arguments);

Value Sign(Operators& operators, Arguments arguments);
Value Floor(Operators& operators, Arguments arguments);
Value Ceiling(Operators& operators, Arguments arguments);
Value AbsoluteValue(Operators& operators, Arguments arguments);
Value RealPart(Operators& operators, Arguments arguments);
Value ImaginaryPart(Operators& operators, Arguments arguments);
Value Conjugate(Operators& operators, Arguments arguments);

Value RootOf(Operators& operators, Arguments arguments);
Value RealRoots(Operators& operators, Arguments arguments);
Value ComplexRoots(Operators& operators, Arguments arguments);

// Those of algebra_builtins.h that can do without a tower. See Builtin::at_chosen_roots.
namespace sparse {

Value Degree(Operators& operators, Arguments arguments);
Value Coefficient(Operators& operators, Arguments arguments);
Value Derivative(Operators& operators, Arguments arguments);
Value Evaluate(Operators& operators, Arguments arguments);
Value MatrixProduct(Operators& operators, Arguments arguments);
Value Determinant(Operators& operators, Arguments arguments);
Value Inverse(Operators& operators, Arguments arguments);
Value Solve(Operators& operators, Arguments arguments);
Value CharacteristicPolynomial(Operators& operators, Arguments arguments);

}  // namespace sparse
}  // namespace builtin
}  // namespace belvedere::core::lang
