// The automatic plan against the best forced one, set-up included, on shapes that belvedere-fit
// leaves out.
#include <algorithm>
#include <limits>
#include <optional>

#include "core/accel/atlas.h"
#include "core/directed/presentation.h"
#include "tests/bench/rows.h"

namespace belvedere::bench {
namespace {

using core::Element;
using support::Degrees;

struct NamedWorkload {
  const char* name;
  Workload workload;
};

core::Vector Perform(const Element& a, const Element& b, Plan plan, const Workload& workload) {
  const core::TowerPtr tower = support::WithPlan(*a.tower(), plan);
  core::Prepare(*tower, workload);
  const Element y(tower, b.Triangular());
  Element x(tower, a.Triangular());
  for (std::uint64_t i = 0; i < workload.one_shot_products; ++i) x = OneShot(x, y);
  for (std::uint64_t i = 0; i < workload.stored_products; ++i) x = x * y;
  return x.Triangular();
}

}  // namespace

void PlannerRows(Run& run) {
  std::vector<Degrees> shapes = {{3, 2, 4}, {5, 2, 2, 3, 2}, {2, 7, 2, 3, 6}, {30, 3, 9}};
  if (!run.quick) shapes.insert(shapes.end(), {Degrees(11, 2), Degrees(5, 5)});
  for (const Degrees& degrees : shapes) {
    core::Random random(degrees.size());
    const core::TowerPtr tower =
        support::RandomTower(support::FieldOf(support::kP60), degrees, random, Plan::kPlain);
    const Element a = support::RandomElement(tower, random);
    const Element b = support::RandomElement(tower, random);
    const double plain_product = Time([&] { a* b; });
    for (const NamedWorkload& job : {NamedWorkload{"1 product", {1, 0}},
                                     {"1,000 one-shot", {1000, 0}},
                                     {"1,000 stored", {0, 1000}}}) {
      core::Vector expected;
      const double automatic = Time([&] { expected = Perform(a, b, Plan::kAuto, job.workload); });
      std::pair best(std::numeric_limits<double>::infinity(), "");
      for (const auto& [plan, name] :
           {std::pair(Plan::kPrimitive, "primitive"), std::pair(Plan::kAccelerated, "accelerated"),
            std::pair(Plan::kPlain, "plain")}) {
        const auto count =
            static_cast<double>(job.workload.one_shot_products + job.workload.stored_products);
        if (plan == Plan::kPlain && count * plain_product > 3 * best.first) continue;
        core::Vector result;
        best = std::min(
            best,
            std::pair(Time([&, forced = plan] { result = Perform(a, b, forced, job.workload); }),
                      name));
        Check(Same(tower->field(), result, expected), name);
      }
      Compare(Row::kPlanner, std::string("auto, ") + job.name + ", " + NameOf(degrees), automatic,
              best.second, best.first, Target::AtMost(1.3));
    }
  }
}

}  // namespace belvedere::bench
