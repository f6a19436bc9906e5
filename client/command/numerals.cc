#include "client/command/numerals.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <set>
#include <string_view>

#include "proto/text.h"

namespace belvedere::command {
namespace {

bool IsDigits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, absl::ascii_isdigit);
}

// Digits, and perhaps one other character and more text.
struct Numeral {
  // A spreadsheet keeps a long number whole as '123 or ="123".
  explicit Numeral(std::string_view cell) {
    if (cell.starts_with('\'') || cell.starts_with('=')) cell.remove_prefix(1);
    negative = cell.starts_with('-');
    if (negative || cell.starts_with('+')) cell.remove_prefix(1);
    whole = cell.substr(0, cell.find_first_not_of("0123456789"));
    if (whole.size() == cell.size()) return;
    mark = cell[whole.size()];
    rest = cell.substr(whole.size() + 1);
  }

  bool IsDecimal() const { return (mark == '.' || mark == ',') && IsDigits(rest); }
  bool IsValid() const {
    return IsDecimal() || (!whole.empty() && (mark == 0 || (mark == '/' && IsDigits(rest))));
  }
  bool MayGroupThousands() const {
    return IsDecimal() && rest.size() == 3 && !whole.empty() && whole.size() <= 3 &&
           whole[0] != '0';
  }

  std::string Plain() const {
    std::string text = negative ? "-" : "";
    text += whole.empty() ? "0" : whole;
    if (mark != 0) text.append(1, mark == ',' ? '.' : mark).append(rest);
    return text;
  }

  bool negative = false;
  std::string_view whole;
  char mark = 0;
  std::string_view rest;
};

std::string WhyInvalid(const std::string& cell) {
  const std::size_t exponent = cell.find_first_of("eE");
  if (exponent != std::string::npos &&
      Numeral(std::string_view(cell).substr(0, exponent)).IsValid() &&
      Numeral(std::string_view(cell).substr(exponent + 1)).IsValid()) {
    return " may have been rounded by a spreadsheet; write all its digits, in a column formatted "
           "as text";
  }
  if (cell.find_first_not_of("0123456789+-., '") == std::string::npos &&
      !Numeral(cell).whole.empty() && cell.find('-', 1) == std::string::npos) {
    return " is not a number; leave out any separators of thousands";
  }
  return " is not an integer, a decimal or a fraction";
}

// A spreadsheet keeps 15 digits, and writes zeros after them. If every long integer is like that,
// and chance is no explanation, this gives the first.
std::optional<std::size_t> FindTruncated(const std::vector<std::string>& cells) {
  constexpr std::size_t kKept = 15;
  constexpr std::size_t kTellingZeros = 4;
  std::optional<std::size_t> first;
  std::size_t zeros = 0;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const Numeral numeral(cells[i]);
    if (numeral.mark != 0 || numeral.whole.size() <= kKept) continue;
    const std::size_t significant = numeral.whole.find_last_not_of('0') + 1;
    if (significant > kKept) return std::nullopt;
    if (significant < kKept - 2) continue;  // It is round on purpose.
    zeros += numeral.whole.size() - kKept;
    if (!first) first = i;
  }
  return zeros >= kTellingZeros ? first : std::nullopt;
}

}  // namespace

std::optional<Doubt> NormalizeNumerals(std::vector<std::string>& cells, char usual_mark) {
  const auto doubt = [&](std::size_t i, const std::string& why) {
    return Doubt{i, '`' + wire::Abridge(cells[i], 60) + '`' + why};
  };
  std::set<char> marks;  // Those that some cell shows to be decimal.
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const Numeral numeral(cells[i]);
    if (!numeral.IsValid()) return doubt(i, WhyInvalid(cells[i]));
    if (numeral.IsDecimal() && !numeral.MayGroupThousands()) marks.insert(numeral.mark);
  }
  if (marks.empty()) marks.insert(usual_mark);
  if (const std::optional<std::size_t> i = FindTruncated(cells)) {
    return doubt(*i,
                 " looks rounded to 15 digits by a spreadsheet; format the column as text, or add "
                 "/1 if it is exact");
  }
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const Numeral numeral(cells[i]);
    if (numeral.MayGroupThousands() && marks != std::set{numeral.mark}) {
      return doubt(
          i, " could be a decimal or a number of thousands; write it as an integer or a fraction");
    }
    cells[i] = numeral.Plain();
  }
  return std::nullopt;
}

}  // namespace belvedere::command
