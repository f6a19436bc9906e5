#include "core/multipoint/direct.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/base/sorting.h"
#include "core/multipoint/cut.h"
#include "core/multipoint/monomial_program.h"

namespace belvedere::core::multipoint {
namespace {

constexpr std::size_t kPanelRows = 64;
constexpr std::size_t kStepsBetweenPolls = 256;  // Each is a pass over a block of points.
constexpr std::size_t kTermsBetweenPolls = 1024;

// Estimates in nanoseconds for each point, which steer choices and never a result.

// One product in MultiplyEach, whose reductions run side by side and so cost less than a lone one.
double ProductTime(const Field& field) { return field.costs().term + field.costs().sum / 3; }

double DenseTime(const Field& field, double rows, double columns) {
  // Each panel brings the table into the kernel's form anew, which costs as much as so many rows.
  constexpr double kExtraRowsPerPanel = 3;
  return field.costs().matrix_term * (rows + kExtraRowsPerPanel * std::ceil(rows / kPanelRows)) *
             columns +
         field.costs().matrix_sum * rows;
}

double SparseTime(const Field& field, double terms) { return field.costs().scale * terms; }

// The cut of the least time for each point, and that time.
std::pair<Cut, double> BestCut(const Field& field, const Monomials& monomials) {
  const auto terms = static_cast<double>(monomials.size());
  std::pair<Cut, double> best = {{}, HUGE_VAL};
  for (const auto& [cut, inner, outer] : CountCuts(monomials)) {
    // Panels follow a staircase. So a polynomial that fills a third of its matrix is taken to pay
    // for the average length of its rows, and a sparser one for all the columns.
    const double width = 3 * terms > inner * outer ? terms / outer : inner;
    const double dense = DenseTime(field, outer, width);
    // An inner monomial costs a product, and an outer one a second to weight its row.
    const double time =
        ProductTime(field) * (inner + 2 * outer) + std::min(dense, SparseTime(field, terms));
    if (time < best.second) best = {cut, time};
  }
  return best;
}

// A polynomial as panels of a matrix, with the program for its monomials. It does not depend on the
// points.
class Layout {
 public:
  Layout(const Field& field, const SparsePolynomial& f)
      : field_(field), f_(f), program_(f.variables()) {
    FindRows(BestCut(field, f.monomials).first);
    std::ranges::stable_sort(rows_, std::greater(), &Row::width);
    for (std::size_t r = 0; r < rows_.size(); r += kPanelRows)
      AddPanel(std::span(rows_).subspan(r, std::min(kPanelRows, rows_.size() - r)));
    // The inner monomials come first in the table, as the matrix that the panels multiply.
    places_.assign(program_.steps().size(), SIZE_MAX);
    std::size_t taken = 0;
    for (const std::size_t step : inner_steps_) places_[step] = taken++;
    for (std::size_t& place : places_) place = place == SIZE_MAX ? taken++ : place;
  }

  // The points to take at a time: few enough for a small table to stay in the cache, and fewer
  // where a large one would pass kTableBytes. Whole vectors of the kernel, where that allows.
  std::size_t BlockSize() const {
    constexpr std::size_t kTableBytes = std::size_t{1} << 25;
    constexpr std::size_t kMultiple = 16;
    const std::size_t most =
        field_.is_rational() ? 32 : 256;  // Fractions take more than their width.
    const std::size_t bytes = places_.size() * field_.width() * sizeof(Word);  // For one point.
    const std::size_t least = bytes > kTableBytes / 2 ? 1 : kMultiple / 2;
    return std::clamp(kTableBytes / bytes / kMultiple * kMultiple, least, most);
  }

  // At one block of points.
  void Evaluate(Ptr out, const Points& points, std::size_t first, std::size_t count) const {
    const Vector table = Tabulate(points, first, count);
    Vector sums = Vector::Unset(field_, kPanelRows * count);
    field_.Zero(out, count);
    for (const Panel& panel : panels_) {
      Poll();
      if (panel.matrix.size() != 0) {
        field_.MultiplyMatrices(sums.data(), panel.matrix.data(), table.data(), panel.rows.size(),
                                panel.rows[0].width, count);
      }
      for (std::size_t r = 0; r < panel.rows.size(); ++r) {
        const Ptr sum = sums + r * count;
        if (panel.matrix.size() == 0) SumTerms(sum, panel.rows[r], table, count);
        field_.MultiplyEach(sum, sum, table + places_[panel.rows[r].step] * count, count);
        field_.Add(out, out, sum, count);
      }
    }
  }

 private:
  // The terms of f that have one outer monomial.
  struct Row {
    std::size_t first = 0;  // They run from this one to before `last`.
    std::size_t last = 0;
    std::size_t width = 0;  // The number of columns up to the last that it uses.
    std::size_t step = 0;   // The step of the program that gives its outer monomial.
  };
  struct Panel {
    std::span<const Row> rows;  // The first is the widest.
    Vector matrix;  // Their coefficients, by rows of that width. Empty if they are sparse.
  };

