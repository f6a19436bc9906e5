// The operators on algebraic numbers and on angles, and those that only chosen roots give a
// meaning.
#pragma once

#include <optional>

#include "core/lang/run/operators.h"

namespace belvedere::core::lang {

// Whether the operation is one of these. Neither operand is a list.
bool NeedsChosenRoots(Operator operation, const Value& a, const Value& b);

// Nothing if an algebraic number meets a root that is not chosen, and so must enter the tower.
std::optional<Value> ApplyAtChosenRoots(Operators& operators, Operator operation, const Value& a,
                                        const Value& b);

// The principal value.
Value RaiseAtChosenRoots(Operators& operators, const chosen::Algebraic& base,
                         const Number& exponent);

}  // namespace belvedere::core::lang
