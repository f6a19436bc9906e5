#include "core/ring/elimination.h"

#include <algorithm>
#include <deque>
#include <numeric>
#include <utility>

#include "core/base/context.h"
#include "core/ring/regular.h"

namespace belvedere::core {
namespace {

// Gauss-Jordan elimination that halves the columns, so that nearly all its work is in matrix
// products.
//
// Once a column has given a pivot it holds, in place, the column of the transformation that belongs
// to the pivot's row. A run of such columns applies the whole of its transformation to others at
// once.
class Elimination {
 public:
  // For kSolution the matrix is a square one, and then the right-hand sides.
  enum class Goal { kRank, kDeterminant, kInverse, kSolution };

  Elimination(const Ring& ring, RingMatrix a, const PivotTest& test, Goal goal)
      : ring_(ring),
        test_(test),
        goal_(goal),
        rows_(a.rows),
        columns_(a.columns),
        entries_(std::move(a.entries)),
        order_(a.rows),
        determinant_(ring_.One()) {
    std::iota(order_.begin(), order_.end(), 0);
    if (rows_ == 0 || columns_ == 0) return;
    if (goal == Goal::kSolution) {
      SolveFrom(0);
    } else if (goal != Goal::kInverse && ring_.base() != nullptr &&
               !PrefersRegularMatrices(ring_, rows_, columns_ / 2 + 1, columns_ / 2 + 1) &&
               FixedMatrixCosts(ring_.field(), ring_.shape(), 1, rows_, columns_).bytes <=
                   kCroutBytes) {
      EliminateByCrout();
    } else {
      Eliminate(0, columns_, goal == Goal::kInverse ? 0 : kNoRows);
    }
  }

  std::size_t rank() const { return pivots_.size(); }
  RankProfile Profile() const {
    return {{order_.begin(), order_.begin() + static_cast<std::ptrdiff_t>(rank())}, pivots_};
  }
  Vector Determinant() const { return rank() == rows_ ? determinant_ : ring_.Zero(); }

  // Exchanging rows of the matrix has exchanged columns of its inverse.
  Vector Inverse() {
    Vector inverse = ring_.Scratch(rows_ * rows_);
    for (std::size_t i = 0; i < rows_; ++i) {
      for (std::size_t j = 0; j < rows_; ++j)
        Move(inverse + (i * rows_ + order_[j]) * ring_.dimension(), At(i, j));
    }
    return inverse;
  }

  Vector Unknowns() { return Gather(0, rows_, Range(rows_, columns_)); }

 private:
  static constexpr std::size_t kNoRows = SIZE_MAX;  // As a first row: none.
  // Crout's order keeps the transforms of all entries, if they take no more than this.
  static constexpr double kCroutBytes = 128e6;

  // Rows are exchanged by their indices alone.
  Ptr At(std::size_t row, std::size_t column) {
    return entries_ + (order_[row] * columns_ + column) * ring_.dimension();
  }
  void Move(Ptr to, ConstPtr from) const { ring_.field().Copy(to, from, ring_.dimension()); }
  bool done() const { return singular_ || rank() == rows_; }

  static std::vector<std::size_t> Range(std::size_t first, std::size_t last) {
    std::vector<std::size_t> indices(last - first);
    std::iota(indices.begin(), indices.end(), first);
    return indices;
  }

  // Solves for the unknowns from `first` on, in place of their right-hand sides. Eliminating half
  // of them leaves the identity in their own rows, so they follow from the others by one product.
  void SolveFrom(std::size_t first) {
    const std::size_t middle = first + (rows_ - first + 1) / 2;
    Eliminate(first, middle, first);
    if (singular_) return;
    Apply(first, middle, Range(middle, columns_), first);
    if (middle == rows_) return;
    SolveFrom(middle);
    if (singular_) return;
    const std::size_t sides = columns_ - rows_;
    const RingMatrix known = Multiply(
        ring_, {middle - first, rows_ - middle, Gather(first, middle, Range(middle, rows_))},
        {rows_ - middle, sides, Gather(middle, rows_, Range(rows_, columns_))});
    const std::size_t size = sides * ring_.dimension();
    for (std::size_t i = first; i < middle; ++i)
      ring_.field().Subtract(At(i, rows_), At(i, rows_), known.entries + (i - first) * size, size);
  }

