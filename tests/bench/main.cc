// Runs Belvedere and its peers side by side, checks that they agree, and prints each ratio by its
// target.
#include <algorithm>
#include <exception>
#include <fstream>
#include <iostream>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "core/base/isolation.h"
#include "core/kernel/targets.h"
#include "tests/bench/rows.h"

namespace belvedere::bench {

std::string NameOf(const support::Degrees& degrees) {
  if (degrees.size() > 2 || degrees == support::Degrees{2, 2}) {
    if (std::count(degrees.begin(), degrees.end(), degrees[0]) == std::ssize(degrees)) {
      return std::to_string(degrees[0]).append("^").append(std::to_string(degrees.size()));
    }
  }
  std::string name;
  for (const std::size_t degree : degrees)
    name.append(name.empty() ? "" : " × ").append(std::to_string(degree));
  return name;
}

core::Element OneShot(const core::Element& a, const core::Element& b) {
  return core::Multiply(a.tower(), {&a, 1}, {&b, 1}, Use::kOneShot).front();
}

namespace {

int Main(std::span<char*> arguments) {
  const std::vector<std::pair<std::string, void (*)(Run&)>> groups = {
      {"products", ProductRows},        {"small", SmallTowerRows},
      {"systems", SystemRows},          {"planner", PlannerRows},
      {"rationals", RationalRows},      {"big", BigPrimeRows},
      {"fields", OtherFieldRows},       {"directed", DirectedRows},
      {"parallel", ParallelRows},       {"algebra", AlgebraRows},
      {"multipoint", MultipointRows},   {"crossovers", CrossoverRows},
      {"amortized", AmortizedRows},     {"contact", ContactRows},
      {"flattenings", ContactPlanRows}, {"cancellation", CancellationRows},
      {"scaling", ScalingRows}};
  Run run;
  std::string plot;
  std::vector<void (*)(Run&)> chosen;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const std::string argument = arguments[i];
    const auto group = std::find_if(groups.begin(), groups.end(),
                                    [&](const auto& g) { return g.first == argument; });
    if (argument == "--quick") {
      run.quick = true;
    } else if (argument == "--plot" && i + 1 < arguments.size()) {
      plot = arguments[++i];
    } else if (group != groups.end()) {
      chosen.push_back(group->second);
    } else {
      std::cerr << "usage: belvedere-bench [--quick] [--plot FILE.svg] [GROUP...]\ngroups:";
      for (const auto& each : groups) std::cerr << " " << each.first;
      std::cerr << "\n";
      return 2;
    }
  }
  if (chosen.empty()) {
    for (const auto& group : groups) chosen.push_back(group.second);
  }
  // As in the server.
  core::StartForkServer();
  SetSampleSeconds(run.quick ? 0.03 : 0.15);
  std::cout << "Instruction set: " << kernel::CurrentInstructionSet() << "\n\n";
  PrintHeader();
  for (const auto rows : chosen) rows(run);
  PrintSummary();
  if (!plot.empty() && !(std::ofstream(plot) << Plot(run.curves))) {
    std::cerr << "cannot write " << plot << "\n";
    return 1;
  }
  return 0;
}

}  // namespace
}  // namespace belvedere::bench

int main(int argc, char** argv) {
  try {
    return belvedere::bench::Main({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "belvedere-bench: " << error.what() << "\n";
    return 1;
  }
}
