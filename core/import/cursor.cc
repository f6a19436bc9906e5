#include "core/import/cursor.h"

#include <algorithm>

namespace belvedere::core::import {
namespace {

// Removes the first piece of a pattern, and tells whether the given piece matches it.
// After a mismatch, the rest of the pattern is of no use.
inline bool TakeMatch(std::string_view& pattern, const Piece& piece) {
  // Most patterns fail at their first character, and each piece of a text meets many.
  if (pattern[0] != '9' && pattern[0] != 'w' && !piece.text.starts_with(pattern[0])) return false;
  const std::string_view wanted = pattern.substr(0, pattern.find(' '));
  pattern.remove_prefix(std::min(wanted.size() + 1, pattern.size()));
  if (wanted == "9") return piece.kind == Piece::Kind::kDigits;
  if (wanted == "w") return piece.kind == Piece::Kind::kWord;
  return piece.text == wanted;
}

}  // namespace

bool Cursor::Sees(std::string_view pattern, std::ptrdiff_t ahead) const {
  return Ahead(ahead).Accept(pattern);
}

bool Cursor::SeesAny(Patterns patterns, std::ptrdiff_t ahead) const {
  return Ahead(ahead).AcceptAny(patterns);
}

Cursor Cursor::Ahead(std::ptrdiff_t count) const {
  Cursor moved = *this;
  moved.index_ += count;
  return moved;
}

void Cursor::SkipNewlines() {
  while (peek().kind == Piece::Kind::kNewline) Next();
}

bool Cursor::Accept(std::string_view pattern) {
  Cursor moved = *this;
  while (!pattern.empty()) {
    if (!TakeMatch(pattern, moved.Next())) return false;
  }
  *this = moved;
  return true;
}

bool Cursor::AcceptAny(Patterns patterns) {
  return std::ranges::any_of(patterns, [&](std::string_view pattern) { return Accept(pattern); });
}

bool Cursor::AcceptWrapped(std::string_view pattern) {
  Cursor moved = *this;
  while (!pattern.empty()) {
    moved.SkipNewlines();
    if (!TakeMatch(pattern, moved.Next())) return false;
  }
  *this = moved;
  return true;
}

bool Cursor::AcceptAnyWrapped(Patterns patterns) {
  return std::ranges::any_of(patterns,
                             [&](std::string_view pattern) { return AcceptWrapped(pattern); });
}

void Cursor::Expect(std::string_view piece) {
  if (!Accept(piece)) FailExpecting(Quote(piece));
}

void Cursor::Fail(const std::string& message) const {
  texts_->Fail(Reason::kSyntax, message, peek().offset);
}

void Cursor::FailExpecting(const std::string& what) const {
  const std::string found = AtEnd()       ? "the end of the text"
                            : AtLineEnd() ? "the end of the line"
                                          : Quote(peek().text);
  Fail("expected " + what + ", found " + found);
}

std::string_view Cursor::RestOfLine() const {
  const std::string_view rest = text().substr(peek().offset);
  return Trim(rest.substr(0, rest.find_first_of("\r\n")));
}

}  // namespace belvedere::core::import
