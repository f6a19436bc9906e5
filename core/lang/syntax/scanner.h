// Cuts UTF-8 text into tokens, on demand.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "core/lang/syntax/texts.h"

namespace belvedere::core::lang {

enum class TokenKind : std::uint8_t {
  kEnd,
  kNewline,
  kName,
  kNumber,
  // Signs.
  kPlus,
  kMinus,
  kStar,
  kSlash,
  kSlashSlash,
  kPercent,
  kCaret,
  kEqual,
  kNotEqual,
  kLess,
  kLessEqual,
  kGreater,
  kGreaterEqual,
  kAssign,
  kComma,
  kColon,
  kSemicolon,
  kLeftParenthesis,
  kRightParenthesis,
  kLeftBracket,
  kRightBracket,
  kLeftBrace,
  kRightBrace,
  // Keywords, which are all the kinds from here on.
  kAnd,
  kBreak,
  kContinue,
  kElse,
  kFalse,
  kField,
  kFn,
  kFor,
  kIf,
  kIn,
  kInput,
  kNot,
  kOr,
  kReturn,
  kRoot,
  kTrue,
  kVar,
  kWhile,
};

struct Token {
  TokenKind kind = TokenKind::kEnd;
  Offset offset = 0;
  std::string_view text;
};

// A cursor with one token in sight. Copy it to look further ahead.
class Scanner {
 public:
  // Adds the source to the texts.
  Scanner(Texts& texts, const Source& source);

  const Token& peek() const { return token_; }
  bool At(TokenKind kind) const { return token_.kind == kind; }
  // The text from the token in sight on.
  std::string_view rest() const { return text_.substr(token_.offset - begin_); }

  Token Next();
  // Passes the token in sight if it is of this kind.
  bool Accept(TokenKind kind);
  // Likewise, but any other token is an error. `what` describes the kind, as in "a name".
  Token Expect(TokenKind kind, std::string_view what);
  void SkipNewlines();

  [[noreturn]] void FailExpecting(std::string_view what) const;
  const Texts& texts() const { return *texts_; }

 private:
  void Scan();
  void SkipBlanks();  // And a comment, up to its line end.
  // Each moves the cursor over one token, and gives its kind.
  TokenKind ScanNumber();
  TokenKind ScanSign();
  TokenKind ScanSuperscript();
  CodePoint Decode() const;  // The one at the cursor.
  char CharAt(std::size_t index) const { return index < text_.size() ? text_[index] : '\0'; }
  Offset offset() const { return begin_ + static_cast<Offset>(cursor_); }

  const Texts* texts_;
  std::string_view text_;
  Offset begin_;            // Of the first byte of the text, among the texts.
  std::size_t cursor_ = 0;  // The index in the text of the byte after the token in sight.
  Token token_;             // The token in sight.
  bool raised_ = false;     // The token is part of an exponent in superscript.
};

inline bool IsDigit(char c) { return c >= '0' && c <= '9'; }
bool ContinuesName(char c);
// The bytes of the space of any kind that the text starts with, or 0.
std::size_t BlankLength(std::string_view text);
// If the text starts with a digit or a minus sign in superscript: that character in ASCII, and the
// bytes that it takes in the text. Otherwise 0 and 0.
std::pair<char, std::size_t> Superscript(std::string_view text);

// Whether a word is `x` or `X`, and then hexadecimal digits.
bool IsHexadecimalTail(std::string_view word);
// Whether two tokens together spell an integer such as `0x1F`. The scanner leaves them apart, since
// they are also the product of 0 and the name `x1F`.
bool SpellHexadecimal(const Token& first, const Token& second);
// Whether the scanner is at the exponent of a number such as `2.5e-7` or `1e9`, whose digits are
// the given token. That is also a product with the name `e` or `e9`.
bool AtDecimalExponent(const Token& digits, Scanner scanner);

// For a message, such as "`+`" or "the end of the line".
std::string Describe(const Token& token);

bool EqualButForCase(std::string_view a, std::string_view b);
// Whether the text spells a word, given in lower case, in any letter case.
bool Spells(std::string_view text, std::string_view word);

// Throws Reason::kInvalidArgument unless the text would be read back as one name.
void CheckName(std::string_view text);

}  // namespace belvedere::core::lang