  // Where the transforms of all entries fit in memory: each entry of the two triangular factors is
  // one sum of products, and is transformed once. The pivots are the same.
  void EliminateByCrout() {
    using Operand = RingConvolver::Operand;
    const RingConvolver convolver(ring_, ProductShape::Whole(1, 1, std::min(rows_, columns_)));
    std::deque<Operand> operands;
    std::vector<std::vector<const Operand*>> lower(rows_);
    std::vector<std::vector<const Operand*>> upper(columns_);
    Vector sum = ring_.Scratch();
    const auto update = [&](std::size_t i, std::size_t j) {
      if (upper[j].empty()) return;
      convolver.SumOfProducts(sum.data(), lower[order_[i]], upper[j]);
      ring_.field().Add(At(i, j), At(i, j), sum.data(), sum.size());
    };
    const auto transform = [&](ConstPtr entry) {
      return &operands.emplace_back(convolver.Forward(entry, 1));
    };
    for (std::size_t column = 0; column < columns_; ++column) {
      Poll();
      const std::size_t row = rank();
      for (std::size_t i = row; i < rows_; ++i) update(i, column);
      EliminateColumn(column, row);
      if (done()) return;
      if (rank() == row) continue;
      for (std::size_t j = column + 1; j < columns_; ++j) {
        update(row, j);
        upper[j].push_back(transform(At(row, j)));
      }
      for (std::size_t i = row + 1; i < rows_; ++i)
        lower[order_[i]].push_back(transform(At(i, column)));
    }
  }

  // The transformation of these columns is wanted in the rows from `top` on.
  void Eliminate(std::size_t first, std::size_t last, std::size_t top) {
    if (last - first == 1) {
      EliminateColumn(first, top);
      return;
    }
    const std::size_t middle = (first + last) / 2;
    const std::size_t before = rank();
    Eliminate(first, middle, std::min(top, before));
    if (done()) return;
    const std::size_t between = rank();
    Apply(before, between, Range(middle, last), std::min(top, between));
    Eliminate(middle, last, top);
    if (top != kNoRows && !singular_)
      Apply(between, rank(), std::span(pivots_).subspan(before, between - before), top);
  }

  // Finds the column's pivot, if it has one, and leaves the transformation in the rows from `top`
  // on.
  void EliminateColumn(std::size_t column, std::size_t top) {
    const std::size_t row = rank();
    std::optional<Vector> inverse;
    std::size_t found = row;
    for (; found < rows_; ++found) {
      if (!ring_.field().IsZero(At(found, column), ring_.dimension()))
        inverse = test_(At(found, column));
      if (inverse) break;
    }
    if (!inverse) {
      singular_ = goal_ != Goal::kRank;
      return;
    }
    std::swap(order_[row], order_[found]);
    pivots_.push_back(column);
    if (goal_ != Goal::kRank) {
      ring_.Multiply(determinant_.data(), determinant_.data(), At(row, column));
      if (found != row)
        ring_.field().Negate(determinant_.data(), determinant_.data(), determinant_.size());
    }
    if (top == kNoRows) return;
    Vector multipliers = Gather(top, rows_, {&column, 1});
    ring_.field().Negate(multipliers.data(), multipliers.data(), multipliers.size());
    Scale(ring_, multipliers.data(), multipliers.data(), rows_ - top, inverse->data());
    for (std::size_t i = top; i < rows_; ++i)
      Move(At(i, column), multipliers + (i - top) * ring_.dimension());
    Move(At(row, column), inverse->data());
  }

  // The rows from `first` to before `last` of some columns.
  Vector Gather(std::size_t first, std::size_t last, std::span<const std::size_t> columns) {
    Vector block = ring_.Scratch((last - first) * columns.size());
    Ptr to = block.data();
    for (std::size_t i = first; i < last; ++i) {
      for (const std::size_t j : columns) {
        Move(to, At(i, j));
        to = to + ring_.dimension();
      }
    }
    return block;
  }

  // Applies the pivots of the rows from `first` to before `last` to some columns, from row `top`
  // down.
  void Apply(std::size_t first, std::size_t last, std::span<const std::size_t> targets,
             std::size_t top) {
    if (first == last || targets.empty()) return;
    Poll();
    Vector product = ring_.Scratch((rows_ - top) * targets.size());
    MultiplyMatrices(ring_, product.data(),
                     Gather(top, rows_, std::span(pivots_).subspan(first, last - first)).data(),
                     Gather(first, last, targets).data(), rows_ - top, last - first,
                     targets.size());
    ConstPtr from = product.data();
    for (std::size_t i = top; i < rows_; ++i) {
      for (const std::size_t j : targets) {
        if (i >= first && i < last) {
          Move(At(i, j), from);
        } else {
          ring_.field().Add(At(i, j), At(i, j), from, ring_.dimension());
        }
        from = from + ring_.dimension();
      }
    }
  }

