#include "tests/bench/report.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <stdexcept>

namespace belvedere::bench {
namespace {

struct Table {
  std::string lines;
  int met = 0;  // Targets.
  int missed = 0;
};

std::map<Row, Table> tables;

void Line(Row row, const std::string& work, const std::string& ours, const std::string& peer,
          double value, const Target& target) {
  std::ostringstream bound;
  if (target.bound != 0) {
    const bool at_most = target.kind == Target::Kind::kAtMost;
    const bool good = at_most ? value <= target.bound : value >= target.bound;
    ++(good ? tables[row].met : tables[row].missed);
    bound << (at_most ? "≤ " : "≥ ") << target.bound << (good ? "" : ", **missed**");
  }
  const bool slower = target.unit == Target::NoneFaster().unit && value < 1;
  const std::string ratio =
      slower ? Rounded(1 / value) + " × slower" : Rounded(value) + ' ' + target.unit;
  Cells(row, {work, ours, peer, ratio, bound.str()});
}

std::string HeadingOf(Row row) {
  return "### " + std::to_string(static_cast<int>(row)) + ". " +
         std::string(Catalog().at(row).title) + '\n';
}

std::string TableOf(Row row) {
  const std::string_view columns = Catalog().at(row).columns;
  std::string rule = "| --- |";
  for (const char c : columns) rule += c == '|' ? " --- |" : "";
  return "| " + std::string(columns) + " |\n" + rule + '\n' + tables[row].lines;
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

void Compare(Row row, const std::string& work, double ours, const std::string& peer, double theirs,
             const Target& target) {
  Line(row, work, Seconds(ours), peer + " " + Seconds(theirs),
       target.kind == Target::Kind::kFaster ? theirs / ours : ours / theirs, target);
}

void Figure(Row row, const std::string& work, const std::string& detail, double value,
            const Target& target) {
  Line(row, work, detail, "", value, target);
}

void Cells(Row row, const std::vector<std::string>& cells) {
  std::string line = "|";
  for (const std::string& cell : cells) line += cell.empty() ? " |" : ' ' + cell + " |";
  tables[row].lines += line + '\n';
  std::cerr << static_cast<int>(row) << ": " << line << '\n';
}

void PrintTables(const std::set<Row>& rows) {
  int met = 0;
  int missed = 0;
  for (const Row row : rows) {
    std::cout << '\n' << HeadingOf(row) << '\n' << TableOf(row);
    met += tables[row].met;
    missed += tables[row].missed;
  }
  std::cout << '\n' << met << " targets met, " << missed << " missed; all results agree.\n";
}

std::string WithTable(const std::string& page, Row row) {
  const std::size_t heading = page.find(HeadingOf(row));
  const std::size_t start = page.find("\n|", heading);
  if (start >= page.find("\n#", heading))
    throw std::runtime_error("the page has no table under " + HeadingOf(row));
  const std::size_t end = page.find("\n\n", start);
  return page.substr(0, start + 1) + TableOf(row) +
         (end == std::string::npos ? "" : page.substr(end + 1));
}

void Check(bool agree, const std::string& what) {
  if (!agree) throw std::runtime_error("results disagree: " + what);
}

}  // namespace belvedere::bench
