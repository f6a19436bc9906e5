#include "core/multipoint/kernel_basis.h"

#include <algorithm>
#include <numeric>
#include <queue>
#include <utility>

#include "core/base/context.h"
#include "core/mpoly/monomial_index.h"
#include "core/multipoint/point_tree.h"
#include "core/multipoint/polynomial_matrix.h"
#include "core/ring/matrix.h"

namespace belvedere::core::multipoint {
namespace {

// Crossovers and sizes of blocks, which change only the time.
constexpr std::size_t kEliminationTo = 48;   // Points, or as many as there are rows.
constexpr std::size_t kTreesFrom = 1500;     // Coefficients of an entry, to evaluate it by a tree.
constexpr std::size_t kPointsInBlock = 128;  // Below that, for one product of matrices.
constexpr std::size_t kTransformsFrom = 32;  // Coefficients of an entry, to multiply by transforms.
// The same for a single row, which shares the transforms of the other matrix with no other.
constexpr std::size_t kOneRowTransformsFrom = 256;
constexpr std::size_t kRowsInTask = 16;  // Of a product by transforms.

// The least `count` monomials, in ascending order. A monomial enters the queue once: from its
// quotient by the first variable that it has.
Monomials LeastMonomials(const WeightedOrder& order, std::size_t count) {
  using Exponents = std::vector<Exponent>;
  const std::size_t n = order.weights.size();
  const auto greater = [&](const Exponents& a, const Exponents& b) { return order.Less(b, a); };
  std::priority_queue<Exponents, std::vector<Exponents>, decltype(greater)> next(greater);
  next.emplace(n);
  Monomials least(n);
  MemoryCharge memory;
  while (least.size() < count) {
    Poll();
    const Exponents monomial = next.top();
    next.pop();
    least.Add(monomial);
    memory.Set((next.size() + n) * (sizeof(Exponents) + n * sizeof(Exponent)));
    for (std::size_t v = 0; v < n && (v == 0 || monomial[v - 1] == 0); ++v) {
      if (order.weights[v] == 0) continue;
      Exponents multiple = monomial;
      ++multiple[v];
      next.push(std::move(multiple));
    }
  }
  return least;
}

// A matrix over K[x]. The coefficient of x^t in entry (i, j) is at i stride() + t columns + j.
struct Basis {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::size_t length = 0;  // The coefficients of each entry.
  Vector coefficients;

  std::size_t stride() const { return length * columns; }  // The coefficients of a row.
};

// Goes through the points in order. Invariant: the *present rows* are polynomials that vanish at
// the points so far, with their leading monomials in distinct columns, and they generate all such
// polynomials up to the last monomial that is needed. They are never written out. What is kept is
// their leading monomials, the pivots, and their values at the points to come, the *residuals*.
class InterpolantBasis {
 public:
  // Among one more monomial than there are points, some combination vanishes. So only the columns
  // of those are needed, and a row that passes the last of them is dropped.
  InterpolantBasis(const Ring& ground, const Points& points, const WeightedOrder& order)
      : ground_(ground),
        field_(ground.field()),
        x_(order.Lightest()),
        abscissae_(points.columns[x_]),
        columns_(points.variables()) {
    const Monomials least = LeastMonomials(order, points.size() + 1);
    std::vector<Exponent> rest;
    for (std::size_t rank = 0; rank < least.size(); ++rank) {
      rest.assign(least[rank].begin(), least[rank].end());
      rest[x_] = 0;
      const std::size_t column = columns_.Add(rest);
      ranks_.resize(columns_.size());
      ranks_[column].push_back(rank);
    }
    for (std::size_t column = 0; column < columns_.size(); ++column) pivots_.push_back({column, 0});
    residuals_ = Tabulate(points);  // Before any point, the rows are the columns themselves.
  }

  Vanishing Solve() && {
    const Basis row = Solve(0, abscissae_.size(), std::move(residuals_), /*only_least=*/true);
    BELVEDERE_ASSERT(row.rows == 1 && pivots_.size() == 1);
    Monomials monomials(columns_.list().variables());
    for (std::size_t i = 0; i < row.stride(); ++i)
      monomials.Add(columns_.list()[i % row.columns])[x_] = static_cast<Exponent>(i / row.columns);
    const Monomial column = columns_.list()[pivots_[0].column];
    Vanishing found = {Collect(ground_, monomials, row.coefficients.data()),
                       {column.begin(), column.end()}};
    found.leading[x_] = pivots_[0].degree;
    return found;
  }

