// For an n by n matrix whose entries have L coefficients, the determinant has about n L.
//
// Interpolation takes the values of all entries by products of matrices over K, in n^3 L^2 terms,
// and then n L determinants of elements, in n^4 L / 3 terms. Bareiss's method takes n^3 / 3 steps,
// each of two products and an exact division of polynomials of up to n L coefficients. That is also
// quasi-linear in n^4 L, with a larger constant but less to set up. So it serves where K has too
// few points, n is small, or L is far above n.
#include "core/ring/polynomial_determinant.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <utility>

#include "core/base/pieces.h"
#include "core/ring/division.h"
#include "core/ring/elimination.h"
#include "core/ring/matrix.h"

namespace belvedere::core {
namespace {

// Interpolation is chosen from this order on, and up to this ratio L / n. Over word fields and
// their small extensions, the two methods take about as long at the orders 8 to 12.
constexpr std::size_t kInterpolationFromOrder = 10;
constexpr std::size_t kInterpolationUpToRatio = 8;
// The matrix is evaluated at this many points by one product.
constexpr std::size_t kPointsInBatch = 32;

std::vector<std::size_t> EntryLengths(const Ring& ring, const PolynomialSquare& a) {
  BELVEDERE_ASSERT(a.entries.size() == a.n * a.n);
  std::vector<std::size_t> lengths;
  lengths.reserve(a.entries.size());
  for (const Vector& f : a.entries) lengths.push_back(ring.Count(f));
  return lengths;
}

std::size_t LongestEntry(const Ring& ring, const PolynomialSquare& a) {
  std::size_t longest = 0;
  for (const Vector& f : a.entries) longest = std::max(longest, ring.Count(f));
  return longest;
}

bool HasPoints(const Field& field, std::size_t count) {
  return field.is_rational() || field.characteristic() >= Number::FromUnsigned(count);
}

// The matrices that multiply X^0, X^1, ..., one after another.
Vector CoefficientMatrices(const Ring& ring, const PolynomialSquare& a, std::size_t count) {
  const std::size_t d = ring.dimension();
  const std::size_t size = a.entries.size();
  Vector matrices = ring.Zero(count * size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t k = 0; k < ring.Count(a.entries[i]); ++k) {
      CountStep();
      ring.field().Copy(matrices + (k * size + i) * d, a.entries[i] + k * d, d);
    }
  }
  return matrices;
}

// For each of `count` points of K, a row of its first `length` powers.
Vector VandermondeRows(const Ring& ground, ConstPtr points, std::size_t count, std::size_t length) {
  Vector powers = ground.Scratch(length * count);
  Fill(ground, powers.data(), ground.One().data(), count);
  for (std::size_t k = 1; k < length; ++k)
    ground.MultiplyEach(powers + k * count, powers + (k - 1) * count, points, count);
  return Transpose(ground, powers.data(), length, count);
}

// The polynomial over the ring that has these values at distinct points of K, by Lagrange's formula
// on a product tree. Each coordinate of the ring is treated alone, over K.
Vector InterpolateAtScalars(const Ring& ring, const Vector& points, const Vector& values) {
  const Ring& ground = ring.ground();
  const Field& field = ring.field();
  const std::size_t count = points.size();
  const std::size_t d = ring.dimension();
  std::vector<Vector> factors(count, ground.Zero(2));
  for (std::size_t i = 0; i < count; ++i) {
    field.Negate(factors[i].data(), points + i, 1);
    field.SetOne(factors[i] + 1);
  }
  const ProductTree tree(ground, std::move(factors));
  std::vector<Vector> weights = tree.Remainders(Derivative(ground, tree.product()), count);
  for (Vector& weight : weights) {
    CountStep();
    field.Invert(weight.data(), weight.data());
  }
  Vector coordinates = ground.Scratch(d * count);
  for (std::size_t c = 0; c < d; ++c) {
    Poll();
    std::vector<Vector> numerators = weights;
    for (std::size_t i = 0; i < count; ++i)
      ground.Multiply(numerators[i].data(), weights[i].data(), values + i * d + c);
    field.Copy(coordinates + c * count, tree.Combine(std::move(numerators)).data(), count);
  }
  return Transpose(ground, coordinates.data(), d, count);
}

// After k steps, each entry outside the first k rows and columns is the minor of order k + 1 that
// adds its own row and column to those. By Sylvester's identity a step is then a 2 by 2 determinant
// for each entry, divided exactly by the pivot of the step before.
class Bareiss {
 public:
  Bareiss(const Ring& ring, PolynomialSquare a, const PivotTest& test)
      : ring_(ring),
        test_(test),
        length_(DeterminantLength(EntryLengths(ring, a), a.n)),
        longest_(LongestEntry(ring, a)),
        a_(std::move(a)) {}

