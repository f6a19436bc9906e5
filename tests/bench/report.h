// The table that the benchmark prints, in Markdown, a line at a time.
#pragma once

#include <string>
#include <utility>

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

void PrintHeader();
// Our time beside another, both in seconds.
void Compare(const std::string& row, const std::string& work, double ours, const std::string& peer,
             double theirs, const Target& target);
// A figure that is not a ratio of two times.
void Figure(const std::string& row, const std::string& work, const std::string& detail,
            double value, const Target& target);
void PrintSummary();

// Ends the benchmark, with a failure, unless two results agree.
void Check(bool agree, const std::string& what);

std::string Seconds(double seconds);
// To three significant digits.
std::string Rounded(double value);

}  // namespace belvedere::bench
