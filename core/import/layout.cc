#include "core/import/layout.h"

#include <string>
#include <string_view>

#include "core/base/context.h"
#include "core/import/lines.h"

namespace belvedere::core::import {
namespace {

[[noreturn]] void RefuseLayout(const Texts& texts, const std::string& sign, Offset offset) {
  texts.Fail(Reason::kSyntax,
             sign +
                 ", as in two-dimensional output; print the list on one line, with Mathematica's "
                 "`InputForm` or SymPy's `print`",
             offset);
}

// Whether a line holds only numbers, and these are raised above the next line.
bool IsLineOfExponents(std::string_view line, std::string_view below) {
  constexpr std::size_t kNone = std::string_view::npos;
  const std::size_t column = line.find_first_not_of(' ');
  if (column == kNone || line.find_first_not_of(" 0123456789") != kNone ||
      below.find_first_of("^*") != kNone)
    return false;
  // Mathematica leaves the line above its label empty, unless the output reaches into it.
  if (StartLength(Trim(below), {"Out[9]="})) return true;
  // Elsewhere, the first number must stand above the gap after a base.
  return column > 0 && column <= below.size() &&
         (lang::ContinuesName(below[column - 1]) || below[column - 1] == ')') &&
         (column == below.size() || below[column] == ' ');
}

void RefuseLinesOfExponents(const Texts& texts, std::string_view text) {
  std::string_view rest = text;
  for (std::string_view line = TakeLine(rest); !rest.empty();) {
    Poll();
    const std::string_view below = TakeLine(rest);
    if (IsLineOfExponents(line, below)) {
      RefuseLayout(texts, "this line holds the exponents of the next",
                   static_cast<Offset>(Trim(line).data() - text.data()));
    }
    line = below;
  }
}

// Whether more spaces precede the piece in sight than any system prints after the base of a power.
// `is_padded` tells that brackets have a space inside on purpose, as in `[ a, b ]`.
bool FollowsGap(const Cursor& at, bool is_padded) {
  if (!at.SeesAny({"w", ")"}, -1) && !at.Sees("w [ 9 ]", -4)) return false;
  const std::size_t gap_begin = at.peek(-1).offset + at.peek(-1).text.size();
  const std::string_view gap = at.text().substr(gap_begin, at.peek().offset - gap_begin);
  if (at.AtLineEnd() || gap.find_first_not_of(' ') != std::string_view::npos) return false;
  const bool is_tight = at.Sees(",") || (at.peek().IsCloser() && !is_padded);
  return gap.size() > (is_tight ? 0 : 1);
}

// Whether the piece in sight is the bar of a fraction, or a part of a tall bracket.
bool IsDrawing(const Cursor& at) {
  if (at.SeesAny({"\u2500", "\u23A1", "\u23A2", "\u239B", "\u239C", "- - -"})) return true;
  // A minus has an operand after it, and a bar has an operator or a closing bracket.
  return at.Sees("-") && (at.peek(1).IsOneOf(",)]}") ||
                          (at.peek(1).IsOneOf("+-") && at.peek(1).spaced && at.peek(2).spaced));
}

}  // namespace

bool HasLinearSigns(Cursor output) {
  for (; !output.AtEnd() && !output.Sees("Out ["); output.Next()) {
    if (output.peek().IsOneOf("^*") || lang::Superscript(output.peek().text).second != 0)
      return true;
  }
  return false;
}

void RefuseTwoDimensions(Cursor output) {
  RefuseLinesOfExponents(output.texts(), output.text());
  bool is_linear = HasLinearSigns(output);
  bool is_padded = false;
  for (; !output.AtEnd(); output.Next()) {
    Poll();
    // One session may show results in both layouts.
    if (output.Sees("Out [")) is_linear = HasLinearSigns(output.Ahead(1));
    if (is_linear) continue;
    if (output.peek().IsOpener() && output.peek(1).spaced) is_padded = true;
    if (FollowsGap(output, is_padded)) {
      RefuseLayout(output.texts(), "remove the space after this, unless it marks a lost exponent",
                   output.peek(-1).offset);
    }
    if (IsDrawing(output))
      RefuseLayout(output.texts(), "this draws a fraction or a bracket", output.peek().offset);
  }
}

}  // namespace belvedere::core::import
