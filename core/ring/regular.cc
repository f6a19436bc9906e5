#include "core/ring/regular.h"

#include <algorithm>

#include "core/base/pieces.h"
#include "core/field/fitted_costs.h"

namespace belvedere::core {
namespace {

// Beyond this, transforms win at any size, and the table of d^3 coefficients leaves the cache.
constexpr std::size_t kLargestDimension = 24;
// Of the right operand's regular representation.
constexpr double kMostBytes = 128e6;

double Real(std::size_t n) { return static_cast<double>(n); }

// Nanoseconds for a matrix product over K.
double MatrixTime(const Field& field, double rows, double inner, double columns) {
  const FieldCosts& costs = field.costs();
  if (field.width() > 1)
    return 2 * costs.call + rows * columns * (inner * costs.matrix_term + costs.matrix_sum);
  // The kernel for words splits both operands into limbs, and fills whole vectors with columns.
  constexpr double kCalls = 30;
  constexpr double kLeastColumns = 8;
  columns = std::max(columns, kLeastColumns);
  return kCalls * costs.call + (rows + columns) * inner * kFitted.matrix_split * costs.matrix_term +
         rows * columns * (inner * costs.matrix_term + costs.matrix_sum);
}

}  // namespace

bool PrefersRegularMatrices(const Ring& ring, std::size_t rows, std::size_t inner,
                            std::size_t columns) {
  const Field& field = ring.field();
  constexpr std::size_t kLeastRows = 3;
  if (rows < kLeastRows || ring.base() == nullptr || ring.dimension() > kLargestDimension ||
      field.is_rational()) {
    return false;
  }
  const double d = Real(ring.dimension());
  const double entries = Real(inner) * Real(columns);
  if (entries * d * d * Real(field.width() * sizeof(Word)) > kMostBytes) return false;
  const double time = MatrixTime(field, entries, d, d * d) +
                      (columns > 1 ? entries * d * field.costs().call : 0) +
                      MatrixTime(field, Real(rows), Real(inner) * d, Real(columns) * d);
  return time < (inner == 1 ? Real(rows) * entries * ring.shape().product
                            : FixedMatrixCosts(field, ring.shape(), rows, inner, columns).time);
}

bool MultiplyByRegularMatrices(const Ring& ring, Ptr out, ConstPtr a, ConstPtr b, std::size_t rows,
                               std::size_t inner, std::size_t columns) {
  const Vector* table = ring.MonomialProducts(Real(rows) * Real(inner) * Real(columns));
  if (table == nullptr) return false;
  const Field& field = ring.field();
  const std::size_t d = ring.dimension();
  // Row u of block (k, j) is the monomial u times that entry of b.
  Vector regular = ring.Scratch(inner * d * columns);
  if (columns == 1) {
    field.MultiplyMatrices(regular.data(), b, table->data(), inner, d, d * d);
  } else {
    Vector blocks = ring.Scratch(inner * columns * d);
    field.MultiplyMatrices(blocks.data(), b, table->data(), inner * columns, d, d * d);
    for (std::size_t block = 0; block < inner * columns; ++block) {
      PollAtStep(block);
      const std::size_t k = block / columns;
      const std::size_t j = block % columns;
      for (std::size_t u = 0; u < d; ++u)
        field.Copy(regular + ((k * d + u) * columns + j) * d, blocks + (block * d + u) * d, d);
    }
  }
  field.MultiplyMatrices(out, a, regular.data(), rows, inner * d, columns * d);
  return true;
}

}  // namespace belvedere::core
