// The representations that clients see, and the plans that they ask for.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/tower/element.h"

namespace belvedere::core {

// The chart of a representation; it lives as long as the tower, and depends on the levels alone.
// Throws Reason::kNoPrimitiveElement only where none exists.
const Chart& ChartOf(const TowerPtr& tower, Representation representation);

// A tower whose triangular coordinates are the coordinates in ChartOf(tower, representation), with
// the roots `variable` (primitive) or `variable` followed by 1, 2, ... (accelerated).
struct Presented {
  TowerPtr tower;
  std::vector<Block> blocks;
};
Presented Present(const TowerPtr& tower, Representation representation, std::string_view variable);

// See belvedere::Tower::Prepare and Explain.
std::optional<std::string> Prepare(const Tower& tower, const Workload& workload);
// What Prepare would say, if products have already tried to build the plan.
std::optional<std::string> PlanNote(const Tower& tower);
PlanReport Explain(const Tower& tower, const Workload& workload);

}  // namespace belvedere::core
