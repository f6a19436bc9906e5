// Neither the separator nor the place of the header is given. Each separator is tried on the first
// rows, and the header is the row that has most of the names that the caller wants. If no row has
// any, it is found by its shape: names, with numbers below. Then the whole text is read that way.
#include "client/command/csv/table.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "client/cli/failure.h"
#include "client/command/csv/numerals.h"
#include "client/command/csv/rows.h"

namespace belvedere::command {
namespace {

using Columns = std::vector<std::size_t>;  // Indices into a row, rising.
using Wanted = std::function<bool(const std::string&)>;

// In the order in which they are tried. The last stands for a table of one column.
constexpr std::string_view kSeparators = "\t;,| \n";

struct Layout {
  char separator;
  Row header;
};

bool BeginsAsNumber(const std::string& cell) {
  const std::size_t digit = cell.find_first_not_of("+-.,='");
  return digit != std::string::npos && absl::ascii_isdigit(cell[digit]);
}

bool HasNumbers(const Row& row, const Columns& columns) {
  return std::ranges::all_of(
      columns, [&](std::size_t c) { return c < row.cells.size() && BeginsAsNumber(row.cells[c]); });
}

Columns Select(const Row& header, const Wanted& wanted) {
  Columns columns;
  for (std::size_t c = 0; c < header.cells.size(); ++c) {
    if (!header.cells[c].empty() && wanted(header.cells[c])) columns.push_back(c);
  }
  return columns;
}

// The rows among which the header is sought.
std::vector<Row> FirstRows(std::string_view text, char separator) {
  constexpr std::size_t kLongestPreamble = 100;  // In rows.
  std::vector<Row> rows;
  RowReader reader(text, separator);
  while (std::optional<Row> row = rows.size() < kLongestPreamble ? reader.Next() : std::nullopt)
    rows.push_back(*std::move(row));
  return rows;
}

// A separator that leaves the header in one piece is not the table's, unless that has one column.
bool Separates(char separator, const Row& header) {
  return header.cells.size() > 1 || separator == '\n';
}

// The first row with the most names that are wanted; if possible, with numbers below them.
std::optional<Layout> FindByNames(std::string_view text, const Wanted& wanted) {
  std::optional<Layout> layout;
  // A score is the number of wanted names, and whether numbers follow. It takes one name to beat
  // this.
  std::pair<std::size_t, bool> best = {0, true};
  for (const char separator : kSeparators) {
    const std::vector<Row> rows = FirstRows(text, separator);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const Columns columns = Select(rows[i], wanted);
      const std::pair score(columns.size(),
                            i + 1 == rows.size() || HasNumbers(rows[i + 1], columns));
      if (score <= best || !Separates(separator, rows[i])) continue;
      best = score;
      layout = {separator, rows[i]};
    }
  }
  return layout;
}

// The first row of names that is followed by an equally long row with numbers. Failing that, the
// first that is followed by any row with numbers. In a text with no numbers, the last row.
const Row* FindByShape(const std::vector<Row>& rows) {
  const Row* names = nullptr;   // The row before, if it has no number.
  const Row* uneven = nullptr;  // The second choice.
  bool has_numbers = false;
  for (const Row& row : rows) {
    if (std::ranges::none_of(row.cells, BeginsAsNumber)) {
      names = &row;
      continue;
    }
    has_numbers = true;
    if (names != nullptr && row.cells.size() == names->cells.size()) return names;
    // A row of numbers alone is data, and must not be taken for part of a title.
    if (uneven == nullptr) uneven = names;
    if (std::ranges::all_of(row.cells, BeginsAsNumber) && row.cells.size() > 1) break;
    names = nullptr;
  }
  return has_numbers ? uneven : names;
}

Layout FindLayout(std::string_view text, const std::string& file, const Wanted& wanted) {
  if (std::optional<Layout> layout = FindByNames(text, wanted)) return *std::move(layout);
  for (const char separator : kSeparators) {
    const std::vector<Row> rows = FirstRows(text, separator);
    const Row* header = FindByShape(rows);
    if (header != nullptr && Separates(separator, *header)) return {separator, *header};
  }
  cli::Refuse(file, "the table needs a header that names the variables, such as x,y");
}

// The columns that have a name, and a number in some row. If none has, all that have a name.
Columns NumberColumns(std::string_view text, const Layout& layout) {
  const Columns named = Select(layout.header, [](const std::string&) { return true; });
  Columns unseen = named;  // Those in which no number has been seen yet.
  RowReader reader(text, layout.separator);
  bool begun = false;  // Whether the header has been passed.
  while (const std::optional<Row> row = unseen.empty() ? std::nullopt : reader.Next()) {
    if (begun) std::erase_if(unseen, [&](std::size_t c) { return HasNumbers(*row, {c}); });
    begun = begun || row->cells == layout.header.cells;
  }
  Columns columns;
  std::ranges::set_difference(named, unseen, std::back_inserter(columns));
  return columns.empty() ? named : columns;
}

}  // namespace

Table ReadTable(std::string_view text, const std::string& file, const Wanted& wanted) {
  const std::string plain =
      absl::StrReplaceAll(absl::string_view(text.data(), text.size()), {{"\u2212", "-"}});
  const Layout layout = FindLayout(plain, file, wanted);
  const std::vector<std::string>& header = layout.header.cells;
  Columns columns = Select(layout.header, wanted);
  if (columns.empty()) columns = NumberColumns(plain, layout);

  Table table;
  for (const std::size_t c : columns) table.names.push_back(header[c]);
  RowReader reader(plain, layout.separator);
  while (std::optional<Row> row = reader.Next()) {
    const auto refuse = [&](const std::string& why) {
      cli::Refuse(file + ':' + std::to_string(row->line), why);
    };
    std::vector<std::string>& cells = row->cells;
    // Tables that were joined repeat the header.
    if (cells == header) {
      if (table.header_line == 0) table.header_line = row->line;
      continue;
    }
    if (table.header_line == 0) {
      if (HasNumbers(*row, columns) && cells.size() == header.size() && cells.size() > 1)
        refuse("the row has numbers, and stands above the header");
      continue;
    }
    if (cells.size() > header.size()) {
      refuse("the row has " + std::to_string(cells.size()) + " cells, and the header " +
             std::to_string(header.size()));
    }
    for (const std::size_t c : columns) {
      if (c >= cells.size() || cells[c].empty()) refuse("the row has no value for " + header[c]);
      table.numbers.push_back(std::move(cells[c]));
    }
    table.lines.push_back(row->line);
  }
  if (const std::optional<Doubt> doubt =
          NormalizeNumerals(table.numbers, columns.size(), layout.separator == ';' ? ',' : '.')) {
    cli::Refuse(file + ':' + std::to_string(table.lines[doubt->index / columns.size()]),
                doubt->why);
  }
  return table;
}

}  // namespace belvedere::command
