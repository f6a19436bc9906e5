// Matrix products modulo any word p, by exact floating-point products of 22-bit limbs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/base/bilinear_pattern.h"
#include "core/kernel/words.h"

namespace belvedere::kernel {

struct MatrixModulus {
  explicit MatrixModulus(std::uint64_t p);

  // Floating-point products for each product modulo p: 1, 3 or 6.
  std::size_t planes() const { return limbs * (limbs + 1) / 2; }

  WordModulus modulus;
  std::size_t limbs;
  std::vector<Weight> weights;  // The powers of 2^22.
};

// (rows x inner) times (inner x columns), stored by rows; inner >= 1. Polls for cancellation.
void MultiplyMatrices(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b,
                      std::size_t rows, std::size_t inner, std::size_t columns,
                      const MatrixModulus& p);

// Applies the pattern, whose sums have at most 256 terms, to each pair of columns of two matrices.
void BilinearColumns(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b,
                     std::size_t rows, std::size_t columns, const core::BilinearPattern& pattern,
                     const MatrixModulus& p);

}  // namespace belvedere::kernel
