// Tables of points, as spreadsheets and people write them.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace belvedere::command {

struct Table {
  std::size_t header_line = 0;
  std::vector<std::string> names;
  // Row by row, each an integer, a decimal with a point, or a fraction.
  std::vector<std::string> numbers;
  std::vector<std::size_t> lines;  // Of each row.
};

// Finds the separator and the header, below any title. It gives the columns whose names are
// `wanted`, or if none is, all that have a name and hold a number. Throws a Failure that names the
// file and the line, also for a number that could be read in two ways or may have been rounded.
Table ReadTable(std::string_view text, const std::string& file,
                const std::function<bool(const std::string&)>& wanted);

}  // namespace belvedere::command
