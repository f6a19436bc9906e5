// The tables that the benchmark prints, in Markdown. Each line also goes to standard error as it is
// measured.
#pragma once

#include <set>
#include <string>
#include <utility>
#include <vector>

#include "tests/bench/catalog.h"

namespace belvedere::bench {

// A bound on the ratio of our figure to another.
struct Target {
  static Target AtMost(double ratio, std::string unit = "×") {
    return {Kind::kAtMost, ratio, std::move(unit)};
  }
  // The other figure divided by ours.
  static Target Faster(double factor) { return {Kind::kFaster, factor, "× faster"}; }
  static Target None(std::string unit = "×") { return {Kind::kNone, 0, std::move(unit)}; }
  static Target NoneFaster() { return Faster(0); }

  enum class Kind { kNone, kAtMost, kFaster } kind;
  double bound;
  std::string unit;
};

// Our time beside another, both in seconds.
void Compare(Row row, const std::string& work, double ours, const std::string& peer, double theirs,
             const Target& target);
// A figure that is not a ratio of two times.
void Figure(Row row, const std::string& work, const std::string& detail, double value,
            const Target& target);
// A line of a row that has columns of its own.
void Cells(Row row, const std::vector<std::string>& cells);

// Each under its heading, and then the number of targets met and missed.
void PrintTables(const std::set<Row>& rows);
// The page, with the row's table in place of the first one under its heading.
std::string WithTable(const std::string& page, Row row);

// Ends the benchmark, with a failure, unless two results agree.
void Check(bool agree, const std::string& what);

std::string Seconds(double seconds);
// To three significant digits.
std::string Rounded(double value);

}  // namespace belvedere::bench
