// Splits delimited text into rows of cells.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace belvedere::command {

struct Row {
  std::size_t line;  // On which it starts.
  // Without their quotes and the spaces around them. The last is not empty.
  std::vector<std::string> cells;
};

class RowReader {
 public:
  // The separator '\n' makes a single column.
  RowReader(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  // Passes over blank rows.
  std::optional<Row> Next();

 private:
  std::string TakeCell();
  std::optional<std::string> TakeQuoted();
  void SkipSpaces();

  std::string_view rest_;  // What is still to be read,
  std::size_t line_ = 1;   // and the line on which that starts.
  char separator_;
};

}  // namespace belvedere::command
