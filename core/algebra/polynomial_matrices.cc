#include "core/algebra/polynomial_matrices.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/accel/atlas.h"
#include "core/base/ledger.h"
#include "core/base/pieces.h"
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
  // An entry takes part in about four transforms or reductions.
  const Chart& chart =
      tower->atlas().ChartFor(Use::kStored, 4 * static_cast<double>(a.entries.size()));
  return {tower, chart.ToTriangular(CharacteristicByHessenberg(
                     chart.ring(), chart.FromTriangular(std::move(entries)), a.rows,
                     splitting.Pivots(tower, chart)))};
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
  const Chart& chart =
      tower->atlas().ChartFor(Use::kStored, static_cast<double>(length * entries.size()));
  PolynomialSquare a{n, {}};
  for (const Polynomial& f : entries) {
    CountStep();
    a.entries.push_back(chart.FromTriangular(f.Embed(tower).coefficients()));
  }
  return {tower, chart.ToTriangular(
                     PolynomialDeterminant(chart.ring(), a, splitting.Pivots(tower, chart)))};
}

}  // namespace belvedere::core
