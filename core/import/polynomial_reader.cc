#include "core/import/polynomial_reader.h"

#include <algorithm>
#include <string>
#include <utility>

#include "core/base/context.h"

namespace belvedere::core::import {
namespace {

// The number of blanks at the start of the line of a piece.
std::size_t IndentOf(const Piece& piece, std::string_view text) {
  const std::size_t line = text.find_last_of("\r\n", piece.offset) + 1;  // npos wraps to 0.
  return text.find_first_not_of(" \t", line) - line;
}

}  // namespace

Rewritten PolynomialReader::Read() && {
  ReadSide(closer_);
  if (cursor_.Sees("=")) {
    Emit(" - (");
    cursor_.AcceptAny({"= =", "="});
    ReadSide(closer_);
    Emit(")");
  }
  // This gives the end of the expression a place in the text.
  Emit("");
  if (!closer_.empty()) {
    if (!cursor_.SeesAny({",", closer_})) cursor_.FailExpecting(Quote(closer_));
  } else if (!cursor_.AtLineEnd() && !cursor_.peek().IsOneOf(",;")) {
    cursor_.FailExpecting("the end of the polynomial");
  }
  return std::move(out_);
}

void PolynomialReader::ReadFirstArgument() {
  lists_.pasted().clues.NoteCall();
  Emit("(");
  cursor_.Accept("w (");
  ReadArgument();
}

void PolynomialReader::ReadNextArgument() {
  Emit("(");
  cursor_.Expect(",");
  ReadArgument();
}

void PolynomialReader::ReadArgument() {
  const ListReader::Nesting nesting(lists_);
  ReadSide(")");
  Emit(")");
}

// Reads one side of an equation, or all of a polynomial.
void PolynomialReader::ReadSide(std::string_view closer) {
  const Piece& first = cursor_.peek();
  const auto is_read_by = [&](const auto& system) { return system->ReadInPolynomial(*this); };
  int open_brackets = 0;
  while (!cursor_.AtEnd()) {
    Poll();
    if (cursor_.AtLineEnd()) {
      if (closer.empty() && open_brackets == 0 && !LineGoesOn(first)) return;
      PassNewline(closer);
    } else if (open_brackets == 0 && cursor_.peek().IsOneOf(",;=)]}")) {
      return;
    } else if (std::ranges::any_of(lists_.systems(), is_read_by)) {
      continue;
    } else if (SeesHexadecimal()) {
      Emit(" 0" + std::string(cursor_.peek(1).text) + ' ');
      cursor_.Accept("9 w");
    } else if (SeesVariable(cursor_)) {
      CopyVariable();
    } else {
      open_brackets += static_cast<int>(cursor_.Sees("(")) - static_cast<int>(cursor_.Sees(")"));
      CopyNumberOrSign();
    }
  }
}

// Decides, at the end of a line outside brackets, whether the polynomial that began with the piece
// `first` goes on in the next line.
bool PolynomialReader::LineGoesOn(const Piece& first) const {
  const Piece& last = cursor_.peek(-1);
  const bool ends_with_operator = last.kind == Piece::Kind::kSign && !last.IsOneOf(")]") &&
                                  lang::Superscript(last.text).second == 0;
  if (ends_with_operator || last.kind == Piece::Kind::kNewline) return true;
  if (!cursor_.SeesAny({"-", "\u2212"}, 1)) return cursor_.peek(1).IsOneOf("+*");

  // A minus may start either. A wrapped line is indented, and has a space after its sign. A new
  // polynomial has neither, and has a label if the others do.
  const bool is_indented =
      IndentOf(cursor_.peek(1), cursor_.text()) > IndentOf(first, cursor_.text());
  const bool is_spaced = cursor_.peek(2).spaced;
  if (is_indented && is_spaced) return true;
  if (!is_indented && !is_spaced && !lists_.pasted().clues.has_labels()) return false;
  cursor_.Ahead(1).Fail(
      "this line could go on with the polynomial above, or begin another; join the two, or "
      "separate polynomials by commas and put them in `[ ]`");
}

// Mathematica, whose lists are in braces, writes a product without a sign and may wrap it between
// its factors. Elsewhere, two operands around a line's end are the halves of a number or a name.
void PolynomialReader::PassNewline(std::string_view closer) {
  const bool is_in_braces = closer == "}";
  if (!is_in_braces && cursor_.SeesAny({"9", "w"}, -1) && cursor_.SeesAny({"9", "w"}, 1)) {
    cursor_.Ahead(1).Fail(
        "expected an operator or a comma; if a terminal wrapped the line above, join the two");
  }
  Emit(is_in_braces ? " " : "\n");
  cursor_.Next();
}

// As in the language, `0x1F` is 0 times a variable if the text has one of that name. The short form
// has no such integers, and `0x2` is a term there.
bool PolynomialReader::SeesHexadecimal() {
  const Piece& word = cursor_.peek(1);
  const bool is_indexed = !cursor_.peek(2).spaced && cursor_.peek(2).IsOneOf("([.");
  return cursor_.peek().text == "0" && !word.spaced && lang::IsHexadecimalTail(word.text) &&
         !cursor_.Sees(".", -1) && !is_indexed && !lists_.short_form() &&
         !lists_.HasHexadecimalName(word.text);
}

void PolynomialReader::CopyVariable() {
  const Cursor start = cursor_;
  const Variable variable = ReadVariable(cursor_);
  lists_.pasted().clues.NoteVariable(variable);
  if (lists_.short_form() && variable.name == variable.spelling) {
    for (const char letter : variable.name) {
      if (!IsDigit(letter)) lists_.Declare({{letter}, {letter}}, start);
    }
    out_.Append(ExpandShortMonomial(variable.name) + ' ', start.peek());
  } else {
    lists_.Declare(variable, start);
    out_.Append(' ' + variable.name + ' ', start.peek());
  }
}

void PolynomialReader::CopyNumberOrSign() {
  if (cursor_.SeesAny({". .", "\u2026"})) RefuseTruncated(cursor_, "paste all of it");
  if (cursor_.Sees(".")) CheckDecimalPoint();
  if (!cursor_.Sees("9")) lists_.pasted().clues.NoteSign(cursor_);
  Emit(cursor_.peek().text);
  cursor_.Next();
}

// A person may write 0.5 for 1/2, but a system prints a point only in a number that it rounds.
void PolynomialReader::CheckDecimalPoint() {
  const bool has_whole_part = cursor_.Sees("9", -1) && !cursor_.peek().spaced;
  const bool has_decimals = cursor_.Sees("9", 1) && !cursor_.peek(1).spaced;
  if (has_whole_part && (lists_.is_printed() || !has_decimals))
    RefuseFloatingPoint(cursor_.Ahead(-1));
  if (has_decimals)
    lists_.Note("decimal", "numbers with a decimal point are read as exact fractions");
}

void RefuseTruncated(const Cursor& cursor, std::string_view remedy) {
  cursor.Fail("the output is truncated here; " + std::string(remedy));
}

}  // namespace belvedere::core::import
