#include "core/accel/planner.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/accel/atlas.h"
#include "core/accel/primitive_element.h"
#include "core/base/context.h"
#include "core/ring/division.h"

namespace belvedere::core {
namespace {

// The bounds on the degree of the upper blocks that Choose tries. With 1, no levels are merged.
constexpr std::array<std::size_t, 7> kBlockBounds = {1, 4, 8, 16, 32, 64, 256};

// The rule of the accelerated representation. Clients see it, so these may not change.
constexpr double kFirstBlockFactor = 4;  // Times the square root of the tower's degree.
constexpr std::size_t kAcceleratedBound = 64;

// The bytes that a chart may keep: this many for each word of an element, and at least that many.
constexpr double kBudgetPerWord = 28e3;
constexpr double kLeastBudget = 100e6;

// The rest are estimates that belvedere-fit does not fit. Its --check prints the measured times of
// conversions and of set-up, and their ratios to what these predict.
//
// Nanoseconds of set-up whatever the size: for a block of one level, and for a merged one.
constexpr double kLevelOverhead = 1000;
constexpr double kMergeOverhead = 10'000;
// Bytes that a level's ring keeps, such as transforms of its modulus, for each word of an element.
constexpr double kLevelBytesPerWord = 200;
// Parts of set-up, in products. A step costs less than one, since its factor is transformed once.
constexpr double kProductsPerStep = 0.85;   // A baby step or a giant step.
constexpr double kProductsPerForm = 1.5;    // A linear form of a projection, with its dual.
constexpr double kProductsPerVariable = 2;  // A variable, as a polynomial in the new element.
constexpr double kProductsPerEntry = 0.3;   // An entry of a matrix over the ring below.
// Parts of Euclid's algorithm.
constexpr double kProductsPerInverse = 4;  // In the base, to invert a pivot there.
constexpr double kCallsPerPivot = 60;      // In units of FieldCosts::call.
constexpr double kProductsPerHalving = 2;  // In the merged ring, for each depth of the recursion.
// The share of FixedMatrixCosts that a conversion is taken to spend on its giant steps.
constexpr double kGiantShare = 0.75;
// Giant steps that are too large to keep their transforms take this many times less memory.
constexpr double kSpectrumGrowth = 12;

double Real(std::size_t n) { return static_cast<double>(n); }

double MemoryBudget(const Atlas& atlas) {
  const double linear = kBudgetPerWord * Real(atlas.degree() * atlas.field().width());
  // Building a chart takes more than the chart keeps.
  return std::min(std::max(kLeastBudget, linear), Real(CurrentLimits().max_memory) / 2);
}

// Euclid's algorithm on polynomials of degree e over a base: e pivots, and log e rounds of
// products.
double EuclidCost(const Field& field, const RingShape& base, std::size_t e,
                  const RingShape& merged) {
  const double inverse = Real(base.dimension) * field.costs().invert +
                         (base.dimension > 1 ? kProductsPerInverse * base.product : 0);
  return Real(e) * (inverse + kCallsPerPivot * field.costs().call) +
         kProductsPerHalving * std::log2(Real(e)) * merged.product;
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
  // The top block has degree e, and begins at level `first`.
  const std::size_t first = TopCut(cuts);
  const Atlas& below = atlas_.Prefix(first);
  const Estimate& parent = below.planner().EstimateOf(cuts ^ CutAt(first));
  const std::size_t e = atlas_.degree() / below.degree();
  Estimate result;
  // The bottom block ends at the second cut. If it is dense, it converts all its vectors in one
  // matrix product, which costs less for each: bottom_cost is that product, for a given dimension.
  const Atlas& bottom = atlas_.Prefix(
      cuts == kOneBlock ? atlas_.height() : static_cast<std::size_t>(std::countr_zero(cuts - 1)));
  const auto bottom_cost = [&](std::size_t degree) {
    if (bottom.height() == 1 ||
        !BlockMethod::For(field, RingShape::Of(field), bottom.degree()).dense)
      return 0.0;
    return FixedMatrixCosts(field, RingShape::Of(field), degree / bottom.degree(), bottom.degree(),
                            bottom.degree())
        .time;
  };
  // The blocks below convert e coefficients, and share that one product.
  const double lower_conversion =
      first == 0 ? 0
                 : Real(e) * (parent.conversion - bottom_cost(below.degree())) +
                       bottom_cost(atlas_.degree());

  // A block of one level: set-up converts its modulus, and inverts it for Newton's division.
  if (first + 1 == atlas_.height()) {
    const Ring& plain = atlas_.plain().ring();
    result.ring = RingShape::Over(field, parent.ring, ShapeOf(*plain.base(), plain.modulus()));
    result.conversion = lower_conversion;
    result.own_setup =
        lower_conversion +
        (result.ring.division_method == DivisionMethod::kNewton ? result.ring.product : 0) +
        kLevelOverhead;
    result.bytes = parent.bytes + kLevelBytesPerWord * Real(atlas_.degree() * field.width());
    return result;
  }

  // A merged block keeps baby steps for each direction. Unless it is dense it keeps giant steps
  // too, and converts by way of the finer chart.
  const Estimate& finer = EstimateOf(cuts | CutAt(atlas_.height() - 1));
  const BlockMethod method = BlockMethod::For(field, parent.ring, e);
  const std::size_t giants = (e + method.babies - 1) / method.babies;
  const MatrixCosts babies = FixedMatrixCosts(field, parent.ring, giants, method.babies, e);
  result.ring = RingShape::Over(field, parent.ring, LevelShape::Dense(e));
  result.conversion = lower_conversion + babies.time;
  result.bytes = finer.bytes + 2 * babies.bytes;
  if (!method.dense) {
    const MatrixCosts joins = FixedMatrixCosts(field, finer.ring, 1, giants, 1);
    result.conversion = finer.conversion + babies.time + kGiantShare * joins.time;
    result.bytes +=
        2 * std::min(joins.bytes, std::max(Evaluator::kGiantBytes, joins.bytes / kSpectrumGrowth));
  }
  // Set-up takes the steps of the candidate in the finer ring, and projects 2e powers for the
  // minimal polynomial and e for each variable. Then it takes the steps of the variables in the
  // merged ring.
  const std::size_t variables = method.dense ? atlas_.height() - first : 2;
  const std::size_t forms = (2 + variables) * giants;
  const double steps = Real(method.babies + giants);
  result.own_setup =
      (kProductsPerStep * steps + kProductsPerForm * Real(forms)) * finer.ring.product +
      (kProductsPerStep * steps + kProductsPerVariable * Real(variables)) * result.ring.product +
      FixedMatrixCosts(field, parent.ring, forms, method.babies, e).time +
      EuclidCost(field, parent.ring, e, result.ring) + kMergeOverhead;
  if (method.dense) {
    // The e powers are converted out of the finer chart, whose block has about half the degree.
    // Over an extension, each entry of the matrices is also transformed.
    result.own_setup += FixedMatrixCosts(field, parent.ring, 2 * e, e / 2, e / 2).time;
    if (first != 0) result.own_setup += kProductsPerEntry * Real(e * e) * parent.ring.product;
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
  Cuts cuts = kOneBlock;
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
    for (const std::size_t largest : kBlockBounds) {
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
    if (degree * degree > kFirstBlockFactor * kFirstBlockFactor * Real(atlas_.degree())) break;
  }
  return Greedy(bottom, kAcceleratedBound);
}

}  // namespace belvedere::core
