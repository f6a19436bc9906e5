// Cuts the output of another system into words, numbers and signs. Unlike the Scanner, it refuses
// nothing.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "core/base/ledger.h"
#include "core/lang/texts.h"

namespace belvedere::core::lang {

struct Piece {
  enum class Kind : std::uint8_t { kEnd, kNewline, kWord, kDigits, kSign };

  Kind kind = Kind::kEnd;
  bool spaced = false;  // Something that was left out precedes it.
  Offset offset = 0;
  std::string_view text = {};  // A sign is one character.
};

// Without comments and the lines of prompts. Lines that the system marked as wrapped are joined.
class Pieces {
 public:
  explicit Pieces(std::string_view text);

  // The end, for any index beyond it.
  const Piece& operator[](std::size_t i) const { return pieces_[std::min(i, pieces_.size() - 1)]; }

  // Whether the pieces from `at` on spell a pattern: texts between spaces, where 9 stands for any
  // digits and w for any word.
  bool Match(std::size_t at, std::string_view pattern) const;
  // The number of pieces in a pattern.
  static std::size_t Length(std::string_view pattern) {
    return 1 + std::ranges::count(pattern, ' ');
  }

 private:
  std::vector<Piece> pieces_;
  Lien lien_;
};

}  // namespace belvedere::core::lang
