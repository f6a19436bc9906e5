#include "core/lang/syntax/scanner.h"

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
    // As they are typeset. A word processor makes a dash of a minus.
    {"\u2212", kMinus},
    {"\u2013", kMinus},
    {"\u00B7", kStar},
    {"\u22C5", kStar},
    {"\u2219", kStar},
    {"\u2217", kStar},
    {"\u00D7", kStar},
    {"\u00F7", kSlash},
    {"\u2215", kSlash},
    {"\u2260", kNotEqual},
    {"\u2264", kLessEqual},
    {"\u2265", kGreaterEqual},
});

// Spaces beyond ASCII: no-break, thin and invisible ones, and a byte-order mark that was pasted
// along.
constexpr auto kBlanks = std::to_array<std::string_view>(
    {"\u00A0", "\u202F", "\u2002", "\u2003", "\u2009", "\u200A", "\u200B", "\u2062", "\uFEFF"});

// kSuperscripts[i] is the raised form of kRaised[i].
constexpr std::string_view kRaised = "0123456789-";
constexpr auto kSuperscripts =
    std::to_array<std::string_view>({"\u2070", "\u00B9", "\u00B2", "\u00B3", "\u2074", "\u2075",
                                     "\u2076", "\u2077", "\u2078", "\u2079", "\u207B"});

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
bool StartsName(char c) { return (ToLower(c) >= 'a' && ToLower(c) <= 'z') || c == '_'; }

TokenKind KindOfWord(std::string_view word) {
  for (const Spelling& keyword : kKeywords) {
    if (Spells(word, keyword.text)) return keyword.kind;
  }
  return kName;
}

}  // namespace

bool ContinuesName(char c) { return StartsName(c) || IsDigit(c); }

std::size_t BlankLength(std::string_view text) {
  if (text.empty() || static_cast<unsigned char>(text[0]) < 0x80)
    return text.starts_with(' ') || text.starts_with('\t') ? 1 : 0;
  const auto* blank =
      std::ranges::find_if(kBlanks, [&](std::string_view b) { return text.starts_with(b); });
  return blank == kBlanks.end() ? 0 : blank->size();
}

std::pair<char, std::size_t> Superscript(std::string_view text) {
  if (text.empty() || static_cast<unsigned char>(text[0]) < 0x80) return {};
  for (std::size_t i = 0; i < kSuperscripts.size(); ++i) {
    if (text.starts_with(kSuperscripts[i])) return {kRaised[i], kSuperscripts[i].size()};
  }
  return {};
}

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
  const std::size_t previous_end = cursor_;
  SkipBlanks();
  const std::size_t first = cursor_;
  const bool was_raised = std::exchange(raised_, false);
  token_.offset = offset();
  const char c = CharAt(cursor_);
  if (cursor_ == text_.size()) {
    token_.kind = kEnd;
  } else if (StartsName(c)) {
    while (ContinuesName(CharAt(cursor_))) ++cursor_;
    token_.kind = KindOfWord(text_.substr(first, cursor_ - first));
  } else if (IsDigit(c) || (c == '.' && IsDigit(CharAt(cursor_ + 1)))) {
    token_.kind = ScanNumber();
  } else if (Superscript(text_.substr(cursor_)).second != 0) {
    // `a⁻¹` gives the tokens of `a^-1`. The `^` has no length, so the next scan starts at the same
    // place, and reads the sign or the digits.
    raised_ = true;
    token_.kind =
        was_raised && first == previous_end && token_.kind != kNumber ? ScanSuperscript() : kCaret;
  } else {
    token_.kind = ScanSign();
  }
  if (was_raised && token_.kind == kCaret)
    texts_->Fail(Reason::kSyntax, "a power of a power in superscript needs brackets",
                 token_.offset);
  token_.text = text_.substr(first, cursor_ - first);
}

void Scanner::SkipBlanks() {
  while (const std::size_t length = BlankLength(text_.substr(cursor_))) cursor_ += length;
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

TokenKind Scanner::ScanSuperscript() {
  auto next = Superscript(text_.substr(cursor_));
  const bool minus = next.first == '-';
  do {
    cursor_ += next.second;
    next = Superscript(text_.substr(cursor_));
  } while (!minus && IsDigit(next.first));
  return minus ? kMinus : kNumber;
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

bool IsHexadecimalTail(std::string_view word) {
  return word.size() > 1 && ToLower(word[0]) == 'x' &&
         word.find_first_not_of("0123456789abcdefABCDEF", 1) == std::string_view::npos;
}

bool SpellHexadecimal(const Token& first, const Token& second) {
  return first.text == "0" && second.offset == first.offset + 1 && IsHexadecimalTail(second.text);
}

bool AtDecimalExponent(const Token& digits, Scanner scanner) {
  const auto ends_at = [](const Token& token, Offset offset) {
    return token.offset + token.text.size() == offset;
  };
  const auto is_integer = [](std::string_view text) {
    return !text.empty() && std::ranges::all_of(text, IsDigit);
  };
  const Token name = scanner.peek();
  if (digits.kind != kNumber || !IsDigit(digits.text.back()) || name.kind != kName ||
      !ends_at(digits, name.offset) || ToLower(name.text[0]) != 'e')
    return false;
  if (name.text.size() > 1) return is_integer(name.text.substr(1));
  scanner.Next();
  if ((!scanner.At(kPlus) && !scanner.At(kMinus)) || !ends_at(name, scanner.peek().offset))
    return false;
  const Token sign = scanner.Next();
  return ends_at(sign, scanner.peek().offset) && is_integer(scanner.peek().text);
}

std::string Describe(const Token& token) {
  if (token.kind == kEnd) return "the end of the text";
  if (token.kind == kNewline) return "the end of the line";
  if (token.text.empty()) return "a superscript";
  return (token.kind >= kAnd ? "the keyword " : "") + Quote(token.text);
}

bool EqualButForCase(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, ToLower, ToLower);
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
