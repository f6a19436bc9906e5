// What a person has typed at the prompt, as far as that can be told without parsing it.
#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <string_view>

namespace belvedere::command {

enum class Entry {
  kBlank,
  kUnfinished,  // A bracket is open, or it ends in an operator.
  kField,       // It starts a new program.
  kStatements,
  kQuery,  // Statements that return something, and so are not kept.
  kExpressions,
};

Entry Classify(std::string_view text);

// Those of the names that the text uses.
std::set<std::string> NamedIn(std::string_view text, const std::set<std::string>& names);

// Expressions between commas or semicolons, as one list. Its brackets stand on lines of their own,
// so that the excerpt of an error shows only what was typed.
std::string AsList(std::string_view expressions);

// For statements that a `;` and expressions follow, the place of that `;`. Otherwise the size.
std::size_t EndOfStatements(std::string_view text);

// The name after `var`, or nothing.
std::string IndeterminateOf(std::string_view text);
// The text with another name in place of one.
std::string Rename(std::string_view text, std::string_view name, std::string_view other);

}  // namespace belvedere::command
