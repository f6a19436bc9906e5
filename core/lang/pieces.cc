#include "core/lang/pieces.h"

#include <array>

#include "core/base/context.h"
#include "core/lang/scanner.h"

namespace belvedere::core::lang {
namespace {

// What starts a line that a person typed, or a remark of the system.
constexpr auto kAsides = std::to_array<std::string_view>(
    {"?", ">", ". ", "...", "gp >", "sage:", "In[", "In [", "Time:", "***"});

// Where a terminal shows Mathematica's output, this starts each line after the first.
constexpr std::string_view kWrapped = ">   ";

// The length of the first line, and of those that backslashes join to it.
std::size_t TypedLength(std::string_view text) {
  std::size_t end = text.find('\n');
  while (end != std::string_view::npos &&
         (text.substr(0, end).ends_with('\\') || text.substr(0, end).ends_with("\\\r")))
    end = text.find('\n', end + 1);
  return std::min(end, text.size());
}

bool IsAside(std::string_view line) {
  if (line.starts_with("time =") || line.starts_with("cpu time ="))
    return line.substr(0, line.find('\n')).find(" ms") != std::string_view::npos;
  // PARI/GP may put the time before its prompt.
  if (line.starts_with('(') &&
      line.substr(std::min<std::size_t>(6, line.size())).starts_with(") gp >"))
    return true;
  return std::ranges::any_of(kAsides,
                             [&](std::string_view start) { return line.starts_with(start); });
}

Piece PieceAt(std::string_view text, std::size_t at) {
  const auto run = [&](Piece::Kind kind, bool (*goes_on)(char)) {
    std::size_t end = at + 1;
    while (end < text.size() && goes_on(text[end])) ++end;
    return Piece{kind, false, static_cast<Offset>(at), text.substr(at, end - at)};
  };
  if (IsDigit(text[at])) return run(Piece::Kind::kDigits, IsDigit);
  if (ContinuesName(text[at])) return run(Piece::Kind::kWord, ContinuesName);
  const std::optional<CodePoint> point = DecodeUtf8(text.substr(at));
  return {text[at] == '\n' ? Piece::Kind::kNewline : Piece::Kind::kSign, false,
          static_cast<Offset>(at), text.substr(at, point ? point->bytes : 1)};
}

}  // namespace

Pieces::Pieces(std::string_view text) {
  bool spaced = false;
  bool after_aside = true;
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view rest = text.substr(at);
    const bool line_start = pieces_.empty() || pieces_.back().kind == Piece::Kind::kNewline;
    std::size_t skipped = rest[0] == '\r' ? 1 : BlankLength(rest);
    if (rest[0] == '#' || rest.starts_with("\\\\") ||
        (rest.starts_with("//") && (line_start || spaced))) {
      skipped = std::min(rest.find('\n'), rest.size());
    } else if (line_start && !after_aside && rest.starts_with(kWrapped)) {
      while (pieces_.back().kind == Piece::Kind::kNewline) pieces_.pop_back();
      skipped = kWrapped.size();
    } else if (line_start && IsAside(rest)) {
      skipped = TypedLength(rest);
      after_aside = true;
    }
    if (skipped != 0) {
      at += skipped;
      spaced = true;
    } else if (rest.starts_with("\\\n") || rest.starts_with("\\\r\n")) {
      at += std::min(rest.find_first_not_of(" \t", rest.find('\n') + 1), rest.size());
    } else {
      if (pieces_.size() % (1 << 14) == 0) {
        lien_.Set(2 * pieces_.size() * sizeof(Piece));
        Poll();
      }
      Piece& piece = pieces_.emplace_back(PieceAt(text, at));
      piece.spaced = std::exchange(spaced, piece.kind == Piece::Kind::kNewline);
      after_aside = after_aside && piece.kind == Piece::Kind::kNewline;
      at += piece.text.size();
    }
  }
  pieces_.push_back({Piece::Kind::kEnd, true, static_cast<Offset>(text.size())});
}

bool Pieces::Match(std::size_t at, std::string_view pattern) const {
  for (; !pattern.empty(); ++at) {
    const std::string_view wanted = pattern.substr(0, pattern.find(' '));
    pattern.remove_prefix(std::min(wanted.size() + 1, pattern.size()));
    const Piece& piece = (*this)[at];
    if (wanted == "9"   ? piece.kind != Piece::Kind::kDigits
        : wanted == "w" ? piece.kind != Piece::Kind::kWord
                        : piece.text != wanted)
      return false;
  }
  return true;
}

}  // namespace belvedere::core::lang
