// The input is two series G and F with F(0) = 1. For a/f they are a and f reversed, so that G/F
// lists the coefficients of a/f at infinity.
//
// A *row* is a pair of polynomials (u, v). Its *residual* is the series u G + v F, and its *degree*
// is a bound that is at least deg u and deg v + 1. Two rows are kept, the *candidate* and the
// *pivot*. They start as (1, 0) of degree 0, and (0, 1) of degree 1.
//
// Invariant, after k steps: both residuals vanish modulo x^k; coefficient k of the pivot's is a
// unit; and the two degrees add up to k + 1.
//
// Step k subtracts a multiple of the pivot from the candidate, to clear coefficient k of its
// residual, and multiplies the pivot by x. But if the candidate had the lower degree and that
// coefficient was not zero, the old candidate times x becomes the pivot. Only this choice needs a
// zero test and an inverse.
//
// Steps k to k + m depend on m coefficients of the residuals alone, and multiply the rows by a 2 x
// 2 matrix of polynomials, their *transition*. So half of the steps are taken first, their
// transition is applied to the residuals, and it is multiplied by that of the other half.
//
// Reversed, the candidate's u is the monic cofactor of the latest remainder in Euclid's algorithm,
// and the pivot's u that of the remainder before. After 2 deg f steps the first is the denominator.
#include "core/ring/euclid.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/ring/division.h"
#include "core/ring/shortcuts.h"

namespace belvedere::core {
namespace {

// Up to this many steps, the quadratic loop is used in place of divide and conquer. It goes
// furthest over a word field, where its passes are vector operations. These are not fitted.
constexpr std::size_t kIterateOverWords = 160;
constexpr std::size_t kIterateOverLongNumbers = 24;
constexpr std::size_t kIterateOverSmallRings = 16;
constexpr std::size_t kIterateOverLargeRings = 8;  // Those that multiply by substitution.

// x^shift times a pair of polynomials. The shift keeps the pivot short when a remainder drops many
// degrees; the candidate's is always 0.
struct Row {
  std::array<Vector, 2> entries;
  std::size_t shift = 0;
};
using Basis = std::array<Row, 2>;  // The rows of a transition: the candidate, then the pivot.
using Residuals = std::array<ConstPtr, 2>;  // Of the two rows, from the current step on.

class Approximants {
 public:
  Approximants(const Ring& ring, const PivotTest& test, Wanted wanted)
      : ring_(ring),
        test_(test),
        wants_inverse_(wanted == Wanted::kInverse || wanted == Wanted::kInverseAndResultant),
        wants_resultant_(wanted == Wanted::kResultant || wanted == Wanted::kInverseAndResultant),
        d_(ring.dimension()),
        pivot_inverse_(ring.One()),
        hankel_(ring.One()) {}

  // Takes a step for each coefficient of g. The series f has as many.
  LowestTerms Solve(const Vector& g, const Vector& f) {
    const Basis basis = Advance({g.data(), f.data()}, ring_.Count(g), 1);
    BELVEDERE_ASSERT(degrees_[0] + degrees_[1] == ring_.Count(g) + 1);
    LowestTerms result{Reversed(basis[0], degrees_[0]), {}, {}};
    if (wants_inverse_) {
      result.inverse = Resize(ring_, Reversed(basis[1], degrees_[1]), degrees_[0]);
      Scale(ring_, result.inverse.data(), result.inverse.data(), degrees_[0],
            pivot_inverse_.data());
    }
    if (wants_resultant_) {
      ReverseColumns(degrees_[0]);
      result.resultant = 2 * degrees_[0] == ring_.Count(g) ? std::move(hankel_) : ring_.Zero();
    }
    return result;
  }

 private:
  // The resultant is the determinant of the Hankel matrix of a/f with its columns reversed. In the
  // basis of Euclid's cofactors that matrix has one antitriangular block for each remainder, with
  // the leading coefficient along its antidiagonal.
  void AddBlock(ConstPtr lead, std::size_t size) {
    hankel_ = ring_.Product(hankel_, Power(ring_, ring_.Copy(lead), Number::FromUnsigned(size)));
    ReverseColumns(size);
  }

