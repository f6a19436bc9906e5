// What the parser must know of a text before it reaches that part of it. Each function reads a copy
// of the scanner, to the end unless it says otherwise, and looks at tokens alone.
#pragma once

#include <cstddef>
#include <string_view>
#include <unordered_map>
#include <unordered_set>

#include "core/lang/syntax/scanner.h"

namespace belvedere::core::lang {

// The names refer to the text.
using NameSet = std::unordered_set<std::string_view>;

// The names that follow `fn`.
NameSet FunctionsIn(Scanner scanner);

// The names that `root`, `var`, `fn` and `input` declare.
NameSet DeclarationsIn(Scanner scanner);

// For the names of later built-ins (see signatures.h): how many statements bind each, by `=` or by
// `for`, up to the end of the next block.
using BindingCounts = std::unordered_map<std::string_view, std::size_t>;
BindingCounts BuiltinsBoundInBlock(Scanner scanner);

// Every name. A *tail* may be the end of a number, as `x1F` is in `0x1F`, and `e` in `2e-7`.
enum class Tails : bool { kLeftOut, kCounted };
NameSet NamesIn(Scanner scanner, Tails tails = Tails::kLeftOut);

}  // namespace belvedere::core::lang