 private:
  // The leading monomial of a row: a column times a power of x. Its coefficient is always 1.
  struct Pivot {
    std::size_t column;
    Exponent degree;
  };

  // Its place among all monomials, in the order.
  std::size_t Rank(const Pivot& pivot) const { return ranks_[pivot.column][pivot.degree]; }

  // The value of each column at each point. A divisor of a column is an earlier column.
  Vector Tabulate(const Points& points) const {
    const std::size_t count = points.size();
    Vector table = Vector::Unset(field_, columns_.size() * count);
    Fill(ground_, table.data(), ground_.One().data(), count);
    for (std::size_t c = 1; c < columns_.size(); ++c) {
      Poll();
      std::vector<Exponent> divisor(columns_.list()[c].begin(), columns_.list()[c].end());
      const auto v = static_cast<std::size_t>(std::ranges::max_element(divisor) - divisor.begin());
      --divisor[v];
      field_.MultiplyEach(table + c * count, table + columns_.Find(divisor).value() * count,
                          points.columns[v].data(), count);
    }
    return table;
  }

  // `residuals` has the value of each present row at each of `count` points from `first` on. The
  // result gives the rows that vanish there, or only the least of them, in terms of the present
  // ones.
  Basis Solve(std::size_t first, std::size_t count, Vector residuals, bool only_least) {
    const std::size_t rows = pivots_.size();
    if (count <= std::max(kEliminationTo, rows))
      return Eliminate(first, count, residuals, only_least);
    const std::size_t half = count / 2;
    const Basis early = Solve(first, half, Columns(residuals, count, 0, half), false);
    residuals = Apply(early, first + half, Columns(residuals, count, half, count - half));
    return Multiply(Solve(first + half, count - half, std::move(residuals), only_least), early);
  }

  // `count` columns from `first` on, of a matrix over K that has `width` of them.
  Vector Columns(const Vector& matrix, std::size_t width, std::size_t first,
                 std::size_t count) const {
    const std::size_t rows = matrix.size() / width;
    Vector part = Vector::Unset(field_, rows * count);
    for (std::size_t i = 0; i < rows; ++i) {
      Poll();
      field_.Copy(part + i * count, matrix + (i * width + first), count);
    }
    return part;
  }

  // Solve, one point at a time. The least row that does not vanish there clears the greater ones,
  // which leaves their pivots as they are. It is then multiplied by x minus the abscissa.
  Basis Eliminate(std::size_t first, std::size_t count, Vector& residuals, bool only_least) {
    const std::size_t r = pivots_.size();
    // The new rows in terms of the present ones, each laid out as a row of a Basis.
    std::vector<Vector> rows(r, ground_.Zero(r));
    std::vector<std::size_t> live(r);  // Those that have not been dropped, by ascending pivot.
    std::iota(live.begin(), live.end(), 0);
    for (const std::size_t i : live) field_.SetOne(rows[i] + i);
    const auto less = [&](std::size_t i, std::size_t j) {
      return Rank(pivots_[i]) < Rank(pivots_[j]);
    };
    std::ranges::sort(live, less);
    Vector minus_inverse = ground_.Scratch();
    Vector scalar = ground_.Scratch();
    Vector differences = ground_.Scratch(count);
    for (std::size_t k = 0; k < count; ++k) {
      Poll();
      // The residuals of a row at this point, and the count - k - 1 after it.
      const auto residual = [&](std::size_t i) { return residuals + (i * count + k); };
      const auto chosen =
          std::ranges::find_if(live, [&](std::size_t i) { return !field_.IsZero(residual(i), 1); });
      if (chosen == live.end()) continue;
      const std::size_t p = *chosen;
      field_.Invert(minus_inverse.data(), residual(p));
      field_.Negate(minus_inverse.data(), minus_inverse.data(), 1);
      for (const std::size_t i : std::span(chosen + 1, live.end())) {
        if (field_.IsZero(residual(i), 1)) continue;
        field_.Scale(scalar.data(), residual(i), 1, minus_inverse.data());
        field_.AddScaled(residual(i), residual(p), count - k, scalar.data());
        if (rows[i].size() < rows[p].size()) rows[i] = Resize(ground_, rows[i], rows[p].size());
        field_.AddScaled(rows[i].data(), rows[p].data(), rows[p].size(), scalar.data());
      }

      // The row is dropped if its next pivot would pass the last monomial that is needed.
      live.erase(chosen);
      if (++pivots_[p].degree == ranks_[pivots_[p].column].size()) continue;
      live.insert(std::ranges::upper_bound(live, p, less), p);
      field_.Negate(scalar.data(), abscissae_ + (first + k), 1);
      rows[p] = TimesLinear(rows[p], r, scalar.data());
      Fill(ground_, differences.data(), scalar.data(), count - k);
      field_.Add(differences.data(), differences.data(), abscissae_ + (first + k), count - k);
      field_.MultiplyEach(residual(p), residual(p), differences.data(), count - k);
    }
    BELVEDERE_ASSERT(!live.empty());  // Each point uses up one monomial at most, and one is left.
    if (only_least) live.resize(1);
    return KeepRows(rows, live);
  }

