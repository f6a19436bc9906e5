// A sum is a merge of two ascending lists. A product of s terms by t terms, with s <= t, takes one
// of two ways. If the box of its possible exponents has fewer cells than there are pairs of terms,
// Kronecker's substitution makes it one product in a single variable, of that length. Otherwise
// its s rows, each a term times the longer factor, are merged in pairs: st log s comparisons.
#include "core/mpoly/polynomial.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <vector>

#include "core/base/context.h"
#include "core/ring/product.h"

namespace belvedere::core::mpoly {
namespace {

// With fewer terms in the shorter factor, a product is one merge at most, which no transform beats.
constexpr std::size_t kDenseFromTerms = 3;
// An estimate of the memory of a dense product, with its transforms, for each coefficient in K.
constexpr double kDenseBytesPerCoefficient = 200;

// From the first coefficients of a vector that may have more.
SparsePolynomial Trimmed(const Ring& ring, Monomials monomials, const Vector& coefficients) {
  Vector kept = ring.Copy(coefficients.data(), monomials.size());
  return {std::move(monomials), std::move(kept)};
}

// Each exponent of the product is below the side of its variable. A monomial goes to the cell whose
// digits, with the sides as bases, are its exponents: that keeps the order, and no sum carries.
SparsePolynomial MultiplyDensely(const Ring& ring, const SparsePolynomial& a,
                                 const SparsePolynomial& b, const std::vector<Exponent>& sides) {
  const Field& field = ring.field();
  const std::size_t d = ring.dimension();
  const auto cell_of = [&](Monomial monomial) {
    std::size_t cell = 0;
    for (std::size_t v = sides.size(); v-- > 0;) cell = cell * sides[v] + monomial[v];
    return cell;
  };
  const auto spread = [&](const SparsePolynomial& f) {
    Vector dense = ring.Zero(cell_of(f.monomials[f.size() - 1]) + 1);
    for (std::size_t i = 0; i < f.size(); ++i)
      field.Copy(dense + cell_of(f.monomials[i]) * d, f.coefficients + i * d, d);
    return dense;
  };
  Vector product = MultiplyPolynomials(ring, spread(a), spread(b));

  // The coefficients that are not zero move to the front.
  Monomials monomials(sides.size());
  for (std::size_t cell = 0, cells = ring.Count(product); cell < cells; ++cell) {
    if (field.IsZero(product + cell * d, d)) continue;
    field.Copy(product + monomials.size() * d, product + cell * d, d);
    const std::span<Exponent> monomial = monomials.AddOne();
    for (std::size_t v = 0, rest = cell; v < sides.size(); rest /= sides[v++])
      monomial[v] = static_cast<Exponent>(rest % sides[v]);
  }
  return Trimmed(ring, std::move(monomials), product);
}

SparsePolynomial MultiplyByTerm(const Ring& ring, const SparsePolynomial& f, Monomial monomial,
                                ConstPtr coefficient) {
  SparsePolynomial product{Monomials(f.variables()), ring.Scratch(f.size())};
  Scale(ring, product.coefficients.data(), f.coefficients.data(), f.size(), coefficient);
  for (std::size_t i = 0; i < f.size(); ++i) {
    const std::span<Exponent> shifted = product.monomials.Add(f.monomials[i]);
    std::ranges::transform(shifted, monomial, shifted.begin(), std::plus());
  }
  // Above K, a zero divisor may have made some coefficients zero.
  return ring.dimension() == 1 ? std::move(product)
                               : Collect(ring, product.monomials, product.coefficients.data());
}

// The terms of `a` from `first` to before `last`, times b.
SparsePolynomial MultiplySparsely(const Ring& ring, const SparsePolynomial& a, std::size_t first,
                                  std::size_t last, const SparsePolynomial& b) {
  if (last - first == 1)
    return MultiplyByTerm(ring, b, a.monomials[first], a.coefficients + first * ring.dimension());
  const std::size_t middle = std::midpoint(first, last);
  return Add(ring, MultiplySparsely(ring, a, first, middle, b),
             MultiplySparsely(ring, a, middle, last, b));
}

}  // namespace

bool IsWellFormed(const Ring& ring, const SparsePolynomial& f) {
  const std::size_t d = ring.dimension();
  if (f.coefficients.size() != f.size() * d) return false;
  for (std::size_t i = 0; i < f.size(); ++i) {
    if (ring.field().IsZero(f.coefficients + i * d, d)) return false;
  }
  return f.monomials.Ascend();
}

SparsePolynomial FromMonomial(const Ring& ring, Monomial monomial) {
  SparsePolynomial f{Monomials(monomial.size()), ring.One()};
  f.monomials.Add(monomial);
  return f;
}

SparsePolynomial Collect(const Ring& ring, const Monomials& monomials, ConstPtr coefficients) {
  const Field& field = ring.field();
  const std::size_t d = ring.dimension();
  Monomials kept(monomials.variables());
  Vector sums = ring.Scratch(monomials.size());
  const std::vector<std::size_t> order = monomials.Order();
  for (std::size_t at = 0; at < order.size();) {
    const Monomial monomial = monomials[order[at]];
    const Ptr sum = sums + kept.size() * d;
    field.Copy(sum, coefficients + order[at] * d, d);
    while (++at < order.size() && Compare(monomials[order[at]], monomial) == 0)
      field.Add(sum, sum, coefficients + order[at] * d, d);
    if (!field.IsZero(sum, d)) kept.Add(monomial);
  }
  return Trimmed(ring, std::move(kept), sums);
}

std::pair<SparsePolynomial, SparsePolynomial> Partition(const Ring& ring, const SparsePolynomial& f,
                                                        const std::function<bool(Monomial)>& test) {
  const std::size_t d = ring.dimension();
  std::vector<bool> passes(f.size());
  std::size_t count = 0;
  for (std::size_t i = 0; i < f.size(); ++i) {
    passes[i] = test(f.monomials[i]);
    if (passes[i]) ++count;
  }
  SparsePolynomial passed{Monomials(f.variables()), ring.Scratch(count)};
  SparsePolynomial others{Monomials(f.variables()), ring.Scratch(f.size() - count)};
  for (std::size_t i = 0; i < f.size(); ++i) {
    SparsePolynomial& part = passes[i] ? passed : others;
    ring.field().Copy(part.coefficients + part.size() * d, f.coefficients + i * d, d);
    part.monomials.Add(f.monomials[i]);
  }
  return {std::move(passed), std::move(others)};
}

SparsePolynomial Add(const Ring& ring, const SparsePolynomial& a, const SparsePolynomial& b) {
  BELVEDERE_ASSERT(a.variables() == b.variables());
  const Field& field = ring.field();
  const std::size_t d = ring.dimension();
  Monomials kept(a.variables());
  Vector sums = ring.Scratch(a.size() + b.size());
  for (std::size_t i = 0, j = 0; i < a.size() || j < b.size();) {
    const std::strong_ordering order = j == b.size()   ? std::strong_ordering::less
                                       : i == a.size() ? std::strong_ordering::greater
                                                       : Compare(a.monomials[i], b.monomials[j]);
    const Ptr sum = sums + kept.size() * d;
    const Monomial monomial = order <= 0 ? a.monomials[i] : b.monomials[j];
    field.Copy(sum, order <= 0 ? a.coefficients + i++ * d : b.coefficients + j++ * d, d);
    if (order == 0) field.Add(sum, sum, b.coefficients + j++ * d, d);
    if (order != 0 || !field.IsZero(sum, d)) kept.Add(monomial);
  }
  return Trimmed(ring, std::move(kept), sums);
}

SparsePolynomial Multiply(const Ring& ring, const SparsePolynomial& a, const SparsePolynomial& b) {
  if (a.size() > b.size()) return Multiply(ring, b, a);
  BELVEDERE_ASSERT(a.variables() == b.variables() && IsWellFormed(ring, a) &&
                   IsWellFormed(ring, b));
  if (a.size() == 0) return a;
  Poll();
  std::vector<Exponent> sides = a.monomials.Degrees();
  const std::vector<Exponent> others = b.monomials.Degrees();
  double cells = 1;
  for (std::size_t v = 0; v < sides.size(); ++v) {
    CheckExponent(static_cast<double>(sides[v]) + others[v]);
    sides[v] += others[v] + 1;
    cells *= sides[v];
  }
  const double pairs = static_cast<double>(a.size()) * static_cast<double>(b.size());
  const double bytes = cells * static_cast<double>(ring.shape().wide) * kDenseBytesPerCoefficient;
  return a.size() >= kDenseFromTerms && cells < pairs && bytes < Room()
             ? MultiplyDensely(ring, a, b, sides)
             : MultiplySparsely(ring, a, 0, a.size(), b);
}

SparsePolynomial Power(const Ring& ring, const SparsePolynomial& a, std::uint64_t exponent) {
  CheckExponent(static_cast<double>(std::ranges::max(a.monomials.Degrees())) *
                static_cast<double>(exponent));
  SparsePolynomial power = FromMonomial(ring, std::vector<Exponent>(a.variables()));
  for (auto bit = static_cast<int>(std::bit_width(exponent)); bit-- > 0;) {
    power = Multiply(ring, power, power);
    if ((exponent >> bit & 1) != 0) power = Multiply(ring, power, a);
  }
  return power;
}

}  // namespace belvedere::core::mpoly
