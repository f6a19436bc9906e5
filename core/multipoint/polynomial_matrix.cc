#include "core/multipoint/polynomial_matrix.h"

#include "core/base/context.h"
#include "core/base/ledger.h"

namespace belvedere::core::multipoint {

PolynomialMatrix::PolynomialMatrix(const Ring& ring, const ProductShape& shape, std::size_t columns,
                                   const std::function<Spectrum(std::size_t)>& entry)
    : ring_(ring), shape_(shape), columns_(columns), convolver_(ConvolverFor(ring, shape)) {
  if (convolver_.has_transforms()) {
    arranged_ = convolver_.Arrange(shape.count, columns, entry);
    return;
  }
  CheckRoom(static_cast<double>(shape.count * columns * sizeof(Spectrum)));
  entries_.reserve(shape.count * columns);
  while (entries_.size() < shape.count * columns) entries_.push_back(entry(entries_.size()));
}

Vector PolynomialMatrix::Multiply(std::span<const Spectrum> rows) const {
  const std::size_t inner = shape_.count;
  BELVEDERE_ASSERT(rows.size() % inner == 0);
  const std::size_t count = rows.size() / inner * columns_;
  const std::size_t length = shape_.last - shape_.first;
  const std::size_t stride = length * ring_.shape().wide;
  // The entries of the product, whose coefficients are not yet reduced in the ring.
  Vector wide = Vector::Unset(ring_.field(), count * stride);
  if (convolver_.has_transforms()) {
    convolver_.MultiplyMatrices(wide.data(), rows, arranged_);
  } else {
    std::vector<const Spectrum*> row(inner);
    std::vector<const Spectrum*> column(inner);
    for (std::size_t i = 0; i < count; ++i) {
      Poll();
      for (std::size_t k = 0; k < inner; ++k) {
        row[k] = &rows[i / columns_ * inner + k];
        column[k] = &entries_[k * columns_ + i % columns_];
      }
      convolver_.SumOfProducts(wide + i * stride, row, column);
    }
  }
  if (ring_.dimension() == 1) return wide;
  Vector reduced = ring_.Scratch(count * length);
  ring_.Reduce(reduced.data(), wide.data(), count * length);
  return reduced;
}

}  // namespace belvedere::core::multipoint
