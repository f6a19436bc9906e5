#include "core/factor/knapsack.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <numeric>
#include <utility>

#include "core/base/context.h"
#include "core/field/padic.h"

namespace belvedere::core::factor {
namespace {

// The bits of a digit.
constexpr int kDigitBits = 22;
// Evidence costs a dimension. To pay for that it must beat the rounding by this many bits, and the
// slope of a reduced basis by this many for each item.
constexpr double kLeastGain = 6;
constexpr double kGainPerItem = 0.25;
constexpr double kQuality = 0.85;  // Lovász's constant.
// Twice the relative error of an operation on doubles.
constexpr double kEpsilon = 0x1p-52;

double Length(const double* row, std::size_t n) {
  return std::sqrt(std::inner_product(row, row + n, row, 0.0));
}

// Of a lower triangular matrix, roughly. The result is lower triangular exactly.
Doubles InvertTriangular(const Doubles& lower) {
  const std::size_t n = lower.rows();
  Doubles inverse(n, n);
  for (std::size_t i = 0; i < n; ++i) {
    Poll();
    kernel::MultiplyDoubles(inverse[i], lower[i], inverse[0], 1, i, n);
    for (std::size_t j = 0; j < i; ++j) inverse[i][j] /= -lower[i][i];
    inverse[i][i] = 1 / lower[i][i];
  }
  return inverse;
}

}  // namespace

// Take any lower triangular T, and let C = T B. The Gram-Schmidt vector i of C is T_ii times that
// of B, and is at least as long as the least singular value of C. With T an approximate inverse of
// the triangular form of B, the rows of C are nearly orthonormal, and that value is nearly 1.
//
// A computed sum of n products is wrong by at most n kEpsilon times the sum of their absolute
// values. All errors below are bounded in Frobenius's norm, which bounds their effect on a singular
// value.
std::vector<double> ProveOrthogonalLengths(const Doubles& basis) {
  const std::size_t n = basis.rows();
  const std::size_t m = basis.columns();
  Doubles lower(n, n);
  kernel::Triangulate(lower[0], basis[0], n, m);
  const Doubles t = InvertTriangular(lower);
  const Doubles c = t * basis;

  std::vector<double> lengths(n);
  double product_error = 0;  // Of the computed C, squared.
  Doubles transposed(m, n);
  for (std::size_t i = 0; i < n; ++i) {
    lengths[i] = Length(basis[i], m);
    double row = 0;
    for (std::size_t k = 0; k <= i; ++k) row += std::abs(t[i][k]) * lengths[k];
    product_error += std::pow(static_cast<double>(n) * kEpsilon * row, 2);
    for (std::size_t j = 0; j < m; ++j) transposed[j][i] = c[i][j];
  }
  Doubles gram = c * transposed;
  for (std::size_t i = 0; i < n; ++i) gram[i][i] -= 1;
  const double gram_error =
      Length(gram[0], n * n) + static_cast<double>(m) * kEpsilon * std::pow(Length(c[0], n * m), 2);

  // With both errors within the tolerance, the singular value exceeds kSingularValue by far more
  // than these last lines can lose.
  constexpr double kTolerance = 0x1p-6;
  constexpr double kSingularValue = 0.95;
  const bool is_proved = gram_error < kTolerance && std::sqrt(product_error) < kTolerance;
  for (std::size_t i = 0; i < n; ++i)
    lengths[i] = is_proved ? kSingularValue / std::abs(t[i][i]) : 0;
  return lengths;
}

Knapsack::Knapsack(std::size_t items)
    : items_(items),
      weight_(static_cast<double>(items)),
      basis_(Doubles::Identity(items, weight_)) {}

double Knapsack::least_bits() const {
  const auto r = static_cast<double>(items_);
  return std::log2(r) + kLeastGain + kGainPerItem * r;
}

// With b digits in, each fraction times 2^b has been rounded to an integer, and the new coordinate
// is the sum of those, modulo 2^b. On a true group it is at most r/2 by the evidence, and r/2 more
// by the rounding. So it is at most r, which is the weight.
Knapsack::Outcome Knapsack::Feed(std::vector<Number> numerators, const Number& denominator,
                                 double bits) {
  BELVEDERE_ASSERT(numerators.size() == items_ && bits >= least_bits());
  const std::size_t last = basis_.columns();
  // With no digit in, the modulus is 1.
  Doubles basis(basis_.rows() + 1, last + 1);
  basis[0][last] = 1;
  for (std::size_t k = 0; k < basis_.rows(); ++k) std::copy_n(basis_[k], last, basis[k + 1]);
  Outcome outcome = Outcome::kNothingNew;
  for (int left = static_cast<int>(std::floor(bits + std::log2(weight_ / 2))); left > 0;
       left -= kDigitBits) {
    if (!AddDigits(basis, numerators, denominator, std::min(left, kDigitBits))) break;
    if (!Adopt(basis)) return Outcome::kFailed;
    basis = basis_.Resized(basis_.rows(), basis_.columns());
    outcome = Outcome::kRefined;
  }
  return outcome;
}

bool Knapsack::AddDigits(Doubles& basis, std::span<Number> numerators, const Number& denominator,
                         int step) const {
  const std::int64_t radix = std::int64_t{1} << step;
  std::vector<double> digits(items_);
  for (std::size_t i = 0; i < items_; ++i)
    digits[i] = static_cast<double>(NextDigit(numerators[i], denominator, radix));
  const std::size_t last = basis.columns() - 1;
  const bool is_first = last == basis_.columns();
  bool is_news = false;
  for (std::size_t k = 0; k < basis.rows(); ++k) {
    double& sum = basis[k][last];
    sum *= static_cast<double>(radix);
    if (is_first && k == 0) continue;
    double noise =
        weight_;  // What the sum might be, if the vector is a combination of true groups.
    for (std::size_t i = 0; i < items_; ++i) {
      sum += basis[k][i] / weight_ * digits[i];
      noise += std::abs(basis[k][i]) / weight_;
    }
    // The first row is the modulus.
    if (is_first) sum = std::remainder(sum, static_cast<double>(radix));
    is_news = is_news || std::abs(sum) > 2 * noise;
  }
  return is_news;
}

bool Knapsack::Adopt(const Doubles& basis) {
  const std::size_t rows = basis.rows();
  const std::size_t columns = basis.columns();
  std::vector<double> lengths(rows);
  basis_ = basis.Resized(rows, columns);
  if (!kernel::ReduceLattice(basis[0], rows, columns, basis_[0], columns, kQuality, lengths.data()))
    return false;
  // No coordinate of a true group exceeds the weight.
  const double longest_group = weight_ * std::sqrt(static_cast<double>(columns));
  if (lengths.back() > longest_group) {
    lengths = ProveOrthogonalLengths(basis_);
    std::size_t kept = rows;
    while (kept > 0 && lengths[kept - 1] > longest_group) --kept;
    BELVEDERE_ASSERT(kept > 0);
    basis_ = basis_.Resized(kept, columns);
  }
  // The sums of the next digits must be exact. And a basis that only grows is not being reduced.
  constexpr std::size_t kSpareRows = 64;
  return 2 * basis_.Largest() * std::exp2(kDigitBits) < kernel::kExactBound &&
         basis_.rows() <= 2 * items_ + kSpareRows;
}

Knapsack::Classes Knapsack::Candidates() const {
  std::map<std::vector<double>, std::size_t> class_of_column;
  Classes classes;
  for (std::size_t i = 0; i < items_; ++i) {
    std::vector<double> column(basis_.rows());
    for (std::size_t k = 0; k < column.size(); ++k) column[k] = basis_[k][i];
    const auto [entry, is_new] = class_of_column.try_emplace(std::move(column), classes.size());
    if (is_new) classes.emplace_back();
    if (classes.size() > basis_.rows()) return {};
    classes[entry->second].push_back(i);
  }
  return classes;
}

}  // namespace belvedere::core::factor
