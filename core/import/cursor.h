// A place in a sequence of pieces, and the patterns by which readers tell what stands there.
//
// A pattern spells pieces with one space between each two. In it, `9` stands for any digits and `w`
// for any word. So the pattern "w [ 9 ] =" matches the text `_[12]=`.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>

#include "core/import/pieces.h"

namespace belvedere::core::import {

using Patterns = std::initializer_list<std::string_view>;

// Copy it to look ahead.
class Cursor {
 public:
  Cursor(const Texts& texts, const Pieces& pieces) : texts_(&texts), pieces_(&pieces) {}

  // The piece in sight, or one so many places after it. A negative distance looks back.
  const Piece& peek(std::ptrdiff_t ahead = 0) const { return (*pieces_)[index_ + ahead]; }
  bool AtEnd() const { return peek().kind == Piece::Kind::kEnd; }
  bool AtLineEnd() const { return AtEnd() || peek().kind == Piece::Kind::kNewline; }
  bool Sees(std::string_view pattern, std::ptrdiff_t ahead = 0) const;
  bool SeesAny(Patterns patterns, std::ptrdiff_t ahead = 0) const;
  // A cursor so many pieces further on.
  Cursor Ahead(std::ptrdiff_t count) const;

  // Passes the piece in sight, and gives it.
  const Piece& Next() { return (*pieces_)[index_++]; }
  // Passes the piece in sight. If that is an opening bracket, passes all that it encloses too.
  void SkipGroup() { index_ += 1 + peek().to_closer; }
  void SkipNewlines();
  // Each passes the pieces of a pattern, if they are in sight.
  bool Accept(std::string_view pattern);
  bool AcceptAny(Patterns patterns);
  // Likewise for prose, which a system may have wrapped before any piece.
  bool AcceptWrapped(std::string_view pattern);
  bool AcceptAnyWrapped(Patterns patterns);
  // Passes one sign or word, or refuses the text.
  void Expect(std::string_view piece);

  // Each throws Reason::kSyntax, at the piece in sight.
  [[noreturn]] void Fail(const std::string& message) const;
  [[noreturn]] void FailExpecting(const std::string& what) const;

  // The text from the piece in sight to the end of its line.
  std::string_view RestOfLine() const;
  std::string_view text() const { return pieces_->text(); }
  const Texts& texts() const { return *texts_; }

 private:
  const Texts* texts_;
  const Pieces* pieces_;
  std::size_t index_ = 0;
};

}  // namespace belvedere::core::import
