// Chooses the blocks of a flattening. The choice changes the time, never a result.
#pragma once

#include <cstddef>

#include "core/contact/levels.h"

namespace belvedere::core::contact {

// Adds the levels from `first` to before `last`, merged only where carries show.
void AddCarryingRuns(Blocks& blocks, const Levels& levels, std::size_t first, std::size_t last,
                     Weight precision);

// The δ-flattening of section 8.1: slices of degree at most δ, each as blocks of the second, the
// first and the second type. Only if it is `algebraic` does it have the first.
Blocks DeltaFlattening(const Levels& levels, Weight precision, double delta, bool algebraic = true);

// Nanoseconds, for dense operands of degree 0 in the last coordinate.
struct FlatteningCosts {
  double setup = 0;
  double product = 0;
};
FlatteningCosts Estimate(const Field& field, const Levels& levels, const Blocks& blocks,
                         Weight precision);

// Under Plan::kAuto, it starts from the best δ and moves the cuts while that gains.
Blocks ChooseBlocks(const Field& field, const Levels& levels, Weight precision, Plan plan,
                    double products);

}  // namespace belvedere::core::contact
