// Both are determinants of polynomials with integer coordinates, once the denominators of each row
// are cleared: with those on the diagonal of D, the characteristic polynomial is det(D X - D a) /
// det D. So every image is the true result's, whichever pivots it meets.
//
// The bound is Hadamard's, with X as one more variable on the unit circle (see
// IntegralForm::HadamardExcess). There an entry is at most the sum of the norms of its
// coefficients, and by Parseval no coefficient of the determinant exceeds the bound on its values.
#include "core/modular/polynomial_matrices.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "core/modular/driver.h"
#include "core/modular/linear_algebra.h"
#include "core/ring/hessenberg.h"

namespace belvedere::core::modular {
namespace {

// Up to this order nothing has time to swell.
bool IsTinyOrder(const Model& model, std::size_t n) {
  return n <= (model.base() == nullptr ? 2 : 1);
}

// For the coefficients of det(D X - D a). A row is no longer than its denominator plus its part in
// D a.
double CharacteristicBits(const Model& model, const ClearedRows& a) {
  double bits = model.form().HadamardExcess(a.integers.rows);
  for (std::size_t i = 0; i < a.integers.rows; ++i) {
    const ConstPtr denominator{a.denominators[i].words(), model.field().width()};
    bits += LogSum(std::array{Log2Bound(denominator), a.row_bits[i]});
  }
  return bits;
}

// A matrix of polynomials with the denominators of each row cleared, in the scaled variables.
struct ClearedPolynomials {
  ClearedPolynomials(const Model& model, const PolynomialSquare& a) {
    const Ring& ring = model.ring();
    std::vector<double> sizes;  // Of the entries on the unit circle.
    for (std::size_t i = 0; i < a.n; ++i) {
      const std::span entries = std::span(a.entries).subspan(i * a.n, a.n);
      std::size_t count = 0;
      for (const Vector& f : entries) count += lengths.emplace_back(ring.Count(f));
      Vector row = ring.Scratch(count);
      for (std::size_t at = 0; const Vector& f : entries) {
        if (f.size() != 0) ring.field().Copy(row + at, f.data(), f.size());
        at += f.size();
      }
      Cleared cleared = model.form().Clear(row);
      const std::vector<double> norms = model.form().LogNorms(cleared.integers);
      for (std::size_t at = 0; const Vector& f : entries) {
        sizes.push_back(LogSum(std::span(norms).subspan(at, ring.Count(f))));
        at += ring.Count(f);
      }
      rows.push_back(std::move(cleared.integers));
      denominator = denominator * cleared.denominator;
    }
    double by_rows = 0;
    double by_columns = 0;
    std::vector<double> column(a.n);
    for (std::size_t i = 0; i < a.n; ++i) {
      for (std::size_t j = 0; j < a.n; ++j) column[j] = sizes[j * a.n + i];
      by_rows += std::max(LogLength(std::span(sizes).subspan(i * a.n, a.n)), 0.0);
      by_columns += std::max(LogLength(column), 0.0);
    }
    bits = std::min(by_rows, by_columns) + model.form().HadamardExcess(a.n);
  }

  // The matrix, from the images of its rows.
  PolynomialSquare Assemble(const Ring& image, std::span<const Vector> images) const {
    PolynomialSquare a{rows.size(), {}};
    for (std::size_t i = 0; i < a.n; ++i) {
      ConstPtr next = images[i].data();
      for (const std::size_t length : std::span(lengths).subspan(i * a.n, a.n))
        next = next + a.entries.emplace_back(image.Copy(next, length)).size();
    }
    return a;
  }

  std::vector<std::size_t> lengths;  // Of the entries, by rows.
  std::vector<Vector> rows;          // The coefficients of a row's entries, one after another.
  Number denominator = 1;            // The product of those of the rows.
  double bits = 0;                   // Bounds the coefficients of the determinant.
};

}  // namespace

std::optional<Vector> CharacteristicOfMatrix(const Model& model, const RingMatrix& a,
                                             const PivotTest& test) {
  const std::size_t n = a.rows;
  if (IsTinyOrder(model, n) || !model.has_form()) return std::nullopt;
  const Ring& ring = model.ring();
  const std::size_t d = ring.dimension();
  ClearedRows cleared(model, a);
  // Denominators that go with the columns would lengthen every row.
  if (std::ranges::any_of(cleared.denominators, [](const Number& x) { return x != 1; })) {
    ClearedRows by_columns(model, Transpose(ring, a));
    if (2 * CharacteristicBits(model, by_columns) < CharacteristicBits(model, cleared))
      cleared = std::move(by_columns);
  }
  const double bits = CharacteristicBits(model, cleared);
  CheckVectorBits(bits, (n + 1) * d);
  Vector diagonal = ring.Zero(n);
  Number denominator = 1;
  for (std::size_t i = 0; i < n; ++i) {
    ring.field().Set(diagonal + i * d, cleared.denominators[i]);
    denominator = denominator * cleared.denominators[i];
  }
  const auto compute = [&](const Ring& image, std::span<Vector> inputs) {
    const Field& field = image.field();
    Vector scale = image.ground().One();
    for (std::size_t i = 0; i < n; ++i) {
      if (cleared.denominators[i] == 1) continue;
      const ConstPtr factor = inputs[1] + i * d;
      const Ptr row = inputs[0] + i * n * d;
      field.Scale(row, row, n * d, InvertKnownUnit(image.ground(), factor).data());
      field.Scale(scale.data(), scale.data(), 1, factor);
    }
    Vector f = CharacteristicByHessenberg(image, {n, n, std::move(inputs[0])}, StrictPivots(image));
    field.Scale(f.data(), f.data(), f.size(), scale.data());
    return f;
  };
  Lifting lifting(model, {.inputs = {&cleared.integers.entries, &diagonal},
                          .products = HessenbergWork(n),
                          .compute = compute,
                          .test = &test});
  std::optional<Vector> integers = lifting.ByBound(bits);
  if (!integers) return std::nullopt;
  return model.form().Restore(std::move(*integers), denominator);
}

std::optional<Vector> PolynomialDeterminant(const Model& model, const PolynomialSquare& a,
                                            const PivotTest& test) {
  if (IsTinyOrder(model, a.n) || !model.has_form()) return std::nullopt;
  const ClearedPolynomials cleared(model, a);
  const std::size_t length = DeterminantLength(cleared.lengths, a.n);
  if (length == 0) return Vector();
  CheckVectorBits(cleared.bits, length * model.ring().dimension());
  const auto compute = [&](const Ring& image, std::span<Vector> inputs) {
    return core::PolynomialDeterminant(image, cleared.Assemble(image, inputs), StrictPivots(image));
  };
  Task task{.inputs = {},
            .products = PolynomialDeterminantWork(a.n, length),
            .compute = compute,
            .test = &test};
  for (const Vector& row : cleared.rows) task.inputs.push_back(&row);
  std::optional<Vector> integers = Lifting(model, std::move(task)).ByBound(cleared.bits);
  if (!integers) return std::nullopt;
  return model.form().Restore(std::move(*integers), cleared.denominator);
}

}  // namespace belvedere::core::modular
