// Numbers as the cells of a spreadsheet hold them.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace belvedere::command {

// A cell that cannot be read for certain.
struct Doubt {
  std::size_t index;  // Among the cells.
  std::string why;
};

// Rewrites each cell, row by row, as an integer, a decimal with a point or a fraction, or finds one
// that cannot be read for certain. `usual_mark` is the decimal mark that goes with the table's
// separator. The other mark is taken as one too, unless it could be grouping thousands.
std::optional<Doubt> NormalizeNumerals(std::vector<std::string>& cells, std::size_t columns,
                                       char usual_mark);

}  // namespace belvedere::command
