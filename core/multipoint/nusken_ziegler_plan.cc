// NuskenZiegler::Choose: tries forms, sizes of groups and cuts, and estimates each from shapes
// alone.
//
// The paper takes groups of d points for degree d, and about as many baby steps as giant steps.
// Here the sizes around d are tried, since transforms come in powers of two, and every cut. The
// estimate counts the transforms of nusken_ziegler.cc at the prices of Convolver::Costs. Its own
// constants are rough, and are not among those that belvedere-fit produces. None changes a value.
#include <algorithm>
#include <cmath>

#include "core/base/context.h"
#include "core/base/sorting.h"
#include "core/multipoint/nusken_ziegler.h"

namespace belvedere::core::multipoint {
namespace {

// Nanoseconds.
constexpr double kDealingTime = 100;   // To sort one point by the form, and deal it to a group.
constexpr double kPlacingTime = 20;    // To put one term of the polynomial into its matrix.
constexpr double kShearTime = 600;     // For one coefficient in K to pass through one shear.
constexpr double kReductionTime = 10;  // To reduce one coefficient of a product in an extension.
constexpr double kByteTime = 0.3;      // To write one byte of the transformed matrix.
// A matrix larger than the cache is read from memory once for each batch of groups.
constexpr double kCacheBytes = 32e6;
constexpr double kBytesPerNanosecond = 20;
// A product modulo χ costs this many plain products, and a pointwise product within a product of
// matrices this share of a lone one.
constexpr double kProductsPerModularProduct = 2.2;
constexpr double kPointwiseShareInMatrix = 0.7;

// A set-up that is kept is taken to serve this many polynomials.
constexpr double kUsesOfKeptSetUp = 30;
// A plan that is too large has its time multiplied by one of these, so it is chosen only for want
// of another: if its matrix takes over half the room, or if its set-up is more than may be kept.
constexpr double kNoRoomPenalty = 1e6;
constexpr double kNotKeptPenalty = 1e3;
// No memory holds a matrix with more entries, and their count might overflow.
constexpr double kMostEntries = 1e12;

// Groups start from one leaf of a PointTree. Their size stays within these factors of the length.
constexpr std::size_t kLeastGroupSize = 32;
constexpr std::size_t kMostLengthsInGroup = 8;
constexpr std::size_t kMostGroupsInLength = 4;
// So many coordinates are tried as the form, those of the highest degree first.
constexpr std::size_t kCoordinatesTried = 2;

// The sizes that decide the costs, beside those of the plan.
struct Problem {
  std::size_t points;
  std::size_t length;     // Of the polynomial, in u.
  std::size_t dimension;  // Of the form's ring.
  std::size_t variables;
  double rewriting;  // Nanoseconds to bring one polynomial into the form of a matrix.
};

// Sets the times and the bytes of a plan. The steps are those of algorithm 2.1.
void Estimate(const Field& field, const Problem& problem, const CutCounts& counts,
              NuskenZiegler::Plan& plan) {
  const std::size_t size = plan.group_size;
  const std::size_t length = problem.length;
  const double groups = std::ceil(static_cast<double>(problem.points) / static_cast<double>(size));
  const bool has_steps = problem.variables > 1;

  // Step 7, which is all that there is in one variable.
  const PointTree::Costs tree =
      PointTree::CostsFor(field, problem.dimension, size, has_steps ? length + 2 * size : length);
  plan.setup = groups * tree.build + kDealingTime * static_cast<double>(problem.points);
  plan.each = groups * tree.evaluate + problem.rewriting;
  plan.bytes = groups * tree.bytes;
  if (!has_steps) return;

  // Steps 2 to 4. An interpolation is taken for two evaluations.
  const auto costs = [&](const ProductShape& shape) {
    return CostsOverExtension(field, problem.dimension, shape);
  };
  const double inner = counts.inner;
  const double outer = counts.outer;
  const ConvolutionCosts baby =
      costs(NuskenZiegler::BabyShapeFor(size, length, static_cast<std::size_t>(inner)));
  const ConvolutionCosts giant =
      costs(NuskenZiegler::GiantShapeFor(size, length, static_cast<std::size_t>(outer)));
  const double modular =
      kProductsPerModularProduct * costs(ProductShape::Whole(size, size)).product();
  plan.setup += groups * (2 * static_cast<double>(problem.variables) * tree.evaluate +
                          inner * (modular + baby.forward) + outer * (modular + giant.forward));
  plan.bytes += groups * (inner * baby.spectrum_bytes + outer * giant.spectrum_bytes);

  // Steps 5 and 6. The matrix is transformed once. Then each group has, for each giant step, a sum
  // over the baby steps and one product.
  const double matrix_bytes = inner * outer * baby.spectrum_bytes;
  const double batches = groups / NuskenZiegler::kGroupsInBatch;
  const double byte_time =
      kByteTime + (matrix_bytes > kCacheBytes ? batches / kBytesPerNanosecond : 0);
  const std::size_t unreduced = (2 * problem.dimension - 1) * (size + length);
  const double reduction =
      problem.dimension == 1 ? 0 : kReductionTime * static_cast<double>(unreduced);
  const double giant_step = inner * baby.pointwise * kPointwiseShareInMatrix + baby.inverse +
                            reduction + giant.forward + giant.pointwise;
  plan.each +=
      inner * outer * baby.forward + matrix_bytes * byte_time + groups * outer * giant_step;
  if (matrix_bytes > Room() / 2) plan.each *= kNoRoomPenalty;
}

// What CountCuts would about give for all monomials up to a total degree, with the first variable
// skipped. They may be too many to list.
std::vector<CutCounts> DenseCuts(std::size_t variables, double degree) {
  using mpoly::SimplexSize;
  std::vector<CutCounts> cuts = {{{1, 0}, 1, SimplexSize(variables - 1, degree)}};
  for (std::size_t v = 1; v < variables; ++v) {
    for (unsigned bits = 1; std::exp2(bits - 1) <= degree; ++bits) {
      const double low_exponents = std::exp2(bits);
      const double inner =
          std::min(SimplexSize(v - 1, degree) * low_exponents, SimplexSize(v, degree));
      const double outer = std::max(SimplexSize(variables - v - 1, degree),
                                    SimplexSize(variables - v, degree) / low_exponents);
      cuts.push_back({{v, bits}, inner, outer});
    }
  }
  std::erase_if(cuts, [](const CutCounts& c) { return c.inner * c.outer > kMostEntries; });
  return cuts;
}

// Powers of two, and the sizes that make the products by the baby steps just fill a transform.
std::vector<std::size_t> GroupSizes(std::size_t points, std::size_t length) {
  std::vector<std::size_t> sizes;
  const std::size_t most = std::max(kLeastGroupSize, kMostLengthsInGroup * length);
  for (std::size_t power = kLeastGroupSize; power <= most; power *= 2) {
    if (power >= length / kMostGroupsInLength || power >= points)
      sizes.push_back(std::min(power, points));
    if (power > length + length / 2) sizes.push_back(std::min(power + 1 - length, points));
  }
  return sizes;
}

}  // namespace

NuskenZiegler::Plan NuskenZiegler::Choose(
    const Field& field, const Monomials& monomials, std::size_t points,
    const std::function<std::size_t(std::size_t)>& largest_fibre,
    std::optional<double> most_bytes) {
  const std::size_t n = monomials.variables();
  const std::vector<Exponent> degrees = monomials.Degrees();
  Plan best;
  const auto score = [&](const Plan& plan) {
    if (!most_bytes) return plan.setup + plan.each;
    return plan.setup / kUsesOfKeptSetUp +
           plan.each * (plan.bytes > *most_bytes ? kNotKeptPenalty : 1);
  };
  const auto consider = [&](Plan plan, const Problem& problem, const std::vector<CutCounts>& cuts) {
    for (const CutCounts& counts : cuts) {
      plan.cut = counts.cut;
      Estimate(field, problem, counts, plan);
      if (score(plan) < score(best)) best = plan;
    }
  };

  // A coordinate as the form leaves the polynomial as sparse as it is.
  std::vector<std::size_t> mains =
      SortedIndices(n, [&](std::size_t i, std::size_t j) { return degrees[i] > degrees[j]; });
  mains.resize(std::min(n, kCoordinatesTried));
  const double placing = kPlacingTime * static_cast<double>(monomials.size());
  for (const std::size_t main : mains) {
    // A lower degree can only gain where the fibres of the first coordinate made its groups small.
    if (best.each < HUGE_VAL && degrees[main] <= degrees[best.main] &&
        best.group_size >= std::min<std::size_t>(points, degrees[main]))
      break;
    const std::vector<CutCounts> cuts =
        CountCuts(main == 0 ? monomials : Sorted(MoveToFront(monomials, main)), 1);
    const std::size_t length = degrees[main] + std::size_t{1};
    for (std::size_t size : GroupSizes(points, length)) {
      // Groups shrink until they are many enough to part the largest fibre.
      if (!CanDeal(points, size, largest_fibre(main))) size = points / largest_fibre(main);
      consider({.main = main, .group_size = size}, {points, length, 1, n, placing}, cuts);
    }
  }
  if (n == 1) return best;

  // Any other form needs a change of variables, n - 1 shears, which makes the polynomial dense.
  const std::size_t length = monomials.TotalDegree() + 1;
  const auto degree = static_cast<double>(length - 1);
  const std::vector<CutCounts> cuts = DenseCuts(n, degree);
  for (const std::size_t size : GroupSizes(points, length)) {
    const std::size_t dimension = ExtensionDegree(field, size);
    const double shears =
        kShearTime * static_cast<double>((n - 1) * dimension) * mpoly::SimplexSize(n, degree);
    consider({.main = mains[0], .shifts = true, .group_size = size},
             {points, length, dimension, n, shears}, cuts);
  }
  return best;
}

}  // namespace belvedere::core::multipoint