  // A row with this many columns, times x + c.
  Vector TimesLinear(const Vector& row, std::size_t columns, ConstPtr c) const {
    const std::size_t size =
        (field_.Support(row.data(), row.size()) + columns - 1) / columns * columns;
    Vector product = ground_.Zero(size + columns);
    field_.Copy(product + columns, row.data(), size);
    field_.AddScaled(product.data(), row.data(), size, c);
    return product;
  }

  // Makes some of the new rows the present ones, and gives them as a matrix.
  Basis KeepRows(const std::vector<Vector>& rows, const std::vector<std::size_t>& kept) {
    Basis basis = {.rows = kept.size(), .columns = rows.size(), .length = 0, .coefficients = {}};
    for (const std::size_t i : kept)
      basis.length = std::max(basis.length, rows[i].size() / basis.columns);
    basis.coefficients = ground_.Zero(basis.rows * basis.stride());
    std::vector<Pivot> pivots;
    for (const std::size_t i : kept) {
      field_.Copy(basis.coefficients + pivots.size() * basis.stride(), rows[i].data(),
                  rows[i].size());
      pivots.push_back(pivots_[i]);
    }
    pivots_ = std::move(pivots);
    return basis;
  }

  // As a polynomial in x.
  Vector Entry(const Basis& a, std::size_t row, std::size_t column) const {
    Vector entry = ground_.Scratch(a.length);
    for (std::size_t t = 0; t < a.length; ++t)
      field_.Copy(entry + t, a.coefficients + (row * a.stride() + t * a.columns + column), 1);
    return entry;
  }

  // The residuals of the new rows, from those of the old, at the points from `first` on.
  Vector Apply(const Basis& a, std::size_t first, const Vector& residuals) const {
    return a.length >= kTreesFrom ? ApplyByTree(a, first, residuals)
                                  : ApplyByMatrices(a, first, residuals);
  }

  // Evaluates each entry at the abscissae.
  Vector ApplyByTree(const Basis& a, std::size_t first, const Vector& residuals) const {
    const std::size_t count = residuals.size() / a.columns;
    Vector applied = ground_.Zero(a.rows * count);
    const PointTree tree(ground_, Vector(field_, abscissae_ + first, count), a.length);
    for (std::size_t i = 0; i < a.rows; ++i) {
      for (std::size_t j = 0; j < a.columns; ++j) {
        Vector values = tree.Evaluate(Entry(a, i, j));
        field_.MultiplyEach(values.data(), values.data(), residuals + j * count, count);
        field_.Add(applied + i * count, applied + i * count, values.data(), count);
      }
    }
    return applied;
  }

  // Tabulates the residuals times 1, x, x^2, ..., in the layout of a row. The coefficients of the
  // basis then multiply that table as one matrix over K.
  Vector ApplyByMatrices(const Basis& a, std::size_t first, const Vector& residuals) const {
    const std::size_t count = residuals.size() / a.columns;
    Vector applied = ground_.Zero(a.rows * count);
    ParallelFor((count + kPointsInBlock - 1) / kPointsInBlock, [&](std::size_t b) {
      const std::size_t at = b * kPointsInBlock;
      const std::size_t width = std::min(kPointsInBlock, count - at);
      Vector table = Resize(ground_, Columns(residuals, count, at, width), a.stride() * width);
      for (std::size_t i = a.columns; i < a.stride(); ++i) {
        field_.MultiplyEach(table + i * width, table + (i - a.columns) * width,
                            abscissae_ + (first + at), width);
      }
      Vector block = ground_.Scratch(a.rows * width);
      field_.MultiplyMatrices(block.data(), a.coefficients.data(), table.data(), a.rows, a.stride(),
                              width);
      for (std::size_t i = 0; i < a.rows; ++i)
        field_.Copy(applied + (i * count + at), block + i * width, width);
    });
    return applied;
  }