  Vector Run() && {
    if (a_.n == 0) return ring_.One();
    if (length_ == 0) return {};
    std::optional<Pivot> previous;
    for (std::size_t k = 0; k + 1 < a_.n; ++k) {
      // No step divides by the last pivot, so that may be anything.
      const bool is_last = k + 2 == a_.n;
      std::optional<Pivot> pivot = is_last ? std::nullopt : FindPivot(k);
      if (!is_last && !pivot) return ring_.Zero(length_);
      Eliminate(k, previous);
      previous = std::move(pivot);
    }
    Vector determinant = Resize(ring_, a_.entries.back(), length_);
    if (negated_) ring_.field().Negate(determinant.data(), determinant.data(), determinant.size());
    return determinant;
  }

 private:
  struct Pivot {
    Vector monic;
    Vector inverse;  // Of its leading coefficient.
  };

  Vector& At(std::size_t row, std::size_t column) { return a_.entries[row * a_.n + column]; }

  // Brings a polynomial that is not zero to the diagonal, the shorter the better.
  std::optional<Pivot> FindPivot(std::size_t k) {
    std::vector<std::size_t> rows(a_.n - k);
    std::iota(rows.begin(), rows.end(), k);
    std::ranges::sort(rows, {}, [&](std::size_t i) { return std::pair(At(i, k).size(), i); });
    for (const std::size_t i : rows) {
      std::optional<Pivot> pivot = TestEntry(At(i, k));
      if (!pivot) continue;
      if (i != k) {
        for (std::size_t j = k; j < a_.n; ++j) std::swap(At(i, j), At(k, j));
        negated_ = !negated_;
      }
      return pivot;
    }
    return std::nullopt;
  }

  // Nothing if every coefficient counts as zero.
  std::optional<Pivot> TestEntry(const Vector& f) const {
    const std::size_t d = ring_.dimension();
    for (std::size_t degree = ring_.Count(f); degree-- > 0;) {
      if (ring_.field().IsZero(f + degree * d, d)) continue;
      std::optional<Vector> inverse = test_(f + degree * d);
      if (!inverse) continue;
      Vector monic = ring_.Zero(degree + 1);
      Scale(ring_, monic.data(), f.data(), degree, inverse->data());
      ring_.field().SetOne(monic + degree * d);
      return Pivot{std::move(monic), *std::move(inverse)};
    }
    return std::nullopt;
  }

  void Eliminate(std::size_t k, const std::optional<Pivot>& previous) {
    using Operand = RingConvolver::Operand;
    const std::size_t degree = previous ? ring_.Count(previous->monic) - 1 : 0;
    std::size_t length = degree + 1;  // Of the operands, at least.
    for (std::size_t i = k; i < a_.n; ++i) {
      for (std::size_t j = k; j < a_.n; ++j) length = std::max(length, ring_.Count(At(i, j)));
    }
    // Terms beyond the length of a minor count as zero. Where the test has shrunk the ring they
    // need not be zero, and would multiply from step to step.
    const std::size_t minor = std::min(length_, (k + 2) * (longest_ - 1) + 1);
    const std::size_t wanted = std::min(2 * length - 1, degree + minor);
    const RingConvolver convolver(ring_, {length, length, 2, 0, wanted});
    std::optional<Divisor> divisor;
    if (degree != 0) divisor.emplace(ring_, previous->monic, wanted);
    const auto transform = [&](const Vector& f) {
      return convolver.Forward(f.data(), ring_.Count(f));
    };
    std::vector<Operand> top;
    for (std::size_t j = k; j < a_.n; ++j) top.push_back(transform(std::exchange(At(k, j), {})));
    Vector sum = ring_.Scratch(wanted);
    const Ptr quotient = sum + degree * ring_.dimension();
    for (std::size_t i = k + 1; i < a_.n; ++i) {
      Vector first = std::exchange(At(i, k), {});
      ring_.field().Negate(first.data(), first.data(), first.size());
      const Operand left = transform(first);
      for (std::size_t j = k + 1; j < a_.n; ++j) {
        Poll();
        const Operand own = transform(At(i, j));
        convolver.SumOfProducts(sum.data(), std::array{&own, &left},
                                std::array<const Operand*, 2>{&top.front(), &top[j - k]});
        if (divisor) divisor->Divide(sum.data());
        const std::size_t count = ring_.Support(quotient, wanted - degree);
        if (previous) Scale(ring_, quotient, quotient, count, previous->inverse.data());
        At(i, j) = ring_.Copy(quotient, count);
      }
    }
  }