  // Reversing n columns multiplies a determinant by (-1)^(n (n - 1) / 2).
  void ReverseColumns(std::size_t count) {
    if (count % 4 >= 2) ring_.field().Negate(hankel_.data(), hankel_.data(), d_);
  }

  // x^degree u(1/x).
  Vector Reversed(const Row& row, std::size_t degree) const {
    BELVEDERE_ASSERT(row.shift <= degree + 1);
    const std::size_t length = degree + 1 - row.shift;
    return Reverse(ring_, Resize(ring_, row.entries[0], length).data(), length);
  }

  std::size_t Length(const Row& row) const {
    return std::max({ring_.Count(row.entries[0]), ring_.Count(row.entries[1]), std::size_t{1}});
  }

  // Takes the next `order` steps, and returns their transition. If `columns` is 1, only its first
  // column, of the u, is needed.
  Basis Advance(const Residuals& residuals, std::size_t order, std::size_t columns) {
    // With nothing to clear, each step only multiplies the pivot by x.
    if (ring_.field().IsZero(residuals[0], order * d_)) {
      degrees_[1] += order;
      return {Row{{ring_.One(), {}}, 0}, Row{{Vector(), ring_.One()}, order}};
    }
    if (order <= IterativeOrder()) return Iterate(residuals, order);
    const std::size_t half = order / 2;
    const Basis first = Advance(residuals, half, 2);
    const std::array<Vector, 2> rest = Apply(first, residuals, half, order);
    return Compose(Advance({rest[0].data(), rest[1].data()}, order - half, 2), first, columns);
  }

  std::size_t IterativeOrder() const {
    if (d_ > 1)
      return ring_.shape().product_method == ProductMethod::kKronecker ? kIterateOverLargeRings
                                                                       : kIterateOverSmallRings;
    return ring_.field().width() == 1 ? kIterateOverWords : kIterateOverLongNumbers;
  }

  // A row within the quadratic loop. Multiplying it by x changes `shift` and `delay`, and moves no
  // coefficient.
  struct Working {
    Vector entries;      // u_0, v_0, u_1, v_1, ..., so that one pass updates both.
    std::size_t length;  // The pairs in use.
    std::size_t shift;   // As in Row.
    Vector residual;
    std::size_t delay;  // The residual's coefficient k lies at k - delay.
  };

  // The transition for the next `order` steps, taken one by one.
  Basis Iterate(const Residuals& residuals, std::size_t order) {
    Poll();
    const Field& field = ring_.field();
    Working candidate{ring_.Zero(2 * order + 2), 1, 0, ring_.Copy(residuals[0], order), 0};
    Working pivot{ring_.Zero(2 * order + 2), 1, 0, ring_.Copy(residuals[1], order), 0};
    Working spare{ring_.Zero(2 * order + 2), 0, 0, ring_.Scratch(order), 0};  // The next pivot.
    field.SetOne(candidate.entries.data());
    field.SetOne(pivot.entries + d_);
    Vector factor = ring_.Scratch();
    // Every step ends by multiplying the pivot by x, even where it has nothing else to do.
    for (std::size_t k = 0; k < order; ++k, ++pivot.shift, ++pivot.delay, ++degrees_[1]) {
      const ConstPtr next = candidate.residual + k * d_;
      if (field.IsZero(next, d_)) continue;
      std::optional<Vector> inverse;  // Set if the old candidate is to become the pivot.
      if (degrees_[0] < degrees_[1]) {
        inverse = test_(next);
        if (!inverse) continue;
        if (wants_resultant_) AddBlock(next, degrees_[1] - degrees_[0]);
        field.Copy(spare.entries.data(), candidate.entries.data(), 2 * candidate.length * d_);
        field.Copy(spare.residual + k * d_, next, (order - k) * d_);
        spare.length = candidate.length;
        spare.shift = spare.delay = 0;
      }
      // candidate -= (next / the pivot's coefficient) pivot, in the row and in its residual.
      ring_.Multiply(factor.data(), next, pivot_inverse_.data());
      field.Negate(factor.data(), factor.data(), d_);
      BELVEDERE_ASSERT(pivot.shift + pivot.length <= order + 1);
      AddScaled(ring_, candidate.entries + 2 * pivot.shift * d_, pivot.entries.data(),
                2 * pivot.length, factor.data());
      AddScaled(ring_, candidate.residual + (k + 1) * d_,
                pivot.residual + (k + 1 - pivot.delay) * d_, order - k - 1, factor.data());
      candidate.length = std::max(candidate.length, pivot.shift + pivot.length);
      if (inverse) {
        std::swap(pivot, spare);
        std::swap(degrees_[0], degrees_[1]);
        pivot_inverse_ = std::move(*inverse);
      }
    }
    return {Separate(candidate), Separate(pivot)};
  }