  // Sets rows_, and the column of each term.
  void FindRows(const Cut& cut) {
    mpoly::MonomialIndex inner(f_.variables());
    Monomials outer(f_.variables());
    std::vector<Exponent> low(f_.variables());
    std::vector<Exponent> high(f_.variables());
    for (std::size_t i = 0; i < f_.size(); ++i) {
      cut.Split(f_.monomials[i], low, high);
      columns_.push_back(inner.Add(low));
      if (i > 0 && mpoly::Compare(high, outer[outer.size() - 1]) == 0) continue;
      outer.Add(high);
      rows_.push_back({.first = i});
    }
    BELVEDERE_ASSERT(outer.Ascend());  // So the terms of a row were neighbours.
    SortColumns(inner.list());
    const std::vector<std::size_t> steps = program_.Add(outer);
    for (std::size_t r = 0; r < rows_.size(); ++r) {
      Row& row = rows_[r];
      row.last = r + 1 < rows_.size() ? rows_[r + 1].first : f_.size();
      row.width =
          1 + std::ranges::max(std::span(columns_).subspan(row.first, row.last - row.first));
      row.step = steps[r];
    }
  }

  // Numbers the columns anew, the most used first, so that rows are short. Sets inner_steps_.
  void SortColumns(const Monomials& inner) {
    std::vector<std::size_t> uses(inner.size());
    for (const std::size_t column : columns_) ++uses[column];
    const std::vector<std::size_t> steps = program_.Add(inner);
    std::vector<std::size_t> rank(inner.size());
    for (const std::size_t column : SortedIndices(
             inner.size(), [&](std::size_t i, std::size_t j) { return uses[i] > uses[j]; })) {
      rank[column] = inner_steps_.size();
      inner_steps_.push_back(steps[column]);
    }
    for (std::size_t& column : columns_) column = rank[column];
  }

  void AddPanel(std::span<const Row> rows) {
    Panel& panel = panels_.emplace_back(Panel{rows, {}});
    const std::size_t width = rows[0].width;
    double terms = 0;
    for (const Row& row : rows) terms += static_cast<double>(row.last - row.first);
    if (SparseTime(field_, terms) <
        DenseTime(field_, static_cast<double>(rows.size()), static_cast<double>(width)))
      return;
    panel.matrix = Vector(field_, rows.size() * width);
    for (std::size_t r = 0; r < rows.size(); ++r) {
      for (std::size_t i = rows[r].first; i < rows[r].last; ++i)
        field_.Copy(panel.matrix + (r * width + columns_[i]), f_.coefficients + i, 1);
    }
  }

  // Runs the program. Row places_[s] of the table has the value of step s at each point.
  Vector Tabulate(const Points& points, std::size_t first, std::size_t count) const {
    using Kind = MonomialProgram::Step::Kind;
    Vector table = Vector::Unset(field_, places_.size() * count);
    const auto values = [&](std::size_t step) { return table + places_[step] * count; };
    for (std::size_t s = 0; s < places_.size(); ++s) {
      const auto [kind, left, right] = program_.steps()[s];
      if (s % kStepsBetweenPolls == 0) Poll();
      if (kind == Kind::kProduct) {
        field_.MultiplyEach(values(s), values(left), values(right), count);
      } else if (kind == Kind::kVariable) {
        field_.Copy(values(s), points.columns[left] + first, count);
      } else {
        field_.SetOne(values(s));
        for (std::size_t i = 1; i < count; ++i) field_.Copy(values(s) + i, values(s), 1);
      }
    }
    return table;
  }

  // One row of the matrix times the table, term by term.
  void SumTerms(Ptr sum, const Row& row, const Vector& table, std::size_t count) const {
    field_.Zero(sum, count);
    for (std::size_t i = row.first; i < row.last; ++i) {
      if (i % kTermsBetweenPolls == 0) Poll();
      field_.AddScaled(sum, table + columns_[i] * count, count, f_.coefficients + i);
    }
  }

  const Field& field_;
  const SparsePolynomial& f_;
  MonomialProgram program_;
  std::vector<std::size_t> columns_;      // Of each term.
  std::vector<std::size_t> inner_steps_;  // The step that gives each column.
  std::vector<Row> rows_;                 // The widest first.
  std::vector<Panel> panels_;
  std::vector<std::size_t> places_;  // Of each step, in the table.
};

}  // namespace

Vector EvaluateDirectly(const Field& field, const SparsePolynomial& f, const Points& points) {
  Vector values(field, points.size());
  if (f.size() == 0 || points.size() == 0) return values;
  const Layout layout(field, f);
  const std::size_t block = layout.BlockSize();
  ParallelFor((points.size() + block - 1) / block, [&](std::size_t k) {
    layout.Evaluate(values + k * block, points, k * block,
                    std::min(block, points.size() - k * block));
  });
  return values;
}

double DirectCost(const Field& field, const Monomials& monomials, std::size_t points) {
  constexpr double kLayoutTime = 30;  // For each term.
  return kLayoutTime * static_cast<double>(monomials.size()) +
         BestCut(field, monomials).second * static_cast<double>(points);
}

}  // namespace belvedere::core::multipoint
