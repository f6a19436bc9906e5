#include "core/lang/scanner.h"

#include <algorithm>
#include <array>
#include <cstdio>

namespace belvedere::core::lang {
namespace {

using enum TokenKind;

struct Spelling {
  std::string_view text;
  TokenKind kind;
};

// A sign stands before those that are prefixes of it.
constexpr auto kSigns = std::to_array<Spelling>({
    {"**", kCaret},
    {"*", kStar},
    {"+", kPlus},
    {"-", kMinus},
    {"^", kCaret},
    {"//", kSlashSlash},
    {"/", kSlash},
    {"%", kPercent},
    {"(", kLeftParenthesis},
    {")", kRightParenthesis},
    {"[", kLeftBracket},
    {"]", kRightBracket},
    {"{", kLeftBrace},
    {"}", kRightBrace},
    {"==", kEqual},
    {"=", kAssign},
    {"!=", kNotEqual},
    {"<=", kLessEqual},
    {"<", kLess},
    {">=", kGreaterEqual},
    {">", kGreater},
    {",", kComma},
    {":", kColon},
    {";", kSemicolon},
    {"\n", kNewline},
    {"\r\n", kNewline},
});

constexpr auto kKeywords = std::to_array<Spelling>({
    {"and", kAnd},
    {"break", kBreak},
    {"continue", kContinue},
    {"else", kElse},
    {"false", kFalse},
    {"field", kField},
    {"fn", kFn},
    {"for", kFor},
    {"if", kIf},
    {"in", kIn},
    {"input", kInput},
    {"not", kNot},
    {"or", kOr},
    {"return", kReturn},
    {"root", kRoot},
    {"true", kTrue},
    {"var", kVar},
    {"while", kWhile},
});

char ToLower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
bool IsDigit(char c) { return c >= '0' && c <= '9'; }
bool StartsName(char c) { return (ToLower(c) >= 'a' && ToLower(c) <= 'z') || c == '_'; }
bool ContinuesName(char c) { return StartsName(c) || IsDigit(c); }

TokenKind KindOfWord(std::string_view word) {
  for (const Spelling& keyword : kKeywords) {
    if (Spells(word, keyword.text)) return keyword.kind;
  }
  return kName;
}

}  // namespace

Scanner::Scanner(Texts& texts, const Source& source)
    : texts_(&texts), text_(source.text), begin_(texts.Add(source)) {
  Scan();
}

Token Scanner::Next() {
  const Token token = token_;
  Scan();
  return token;
}

bool Scanner::Accept(TokenKind kind) {
  if (!At(kind)) return false;
  Scan();
  return true;
}

Token Scanner::Expect(TokenKind kind, std::string_view what) {
  if (!At(kind)) FailExpecting(what);
  return Next();
}

void Scanner::SkipNewlines() {
  while (At(kNewline)) Scan();
}

void Scanner::FailExpecting(std::string_view what) const {
  texts_->Fail(Reason::kSyntax, "expected " + std::string(what) + ", found " + Describe(token_),
               token_.offset);
}

void Scanner::Scan() {
  SkipBlanks();
  const std::size_t first = cursor_;
  token_.offset = offset();
  const char c = CharAt(cursor_);
  if (cursor_ == text_.size()) {
    token_.kind = kEnd;
  } else if (StartsName(c)) {
    while (ContinuesName(CharAt(cursor_))) ++cursor_;
    token_.kind = KindOfWord(text_.substr(first, cursor_ - first));
  } else if (IsDigit(c) || (c == '.' && IsDigit(CharAt(cursor_ + 1)))) {
    token_.kind = ScanNumber();
  } else {
    token_.kind = ScanSign();
  }
  token_.text = text_.substr(first, cursor_ - first);
}

void Scanner::SkipBlanks() {
  while (CharAt(cursor_) == ' ' || CharAt(cursor_) == '\t') ++cursor_;
  if (CharAt(cursor_) != '#') return;
  while (cursor_ < text_.size() && text_[cursor_] != '\n' && text_[cursor_] != '\r') {
    cursor_ += Decode().bytes;
  }
}

TokenKind Scanner::ScanNumber() {
  while (IsDigit(CharAt(cursor_))) ++cursor_;
  if (CharAt(cursor_) == '.' && IsDigit(CharAt(cursor_ + 1))) {
    ++cursor_;
    while (IsDigit(CharAt(cursor_))) ++cursor_;
  }
  return kNumber;
}

TokenKind Scanner::ScanSign() {
  const std::string_view rest = text_.substr(cursor_);
  for (const Spelling& sign : kSigns) {
    if (rest[0] == sign.text[0] && rest.starts_with(sign.text)) {
      cursor_ += sign.text.size();
      return sign.kind;
    }
  }
  const char32_t value = Decode().value;
  std::array<char, 16> code{};
  std::snprintf(code.data(), code.size(), "U+%04X", static_cast<unsigned>(value));
  const bool visible = value > ' ' && value < 0x7F;
  texts_->Fail(Reason::kSyntax,
               "unexpected character " + (visible ? Quote(rest.substr(0, 1)) : code.data()),
               offset());
}

CodePoint Scanner::Decode() const {
  const std::optional<CodePoint> point = DecodeUtf8(text_.substr(cursor_));
  if (!point) texts_->Fail(Reason::kSyntax, "the text is not valid UTF-8", offset());
  return *point;
}

std::string Describe(const Token& token) {
  if (token.kind == kEnd) return "the end of the text";
  if (token.kind == kNewline) return "the end of the line";
  return (token.kind >= kAnd ? "the keyword " : "") + Quote(token.text);
}

bool Spells(std::string_view text, std::string_view word) {
  return std::ranges::equal(text, word, {}, ToLower);
}

void CheckName(std::string_view text) {
  if (text.empty() || !StartsName(text[0]) || !std::ranges::all_of(text, ContinuesName)) {
    throw Error(Reason::kInvalidArgument,
                Quote(text) + " is not a name: use letters, digits and `_`, with no digit first");
  }
  if (KindOfWord(text) != kName) {
    throw Error(Reason::kInvalidArgument, Quote(text) + " is a keyword, and cannot be a name");
  }
}

}  // namespace belvedere::core::lang
