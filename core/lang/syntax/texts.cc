#include "core/lang/syntax/texts.h"

#include <algorithm>
#include <array>
#include <bit>
#include <iterator>
#include <limits>
#include <utility>

#include "core/base/context.h"

namespace belvedere::core::lang {
namespace {

constexpr std::size_t kExcerptRadius = 60;  // Columns shown on each side of a place.
constexpr std::size_t kLongestQuote = 40;   // In columns.
constexpr std::string_view kEllipsis = "...";
constexpr std::string_view kReplacementCharacter = "\xEF\xBF\xBD";

// Removes one column, which is a code point or a stray byte, from the text. Gives what shows it in
// a message: always UTF-8, and never a control character.
std::string_view TakeColumn(std::string_view& text) {
  const std::optional<CodePoint> point = DecodeUtf8(text);
  const std::string_view column = text.substr(0, point ? point->bytes : 1);
  text.remove_prefix(column.size());
  if (!point) return kReplacementCharacter;
  if (point->value == '\t') return " ";
  const bool control = point->value < 0x20 || (point->value >= 0x7F && point->value < 0xA0);
  return control ? kReplacementCharacter : column;
}

}  // namespace

Offset Texts::Add(const Source& source) {
  CheckLimit(static_cast<double>(source.text.size()), &Limits::max_memory, "the size of the text");
  if (source.text.size() >= std::numeric_limits<Offset>::max() - end_) {
    throw Error(Reason::kInvalidArgument, "a text must be shorter than 4 GiB");
  }
  texts_.push_back({&source, end_});
  end_ += static_cast<Offset>(source.text.size()) + 1;  // The end of a text is a place too.
  return texts_.back().begin;
}

Position Texts::Locate(Offset offset) const {
  if (locate_) return locate_(offset);
  const Text& found = *std::prev(std::ranges::upper_bound(texts_, offset, {}, &Text::begin));
  const std::string_view text = found.source->text;
  const std::size_t place = offset - found.begin;
  const std::string_view before = text.substr(0, place);
  const std::size_t line_begin = before.rfind('\n') + 1;  // npos wraps to 0.

  Position position;
  position.source = found.source->name;
  position.line = 1 + std::ranges::count(before, '\n');
  position.column = 1;
  for (std::string_view rest = before.substr(line_begin); !rest.empty(); TakeColumn(rest)) {
    ++position.column;
  }

  std::string_view line = text.substr(line_begin, text.find('\n', place) - line_begin);
  if (line.ends_with('\r')) line.remove_suffix(1);
  // The columns of a long line that lie before the excerpt.
  const std::size_t skipped = position.column - std::min(position.column, kExcerptRadius + 1);
  for (std::size_t i = 0; i < skipped && !line.empty(); ++i) TakeColumn(line);
  if (skipped > 0) position.excerpt = kEllipsis;
  position.excerpt_column = position.excerpt.size() + position.column - skipped;
  for (std::size_t i = 0; i < 2 * kExcerptRadius && !line.empty(); ++i) {
    position.excerpt += TakeColumn(line);
  }
  if (!line.empty()) position.excerpt += kEllipsis;
  return position;
}

void Texts::Fail(Reason reason, const std::string& message, Offset offset) const {
  Error error(reason, message);
  error.set_position(Locate(offset));
  throw std::move(error);
}

std::optional<CodePoint> DecodeUtf8(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return CodePoint{lead, 1};
  const auto bytes = static_cast<std::size_t>(std::countl_one(lead));
  if (bytes < 2 || bytes > 4 || bytes > text.size()) return std::nullopt;
  char32_t value = lead & (0x7FU >> bytes);
  for (std::size_t i = 1; i < bytes; ++i) {
    const auto next = static_cast<unsigned char>(text[i]);
    if ((next & 0xC0U) != 0x80) return std::nullopt;
    value = value << 6U | (next & 0x3FU);
  }
  // For each length in bytes, the least value that needs it. A longer form than needed is invalid.
  constexpr std::array<char32_t, 5> kLeast = {0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = value >= 0xD800 && value < 0xE000;
  if (value < kLeast[bytes] || value > 0x10FFFF || surrogate) return std::nullopt;
  return CodePoint{value, bytes};
}

std::string Quote(std::string_view text) {
  std::string quoted = "`";
  for (std::size_t i = 0; i < kLongestQuote && !text.empty(); ++i) quoted += TakeColumn(text);
  if (!text.empty()) quoted += kEllipsis;
  return quoted + "`";
}

}  // namespace belvedere::core::lang
