// A cell is taken only if it has one meaning. Three things can spoil that: a mark that may be
// decimal or may group thousands, as in 1,234; scientific notation that has dropped digits; and a
// long integer whose last digits a spreadsheet has turned to zeros. The first and the last are
// judged by the whole table.
#include "client/command/csv/numerals.h"

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>

#include <algorithm>
#include <cstdint>
#include <set>
#include <string_view>

#include "proto/text.h"

namespace belvedere::command {
namespace {

// The significant digits that a spreadsheet keeps.
constexpr std::size_t kKeptDigits = 15;
constexpr std::size_t kDigitsPerGroup = 3;
constexpr std::size_t kLongestQuote = 60;  // Of a cell in a message, in bytes.

bool IsDigits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, absl::ascii_isdigit);
}

// A cell, cut into a sign, digits, the first character that is no digit, and the rest.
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
    return IsDecimal() && rest.size() == kDigitsPerGroup && !whole.empty() &&
           whole.size() <= kDigitsPerGroup && whole[0] != '0';
  }

  // As the service reads it.
  std::string Plain() const {
    std::string text = negative ? "-" : "";
    text += whole.empty() ? "0" : whole;
    if (mark != 0) text.append(1, mark == ',' ? '.' : mark).append(rest);
    return text;
  }

  bool negative = false;
  std::string_view whole;
  char mark = 0;  // 0 if the digits are all there is.
  std::string_view rest;
};

// A number such as 1.25E+02.
struct Scientific {
  static std::optional<Scientific> Of(std::string_view cell) {
    const std::size_t e = cell.find_first_of("eE");
    if (e == std::string_view::npos) return std::nullopt;
    Scientific number = {Numeral(cell.substr(0, e)), 0};
    const bool valid = number.mantissa.IsValid() && number.mantissa.mark != '/' &&
                       absl::SimpleAtoi(std::string(cell.substr(e + 1)), &number.exponent);
    return valid ? std::optional(number) : std::nullopt;
  }

  // As a fraction. Nothing if it leaves out digits before the point, or has more than a
  // floating-point number is sure of.
  std::optional<std::string> Exact() const {
    constexpr int kLeastExponent = -400;  // Below that of any double.
    const std::string digits = std::string(mantissa.whole).append(mantissa.rest);
    const auto decimals = static_cast<std::int64_t>(mantissa.rest.size());
    if (exponent > decimals || exponent < kLeastExponent ||
        exponent >= static_cast<int>(kKeptDigits) ||
        digits.find_last_not_of('0') + 1 > kKeptDigits) {
      return std::nullopt;
    }
    return std::string(mantissa.negative ? "-" : "")
        .append(digits)
        .append("/1")
        .append(decimals - exponent, '0');
  }

  Numeral mantissa;
  int exponent;
};

std::string WhyInvalid(const std::string& cell) {
  if (Scientific::Of(cell))
    return " may have been rounded by a spreadsheet; write all its digits, in a column formatted "
           "as text";
  if (cell.find_first_not_of("0123456789+-., '\u00A0\u202F") == std::string::npos &&
      !Numeral(cell).whole.empty() && cell.find('-', 1) == std::string::npos) {
    return " is not a number; leave out any separators of thousands";
  }
  return " is not an integer, a decimal or a fraction";
}

// Looks at every `stride`-th cell from `start` for integers that a spreadsheet has cut to
// kKeptDigits and filled up with zeros. If every long integer there is like that, and they have too
// many such zeros for chance, this gives the index of the first.
std::optional<std::size_t> FindTruncated(const std::vector<std::string>& cells, std::size_t start,
                                         std::size_t stride) {
  constexpr std::size_t kTellingZeros = 4;  // By chance, once in 10,000.
  // With fewer significant digits than this, a number is taken to be round on purpose.
  constexpr std::size_t kFewestDigits = kKeptDigits - 2;
  std::optional<std::size_t> first;
  std::size_t zeros = 0;
  for (std::size_t i = start; i < cells.size(); i += stride) {
    const Numeral numeral(cells[i]);
    if (numeral.mark != 0 || numeral.whole.size() <= kKeptDigits) continue;
    const std::size_t significant = numeral.whole.find_last_not_of('0') + 1;
    if (significant > kKeptDigits) return std::nullopt;
    if (significant < kFewestDigits) continue;
    zeros += numeral.whole.size() - kKeptDigits;
    if (!first) first = i;
  }
  return zeros >= kTellingZeros ? first : std::nullopt;
}

}  // namespace

std::optional<Doubt> NormalizeNumerals(std::vector<std::string>& cells, std::size_t columns,
                                       char usual_mark) {
  const auto doubt = [&](std::size_t i, const std::string& why) {
    return Doubt{i, '`' + wire::Abridge(cells[i], kLongestQuote) + '`' + why};
  };
  std::set<char> marks;  // Those that some cell shows to be decimal.
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (const auto scientific = Scientific::Of(cells[i]))
      cells[i] = scientific->Exact().value_or(cells[i]);
    const Numeral numeral(cells[i]);
    if (!numeral.IsValid()) return doubt(i, WhyInvalid(cells[i]));
    if (numeral.IsDecimal() && !numeral.MayGroupThousands()) marks.insert(numeral.mark);
  }
  if (marks.empty()) marks.insert(usual_mark);
  // In the whole table, and then in each column alone.
  std::optional<std::size_t> truncated = FindTruncated(cells, 0, 1);
  for (std::size_t c = 0; c < columns && !truncated; ++c)
    truncated = FindTruncated(cells, c, columns);
  if (truncated) {
    return doubt(*truncated,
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
