// Determinants, ranks, linear systems and kernels over Q.
//
// They have the contracts of the functions in core/ring/elimination.h. Each returns nothing where
// direct elimination is faster, or if the driver gives up.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/modular/model.h"
#include "core/ring/elimination.h"

namespace belvedere::core::modular {

// A matrix with the denominators of each row cleared, in the scaled variables.
struct ClearedRows {
  ClearedRows(const Model& model, const RingMatrix& a);

  // Hadamard's bound for the determinant of a square matrix, by rows or by columns. No row or
  // column counts for less than 1, so it bounds every minor.
  double MinorBits(const Model& model) const;

  RingMatrix integers;
  std::vector<Number> denominators;  // Of the rows.
  // The sizes of the Euclidean lengths of the norms of the entries.
  std::vector<double> row_bits;
  std::vector<double> column_bits;
};

std::optional<Vector> Determinant(const Model& model, const RingMatrix& a, const PivotTest& test);
std::optional<std::size_t> Rank(const Model& model, const RingMatrix& a, const PivotTest& test);
std::optional<RingMatrix> Kernel(const Model& model, const RingMatrix& a, const PivotTest& test);

// The x with a x = b, or the inverse of `a` if b is null; `solution` is empty if `a` is singular.
struct Solved {
  std::optional<RingMatrix> solution;
};
std::optional<Solved> Solve(const Model& model, const RingMatrix& a, const RingMatrix* b,
                            const PivotTest& test);

}  // namespace belvedere::core::modular
