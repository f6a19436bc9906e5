// Gaussian elimination, over any ring that can answer zero tests as a field would ("Directed
// evaluation", theorem 7.14).
//
// The columns are taken from left to right, and a column's pivot is its first entry, among the rows
// that have none yet, which the test inverts. So there are at most n inverses, and all the rest is
// O(n^3) terms of matrix products.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "core/ring/euclid.h"
#include "core/ring/matrix.h"

namespace belvedere::core {

// Where the pivots are, in the order in which they were found. The columns ascend. There are as
// many as the rank, and the minor that they make is a unit.
struct RankProfile {
  std::vector<std::size_t> rows;
  std::vector<std::size_t> columns;
};
RankProfile FindRankProfile(const Ring& ring, RingMatrix a, const PivotTest& test);

// Of a square matrix.
Vector Determinant(const Ring& ring, RingMatrix a, const PivotTest& test);

// For a square `a`; nothing if it is singular.
struct Solution {
  RingMatrix x;        // With a x = b.
  Vector determinant;  // Of `a`.
};
std::optional<Solution> Solve(const Ring& ring, const RingMatrix& a, const RingMatrix& b,
                              const PivotTest& test);
// The same where b is the identity.
std::optional<Solution> Invert(const Ring& ring, RingMatrix a, const PivotTest& test);

// The basis of the v with a v = 0 that the reduced echelon form gives, one in each row. There is
// one for each column without a pivot, which has 1 there and 0 at the other such columns.
RingMatrix Kernel(const Ring& ring, const RingMatrix& a, const PivotTest& test);
// That basis, given the columns without a pivot as those with one times the matrix x.
RingMatrix KernelBasis(const Ring& ring, std::span<const std::size_t> pivots, std::size_t columns,
                       const Vector& x);

// The indices below `count` that are not listed, ascending.
std::vector<std::size_t> Complement(std::span<const std::size_t> indices, std::size_t count);

// What a determinant or a rank is worth to the planner, in products. An inverse is worth twice
// that.
double EliminationWork(std::size_t rows, std::size_t columns);

}  // namespace belvedere::core