  Row Separate(const Working& working) const {
    Row row{{ring_.Scratch(working.length), ring_.Scratch(working.length)}, working.shift};
    for (std::size_t i = 0; i < 2 * working.length; ++i) {
      ring_.field().Copy(row.entries[i % 2] + i / 2 * d_, working.entries + i * d_, d_);
    }
    return row;
  }

  // The entries of a basis, by rows. The pivot's shift is multiplied in if that leaves it about as
  // short as the candidate, so that one convolver serves both.
  struct Aligned {
    std::array<Vector, 4> entries;
    std::size_t length;  // Coefficients of the longest entry.
    std::size_t shift;   // What remains of the pivot's.
  };

  Aligned Align(const Basis& basis) const {
    BELVEDERE_ASSERT(basis[0].shift == 0);
    const Row& pivot = basis[1];
    const bool absorb = pivot.shift + Length(pivot) <= Length(basis[0]) + 2;
    Aligned aligned{{basis[0].entries[0], basis[0].entries[1], {}, {}},
                    std::max(Length(basis[0]), Length(pivot) + (absorb ? pivot.shift : 0)),
                    absorb ? 0 : pivot.shift};
    for (std::size_t j = 0; j < 2; ++j)
      aligned.entries[2 + j] = Shifted(pivot.entries[j], pivot.shift - aligned.shift);
    return aligned;
  }

  Vector Shifted(const Vector& a, std::size_t shift) const {
    Vector shifted = ring_.Zero(ring_.Count(a) + shift);
    if (a.size() != 0) ring_.field().Copy(shifted + shift * d_, a.data(), a.size());
    return shifted;
  }

  std::vector<RingConvolver::Operand> Forward(const RingConvolver& convolver,
                                              std::span<const Vector> entries) const {
    std::vector<RingConvolver::Operand> operands;
    operands.reserve(entries.size());
    for (const Vector& entry : entries)
      operands.push_back(convolver.Forward(entry.data(), ring_.Count(entry)));
    return operands;
  }

  // The residuals after a transition, from those before it: their coefficients from `first` to
  // before `last`.
  std::array<Vector, 2> Apply(const Basis& basis, const Residuals& residuals, std::size_t first,
                              std::size_t last) const {
    const Aligned m = Align(basis);
    const std::size_t count = last - first;
    const auto rows = [&](std::span<const Vector> entries, std::size_t shift) {
      // A middle product. The first `skip` coefficients cannot reach the wanted ones.
      const std::size_t skip = first - shift - std::min(first - shift, m.length - 1);
      const std::size_t used = last - shift - skip;
      const RingConvolver convolver(ring_, {m.length, used, 2, used - count, used});
      const std::array column{convolver.Forward(residuals[0] + skip * d_, used),
                              convolver.Forward(residuals[1] + skip * d_, used)};
      Vector out = ring_.Scratch(entries.size() / 2 * count);
      convolver.MultiplyMatrices(out.data(), Forward(convolver, entries), column, 2);
      return out;
    };
    const std::span<const Vector> entries(m.entries);
    if (m.shift != 0) return {rows(entries.first(2), 0), rows(entries.last(2), m.shift)};
    const Vector both = rows(entries, 0);
    return {ring_.Copy(both.data(), count), ring_.Copy(both + count * d_, count)};
  }

