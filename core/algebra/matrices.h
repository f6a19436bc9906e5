// Linear algebra for a field, run over the principal branch of a splitting. The conventions are
// those of polynomials.h.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/directed/splitting.h"

namespace belvedere::core {

struct Matrix {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::vector<Element> entries;  // By rows.
};

// The entries lie in prefixes of the tower, and a.columns is b.rows.
Matrix Multiply(const Tower& tower, const Matrix& a, const Matrix& b);

std::size_t Rank(Splitting& splitting, const Matrix& a);

// Of a square matrix.
Element Determinant(Splitting& splitting, const Matrix& a);

// A basis of the v with a v = 0, one in each row: that of the reduced echelon form.
Matrix Kernel(Splitting& splitting, const Matrix& a);

// The x with a x = b, for a square `a`; nothing if that is singular.
std::optional<Matrix> Solve(Splitting& splitting, const Matrix& a, const Matrix& b);
std::optional<Matrix> Inverse(Splitting& splitting, const Matrix& a);

}  // namespace belvedere::core
