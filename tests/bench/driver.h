// The command line of a benchmark program.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "tests/bench/catalog.h"

namespace belvedere::bench {

// Seconds against degree, by the name of the curve.
using Curves = std::map<std::string, std::map<std::size_t, double>>;

// An SVG picture with logarithmic axes.
std::string Plot(const Curves& curves);

struct Run {
  bool quick = false;  // Leaves out what takes minutes: the largest sizes, and the slowest peers.
  Curves curves;
};

// Measurements that share their set-up, and the rows to which they add lines.
struct Group {
  std::function<void(Run&)> measure;
  std::vector<Row> rows;
};

// Runs the groups of the rows that the arguments choose, prints those rows, and gives the exit
// status. A row that none of the groups has is left to the other program.
int Drive(std::span<char*> arguments, const std::vector<Group>& groups);

}  // namespace belvedere::bench
