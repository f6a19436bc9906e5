// Parses statements. docs/language.md has the grammar.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <variant>

#include "core/lang/syntax/scanner.h"
#include "core/lang/syntax/syntax.h"

namespace belvedere::core::lang {

// What the caller supplies to `input` statements: an expression, or an element.
//
// A pass hands the values of the inputs on to the passes that follow it, in a list
// (Branch::carried). The elements come first in it, in the order of this map, and then the values
// of the expressions, in the order in which the program meets them.
using Inputs = std::map<std::string, std::variant<const Source*, Element>, std::less<>>;

// `QQ`, `GF(q)` or `GF(q, a)`.
struct FieldSyntax {
  std::optional<Syntax> order;     // The expression q.
  std::optional<Token> generator;  // The name a.
};

// Passes empty statements, and tells whether the next one begins with `field`.
bool SeekField(Scanner& scanner);
// Reads the `field` statement that begins a file.
FieldSyntax ParseField(Scanner& scanner);
// Reads a text that is such a statement without its keyword.
FieldSyntax ParseFieldName(Scanner& scanner);

// Reads the rest of a program that starts in the given tower. The expression of each input is added
// to the texts, and parsed in the place of its `input` statement.
//
// In `shorthand`, a program may leave out three things, and the tree is as if they were written:
// the `var` statement, the `input` statements, and the `return` of its last line.
Syntax ParseProgram(Scanner& scanner, Texts& texts, const Tower& tower, const Inputs& inputs,
                    bool shorthand = false);

// Whether the tree of a program has no statement but `root`, so that it defines a ring.
bool HasOnlyRoots(const Syntax& program);

}  // namespace belvedere::core::lang
