#include "client/command/table.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "cli/failure.h"
#include "client/command/numerals.h"

namespace belvedere::command {
namespace {

using Cells = std::vector<std::string>;

// In the order in which they are tried. No line holds the last, so it stands for a single column.
constexpr std::string_view kSeparators = "\t;,| \n";

// Without its quotes and the spaces around it.
std::string TakeCell(absl::string_view& line, char separator) {
  while (!line.empty() && line[0] == ' ') line.remove_prefix(1);
  std::string cell;
  bool quoted = false;
  std::size_t at = 0;
  for (; at < line.size() && (quoted || line[at] != separator); ++at) {
    if (line[at] == '"' && !(quoted && line.substr(at, 2) == "\"\"")) {
      quoted = !quoted;
    } else {
      cell += line[at];
      if (line[at] == '"') ++at;
    }
  }
  line.remove_prefix(at);
  absl::StripAsciiWhitespace(&cell);
  return cell;
}

// Without the empty cells at its end, so a blank row has none.
Cells CellsOf(absl::string_view line, char separator) {
  Cells cells = {TakeCell(line, separator)};
  while (!line.empty()) {
    line.remove_prefix(1);
    cells.push_back(TakeCell(line, separator));
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

bool BeginsAsNumber(const std::string& cell) {
  const std::size_t digit = cell.find_first_not_of("+-.,='");
  return digit != std::string::npos && absl::ascii_isdigit(cell[digit]);
}

// The first row of names that has numbers below it: as many cells of them, if there is such a row.
// With no numbers at all, the last row.
std::optional<std::size_t> FindHeader(const std::vector<absl::string_view>& lines, char separator) {
  constexpr std::size_t kLongestPreamble = 100;
  std::optional<std::size_t> names;
  std::optional<std::size_t> uneven;
  std::size_t width = 0;
  bool has_numbers = false;
  for (std::size_t i = 0, seen = 0; i < lines.size() && seen < kLongestPreamble; ++i) {
    const Cells cells = CellsOf(lines[i], separator);
    if (cells.empty()) continue;
    ++seen;
    if (std::ranges::none_of(cells, BeginsAsNumber)) {
      names = i;
      width = cells.size();
      continue;
    }
    has_numbers = true;
    if (names && cells.size() == width) return names;
    // A row of numbers alone is data, and must not be taken for part of a title.
    if (!uneven) uneven = names;
    if (std::ranges::all_of(cells, BeginsAsNumber) && cells.size() > 1) break;
    names.reset();
  }
  return has_numbers ? uneven : names;
}

std::pair<std::size_t, char> FindLayout(const std::vector<absl::string_view>& lines,
                                        const std::string& file) {
  for (const char separator : kSeparators) {
    const std::optional<std::size_t> header = FindHeader(lines, separator);
    if (!header) continue;
    const absl::string_view line =
        separator == ' ' ? absl::StripAsciiWhitespace(lines[*header]) : lines[*header];
    if (separator == '\n' || line.find(separator) != absl::string_view::npos)
      return {*header, separator};
  }
  cli::Refuse(file, "the table needs a header that names the variables, such as x,y");
}

}  // namespace

Table ReadTable(std::string_view text, const std::string& file,
                const std::function<bool(const std::string&)>& wanted) {
  const std::string plain =
      absl::StrReplaceAll(absl::string_view(text.data(), text.size()),
                          {{"\u2212", "-"}, {"\u00A0", " "}, {"\u202F", " "}});
  const std::vector<absl::string_view> lines = absl::StrSplit(plain, '\n');
  const auto [header_index, separator] = FindLayout(lines, file);
  const Cells header = CellsOf(lines[header_index], separator);
  std::vector<std::size_t> columns;
  for (const bool any : {false, true}) {
    for (std::size_t c = 0; c < header.size() && (!any || columns.empty()); ++c) {
      if (!header[c].empty() && (any || wanted(header[c]))) columns.push_back(c);
    }
  }

  Table table;
  table.header_line = header_index + 1;
  for (const std::size_t c : columns) table.names.push_back(header[c]);
  for (std::size_t i = header_index + 1; i < lines.size(); ++i) {
    Cells cells = CellsOf(lines[i], separator);
    if (cells.empty()) continue;
    const auto refuse = [&](const std::string& why) {
      cli::Refuse(file + ':' + std::to_string(i + 1), why);
    };
    if (cells.size() > header.size()) {
      refuse("the row has " + std::to_string(cells.size()) + " cells, and the header " +
             std::to_string(header.size()));
    }
    for (const std::size_t c : columns) {
      if (c >= cells.size() || cells[c].empty()) refuse("the row has no value for " + header[c]);
      table.numbers.push_back(std::move(cells[c]));
    }
    table.lines.push_back(i + 1);
  }
  if (const std::optional<Doubt> doubt =
          NormalizeNumerals(table.numbers, separator == ';' ? ',' : '.')) {
    cli::Refuse(file + ':' + std::to_string(table.lines[doubt->index / columns.size()]),
                doubt->why);
  }
  return table;
}

}  // namespace belvedere::command
