#include "tests/bench/report.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <stdexcept>

namespace belvedere::bench {
namespace {

int met = 0;
int missed = 0;

void Line(const std::string& row, const std::string& work, const std::string& ours,
          const std::string& peer, double value, const Target& target) {
  std::cout << "| " << row << " | " << work << " | " << ours << " | " << peer << " | "
            << Rounded(value) << " " << target.unit << " | ";
  if (target.bound != 0) {
    const bool at_most = target.kind == Target::Kind::kAtMost;
    const bool good = at_most ? value <= target.bound : value >= target.bound;
    ++(good ? met : missed);
    std::cout << (at_most ? "≤ " : "≥ ") << target.bound << (good ? "" : ", **missed**") << " ";
  }
  std::cout << "|\n" << std::flush;
}

}  // namespace

std::string Rounded(double value) {
  const int magnitude = value > 0 ? static_cast<int>(std::floor(std::log10(value))) : 0;
  std::ostringstream text;
  text << std::fixed << std::setprecision(std::clamp(2 - magnitude, 0, 6)) << value;
  return text.str();
}

std::string Seconds(double seconds) {
  if (seconds < 1e-6) return Rounded(seconds * 1e9) + " ns";
  if (seconds < 1e-3) return Rounded(seconds * 1e6) + " µs";
  return seconds < 1 ? Rounded(seconds * 1e3) + " ms" : Rounded(seconds) + " s";
}

void PrintHeader() {
  std::cout
      << "| row | work | ours | beside | ratio | target |\n| --- | --- | --- | --- | --- | --- |\n";
}

void Compare(const std::string& row, const std::string& work, double ours, const std::string& peer,
             double theirs, const Target& target) {
  Line(row, work, Seconds(ours), peer + " " + Seconds(theirs),
       target.kind == Target::Kind::kFaster ? theirs / ours : ours / theirs, target);
}

void Figure(const std::string& row, const std::string& work, const std::string& detail,
            double value, const Target& target) {
  Line(row, work, detail, "", value, target);
}

void PrintSummary() {
  std::cout << "\n" << met << " targets met, " << missed << " missed; all results agree.\n";
}

void Check(bool agree, const std::string& what) {
  if (!agree) throw std::runtime_error("results disagree: " + what);
}

}  // namespace belvedere::bench
