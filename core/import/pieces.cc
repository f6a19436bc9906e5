#include "core/import/pieces.h"

#include <optional>

#include "core/base/context.h"

namespace belvedere::core::import {
namespace {

// How many pieces are cut between two looks at the limits.
constexpr std::size_t kPiecesPerPoll = 1 << 12;

// The piece that a text starts with, without its place.
Piece FirstPiece(std::string_view text) {
  const auto run = [&](Piece::Kind kind, bool (*goes_on)(char)) {
    std::size_t end = 1;
    while (end < text.size() && goes_on(text[end])) ++end;
    return Piece{.kind = kind, .text = text.substr(0, end)};
  };
  if (IsDigit(text[0])) return run(Piece::Kind::kDigits, IsDigit);
  if (lang::ContinuesName(text[0])) return run(Piece::Kind::kWord, lang::ContinuesName);
  const std::optional<lang::CodePoint> point = lang::DecodeUtf8(text);
  return {.kind = Piece::Kind::kSign, .text = text.substr(0, point ? point->bytes : 1)};
}

}  // namespace

Pieces::Pieces(std::string_view text)
    : text_(text), end_{.spaced = true, .offset = static_cast<Offset>(text.size())} {}

void Pieces::Add(std::string_view part, bool spaced) {
  while (!part.empty()) {
    const std::size_t blank = lang::BlankLength(part);
    if (blank != 0) {
      part.remove_prefix(blank);
    } else {
      Piece piece = FirstPiece(part);
      piece.spaced = spaced;
      piece.offset = static_cast<Offset>(part.data() - text_.data());
      Push(piece);
      part.remove_prefix(piece.text.size());
    }
    spaced = blank != 0;
  }
}

void Pieces::AddNewline(Offset offset) {
  Push({.kind = Piece::Kind::kNewline, .offset = offset, .text = "\n"});
}

void Pieces::DropNewlines() {
  while (!pieces_.empty() && pieces_.back().kind == Piece::Kind::kNewline) pieces_.pop_back();
}

void Pieces::Push(const Piece& piece) {
  const auto index = static_cast<std::uint32_t>(pieces_.size());
  if (index % kPiecesPerPoll == 0) {
    memory_.Set(2 * (index * sizeof(Piece) + open_brackets_.size() * sizeof(index)));
    Poll();
  }
  if (piece.IsOpener()) open_brackets_.push_back(index);
  if (piece.IsCloser() && has_open_bracket()) {
    pieces_[open_brackets_.back()].to_closer = index - open_brackets_.back();
    open_brackets_.pop_back();
  }
  pieces_.push_back(piece);
}

std::string_view Trim(std::string_view text) {
  while (const std::size_t blank = lang::BlankLength(text)) text.remove_prefix(blank);
  while (text.ends_with(' ') || text.ends_with('\t')) text.remove_suffix(1);
  return text;
}

}  // namespace belvedere::core::import
