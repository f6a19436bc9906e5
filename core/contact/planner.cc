// A flattening merges runs of levels into blocks, in one of two ways.
// - Reducing by a level's polynomial *carries* into the variable above it, with a term that is
// heavier
//   by the level's gap. Where the gaps at both ends of a run exceed the precision, those carries
//   never show. The run is then an algebraic extension, and one element generates it: the *first
//   type*.
// - Any run can have its levels substituted into one another: the *second type*. A term may then
// weigh
//   less than its valuation, by at most the block's *defect*.
//
// Each level of a flattening about triples the work of a reduction, so few levels are good. But a
// block must be converted to and from, and one of the second type widens the window by its defect.
// The paper balances the two by one bound δ on the degree of a block, which is right
// asymptotically.
//
// Plan::kAuto instead minimizes the estimate of costs.h for the set-up and the products together.
// It starts from the best δ-flattening with δ a power of two. Then it adds, removes or moves one
// cut at a time, for as long as that gains. So it finds a local minimum, after O(log D) estimates
// for a tower of degree D, and O(t) more for each step of the descent in one of height t.
#include "core/contact/planner.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/accel/cuts.h"
#include "core/contact/costs.h"

namespace belvedere::core::contact {
namespace {

// Plan::kAccelerated takes δ = √D within these bounds. The least lets two cubic levels merge. The
// most holds down the defect and the tables of the first type, which grow with a block's degree.
constexpr double kLeastDelta = 9;
constexpr double kMostDelta = 32;

// No levels make no block, and one makes a trivial block.
void AddBlock(Blocks& blocks, std::size_t first, std::size_t last, FlatteningType type) {
  if (first < last)
    blocks.push_back({first, last, last - first == 1 ? FlatteningType::kTrivial : type});
}

// The blocks between some cuts. If `with_first_type`, each that can be is of the first type.
Blocks BlocksOf(const Levels& levels, Cuts cuts, Weight precision, bool with_first_type) {
  Blocks blocks;
  for (std::size_t first = 0, last = 1; last <= levels.size(); ++last) {
    if (last < levels.size() && (cuts & CutAt(last)) == 0) continue;
    const bool closed = levels.IsClosedAt(first, precision) && levels.IsClosedAt(last, precision);
    AddBlock(blocks, first, last,
             closed && with_first_type ? FlatteningType::kFirst : FlatteningType::kSecond);
    first = last;
  }
  return blocks;
}

Cuts CutsOf(const Blocks& blocks) {
  Cuts cuts = 0;
  for (const Block& block : blocks) cuts |= CutAt(block.first);
  return cuts;
}

Blocks SearchBlocks(const Field& field, const Levels& levels, Weight precision, double products) {
  Blocks best;
  Cuts best_cuts = 0;
  double least_time = HUGE_VAL;
  const auto consider = [&](Cuts cuts) {
    // The first type is not tried over Q, where a primitive element has long coefficients.
    for (const bool with_first_type : {false, !field.is_rational()}) {
      Blocks blocks = BlocksOf(levels, cuts, precision, with_first_type);
      const FlatteningCosts costs = Estimate(field, levels, blocks, precision);
      const double time = costs.setup + products * costs.product;
      if (time >= least_time) continue;
      least_time = time;
      best = std::move(blocks);
      best_cuts = cuts;
    }
  };

  // δ = 1, 2, 4, ..., up to the first that holds the whole tower.
  const double degree = levels.Degree(0, levels.size());
  for (int bits = 0; std::exp2(bits - 1) < degree; ++bits) {
    for (const bool with_first_type : {false, true})
      consider(CutsOf(DeltaFlattening(levels, precision, std::exp2(bits), with_first_type)));
  }
  for (double before = HUGE_VAL; least_time < before;) {
    before = least_time;
    const Cuts start = best_cuts;
    for (std::size_t k = 1; k < levels.size(); ++k) {
      consider(start ^ CutAt(k));                 // Adds or removes a cut.
      consider(start ^ CutAt(k) ^ CutAt(k + 1));  // Moves one, or adds or removes two.
    }
  }
  return best;
}

}  // namespace

void AddCarryingRuns(Blocks& blocks, const Levels& levels, std::size_t first, std::size_t last,
                     Weight precision) {
  for (std::size_t end = first + 1; end <= last; ++end) {
    if (end < last && !levels.IsClosedAt(end, precision)) continue;
    AddBlock(blocks, first, end, FlatteningType::kSecond);
    first = end;
  }
}

Blocks DeltaFlattening(const Levels& levels, Weight precision, double delta, bool with_first_type) {
  Blocks blocks;
  for (std::size_t first = 0, last = 0; first < levels.size(); first = last) {
    // The slice is the levels from `first` to before `last`.
    ++last;
    while (last < levels.size() && levels.Degree(first, last + 1) <= delta) ++last;
    // `low` and `high` are its first and last borders that no carry crosses, or else both `last`.
    std::size_t low = with_first_type ? first : last;
    while (low < last && !levels.IsClosedAt(low, precision)) ++low;
    std::size_t high = last;
    while (high > low && !levels.IsClosedAt(high, precision)) --high;
    AddCarryingRuns(blocks, levels, first, low, precision);
    AddBlock(blocks, low, high, FlatteningType::kFirst);
    AddCarryingRuns(blocks, levels, high, last, precision);
  }
  return blocks;
}

Blocks ChooseBlocks(const Field& field, const Levels& levels, Weight precision, Plan plan,
                    double products) {
  const double degree = levels.Degree(0, levels.size());
  if (plan == Plan::kPlain || levels.size() <= 1) return DeltaFlattening(levels, precision, 1);
  if (plan == Plan::kPrimitive) return DeltaFlattening(levels, precision, degree);
  if (plan == Plan::kAccelerated)
    return DeltaFlattening(levels, precision,
                           std::clamp(std::sqrt(degree), kLeastDelta, kMostDelta));
  return SearchBlocks(field, levels, precision, products);
}

}  // namespace belvedere::core::contact
