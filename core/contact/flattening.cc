#include "core/contact/flattening.h"

#include <map>
#include <utility>

#include "core/contact/first_type.h"
#include "core/contact/planner.h"
#include "core/contact/second_type.h"

namespace belvedere::core::contact {
namespace {

// Makes up for the rounding of a defect, a sum of at most 63 products of doubles.
constexpr double kRoundingMargin = 1 + 0x1p-40;

// Whether the blocks partition the levels, and each has a type that it may have.
bool AreValid(const Blocks& blocks, const Levels& levels, Weight precision) {
  std::size_t next = 0;
  for (const Block& block : blocks) {
    if (block.first != next || block.last <= block.first) return false;
    if ((block.type == FlatteningType::kTrivial) != (block.last == block.first + 1)) return false;
    if (block.type == FlatteningType::kFirst &&
        !(levels.IsClosedAt(block.first, precision) && levels.IsClosedAt(block.last, precision)))
      return false;
    next = block.last;
  }
  return next == levels.size();
}

}  // namespace

Flattening::Flattening(const Levels& levels, const InitialAlgebra& initial, const Blocks& wanted,
                       Weight precision)
    : algebra_(levels.unit, levels.variable(0)) {
  std::map<std::size_t, PrimitiveValued> primitives;  // By the first level of their block.
  for (const Block& block : wanted) {
    if (block.type != FlatteningType::kFirst) {
      blocks_.push_back(block);
    } else if (auto found = initial.FindPrimitive(block.first, block.last)) {
      primitives.emplace(block.first, *std::move(found));
      blocks_.push_back(block);
    } else {
      as_wanted_ = false;
      AddCarryingRuns(blocks_, levels, block.first, block.last, precision);
    }
  }

  BELVEDERE_ASSERT(AreValid(blocks_, levels, precision));

  // Each factor of an unreduced product may be lighter than its valuation by the defect. So the
  // moduli and the tables are held to a relative precision with twice the defect to spare.
  const double defect = Defect(levels, blocks_);
  CheckWeight(2 * defect);
  const Weight held = precision + 2 * static_cast<Weight>(defect * kRoundingMargin);

  // By the mergers that there are so far.
  const auto flatten_below = [&](Sum& a, Weight valuation) {
    a = Flatten(a.Below(valuation + held), valuation + held);
  };
  for (const Block& block : blocks_) {
    std::vector<Level> run;
    for (std::size_t k = block.first; k < block.last; ++k)
      flatten_below(run.emplace_back(levels[k]).polynomial, levels[k].valuation());
    if (block.type == FlatteningType::kFirst) {
      PrimitiveValued& start = primitives.at(block.first);
      flatten_below(start.element, start.variable.weight);
      flatten_below(start.minimal_polynomial, start.minimal_polynomial[0].weight);
      for (std::size_t k = 0; k < run.size(); ++k)
        flatten_below(start.generators[k], run[k].variable.weight);
      mergers_.push_back(std::make_unique<const FirstType>(algebra_, run, std::move(start), held));
    } else {
      mergers_.push_back(std::make_unique<const SecondType>(algebra_, run, held));
    }
    const Merger& merger = *mergers_.back();
    algebra_ = algebra_.With(merger.variable())
                   .Extend(merger.modulus(), held, !levels.IsClosedAt(block.last, precision),
                           levels.variable(block.last));
  }
}

Sum Flattening::Flatten(Sum a, Weight bound) const {
  for (const auto& merger : mergers_) a = merger->Flatten(std::move(a), bound);
  return a;
}

Sum Flattening::Unflatten(Sum a, Weight bound) const {
  for (auto merger = mergers_.rbegin(); merger != mergers_.rend(); ++merger)
    a = (*merger)->Unflatten(std::move(a), bound);
  return a;
}

}  // namespace belvedere::core::contact
