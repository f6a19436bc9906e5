// A matrix of polynomials, kept in the transform domain as the right operand of many products.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "core/ring/product.h"

namespace belvedere::core::multipoint {

// The entries are polynomials over a ring, which Kronecker's substitution takes to K.
class PolynomialMatrix {
 public:
  // For the entries on either side. `shape` is that of one sum of products, over the ring.
  static Convolver ConvolverFor(const Ring& ring, const ProductShape& shape) {
    return {ring.field(), ring.shape().Substitute(shape)};
  }

  // It has shape.count rows. entry(i) is the i-th by rows, from that convolver.
  PolynomialMatrix(const Ring& ring, const ProductShape& shape, std::size_t columns,
                   const std::function<Spectrum(std::size_t)>& entry);

  // Some rows times this matrix: the wanted coefficients of each entry, by rows.
  Vector Multiply(std::span<const Spectrum> rows) const;

 private:
  const Ring& ring_;
  ProductShape shape_;
  std::size_t columns_;
  Convolver convolver_;
  SpectrumMatrix arranged_;
  std::vector<Spectrum> entries_;  // In place of that, if the convolver has no transforms.
};

}  // namespace belvedere::core::multipoint
