#include "client/command/csv/rows.h"

#include <algorithm>
#include <array>
#include <utility>

namespace belvedere::command {
namespace {

constexpr std::array<std::string_view, 5> kSpaces = {" ", "\t", "\r", "\u00A0", "\u202F"};

}  // namespace

std::optional<Row> RowReader::Next() {
  while (!rest_.empty()) {
    Row row = {line_, {}};
    for (bool more = true; more;) {
      row.cells.push_back(TakeCell());
      more = !rest_.empty() && rest_[0] != '\n';
      rest_.remove_prefix(rest_.empty() ? 0 : 1);
    }
    ++line_;
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    if (!row.cells.empty()) return row;
  }
  return std::nullopt;
}

void RowReader::SkipSpaces() {
  for (std::size_t before = 0; before != rest_.size();) {
    before = rest_.size();
    for (const std::string_view space : kSpaces) {
      const bool separates = space[0] == '\t' && separator_ == '\t';
      if (!separates && rest_.starts_with(space)) rest_.remove_prefix(space.size());
    }
  }
}

std::string RowReader::TakeCell() {
  SkipSpaces();
  if (std::optional<std::string> quoted = TakeQuoted()) return *std::move(quoted);
  const std::array<char, 2> ends = {separator_, '\n'};
  std::string_view cell = rest_.substr(0, rest_.find_first_of(ends.data(), 0, ends.size()));
  rest_.remove_prefix(cell.size());
  for (std::size_t before = 0; before != cell.size();) {
    before = cell.size();
    for (const std::string_view space : kSpaces) {
      if (cell.ends_with(space)) cell.remove_suffix(space.size());
    }
  }
  return std::string(cell);
}

// Only quotes around a whole cell count. A spreadsheet may put `=` before them.
std::optional<std::string> RowReader::TakeQuoted() {
  const std::size_t open = rest_.starts_with('=') ? 1 : 0;
  if (!rest_.substr(open).starts_with('"')) return std::nullopt;
  std::string cell;
  std::size_t at = open + 1;
  for (;; at += 2) {  // Each turn reads up to a quote. Two in a row stand for one.
    const std::size_t quote = rest_.find('"', at);
    if (quote == std::string_view::npos) return std::nullopt;
    cell += rest_.substr(at, quote - at);
    at = quote;
    if (rest_.substr(at, 2) != "\"\"") break;
    cell += '"';
  }
  const std::size_t end =
      std::min(separator_ == ' ' ? at + 1 : rest_.find_first_not_of(' ', at + 1), rest_.size());
  if (end < rest_.size() && rest_[end] != separator_ && rest_[end] != '\n') return std::nullopt;
  rest_.remove_prefix(end);
  line_ += static_cast<std::size_t>(std::ranges::count(cell, '\n'));
  // The form ="123" may itself have been quoted.
  if (cell.starts_with("=\"") && cell.size() > 2 && cell.ends_with('"'))
    cell = cell.substr(2, cell.size() - 3);
  cell.erase(cell.find_last_not_of(' ') + 1);
  return cell.erase(0, cell.find_first_not_of(' '));
}

}  // namespace belvedere::command
