// Matrices of doubles, for lattices.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "core/base/buffer.h"
#include "core/kernel/lattice.h"

namespace belvedere::core::factor {

// By rows, with no gaps. Zero at first.
class Doubles {
 public:
  Doubles(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), buffer_(rows * columns * sizeof(double)) {
    std::fill_n((*this)[0], rows * columns, 0.0);
  }
  static Doubles Identity(std::size_t n, double diagonal = 1) {
    Doubles identity(n, n);
    for (std::size_t i = 0; i < n; ++i) identity[i][i] = diagonal;
    return identity;
  }

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  double* operator[](std::size_t row) { return buffer_.as<double>() + row * columns_; }
  const double* operator[](std::size_t row) const { return buffer_.as<double>() + row * columns_; }

  // In absolute value.
  double Largest() const {
    double largest = 0;
    for (std::size_t i = 0; i < rows_ * columns_; ++i)
      largest = std::max(largest, std::abs((*this)[0][i]));
    return largest;
  }

  // Cut, or filled up with zeros.
  Doubles Resized(std::size_t rows, std::size_t columns) const {
    Doubles resized(rows, columns);
    for (std::size_t i = 0; i < std::min(rows, rows_); ++i)
      std::copy_n((*this)[i], std::min(columns, columns_), resized[i]);
    return resized;
  }

  friend Doubles operator*(const Doubles& a, const Doubles& b) {
    Doubles product(a.rows_, b.columns_);
    kernel::MultiplyDoubles(product[0], a[0], b[0], a.rows_, a.columns_, b.columns_);
    return product;
  }

 private:
  std::size_t rows_;
  std::size_t columns_;
  Buffer buffer_;
};

}  // namespace belvedere::core::factor
