// Finds the expansions in a resolved syntax tree.
#pragma once

#include <vector>

#include "core/lang/compile/expansion.h"
#include "core/lang/syntax/syntax.h"

namespace belvedere::core::lang {

// In each sum, replaces the terms that are a number times powers of roots and of the indeterminate
// by one kExpansion node. Other terms stay as they are. Takes linear time.
//
// No value changes, and no division by zero comes or goes: only numbers that can enter the field
// are gathered, and only from the first term that makes the sum enter it.
std::vector<Expansion> GatherExpansions(Syntax& syntax, const Texts& texts, const Field& field);

}  // namespace belvedere::core::lang
