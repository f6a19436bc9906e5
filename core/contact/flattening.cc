#include "core/contact/flattening.h"

#include <map>
#include <utility>

#include "core/contact/first_type.h"
#include "core/contact/planner.h"
#include "core/contact/second_type.h"

namespace belvedere::core::contact {

Flattening::Flattening(const Levels& levels, const InitialAlgebra& initial, const Blocks& wanted,
                       Weight precision)
    : algebra_(levels.unit, levels.variable(0)) {
  std::map<std::size_t, PrimitiveValued> primitives;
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

  // Each factor of an unreduced product may have lost the defect.
  double defect = 0;
  for (const Block& block : blocks_) defect += Defect(levels, block);
  CheckWeight(2 * defect);
  const Weight held = precision + 2 * static_cast<Weight>(defect * (1 + 0x1p-40));

  const auto lift = [&](Sum& a, Weight valuation) {
    a = Flatten(a.Below(valuation + held), valuation + held);
  };
  for (const Block& block : blocks_) {
    std::vector<Level> run;
    for (std::size_t k = block.first; k < block.last; ++k)
      lift(run.emplace_back(levels[k]).polynomial, levels[k].valuation());
    if (block.type == FlatteningType::kFirst) {
      PrimitiveValued& start = primitives.at(block.first);
      lift(start.element, start.variable.weight);
      lift(start.minimal_polynomial, start.minimal_polynomial[0].weight);
      for (std::size_t k = 0; k < run.size(); ++k)
        lift(start.generators[k], run[k].variable.weight);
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
