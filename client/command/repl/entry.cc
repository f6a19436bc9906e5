// The prompt must decide whether to wait for another line, and whether to keep an entry, before it
// sends anything. It judges by brackets and keywords alone. The service parses the entry
// afterwards, and reports whatever is wrong with it.
#include "client/command/repl/entry.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <string>
#include <vector>

#include "proto/text.h"

namespace belvedere::command {
namespace {

// Of the name or the number that the text begins with; 0 if there is none.
std::size_t LengthOfWord(std::string_view text) {
  const auto in_word = [](char c) { return absl::ascii_isalnum(c) || c == '_'; };
  return static_cast<std::size_t>(std::ranges::find_if_not(text, in_word) - text.begin());
}

// Cuts a text into words, the signs `==` `!=` `<=` `>=`, and single characters. Spaces and comments
// are left out.
std::vector<std::string> Tokens(std::string_view text) {
  std::vector<std::string> tokens;
  while (!text.empty()) {
    std::size_t length = LengthOfWord(text);
    if (length == 0)
      length = text.find_first_of("=!<>") == 0 && text.substr(1).starts_with('=') ? 2 : 1;
    while (length < text.size() && wire::IsContinuation(text[length])) ++length;
    if (text[0] == '#') {
      length = std::min(text.find('\n'), text.size());
    } else if (!absl::ascii_isspace(text[0])) {
      tokens.emplace_back(text.substr(0, length));
    }
    text.remove_prefix(length);
  }
  return tokens;
}

bool IsAmong(const std::string& token, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, token) != words.end();
}

// Without the last line's comment, and the `;` before it.
std::string_view WithoutEnding(std::string_view text) {
  const std::string_view code = text.substr(0, text.find('#', text.rfind('\n') + 1));
  return code.substr(0, code.find_last_not_of("; \t") + 1);
}

bool IsOperator(const std::string& token) {
  return IsAmong(token, {"+", "-", "*", "/", "%", "^", ",", "=", "==", "!=", "<", "<=", ">",
                         ">=", "and", "or", "not", ":"}) ||
         IsAmong(token, {"−", "–", "·", "⋅", "∙", "∗", "×", "÷", "∕", "≠", "≤", "≥"});
}

}  // namespace

Entry Classify(std::string_view text) {
  const std::vector<std::string> tokens = Tokens(absl::AsciiStrToLower(std::string(text)));
  if (std::ranges::all_of(tokens, [](const std::string& token) { return token == ";"; }))
    return Entry::kBlank;
  int depth = 0;  // The brackets that are open.
  bool in_function = false;
  bool returns = false;   // There is a `return` outside any function.
  bool declares = false;  // There is a token that only a statement can have.
  for (const std::string& token : tokens) {
    depth += IsAmong(token, {"(", "[", "{"}) ? 1 : IsAmong(token, {")", "]", "}"}) ? -1 : 0;
    in_function = token == "fn" || (in_function && (token != "}" || depth > 0));
    returns = returns || (token == "return" && !in_function);
    declares = declares ||
               IsAmong(token, {"=", "root", "var", "fn", "if", "else", "while", "for", "input"});
  }
  if (depth > 0 || IsOperator(tokens.back())) return Entry::kUnfinished;
  if (returns) return Entry::kQuery;
  if (tokens[0] == "field") return Entry::kField;
  return declares ? Entry::kStatements : Entry::kExpressions;
}

std::set<std::string> NamedIn(std::string_view text, const std::set<std::string>& names) {
  std::set<std::string> named;
  for (std::string& token : Tokens(text)) {
    token.erase(0, token.find_first_not_of("0123456789"));  // 2y is a product.
    if (names.contains(token)) named.insert(token);
  }
  return named;
}

std::string IndeterminateOf(std::string_view text) {
  const std::vector<std::string> tokens = Tokens(text);
  const auto var = std::ranges::find_if(
      tokens, [](const std::string& token) { return absl::AsciiStrToLower(token) == "var"; });
  return tokens.end() - var >= 2 ? var[1] : "";
}

std::string Rename(std::string_view text, std::string_view name, std::string_view other) {
  std::string renamed;
  while (!text.empty()) {
    const std::string_view word = text.substr(0, std::max<std::size_t>(LengthOfWord(text), 1));
    renamed += word == name ? other : word;
    text.remove_prefix(word.size());
  }
  return renamed;
}

std::string AsList(std::string_view expressions) {
  std::string items(WithoutEnding(expressions));
  std::ranges::replace(items, ';', ',');
  return "[\n" + items + "\n]";
}

std::size_t EndOfStatements(std::string_view text) {
  const std::size_t line = text.rfind('\n') + 1;
  const std::size_t end = WithoutEnding(text).rfind(';');
  const bool divides = end != std::string_view::npos && end >= line &&
                       Classify(text.substr(0, end)) != Entry::kUnfinished &&
                       Classify(text.substr(end + 1)) == Entry::kExpressions;
  return divides ? end : text.size();
}

}  // namespace belvedere::command