  // The product of two matrices, cut to its true length.
  Basis Multiply(const Basis& a, const Basis& b) const {
    BELVEDERE_ASSERT(a.columns == b.rows);
    Basis product = {a.rows, b.columns, a.length + b.length - 1, {}};
    product.coefficients = ground_.Zero(product.rows * product.stride());
    if (std::min(a.length, b.length) >= (a.rows > 1 ? kTransformsFrom : kOneRowTransformsFrom)) {
      MultiplyByTransforms(product, a, b);
    } else {
      MultiplyByCoefficients(product, a, b);
    }
    std::size_t support = 1;
    for (std::size_t i = 0; i < product.rows; ++i)
      support = std::max(
          support, field_.Support(product.coefficients + i * product.stride(), product.stride()));
    const std::size_t length = (support + b.columns - 1) / b.columns;
    return {a.rows, b.columns, length,
            Columns(product.coefficients, product.stride(), 0, length * b.columns)};
  }

  // Adds to the product, for each t, the coefficient of x^t in `a` times all of `b`.
  void MultiplyByCoefficients(Basis& product, const Basis& a, const Basis& b) const {
    Vector part = ground_.Scratch(a.rows * b.stride());
    for (std::size_t t = 0; t < a.length; ++t) {
      Poll();
      field_.MultiplyMatrices(part.data(),
                              Columns(a.coefficients, a.stride(), t * a.columns, a.columns).data(),
                              b.coefficients.data(), a.rows, a.columns, b.stride());
      for (std::size_t i = 0; i < a.rows; ++i) {
        const Ptr sum = product.coefficients + (i * product.stride() + t * b.columns);
        field_.Add(sum, sum, part + i * b.stride(), b.stride());
      }
    }
  }

  void MultiplyByTransforms(Basis& product, const Basis& a, const Basis& b) const {
    const ProductShape shape = ProductShape::Whole(a.length, b.length, a.columns);
    const Convolver convolver = PolynomialMatrix::ConvolverFor(ground_, shape);
    const auto transform = [&](const Basis& m, std::size_t i) {
      return convolver.Forward(Entry(m, i / m.columns, i % m.columns).data(), m.length);
    };
    const PolynomialMatrix right(ground_, shape, b.columns,
                                 [&](std::size_t i) { return transform(b, i); });
    ParallelFor((a.rows + kRowsInTask - 1) / kRowsInTask, [&](std::size_t k) {
      const std::size_t last = std::min((k + 1) * kRowsInTask, a.rows);
      std::vector<Spectrum> left;
      for (std::size_t i = k * kRowsInTask * a.columns; i < last * a.columns; ++i)
        left.push_back(transform(a, i));
      const Vector entries = right.Multiply(left);
      for (std::size_t i = k * kRowsInTask; i < last; ++i) {
        Transpose(ground_, product.coefficients + i * product.stride(),
                  entries + (i - k * kRowsInTask) * product.stride(), b.columns, product.length);
      }
    });
  }

  const Ring& ground_;
  const Field& field_;
  const std::size_t x_;           // The lightest variable.
  const Vector& abscissae_;       // Its value at each point.
  mpoly::MonomialIndex columns_;  // The monomials without x, ascending in the order.
  // For each column, the places in the order of its multiples by 1, x, x^2, ...
  std::vector<std::vector<std::size_t>> ranks_;
  std::vector<Pivot> pivots_;  // Of the present rows.
  Vector residuals_;           // Those that Solve starts from.
};

}  // namespace

Vanishing SimplestVanishing(const Ring& ground, const Points& points, const WeightedOrder& order) {
  return InterpolantBasis(ground, points, order).Solve();
}

}  // namespace belvedere::core::multipoint