  const Ring& ring_;
  const PivotTest& test_;
  std::size_t length_;   // Of the determinant. It bounds that of every minor.
  std::size_t longest_;  // The length of the longest entry at the start.
  PolynomialSquare a_;
  bool negated_ = false;  // By an odd number of exchanges of rows.
};

}  // namespace

std::size_t DeterminantLength(std::span<const std::size_t> lengths, std::size_t n) {
  std::size_t by_rows = 1;
  std::size_t by_columns = 1;
  for (std::size_t i = 0; i < n; ++i) {
    std::size_t row = 0;
    std::size_t column = 0;
    for (std::size_t j = 0; j < n; ++j) {
      row = std::max(row, lengths[i * n + j]);
      column = std::max(column, lengths[j * n + i]);
    }
    if (row == 0 || column == 0) return 0;
    by_rows += row - 1;
    by_columns += column - 1;
  }
  return std::min(by_rows, by_columns);
}

double PolynomialDeterminantWork(std::size_t n, std::size_t length) {
  return static_cast<double>(length) * EliminationWork(n, n);
}

Vector PolynomialDeterminant(const Ring& ring, const PolynomialSquare& a, const PivotTest& test) {
  const bool interpolates = a.n >= kInterpolationFromOrder &&
                            LongestEntry(ring, a) <= kInterpolationUpToRatio * a.n &&
                            HasPoints(ring.field(), DeterminantLength(EntryLengths(ring, a), a.n));
  return interpolates ? DeterminantByInterpolation(ring, a, test)
                      : DeterminantByBareiss(ring, a, test);
}

Vector DeterminantByInterpolation(const Ring& ring, const PolynomialSquare& a,
                                  const PivotTest& test) {
  const Field& field = ring.field();
  const std::size_t count = DeterminantLength(EntryLengths(ring, a), a.n);
  BELVEDERE_ASSERT(HasPoints(field, count));
  if (a.n == 0) return ring.One();
  if (count == 0) return {};
  const std::size_t d = ring.dimension();
  const std::size_t length = LongestEntry(ring, a);
  const std::size_t size = a.entries.size() * d;  // Of one matrix, in coefficients.
  const Vector coefficients = CoefficientMatrices(ring, a, length);
  Vector points(field, count);
  for (std::size_t i = 0; i < count; ++i) field.Set(points + i, Number::FromUnsigned(i));
  Vector values = ring.Scratch(count);
  // No larger than the coefficients themselves.
  const std::size_t batch = std::min(kPointsInBatch, length);
  Vector matrices = Vector::Unset(field, batch * size);
  for (std::size_t first = 0; first < count; first += batch) {
    const std::size_t taken = std::min(batch, count - first);
    field.MultiplyMatrices(matrices.data(),
                           VandermondeRows(ring.ground(), points + first, taken, length).data(),
                           coefficients.data(), taken, length, size);
    for (std::size_t i = 0; i < taken; ++i) {
      Poll();
      const Vector value =
          Determinant(ring, {a.n, a.n, Vector(field, matrices + i * size, size)}, test);
      field.Copy(values + (first + i) * d, value.data(), d);
    }
  }
  return InterpolateAtScalars(ring, points, values);
}

Vector DeterminantByBareiss(const Ring& ring, const PolynomialSquare& a, const PivotTest& test) {
  return Bareiss(ring, a, test).Run();
}

}  // namespace belvedere::core
