#include "core/algebra/matrices.h"

#include <algorithm>
#include <deque>
#include <numeric>
#include <span>
#include <utility>

#include "core/accel/atlas.h"
#include "core/base/context.h"
#include "core/ring/matrix.h"

namespace belvedere::core {
namespace {

// Where a computation on some matrices takes place: in the lowest tower that holds their entries.
class Workspace {
 public:
  Workspace(const Tower& whole, std::initializer_list<const Matrix*> matrices, double products)
      : tower_(whole.Prefix(0)) {
    for (const Matrix* a : matrices) {
      for (const Element& x : a->entries) {
        if (x.tower()->height() > tower_->height()) tower_ = x.tower();
      }
    }
    chart_ = &tower_->atlas().ChartFor(Use::kStored, products);
  }

  const TowerPtr& tower() const { return tower_; }
  const Chart& chart() const { return *chart_; }

  // Triangular entries are converted together, in one matrix product.
  Vector Enter(const Matrix& a) const {
    const Ring& ring = chart_->ring();
    const bool together = std::all_of(a.entries.begin(), a.entries.end(),
                                      [](const Element& x) { return x.is_triangular(); });
    Vector entries = ring.Zero(a.entries.size());
    for (std::size_t i = 0; i < a.entries.size(); ++i) {
      const Element x = together ? a.entries[i] : a.entries[i].Embed(tower_);
      const Vector& coordinates = together ? x.Triangular() : x.In(*chart_);
      ring.field().Copy(entries + i * ring.dimension(), coordinates.data(), coordinates.size());
    }
    if (together) chart_->FromTriangular(entries.data(), entries.size());
    return entries;
  }

  Matrix Leave(const Vector& entries, std::size_t rows, std::size_t columns) const {
    Matrix a{rows, columns, {}};
    for (std::size_t at = 0; at < entries.size(); at += tower_->degree()) {
      a.entries.emplace_back(tower_, *chart_, chart_->ring().Copy(entries + at));
    }
    return a;
  }

 private:
  TowerPtr tower_;
  const Chart* chart_;
};

// Gauss-Jordan elimination that halves the columns, so that nearly all its work is in matrix
// products.
//
// Once a column has given a pivot it holds, in place, the column of the transformation that belongs
// to the pivot's row. A run of such columns applies the whole of its transformation to others at
// once.
class Elimination {
 public:
  enum class Goal { kRank, kDeterminant, kInverse };

  Elimination(Splitting& splitting, const Workspace& space, const Matrix& a, Goal goal)
      : ring_(space.chart().ring()),
        test_(splitting.Pivots(space.tower(), space.chart())),
        goal_(goal),
        rows_(a.rows),
        columns_(a.columns),
        entries_(space.Enter(a)),
        order_(a.rows),
        determinant_(ring_.One()) {
    std::iota(order_.begin(), order_.end(), 0);
    if (rows_ == 0 || columns_ == 0) return;
    if (goal != Goal::kInverse && ring_.base() != nullptr &&
        FixedMatrixCosts(ring_.field(), ring_.shape(), 1, rows_, columns_).bytes <= kCroutBytes) {
      EliminateByCrout();
    } else {
      Eliminate(0, columns_, goal == Goal::kInverse ? 0 : kNoRows);
    }
  }

  std::size_t rank() const { return pivots_.size(); }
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

 private:
  static constexpr std::size_t kNoRows = SIZE_MAX;
  static constexpr double kCroutBytes = 128e6;

  // Rows are exchanged by their indices alone.
  Ptr At(std::size_t row, std::size_t column) {
    return entries_ + (order_[row] * columns_ + column) * ring_.dimension();
  }
  void Move(Ptr to, ConstPtr from) const { ring_.field().Copy(to, from, ring_.dimension()); }
  bool done() const { return singular_ || rank() == rows_; }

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
    std::vector<std::size_t> right(last - middle);
    std::iota(right.begin(), right.end(), middle);
    Apply(before, between, right, std::min(top, between));
    Eliminate(middle, last, top);
    if (top != kNoRows && !singular_)
      Apply(between, rank(), std::span(pivots_).subspan(before, between - before), top);
  }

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
    if (goal_ == Goal::kDeterminant) {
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
  PivotTest test_;
  Goal goal_;
  std::size_t rows_;
  std::size_t columns_;
  Vector entries_;
  std::vector<std::size_t> order_;
  std::vector<std::size_t> pivots_;  // The column of each row's pivot.
  Vector determinant_;
  bool singular_ = false;
};

// In products.
double EliminationWork(const Matrix& a) {
  return 2 * static_cast<double>(a.entries.size()) + 8 * static_cast<double>(a.rows);
}

Matrix Product(const Workspace& space, const Vector& a, const Matrix& b, std::size_t rows) {
  const Ring& ring = space.chart().ring();
  Vector product = ring.Zero(rows * b.columns);
  if (product.size() != 0 && b.rows != 0) {
    MultiplyMatrices(ring, product.data(), a.data(), space.Enter(b).data(), rows, b.rows,
                     b.columns);
  }
  return space.Leave(product, rows, b.columns);
}

}  // namespace

Matrix Multiply(const Tower& tower, const Matrix& a, const Matrix& b) {
  const Workspace space(
      tower, {&a, &b},
      static_cast<double>(a.rows * b.columns) * (1 + static_cast<double>(b.rows) / 16));
  return Product(space, space.Enter(a), b, a.rows);
}

std::size_t Rank(Splitting& splitting, const Matrix& a) {
  const Workspace space(*splitting.whole(), {&a}, EliminationWork(a));
  return Elimination(splitting, space, a, Elimination::Goal::kRank).rank();
}

Element Determinant(Splitting& splitting, const Matrix& a) {
  const Workspace space(*splitting.whole(), {&a}, EliminationWork(a));
  return {space.tower(), space.chart(),
          Elimination(splitting, space, a, Elimination::Goal::kDeterminant).Determinant()};
}

std::optional<Matrix> Solve(Splitting& splitting, const Matrix& a, const Matrix& b) {
  const Workspace space(*splitting.whole(), {&a, &b}, 2 * EliminationWork(a));
  Elimination elimination(splitting, space, a, Elimination::Goal::kInverse);
  if (elimination.rank() < a.rows) return std::nullopt;
  return Product(space, elimination.Inverse(), b, a.rows);
}

std::optional<Matrix> Inverse(Splitting& splitting, const Matrix& a) {
  const Workspace space(*splitting.whole(), {&a}, 2 * EliminationWork(a));
  Elimination elimination(splitting, space, a, Elimination::Goal::kInverse);
  if (elimination.rank() < a.rows) return std::nullopt;
  return space.Leave(elimination.Inverse(), a.rows, a.rows);
}

}  // namespace belvedere::core
