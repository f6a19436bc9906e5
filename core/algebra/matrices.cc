#include "core/algebra/matrices.h"

#include <algorithm>
#include <utility>

#include "core/accel/atlas.h"
#include "core/modular/linear_algebra.h"
#include "core/modular/rings.h"
#include "core/ring/elimination.h"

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
  RingMatrix Enter(const Matrix& a) const {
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
    return {a.rows, a.columns, std::move(entries)};
  }

  Matrix Leave(const RingMatrix& matrix) const {
    const Vector& entries = matrix.entries;
    Matrix a{matrix.rows, matrix.columns, {}};
    for (std::size_t at = 0; at < entries.size(); at += tower_->degree()) {
      a.entries.emplace_back(tower_, *chart_, chart_->ring().Copy(entries + at));
    }
    return a;
  }

 private:
  TowerPtr tower_;
  const Chart* chart_;
};

// An algorithm on one matrix, and perhaps a right-hand side, that tests pivots.
struct Problem {
  // `eliminations` is its work, in determinants.
  Problem(Splitting& splitting, const Matrix& given, const Matrix* right, double eliminations)
      : space(*splitting.whole(), {&given, right != nullptr ? right : &given},
              eliminations * EliminationWork(given.rows, given.columns)),
        ring(space.chart().ring()),
        model(modular::ModelOf(ring)),
        test(splitting.Pivots(space.tower(), space.chart())),
        a(space.Enter(given)) {}

  Workspace space;
  const Ring& ring;
  const modular::Model* model;  // Null over a finite field.
  PivotTest test;
  RingMatrix a;
};

// For the inverse, `right` is null.
std::optional<Matrix> SolveOrInvert(Splitting& splitting, const Matrix& a, const Matrix* right) {
  Problem x(splitting, a, right, 2);
  const RingMatrix b = right != nullptr ? x.space.Enter(*right) : RingMatrix();
  if (x.model != nullptr) {
    if (const auto solved = modular::Solve(*x.model, x.a, right != nullptr ? &b : nullptr, x.test))
      return solved->solution ? std::optional(x.space.Leave(*solved->solution)) : std::nullopt;
  }
  const std::optional<Solution> solution =
      right != nullptr ? Solve(x.ring, x.a, b, x.test) : Invert(x.ring, std::move(x.a), x.test);
  if (!solution) return std::nullopt;
  return x.space.Leave(solution->x);
}

}  // namespace

Matrix Multiply(const Tower& tower, const Matrix& a, const Matrix& b) {
  const Workspace space(tower, {&a, &b}, MatrixProductWork(a.rows, b.rows, b.columns));
  return space.Leave(Multiply(space.chart().ring(), space.Enter(a), space.Enter(b)));
}

std::size_t Rank(Splitting& splitting, const Matrix& a) {
  Problem x(splitting, a, nullptr, 1);
  if (x.model != nullptr) {
    if (const auto rank = modular::Rank(*x.model, x.a, x.test)) return *rank;
  }
  return FindRankProfile(x.ring, std::move(x.a), x.test).rows.size();
}

Element Determinant(Splitting& splitting, const Matrix& a) {
  Problem x(splitting, a, nullptr, 1);
  std::optional<Vector> determinant;
  if (x.model != nullptr) determinant = modular::Determinant(*x.model, x.a, x.test);
  if (!determinant) determinant = Determinant(x.ring, std::move(x.a), x.test);
  return {x.space.tower(), x.space.chart(), std::move(*determinant)};
}

Matrix Kernel(Splitting& splitting, const Matrix& a) {
  const Problem x(splitting, a, nullptr, 3);
  if (x.model != nullptr) {
    if (const auto basis = modular::Kernel(*x.model, x.a, x.test)) return x.space.Leave(*basis);
  }
  return x.space.Leave(Kernel(x.ring, x.a, x.test));
}

std::optional<Matrix> Solve(Splitting& splitting, const Matrix& a, const Matrix& b) {
  return SolveOrInvert(splitting, a, &b);
}

std::optional<Matrix> Inverse(Splitting& splitting, const Matrix& a) {
  return SolveOrInvert(splitting, a, nullptr);
}

}  // namespace belvedere::core
