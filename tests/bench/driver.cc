#include "tests/bench/driver.h"

#include <algorithm>
#include <exception>
#include <fstream>
#include <iostream>
#include <optional>
#include <set>
#include <sstream>
#include <stdexcept>

#include "tests/bench/report.h"
#include "tests/bench/timer.h"

namespace belvedere::bench {
namespace {

struct Settings {
  bool quick = false;
  Clock clock = Clock::kWall;
  std::string plot;
  std::string page;
  std::set<Row> rows;  // Empty for all.
};

std::optional<Row> RowNumbered(const std::string& word) {
  for (const auto& [row, heading] : Catalog()) {
    if (word == std::to_string(static_cast<int>(row))) return row;
  }
  return std::nullopt;
}

std::optional<Settings> ReadSettings(std::span<char*> arguments) {
  Settings settings;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const std::string word = arguments[i];
    if (word == "--quick") {
      settings.quick = true;
    } else if (word == "--processor-time") {
      settings.clock = Clock::kProcessor;
    } else if (word == "--plot" && i + 1 < arguments.size()) {
      settings.plot = arguments[++i];
    } else if (word == "--update" && i + 1 < arguments.size()) {
      settings.page = arguments[++i];
    } else if (const std::optional<Row> row = RowNumbered(word)) {
      settings.rows.insert(*row);
    } else {
      return std::nullopt;
    }
  }
  return settings;
}

void PrintUsage() {
  std::cerr << R"(usage: tests/bench/run.sh [OPTION...] [ROW...]
  --quick            shorter samples, and without the largest sizes
  --processor-time   in place of wall time, for a busy machine; it does not suit rows 15, 16 and 36
  --update PAGE.md   puts the tables of these rows in the page
  --plot FILE.svg    draws the products of rows 1 to 3
rows:
)";
  for (const auto& [row, heading] : Catalog())
    std::cerr << "  " << static_cast<int>(row) << ". " << heading.title << '\n';
}

std::string ReadFile(const std::string& path) {
  std::ostringstream text;
  if (!(text << std::ifstream(path).rdbuf())) throw std::runtime_error("cannot read " + path);
  return text.str();
}

void WriteFile(const std::string& path, const std::string& text) {
  if (!(std::ofstream(path) << text << std::flush))
    throw std::runtime_error("cannot write " + path);
}

void Measure(const Settings& settings, const std::vector<Group>& groups) {
  constexpr double kSampleSeconds = 0.15;
  constexpr double kQuickSampleSeconds = 0.03;
  ConfigureTimer(settings.clock, settings.quick ? kQuickSampleSeconds : kSampleSeconds);
  // A page that lacks a row is noticed before the work, and not after it.
  const auto update = [&](std::string page, const std::set<Row>& rows) {
    for (const Row row : rows) page = WithTable(page, row);
    return page;
  };
  std::set<Row> rows;
  for (const Group& group : groups) {
    for (const Row row : group.rows) {
      if (settings.rows.empty() || settings.rows.contains(row)) rows.insert(row);
    }
  }
  if (!settings.page.empty()) update(ReadFile(settings.page), rows);

  Run run{settings.quick, {}};
  for (const Group& group : groups) {
    if (std::ranges::any_of(group.rows, [&](Row row) { return rows.contains(row); }))
      group.measure(run);
  }
  PrintTables(rows);
  if (!settings.page.empty()) WriteFile(settings.page, update(ReadFile(settings.page), rows));
  if (!settings.plot.empty() && !run.curves.empty()) WriteFile(settings.plot, Plot(run.curves));
}

}  // namespace

int Drive(std::span<char*> arguments, const std::vector<Group>& groups) {
  const std::optional<Settings> settings = ReadSettings(arguments);
  if (!settings) {
    PrintUsage();
    return 2;
  }
  try {
    Measure(*settings, groups);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "benchmark: " << error.what() << '\n';
    return 1;
  }
}

}  // namespace belvedere::bench
