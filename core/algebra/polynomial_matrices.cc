#include "core/algebra/polynomial_matrices.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "core/accel/atlas.h"
#include "core/base/ledger.h"
#include "core/base/pieces.h"
#include "core/modular/polynomial_matrices.h"
#include "core/modular/rings.h"
#include "core/ring/hessenberg.h"
#include "core/ring/polynomial_determinant.h"

namespace belvedere::core {
namespace {

// The lowest prefix of the whole tower that holds all of some elements or polynomials.
template <typename Values>
TowerPtr LowestHolder(const Splitting& splitting, const Values& values) {
  TowerPtr tower = splitting.whole()->Prefix(0);
  for (const auto& value : values) {
    if (value.tower()->height() > tower->height()) tower = value.tower();
  }
  return tower;
}

}  // namespace

Polynomial CharacteristicPolynomial(Splitting& splitting, const Matrix& a) {
  BELVEDERE_ASSERT(a.rows == a.columns);
  CheckLimit(static_cast<double>(a.rows), &Limits::max_degree, "the degree of a polynomial");
  const TowerPtr tower = LowestHolder(splitting, a.entries);
  Vector entries(tower->field(), a.entries.size() * tower->degree());
  for (std::size_t i = 0; i < a.entries.size(); ++i) {
    PollAtStep(i);
    const Vector& entry = a.entries[i].Triangular();
    tower->field().Copy(entries + i * tower->degree(), entry.data(), entry.size());
  }
  const Chart& chart = tower->atlas().ChartFor(Use::kStored, HessenbergWork(a.rows));
  const PivotTest test = splitting.Pivots(tower, chart);
  RingMatrix matrix{a.rows, a.rows, chart.FromTriangular(std::move(entries))};
  std::optional<Vector> f;
  if (const modular::Model* model = modular::ModelOf(chart.ring()))
    f = modular::CharacteristicOfMatrix(*model, matrix, test);
  if (!f) f = CharacteristicByHessenberg(chart.ring(), std::move(matrix), test);
  return {tower, chart.ToTriangular(std::move(*f))};
}

std::size_t DeterminantLength(std::span<const Polynomial> entries, std::size_t n) {
  std::vector<std::size_t> lengths;
  lengths.reserve(entries.size());
  std::size_t words = 0;  // Of one coefficient.
  for (const Polynomial& f : entries) {
    lengths.push_back(f.length());
    words = std::max(words, f.tower()->degree() * f.tower()->field().width());
  }
  const std::size_t length = DeterminantLength(lengths, n);
  CheckLimit(static_cast<double>(length) - 1, &Limits::max_degree, "the degree of a polynomial");
  CheckRoom(static_cast<double>(length) * static_cast<double>(words * sizeof(Word)));
  return length;
}

Polynomial Determinant(Splitting& splitting, std::span<const Polynomial> entries, std::size_t n) {
  const std::size_t length = DeterminantLength(entries, n);
  const TowerPtr tower = LowestHolder(splitting, entries);
  const Chart& chart = tower->atlas().ChartFor(Use::kStored, PolynomialDeterminantWork(n, length));
  PolynomialSquare a{n, {}};
  for (const Polynomial& f : entries) {
    CountStep();
    a.entries.push_back(chart.FromTriangular(f.Embed(tower).coefficients()));
  }
  const PivotTest test = splitting.Pivots(tower, chart);
  std::optional<Vector> f;
  if (const modular::Model* model = modular::ModelOf(chart.ring()))
    f = modular::PolynomialDeterminant(*model, a, test);
  if (!f) f = PolynomialDeterminant(chart.ring(), a, test);
  return {tower, chart.ToTriangular(std::move(*f))};
}

}  // namespace belvedere::core
