// Chooses the blocks of a flattening. The choice changes the time, never a result.
#pragma once

#include <cstddef>

#include "core/contact/levels.h"

namespace belvedere::core::contact {

// Appends blocks for the levels from `first` to before `last`: one of the second type for each run
// of levels that carry into one another at this relative precision.
void AddCarryingRuns(Blocks& blocks, const Levels& levels, std::size_t first, std::size_t last,
                     Weight precision);

// The δ-flattening of "Contact arithmetic", section 8.1. The levels are cut into slices, each a
// single level or of degree δ at most. If `with_first_type`, the longest part of a slice that no
// carry enters or leaves is one block of the first type. The rest goes to AddCarryingRuns.
Blocks DeltaFlattening(const Levels& levels, Weight precision, double delta,
                       bool with_first_type = true);

// The blocks for some number of products at a relative precision. Plan::kAuto searches with a model
// of the costs, and each other plan is a δ-flattening.
Blocks ChooseBlocks(const Field& field, const Levels& levels, Weight precision, Plan plan,
                    double products);

}  // namespace belvedere::core::contact
