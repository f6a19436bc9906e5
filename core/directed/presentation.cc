#include "core/directed/presentation.h"

#include <algorithm>
#include <utility>

#include "core/accel/atlas.h"
#include "core/directed/generator.h"
#include "core/modular/rings.h"

namespace belvedere::core {
namespace {

// Cuts count only the levels of degree 2 or more. One of degree 1 joins the block below it, or the
// first block.
std::vector<Block> BlocksOf(const Tower& tower, Cuts cuts) {
  std::vector<Block> blocks;
  for (const Tower* level : tower.Levels()) {
    const std::size_t below = level->parent()->atlas().height();
    if (blocks.empty() || (level->level_degree() > 1 && below > 0 && (cuts & CutAt(below)) != 0)) {
      blocks.push_back({level->height() - 1, 0, 1});
    }
    ++blocks.back().level_count;
    blocks.back().degree *= level->level_degree();
  }
  return blocks;
}

// The atlas in which products are planned: over Q, the image modulo the first prime.
AtlasPtr PlannedAtlas(const Tower& tower) {
  const modular::Model* model = modular::ModelOf(tower.atlas().plain().ring());
  return model != nullptr && tower.atlas().height() > 1 && model->has_form()
             ? model->Image({}, modular::Variables::kScaled)
             : AtlasPtr(tower.shared_from_this(), &tower.atlas());
}

// Says so if a forced plan has been built, and came out with shorter blocks than it asks for.
std::optional<std::string> NoteOn(const Tower& tower, const Atlas& atlas) {
  if (tower.plan() == Plan::kAuto || atlas.Built(atlas.ForcedCuts()) == nullptr)
    return std::nullopt;
  const Cuts cuts = atlas.ChartFor(Use::kStored, 1).cuts();
  if (cuts == atlas.ForcedCuts()) return std::nullopt;
  std::string degrees;
  for (const Block& block : BlocksOf(tower, cuts)) {
    degrees.append(degrees.empty() ? "" : " x ").append(std::to_string(block.degree));
  }
  return "no primitive element was found for a block of the plan; using blocks of degrees " +
         degrees;
}

}  // namespace

const Chart& ChartOf(const TowerPtr& tower, Representation representation) {
  const Atlas& atlas = tower->atlas();
  if (representation == Representation::kTriangular) return atlas.plain();
  if (representation == Representation::kAccelerated)
    return *atlas.Get(atlas.planner().AcceleratedCuts());
  const ChartPtr& chart = atlas.Primitive([&] { return ConstructGenerator(tower); });
  if (!chart) {
    throw Error(Reason::kNoPrimitiveElement,
                "the tower has no primitive element: the field is too small to tell its components "
                "apart, or its nilpotents need more than one generator");
  }
  return *chart;
}

Presented Present(const TowerPtr& tower, Representation representation, std::string_view variable) {
  std::vector<const Ring*> rings;
  const Chart& chart = ChartOf(tower, representation);
  for (const Ring* ring = &chart.ring(); ring->base() != nullptr; ring = ring->base())
    rings.insert(rings.begin(), ring);
  Presented presented{tower->Prefix(0), BlocksOf(*tower, chart.cuts())};
  const auto extend = [&](Vector tail) {
    const std::string index = std::to_string(presented.tower->height() + 1);
    presented.tower = presented.tower->Extend(
        std::string(variable) + (representation == Representation::kPrimitive ? "" : index),
        std::move(tail));
  };
  for (const Ring* ring : rings) extend(Resize(*ring, ring->modulus(), 1));
  if (rings.empty()) {
    // K is K[T] modulo T.
    extend(Vector(tower->field(), 1));
    presented.blocks = {{0, tower->height(), 1}};
  }
  return presented;
}

std::optional<std::string> Prepare(const Tower& tower, const Workload& workload) {
  const bool no_work = workload.stored_products == 0 && workload.one_shot_products == 0;
  if (tower.plan() == Plan::kPlain || (tower.plan() == Plan::kAuto && no_work)) return std::nullopt;
  const AtlasPtr atlas = PlannedAtlas(tower);
  if (tower.plan() == Plan::kAuto) {
    if (workload.stored_products != 0)
      atlas->ChartFor(Use::kStored, static_cast<double>(workload.stored_products));
    if (workload.one_shot_products != 0)
      atlas->ChartFor(Use::kOneShot, static_cast<double>(workload.one_shot_products));
    return std::nullopt;
  }
  atlas->ChartFor(Use::kStored, 1);
  return NoteOn(tower, *atlas);
}

std::optional<std::string> PlanNote(const Tower& tower) {
  return tower.field().is_rational() ? std::nullopt : NoteOn(tower, tower.atlas());
}

PlanReport Explain(const Tower& tower, const Workload& workload) {
  const AtlasPtr atlas = PlannedAtlas(tower);
  const auto one_shot = static_cast<double>(workload.one_shot_products);
  // As Atlas::ChartFor counts: three conversions for each one-shot product, and for one at least.
  const Work work{std::max(one_shot + static_cast<double>(workload.stored_products), 1.0),
                  std::max(3 * one_shot, 3.0)};
  const Planner& planner = atlas->planner();
  Cuts cuts = tower.plan() == Plan::kAuto ? planner.Choose(work, true) : atlas->ForcedCuts();
  if (tower.plan() != Plan::kAuto && atlas->working().cuts() != PlainCuts(atlas->height())) {
    cuts = atlas->working().cuts();
  } else if (const Chart* built = atlas->Built(cuts)) {
    cuts = built->cuts();
  }
  const Estimate& estimate = planner.EstimateOf(cuts);
  constexpr double kSeconds = 1e-9;  // In a nanosecond.
  return {BlocksOf(tower, cuts), static_cast<std::uint64_t>(estimate.bytes),
          planner.Setup(cuts, true) * kSeconds, estimate.ring.product * kSeconds,
          estimate.conversion * kSeconds};
}

}  // namespace belvedere::core
