#include "core/import/variable.h"

#include <algorithm>
#include <array>
#include <string_view>

namespace belvedere::core::import {
namespace {

// With a number in brackets, each would pass for a variable with an index.
constexpr auto kFunctions = std::to_array<std::string_view>(
    {"sqrt", "cbrt", "exp", "log", "ln", "sin", "cos", "tan", "zeta", "abs"});

// If indices such as `(1)` or `[0, -1]` are in sight, passes them and appends them to the name.
bool ReadIndices(Cursor& cursor, std::string& name) {
  if (cursor.peek().spaced || !cursor.peek().IsOneOf("([")) return false;
  Cursor moved = cursor;
  const std::string_view closer = moved.Next().text == "(" ? ")" : "]";
  std::string indices;
  do {
    if (!indices.empty() || IsDigit(name.back())) indices += '_';
    if (moved.Accept("-")) indices += 'm';
    if (!moved.Sees("9")) return false;
    indices += moved.Next().text;
  } while (moved.Accept(","));
  if (!moved.Accept(closer)) return false;
  name += indices;
  cursor = moved;
  return true;
}

// The word in sight has a bracket directly after it, which may or may not hold indices.
void RefuseCall(const Cursor& at, bool has_indices) {
  const std::string_view word = at.peek().text;
  if (word == "O") {
    at.Fail(
        "`O(...)` marks a truncated series or a p-adic number, which is not exact; give "
        "polynomials over QQ or GF(p)");
  }
  if (at.SeesAny({"GF", "FF", "Integers", "Zmod", "Qp", "Zp"}) || word.ends_with("Field") ||
      word.ends_with("Ring")) {
    at.Fail(Quote(word) +
            " names a ring, and is no variable; leave this out, and give the field with --field");
  }
  // `a(a + 1)` and `x1(a + 1)` are products.
  const bool may_be_factor = word.size() == 1 || IsDigit(word.back());
  const auto is_spelt = [&](std::string_view function) { return lang::Spells(word, function); };
  if (std::ranges::any_of(kFunctions, is_spelt) || (!has_indices && !may_be_factor)) {
    at.Fail(Quote(word) +
            " reads as a function. A radical needs a variable and a polynomial of its own, as in "
            "`s^2 - 2`, and a product needs `*`");
  }
}

// Whether the word in sight is the exponent of a number such as `1.5e-20` or `1e5`.
bool IsExponentOfNumber(const Cursor& at) {
  const std::string_view word = at.peek().text;
  if (!lang::Spells(word.substr(0, 1), "e")) return false;
  const bool has_digits = word.size() > 1 ? std::ranges::all_of(word.substr(1), IsDigit)
                                          : !at.peek(1).spaced && at.SeesAny({"- 9", "+ 9"}, 1);
  // Singular prints `2e-3` for 2*e - 3, but it never prints a coefficient 1.
  return has_digits && (at.Sees(". 9", -2) || (at.Sees("1", -1) && !at.peek().spaced));
}

}  // namespace

bool SeesVariable(const Cursor& cursor) { return cursor.SeesAny({"w", "$ . 9"}); }

Variable ReadVariable(Cursor& cursor) {
  if (!SeesVariable(cursor)) cursor.FailExpecting("a variable");
  const Cursor start = cursor;
  const std::string_view word = cursor.Next().text;
  std::string name(word == "$" ? "x" : word);
  if (!cursor.peek().spaced && cursor.Accept(". 9")) name += cursor.peek(-1).text;
  bool has_indices = false;
  while (ReadIndices(cursor, name)) has_indices = true;

  if (!start.peek(1).spaced && start.peek(1).IsOneOf("([")) RefuseCall(start, has_indices);
  if (IsExponentOfNumber(start)) RefuseFloatingPoint(start);
  // Only a backslash at the end of a line can put two such pieces side by side.
  if (!start.peek(1).spaced && start.SeesAny({"w w", "w 9"}))
    start.Fail("this name is wrapped; join its two lines");

  const std::size_t begin = start.peek().offset;
  const std::size_t end = cursor.peek(-1).offset + cursor.peek(-1).text.size();
  return {name, std::string(cursor.text().substr(begin, end - begin))};
}

void RefuseFloatingPoint(const Cursor& cursor) {
  cursor.Fail(
      "this is a floating-point number, which may have been rounded; give it as a fraction");
}

}  // namespace belvedere::core::import