  // The product second * first of two transitions, or its first column.
  Basis Compose(const Basis& second, const Basis& first, std::size_t columns) const {
    // If the second half only shifted the pivot, so does the product.
    if (Length(second[0]) == 1 &&
        ring_.field().IsZero(second[0].entries[1].data(), second[0].entries[1].size())) {
      return {first[0], Row{first[1].entries, first[1].shift + second[1].shift}};
    }
    std::vector<Vector> right;
    std::size_t right_length = 1;
    for (const Row& row : first) {
      for (std::size_t j = 0; j < columns; ++j) right.push_back(Shifted(row.entries[j], row.shift));
      right_length = std::max(right_length, Length(row) + row.shift);
    }
    const std::array left{second[0].entries[0], second[0].entries[1], second[1].entries[0],
                          second[1].entries[1]};
    const ProductShape shape =
        ProductShape::Whole(std::max(Length(second[0]), Length(second[1])), right_length, 2);
    const RingConvolver convolver(ring_, shape);
    Vector out = ring_.Scratch(2 * columns * shape.last);
    convolver.MultiplyMatrices(out.data(), Forward(convolver, left), Forward(convolver, right), 2);
    Basis product;
    product[1].shift = second[1].shift;
    for (std::size_t i = 0; i < 2 * columns; ++i) {
      const ConstPtr entry = out + i * shape.last * d_;
      product[i / columns].entries[i % columns] =
          ring_.Copy(entry, ring_.Support(entry, shape.last));
    }
    return product;
  }

