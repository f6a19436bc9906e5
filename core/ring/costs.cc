#include "core/ring/costs.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/field/fitted_costs.h"
#include "core/field/residue_matrix.h"

namespace belvedere::core {
namespace {

// Bounds on where a method is considered.
//
// The dimension of a ring with a table, whose entries then have indices of 16 bits.
constexpr std::size_t kLargestTable = 48;
// The rows of a matrix of reductions, one for each monomial outside the basis.
constexpr std::size_t kLargestMatrix = 512;
// The fewest reductions that share a matrix product.
constexpr std::size_t kBulkFrom = 4;
// The least degree whose 2e - 1 places are padded to 2e, which then wastes about 3% at most.
constexpr std::size_t kPadFrom = 16;

// Estimates that belvedere-fit does not fit. Its --check compares their sum with measured times.
constexpr double kCopy = 0.06;  // Nanoseconds for each word that is moved or cleared.
// Overheads, in units of FieldCosts::call.
constexpr double kScalingCalls = 3;   // Of one AddScaled over a ring.
constexpr double kProductCalls = 4;   // Of one product or reduction, with its scratch space.
constexpr double kLayoutCalls = 0.5;  // Of each coefficient that Newton's division lays out.
constexpr double kMatrixCalls = 30;   // Of one matrix product on the kernel.
// Newton's division copies or clears this many vectors of e unreduced coefficients.
constexpr std::size_t kNewtonCopies = 6;
// Additions in the ring that go with each product of Karatsuba's method or of long division.
constexpr double kAdditionsPerProduct = 3;
constexpr double kKaratsubaExponent = 1.6;  // log2(3), rounded up.
// A term of a pattern in vector lanes, in units of FieldCosts::matrix_term.
constexpr double kLaneTerm = 1.6;
// Spectra are read at these speeds, in bytes per nanosecond, within the cache and beyond it.
constexpr double kCacheBytes = 4e6;
constexpr double kCacheSpeed = 50;
constexpr double kMemorySpeed = 25;

double Real(std::size_t n) { return static_cast<double>(n); }

double Addition(const Field& field, const RingShape& ring, std::size_t count = 1) {
  return field.costs().call + field.costs().add * Real(ring.dimension * count);
}

// Moving n coefficients.
double Copies(const Field& field, std::size_t n) {
  return Real(n) * (field.is_rational() ? field.costs().add / 2 : kCopy * Real(field.width()));
}

// ClassicalDivisor::Divide on a product, whose quotient has degree - 1 coefficients. Over K it goes
// term by term, a gap at a time, or by whole rows.
double ClassicalDivision(const Field& field, const RingShape& base, const LevelShape& level) {
  const FieldCosts& costs = field.costs();
  const double steps = Real(level.degree - 1);
  const double terms = Real(level.scalar_terms + level.general_terms);
  if (base.dimension == 1) {
    const double by_terms =
        terms *
        (std::ceil(steps / Real(level.gap)) * kScalingCalls * costs.call + steps * costs.scale);
    return std::min(by_terms,
                    steps * (kScalingCalls * costs.call + Real(level.degree) * costs.scale));
  }
  return steps * (Real(level.scalar_terms) *
                      (kScalingCalls * costs.call + costs.scale * Real(base.dimension)) +
                  Real(level.general_terms) *
                      (base.product + kAdditionsPerProduct * Addition(field, base)));
}

// Extension::ReduceByNewton: three rounds of reductions in the base, around two products by fixed
// operands.
double NewtonReduction(const Field& field, const RingShape& base, std::size_t e,
                       std::size_t cycle) {
  const ProductShape quotient{e - 1, e - 1, 1, 0, e - 1};
  const ProductShape remainder{e - 1, e, 1, 0, e};
  return Convolver::Costs(field, base.Substitute(quotient)).fixed_product() +
         (cycle != 0 ? Convolver::CyclicCosts(field, cycle * base.wide)
                     : Convolver::Costs(field, base.Substitute(remainder)))
             .fixed_product() +
         3 * base.Reductions(e) + Copies(field, kNewtonCopies * e * base.wide) +
         kLayoutCalls * Real(e) * field.costs().call;
}

// RingShape::cycle for a level of degree e. A cyclic transform has a power of two as its size, so
// it wraps at a whole coefficient only if base.wide is one too.
std::size_t Cycle(const Field& field, const RingShape& base, std::size_t e) {
  const std::size_t cycle = std::bit_ceil(e);
  if (field.is_rational() || !std::has_single_bit(base.wide) ||
      cycle * base.wide < Convolver::kLeastCycle) {
    return 0;
  }
  return NewtonReduction(field, base, e, cycle) < NewtonReduction(field, base, e, 0) ? cycle : 0;
}

}  // namespace

RingShape RingShape::Of(const Field& field) {
  RingShape shape;
  shape.product = field.costs().call + field.costs().term + field.costs().sum;
  shape.reduction = shape.bulk_reduction = Copies(field, 1);
  return shape;
}

RingShape RingShape::Over(const Field& field, const RingShape& base, const LevelShape& level) {
  const FieldCosts& costs = field.costs();
  const std::size_t e = level.degree;
  RingShape ring;
  ring.dimension = e * base.dimension;
  ring.span = (e - 1) * base.wide + base.span;
  // Padding makes `wide` a power of two, which lets the level above use a cycle.
  const bool pad = e >= kPadFrom && std::has_single_bit(e * base.wide) && !field.is_rational();
  ring.wide = (pad ? 2 * e : 2 * e - 1) * base.wide;
  // General coefficients fill a reduced monomial; several scalar ones fill it in this variable; and
  // a binomial only moves it.
  ring.fill = level.general_terms > 0 && base.dimension > 1  ? Real(ring.dimension)
              : level.scalar_terms + level.general_terms > 1 ? base.fill * Real(e)
                                                             : base.fill;

  // The cheaper division, and then whether a matrix beats it in bulk.
  const double classical = ClassicalDivision(field, base, level);
  ring.reduction = base.Reductions(2 * e - 1) + classical + kProductCalls * costs.call;
  const std::size_t cycle = Cycle(field, base, e);
  if (const double newton = NewtonReduction(field, base, e, cycle); newton < ring.reduction) {
    ring.division_method = DivisionMethod::kNewton;
    ring.reduction = newton;
    ring.cycle = cycle;
  }
  const double overflow = Real(ring.wide - ring.dimension);  // Places outside the basis.
  const double d = Real(ring.dimension);
  ring.bulk_reduction = ring.reduction;
  if (overflow <= kLargestMatrix && !field.is_rational()) {
    const double by_matrix =
        d * (overflow * costs.matrix_term + costs.matrix_sum) + Copies(field, 2 * ring.wide);
    ring.bulk_reduction = std::min(ring.reduction, by_matrix);
  }

  // The cheapest of the three products.
  const ProductShape whole = ProductShape::Whole(e, e);
  ring.product_method = ProductMethod::kKaratsuba;
  ring.product = KaratsubaCost(field, base, whole) + classical + kProductCalls * costs.call;
  const double kronecker = Convolver::Costs(field, base.Substitute(whole)).product() +
                           ring.reduction + Copies(field, 2 * ring.wide) +
                           kProductCalls * costs.call;
  if (kronecker < ring.product) {
    ring.product_method = ProductMethod::kKronecker;
    ring.product = kronecker;
  }
  // The two patterns have d^2 and d + overflow * fill terms, in `wide` and d sums.
  const double table = kProductCalls * costs.call +
                       (d * d + d + overflow * ring.fill) * costs.term +
                       (Real(ring.wide) + d) * costs.sum;
  if (ring.dimension <= kLargestTable && !field.is_rational() && table < ring.product) {
    ring.product_method = ProductMethod::kTable;
    ring.product = table;
  }
  // For each product of Extension::MultiplyEach: the first pattern, and the whole matrix.
  const double lanes = (kLaneTerm * d * d + overflow * d) * costs.matrix_term +
                       (Real(ring.wide) + 3 * d) * costs.matrix_sum;
  ring.batches_in_lanes =
      ring.dimension <= kLargestTable && field.width() == 1 && lanes < ring.product;
  return ring;
}

// Splitting the matrix into limbs costs as much as kFitted.matrix_split more rows.
bool RingShape::ReducesByMatrix(std::size_t count) const {
  return count >= kBulkFrom &&
         bulk_reduction * (1 + kFitted.matrix_split / Real(count)) < reduction;
}

double RingShape::Reductions(std::size_t count) const {
  return ReducesByMatrix(count) ? bulk_reduction * (Real(count) + kFitted.matrix_split)
                                : Real(count) * reduction;
}

ProductShape RingShape::Substitute(const ProductShape& shape) const {
  return {(shape.left - 1) * wide + span, (shape.right - 1) * wide + span, shape.count,
          shape.first * wide, shape.last * wide};
}

double KaratsubaCost(const Field& field, const RingShape& ring, const ProductShape& shape) {
  const double shorter = Real(std::min(shape.left, shape.right));
  const double longer = Real(std::max(shape.left, shape.right));
  const double products =
      longer / shorter *
      (shorter <= 3 ? shorter * (shorter + 1) / 2 : std::pow(shorter, kKaratsubaExponent));
  return Real(shape.count) * products *
         (ring.product + (shorter > 1 ? kAdditionsPerProduct : 1) * Addition(field, ring));
}

double KroneckerCost(const Field& field, const RingShape& ring, const ProductShape& shape) {
  const ConvolutionCosts costs = Convolver::Costs(field, ring.Substitute(shape));
  return Real(shape.count) * (2 * costs.forward + costs.pointwise) + costs.inverse +
         ring.Reductions(shape.last - shape.first);
}

// The cases are those of FixedMatrix: residues, a matrix over K, products in the ring, and spectra.
MatrixCosts FixedMatrixCosts(const Field& field, const RingShape& ring, std::size_t rows,
                             std::size_t inner, std::size_t columns) {
  const FieldCosts& costs = field.costs();
  const double entries = Real(inner) * Real(columns);
  const double raw_bytes = entries * Real(ring.dimension * field.width() * sizeof(Word));
  if (ring.dimension == 1 && ResidueMatrix::Pays(field, kFixedRows, inner, columns)) {
    const ResidueMatrix::Costs residues = ResidueMatrix::CostsFor(field, inner, columns);
    return {Real(rows) * residues.row, residues.bytes};
  }
  if (ring.dimension == 1) {
    return {entries * costs.matrix_term * (Real(rows) + kFitted.matrix_split) +
                Real(rows * columns) * costs.matrix_sum + kMatrixCalls * costs.call,
            raw_bytes};
  }
  const ProductShape dot = ProductShape::Whole(1, 1, inner);
  if (KaratsubaCost(field, ring, dot) < KroneckerCost(field, ring, dot)) {
    return {Real(rows * columns) * KaratsubaCost(field, ring, dot), raw_bytes};
  }
  const ConvolutionCosts each = Convolver::Costs(field, ring.Substitute(dot));
  // The pointwise products can go no faster than the spectra are read.
  const double bytes = entries * each.spectrum_bytes;
  const double pointwise = std::max(entries * each.pointwise,
                                    bytes / (bytes > kCacheBytes ? kMemorySpeed : kCacheSpeed));
  return {Real(rows) * (Real(inner) * each.forward + pointwise + Real(columns) * each.inverse) +
              ring.Reductions(rows * columns),
          bytes};
}

}  // namespace belvedere::core
