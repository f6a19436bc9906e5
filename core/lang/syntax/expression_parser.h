// Parses expressions by operator precedence, with a stack of unfinished operators and brackets.
#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include "core/lang/syntax/scanner.h"
#include "core/lang/syntax/syntax.h"

namespace belvedere::core::lang {

// The grammar depends on it: f(x)^2 squares a call, while a(x)^2 multiplies a by a square.
using IsFunction = std::function<bool(std::string_view name)>;

// Adds the longest expression in sight to the tree. `nesting` counts the blocks around it.
void ParseExpression(Scanner& scanner, Syntax& syntax, const IsFunction& is_function,
                     std::size_t nesting);

// Likewise, after a bracket that the caller has read and will close: lines go on.
void ParseEnclosedExpression(Scanner& scanner, Syntax& syntax, const IsFunction& is_function,
                             std::size_t nesting);

// Likewise, for an expression that is all that remains of its text.
void ParseWholeExpression(Scanner& scanner, Syntax& syntax, const IsFunction& is_function);

// Likewise, for one that has no calls, and whose lines may also break before an operator.
void ParseLoneExpression(Scanner& scanner, Syntax& syntax);

// From digits, with a decimal point or without, or in superscript.
Number ReadNumber(std::string_view text);

void CheckNesting(std::size_t nesting);

}  // namespace belvedere::core::lang