  const Ring& ring_;
  const PivotTest& test_;
  bool wants_inverse_;
  bool wants_resultant_;
  std::size_t d_;                                // The dimension of the ring.
  std::array<std::size_t, 2> degrees_ = {0, 1};  // Of the candidate and the pivot.
  Vector pivot_inverse_;                         // Of the next coefficient of the pivot's residual.
  Vector hankel_;  // For the resultant: the determinant of the blocks so far.
};

// The remainder of x by the first n coefficients of y, whose leading one has the given inverse.
// Quotients mostly have two terms, so they are taken two at a time, with one reduction for each
// coefficient.
Vector NextRemainder(const Ring& ring, Vector x, const Vector& y, std::size_t n,
                     const Vector& inverse) {
  if (n == 1) return {};
  const Field& field = ring.field();
  const std::size_t d = ring.dimension();
  const RingConvolver convolver(ring, ProductShape::Whole(1, 1, 2));
  // divisor[j + 1] is y_j, and divisor[0] is zero.
  std::vector<RingConvolver::Operand> divisor(1);
  for (std::size_t j = 0; j + 1 < n; ++j) divisor.push_back(convolver.Forward(y + j * d, 1));
  Vector quotient = ring.Scratch(2);
  Vector sum = ring.Scratch();
  // Invariant: x has m coefficients left. A round finds the next two terms q1, q0 of the quotient,
  // with q1 = 0 if only one is left, and subtracts q0 y_j + q1 y_(j-1) from each coefficient below.
  for (std::size_t m = ring.Count(x); m >= n;) {
    Poll();
    field.Zero(quotient + d, d);
    if (m > n) {
      ring.Multiply(quotient + d, x + --m * d, inverse.data());
      ring.Multiply(sum.data(), quotient + d, y + (n - 2) * d);
      field.Subtract(x + (m - 1) * d, x + (m - 1) * d, sum.data(), d);
    }
    ring.Multiply(quotient.data(), x + --m * d, inverse.data());
    const std::array<const RingConvolver::Operand, 2> terms{convolver.Forward(quotient.data(), 1),
                                                            convolver.Forward(quotient + d, 1)};
    for (std::size_t j = 0; j + 1 < n; ++j) {
      const std::array<const RingConvolver::Operand*, 2> window{&divisor[j + 1], &divisor[j]};
      convolver.SumOfProducts(sum.data(), std::array{terms.data(), &terms[1]}, window);
      const Ptr target = x + (m + 1 - n + j) * d;
      field.Subtract(target, target, sum.data(), d);
    }
  }
  return Resize(ring, x, n - 1);
}

}  // namespace

PivotTest StrictPivots(const Ring& ring) {
  return [&ring](ConstPtr a) -> std::optional<Vector> {
    std::optional<Vector> inverse = ring.Invert(a);
    if (!inverse && !ring.field().IsZero(a, ring.dimension())) throw NonUnitPivot{ring.Copy(a)};
    return inverse;
  };
}

LowestTerms ReduceFraction(const Ring& ring, const Vector& a, const Vector& f,
                           const PivotTest& test, Wanted wanted) {
  const std::size_t n = ring.Count(f) - 1;
  if (n == 0) return {ring.One(), {}, ring.One()};
  BELVEDERE_ASSERT(ring.Support(a.data(), ring.Count(a)) <= n);
  if (const Shortcuts* shortcuts = ring.shortcuts()) {
    if (auto terms = shortcuts->ReduceFraction(a, f, test, wanted)) return std::move(*terms);
  }
  return Approximants(ring, test, wanted)
      .Solve(Resize(ring, Reverse(ring, Resize(ring, a, n).data(), n), 2 * n),
             Resize(ring, Reverse(ring, f.data(), n + 1), 2 * n));
}

Vector Gcd(const Ring& ring, const Vector& a, const Vector& f, const PivotTest& test) {
  if (const Shortcuts* shortcuts = ring.shortcuts()) {
    if (auto gcd = shortcuts->Gcd(a, f, test)) return std::move(*gcd);
  }
  // Over an extension, where each coefficient is a transform of its own, the classical algorithm is
  // used up to this many coefficients. Not fitted.
  constexpr std::size_t kLongestClassical = 192;
  if (ring.base() == nullptr || ring.Count(f) > kLongestClassical) {
    return Divide(ring, f, ReduceFraction(ring, a, f, test, Wanted::kDenominator).denominator)
        .quotient;
  }
  const std::size_t d = ring.dimension();
  Vector x = f;
  Vector y = a;
  Vector inverse = ring.One();  // Of the leading coefficient of x.
  // Invariant: gcd(x, y) is the answer, and y counts as zero from coefficient n on.
  for (std::size_t n = ring.Count(y); n > 0; --n) {
    const ConstPtr lead = y + (n - 1) * d;
    std::optional<Vector> next = ring.field().IsZero(lead, d) ? std::nullopt : test(lead);
    if (!next) continue;
    inverse = std::move(*next);
    Vector remainder = NextRemainder(ring, std::move(x), y, n, inverse);
    x = Resize(ring, y, n);
    y = std::move(remainder);
  }
  // The inverse may hold on the principal branch only, so the leading 1 is written as it is.
  Scale(ring, x.data(), x.data(), ring.Count(x) - 1, inverse.data());
  ring.field().Copy(x + (x.size() - d), ring.One().data(), d);
  return x;
}

double EuclidWork(std::size_t a_length, std::size_t f_length) {
  constexpr double kProductsOfAStep = 32;  // An estimate, with the inverse of its pivot.
  return kProductsOfAStep * static_cast<double>(f_length) + static_cast<double>(a_length);
}

LowestTerms FindRecurrence(const Ring& ring, const Vector& sequence, const PivotTest& test) {
  return Approximants(ring, test, Wanted::kInverse)
      .Solve(sequence, Resize(ring, ring.One(), ring.Count(sequence)));
}

}  // namespace belvedere::core
