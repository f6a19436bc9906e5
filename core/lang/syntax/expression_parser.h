// Parses expressions by operator precedence, as in Dijkstra's shunting yard. An operand goes to the
// tree at once. An operator or an open bracket waits on a stack until its last operand is whole,
// which is when a looser operator, a closing bracket or the end comes. So the nodes come out in
// postfix order, in linear time and without recursion.
#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include "core/lang/syntax/scanner.h"
#include "core/lang/syntax/syntax.h"

namespace belvedere::core::lang {

// What the grammar must know of the names in a text.
struct Lexicon {
  using Test = std::function<bool(std::string_view name)>;

  // If so, f(x)^2 is the square of a call. If not, it is f times a square.
  Test is_function = [](std::string_view) { return false; };
  // Whether the user has such a name. If so, 0x1F is 0 times x1F. If not, it is 31. Likewise for
  // 2e-7.
  Test is_name = [](std::string_view) { return true; };
  // Whether the word ends the expression, where it follows a value outside brackets.
  Test is_ending = [](std::string_view) { return false; };
};

// Adds the longest expression in sight to the tree. `nesting` counts the blocks around it.
void ParseExpression(Scanner& scanner, Syntax& syntax, const Lexicon& lexicon, std::size_t nesting);

// Likewise, after a bracket that the caller has read and will close, so that no line end stops it.
void ParseEnclosedExpression(Scanner& scanner, Syntax& syntax, const Lexicon& lexicon,
                             std::size_t nesting);

// Likewise, for an expression that is all that remains of its text.
void ParseWholeExpression(Scanner& scanner, Syntax& syntax, const Lexicon& lexicon);

// Likewise, where a line may also break before an operator, as in a long polynomial.
void ParseLoneExpression(Scanner& scanner, Syntax& syntax, const Lexicon& lexicon = {});

// Reads `f` or `f = g`, and adds f or f - g to the tree.
void ParseEquation(Scanner& scanner, Syntax& syntax, const Lexicon& lexicon);

// Reads the expression after `near`, in which `I` is the imaginary unit even if a root has that
// name.
void ParsePoint(Scanner& scanner, Syntax& syntax, const Lexicon& lexicon);

// From digits, with a decimal point or without, or in superscript.
Number ReadNumber(std::string_view text);

// Against Limits::max_nesting.
void CheckNesting(std::size_t nesting);

}  // namespace belvedere::core::lang
