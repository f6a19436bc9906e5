#include "core/accel/planner.h"

#include <algorithm>
#include <cmath>

#include "core/accel/atlas.h"
#include "core/accel/primitive_element.h"
#include "core/base/context.h"
#include "core/ring/division.h"

namespace belvedere::core {
namespace {

double Real(std::size_t n) { return static_cast<double>(n); }

double MemoryBudget(const Atlas& atlas) {
  const double linear = 28e3 * Real(atlas.degree() * atlas.field().width());
  // Building a chart takes more than the chart keeps.
  return std::min(std::max(100e6, linear), Real(CurrentLimits().max_memory) / 2);
}

// Euclid's algorithm on polynomials of degree e over a base.
double EuclidCost(const Field& field, const RingShape& base, std::size_t e,
                  const RingShape& merged) {
  const double inverse =
      Real(base.dimension) * field.costs().invert + (base.dimension > 1 ? 4 * base.product : 0);
  return Real(e) * (inverse + 60 * field.costs().call) + 2 * std::log2(Real(e)) * merged.product;
}

}  // namespace

const Estimate& Planner::EstimateOf(Cuts cuts) const {
  {
    const std::lock_guard lock(mutex_);
    if (const auto known = estimates_.find(cuts); known != estimates_.end()) return known->second;
  }
  const Estimate estimate = Compute(cuts);
  const std::lock_guard lock(mutex_);
  return estimates_.emplace(cuts, estimate).first->second;
}

// This follows Atlas::Build and Merge, step for step.
Estimate Planner::Compute(Cuts cuts) const {
  const Field& field = atlas_.field();
  if (cuts == PlainCuts(atlas_.height())) return {atlas_.plain().ring().shape()};
  const std::size_t first = TopCut(cuts);
  const Atlas& below = atlas_.Prefix(first);
  const Estimate& parent = below.planner().EstimateOf(cuts ^ CutAt(first));
  const std::size_t e = atlas_.degree() / below.degree();
  Estimate result;
  // The bottom block converts all its vectors in one matrix product, which costs less for each.
  const Atlas& bottom = atlas_.Prefix(
      cuts == 1 ? atlas_.height() : static_cast<std::size_t>(std::countr_zero(cuts - 1)));
  const auto bottom_cost = [&](std::size_t degree) {
    if (bottom.height() == 1 ||
        !BlockMethod::For(field, RingShape::Of(field), bottom.degree()).dense)
      return 0.0;
    return FixedMatrixCosts(field, RingShape::Of(field), degree / bottom.degree(), bottom.degree(),
                            bottom.degree())
        .time;
  };
  const double lower_conversion =
      first == 0 ? 0
                 : Real(e) * (parent.conversion - bottom_cost(below.degree())) +
                       bottom_cost(atlas_.degree());

  if (first + 1 == atlas_.height()) {
    const Ring& plain = atlas_.plain().ring();
    result.ring = RingShape::Over(field, parent.ring, ShapeOf(*plain.base(), plain.modulus()));
    result.conversion = lower_conversion;
    result.own_setup =
        lower_conversion +
        (result.ring.division_method == DivisionMethod::kNewton ? result.ring.product : 0) + 1000;
    result.bytes = parent.bytes + 200 * Real(atlas_.degree() * field.width());
    return result;
  }

  const Estimate& finer = EstimateOf(cuts | CutAt(atlas_.height() - 1));
  const BlockMethod method = BlockMethod::For(field, parent.ring, e);
  const std::size_t giants = (e + method.babies - 1) / method.babies;
  const MatrixCosts babies = FixedMatrixCosts(field, parent.ring, giants, method.babies, e);
  result.ring = RingShape::Over(field, parent.ring, LevelShape::Dense(e));
  result.conversion = lower_conversion + babies.time;
  result.bytes = finer.bytes + 2 * babies.bytes;
  if (!method.dense) {
    const MatrixCosts joins = FixedMatrixCosts(field, finer.ring, 1, giants, 1);
    result.conversion = finer.conversion + babies.time + 0.75 * joins.time;
    result.bytes += 2 * std::min(joins.bytes, std::max(Evaluator::kGiantBytes, joins.bytes / 12));
  }
  const std::size_t variables = method.dense ? atlas_.height() - first : 2;
  const std::size_t forms = (2 + variables) * giants;
  const double steps = Real(method.babies + giants);
  result.own_setup = (0.85 * steps + 1.5 * Real(forms)) * finer.ring.product +
                     (0.85 * steps + 2 * Real(variables)) * result.ring.product +
                     FixedMatrixCosts(field, parent.ring, forms, method.babies, e).time +
                     EuclidCost(field, parent.ring, e, result.ring) + 10'000;
  if (method.dense) {
    // The powers pass through the block just below, and over a ring each entry is transformed.
    result.own_setup += FixedMatrixCosts(field, parent.ring, 2 * e, e / 2, e / 2).time;
    if (first != 0) result.own_setup += 0.3 * Real(e * e) * parent.ring.product;
  }
  return result;
}

double Planner::Setup(Cuts cuts, bool afresh) const {
  if (cuts == PlainCuts(atlas_.height()) || (!afresh && atlas_.Built(cuts) != nullptr)) return 0;
  const std::size_t first = TopCut(cuts);
  return EstimateOf(cuts).own_setup +
         (first + 1 == atlas_.height()
              ? atlas_.parent()->planner().Setup(cuts ^ CutAt(first), afresh)
              : Setup(cuts | CutAt(atlas_.height() - 1), afresh));
}

Cuts Planner::Greedy(std::size_t bottom, std::size_t largest) const {
  Cuts cuts = 1;
  for (std::size_t level = bottom; level < atlas_.height(); ++level) {
    if (level == bottom ||
        atlas_.Prefix(level + 1).degree() / atlas_.Prefix(TopCut(cuts)).degree() > largest) {
      cuts |= CutAt(level);
    }
  }
  return cuts;
}

Cuts Planner::Choose(const Work& work, bool afresh) const {
  Cuts best = PlainCuts(atlas_.height());
  double least = EstimateOf(best).Of(work);
  for (std::size_t bottom = 1; bottom <= atlas_.height(); ++bottom) {
    for (const std::size_t largest : {1U, 4U, 8U, 16U, 32U, 64U, 256U}) {
      Cuts cuts = Greedy(bottom, largest);
      // A chart that could not be built stands for the one that took its place.
      if (const Chart* built = afresh ? nullptr : atlas_.Built(cuts)) cuts = built->cuts();
      const Estimate& estimate = EstimateOf(cuts);
      if (estimate.Of(work) >= least || estimate.bytes > MemoryBudget(atlas_)) continue;
      if (const double cost = estimate.Of(work) + Setup(cuts, afresh); cost < least) {
        best = cuts;
        least = cost;
      }
    }
  }
  return best;
}

Cuts Planner::AcceleratedCuts() const {
  if (atlas_.height() == 0) return 0;
  std::size_t bottom = 1;
  for (; bottom < atlas_.height(); ++bottom) {
    const double degree = Real(atlas_.Prefix(bottom + 1).degree());
    if (degree * degree > 16 * Real(atlas_.degree())) break;
  }
  return Greedy(bottom, 64);
}

}  // namespace belvedere::core
