// A matrix of polynomials, kept in the transform domain as the right operand of many products.
//
// Each entry is transformed once. A product by some rows is then a product of matrices over K at
// each point of the transform, and one inverse transform for each entry of the result.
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
  ProductShape shape_;  // In elements of the ring.
  std::size_t columns_;
  Convolver convolver_;
  SpectrumMatrix arranged_;        // The entries.
  std::vector<Spectrum> entries_;  // In place of that, if the convolver has no transforms.
};

}  // namespace belvedere::core::multipoint
