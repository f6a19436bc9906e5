// Parses statements.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <variant>

#include "core/lang/syntax/scanner.h"
#include "core/lang/syntax/syntax.h"

namespace belvedere::core::lang {

// What the caller supplies to `input` statements. A pass carries the elements first, in the order
// of this map, and then the values of the expressions, in the order in which the program meets
// them.
using Inputs = std::map<std::string, std::variant<const Source*, Element>, std::less<>>;

// Reads the `field` statement that begins a file. Gives the expression p of GF(p), or nothing for
// Q.
std::optional<Syntax> ParseField(Scanner& scanner);

// Reads the rest of a file that defines a ring, in which only `root` statements may stand.
Syntax ParseRoots(Scanner& scanner, Texts& texts);

// Reads the rest of a program that starts in the given tower. The expression of each input is added
// to the texts, and parsed in the place of its `input` statement.
Syntax ParseProgram(Scanner& scanner, Texts& texts, const Tower& tower, const Inputs& inputs);

}  // namespace belvedere::core::lang