  const Ring& ring_;
  const PivotTest& test_;
  Goal goal_;
  std::size_t rows_;
  std::size_t columns_;
  Vector entries_;
  std::vector<std::size_t> order_;   // Row i is this row of `entries_`.
  std::vector<std::size_t> pivots_;  // The column of each row's pivot.
  Vector determinant_;               // Of the pivots so far, with the sign of the exchanges.
  bool singular_ = false;            // A column had no pivot, and the goal needs no more.
};

}  // namespace

RankProfile FindRankProfile(const Ring& ring, RingMatrix a, const PivotTest& test) {
  return Elimination(ring, std::move(a), test, Elimination::Goal::kRank).Profile();
}

Vector Determinant(const Ring& ring, RingMatrix a, const PivotTest& test) {
  BELVEDERE_ASSERT(a.rows == a.columns);
  return Elimination(ring, std::move(a), test, Elimination::Goal::kDeterminant).Determinant();
}

std::optional<Solution> Solve(const Ring& ring, const RingMatrix& a, const RingMatrix& b,
                              const PivotTest& test) {
  BELVEDERE_ASSERT(a.rows == a.columns && a.rows == b.rows);
  const std::size_t n = a.rows;
  const std::size_t d = ring.dimension();
  RingMatrix both{n, n + b.columns, ring.Scratch(n * (n + b.columns))};
  for (std::size_t i = 0; i < n; ++i) {
    Poll();
    const Ptr row = both.entries + i * both.columns * d;
    ring.field().Copy(row, a.entries + i * n * d, n * d);
    ring.field().Copy(row + n * d, b.entries + i * b.columns * d, b.columns * d);
  }
  Elimination elimination(ring, std::move(both), test, Elimination::Goal::kSolution);
  if (elimination.rank() < n) return std::nullopt;
  return Solution{{n, b.columns, elimination.Unknowns()}, elimination.Determinant()};
}

std::optional<Solution> Invert(const Ring& ring, RingMatrix a, const PivotTest& test) {
  BELVEDERE_ASSERT(a.rows == a.columns);
  const std::size_t n = a.rows;
  Elimination elimination(ring, std::move(a), test, Elimination::Goal::kInverse);
  if (elimination.rank() < n) return std::nullopt;
  return Solution{{n, n, elimination.Inverse()}, elimination.Determinant()};
}

RingMatrix Kernel(const Ring& ring, const RingMatrix& a, const PivotTest& test) {
  const RankProfile profile = FindRankProfile(ring, a, test);
  const std::vector<std::size_t> free = Complement(profile.columns, a.columns);
  if (free.empty()) return {0, a.columns, {}};
  // This meets the same pivots, which the test has found to be units.
  const Solution relations = Solve(ring, Submatrix(ring, a, profile.rows, profile.columns),
                                   Submatrix(ring, a, profile.rows, free), test)
                                 .value();
  return KernelBasis(ring, profile.columns, a.columns, relations.x.entries);
}

RingMatrix KernelBasis(const Ring& ring, std::span<const std::size_t> pivots, std::size_t columns,
                       const Vector& x) {
  const std::size_t d = ring.dimension();
  const std::vector<std::size_t> free = Complement(pivots, columns);
  RingMatrix basis{free.size(), columns, ring.Zero(free.size() * columns)};
  for (std::size_t j = 0; j < free.size(); ++j) {
    Poll();
    const Ptr row = basis.entries + j * columns * d;
    ring.field().SetOne(row + free[j] * d);
    for (std::size_t i = 0; i < pivots.size(); ++i)
      ring.field().Negate(row + pivots[i] * d, x + (i * free.size() + j) * d, d);
  }
  return basis;
}

std::vector<std::size_t> Complement(std::span<const std::size_t> indices, std::size_t count) {
  std::vector<bool> listed(count);
  for (const std::size_t i : indices) listed[i] = true;
  std::vector<std::size_t> others;
  for (std::size_t i = 0; i < count; ++i) {
    if (!listed[i]) others.push_back(i);
  }
  return others;
}

double EliminationWork(std::size_t rows, std::size_t columns) {
  // Estimates: each entry is transformed and reduced, and each row has an inverse.
  constexpr double kProductsOfEntry = 2;
  constexpr double kProductsOfInverse = 8;
  return static_cast<double>(rows) *
         (kProductsOfEntry * static_cast<double>(columns) + kProductsOfInverse);
}

}  // namespace belvedere::core
