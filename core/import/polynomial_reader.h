// Finds where one polynomial or equation ends, and rewrites it as an expression of the language:
//
//   2 x[1]^3 ==         becomes    2 x1^3 - (6 a
//     6 a + 1                        + 1)
//
// Numbers and signs are copied, and the language's parser judges them later. Each piece is first
// offered to the systems, which read forms such as `Mod(3, 7)` through the public functions here.
#pragma once

#include <string_view>

#include "core/import/list_reader.h"

namespace belvedere::core::import {

class PolynomialReader {
 public:
  // `closer` is the bracket that closes the list or call around the polynomial, or is empty.
  PolynomialReader(ListReader& lists, std::string_view closer)
      : lists_(lists), cursor_(lists.cursor()), closer_(closer) {}

  // Stops before the comma, closer or end of line that follows the polynomial.
  Rewritten Read() &&;

  // Passes the `f(` of a call, and rewrites its first argument, in brackets.
  void ReadFirstArgument();
  // Passes a comma, and rewrites the next argument of a call, in brackets.
  void ReadNextArgument();
  // Adds text to the expression, on behalf of the piece in sight.
  void Emit(std::string_view text) { out_.Append(text, cursor_.peek()); }

  Cursor& cursor() { return cursor_; }
  ListReader& lists() { return lists_; }
  Rewritten& out() { return out_; }

 private:
  void ReadArgument();
  void ReadSide(std::string_view closer);
  bool LineGoesOn(const Piece& first) const;
  void PassNewline(std::string_view closer);
  bool SeesHexadecimal();
  void CopyVariable();
  void CopyNumberOrSign();
  void CheckDecimalPoint();

  ListReader& lists_;
  Cursor& cursor_;
  std::string_view closer_;
  Rewritten out_;
};

// Refuses a list of which a part is missing. `remedy` says how to print it whole.
[[noreturn]] void RefuseTruncated(const Cursor& cursor, std::string_view remedy);

}  // namespace belvedere::core::import
