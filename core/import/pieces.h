// Cuts the text of another system into words, numbers and signs. Unlike the language's Scanner, it
// refuses nothing. For example, `_[1]=2b3-1` is cut into
//
//   _  [  1  ]  =  2  b3  -  1
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "core/base/ledger.h"
#include "core/lang/syntax/scanner.h"
#include "core/lang/syntax/texts.h"

namespace belvedere::core::import {

using lang::IsDigit;
using lang::Offset;
using lang::Quote;
using lang::Texts;

struct Piece {
  enum class Kind : std::uint8_t { kEnd, kNewline, kWord, kDigits, kSign };

  bool IsOpener() const { return IsOneOf("([{"); }
  bool IsCloser() const { return IsOneOf(")]}"); }
  // Whether the piece is one of these ASCII characters.
  bool IsOneOf(std::string_view characters) const {
    return text.size() == 1 && characters.find(text[0]) != std::string_view::npos;
  }

  Kind kind = Kind::kEnd;
  bool spaced = false;  // A blank or the start of a line precedes it.
  Offset offset = 0;
  // For an opening bracket, the number of pieces from it to its closing bracket, or 0 if it has
  // none.
  std::uint32_t to_closer = 0;
  std::string_view text = {};  // A sign is one character.
};

// A sequence of pieces, which is built from parts of one text.
class Pieces {
 public:
  explicit Pieces(std::string_view text);

  // Cuts a part of a line of the text. `spaced` tells whether a blank precedes that part.
  void Add(std::string_view part, bool spaced);
  void AddNewline(Offset offset);
  // Removes the newlines at the end, so that the next part goes on with the last line.
  void DropNewlines();

  // A piece of kind kEnd, for any index that is out of range.
  const Piece& operator[](std::size_t i) const { return i < pieces_.size() ? pieces_[i] : end_; }
  std::size_t size() const { return pieces_.size(); }
  bool has_open_bracket() const { return !open_brackets_.empty(); }
  std::string_view text() const { return text_; }

 private:
  void Push(const Piece& piece);

  std::string_view text_;
  std::vector<Piece> pieces_;
  std::vector<std::uint32_t> open_brackets_;  // Their indices.
  Piece end_;
  MemoryCharge memory_;
};

// The text without blanks of any kind at its start, and without spaces and tabs at its end.
std::string_view Trim(std::string_view text);

}  // namespace belvedere::core::import
