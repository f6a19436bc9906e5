#include "core/factor/knapsack.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <numeric>
#include <utility>

#include "core/base/context.h"

namespace belvedere::core::factor {
namespace {

// The bits by which a new coordinate may exceed the others.
constexpr double kFeedBits = 24;
// Evidence must beat the rounding of the items by this many bits.
constexpr double kLeastGain = 6;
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

double Knapsack::least_bits() const { return std::log2(static_cast<double>(items_)) + kLeastGain; }

Knapsack::Outcome Knapsack::Feed(std::span<const double> fractions, double bits) {
  BELVEDERE_ASSERT(fractions.size() == items_ && bits >= least_bits());
  // The fractions are rounded to multiples of 1 / modulus. On a true group their sum is then within
  // r/4 of a multiple of the modulus by the evidence, and a little over r/2 more by the rounding.
  // So the new coordinate is at most r, which is the weight.
  const auto r = static_cast<double>(items_);
  const double modulus = std::exp2(std::floor(std::log2(r) + std::min(bits - 2, kFeedBits)));
  const auto mask = static_cast<std::uint64_t>(modulus) - 1;
  std::vector<std::uint64_t> rounded(items_);  // Modulo 2^64, as are the sums below.
  for (std::size_t i = 0; i < items_; ++i)
    rounded[i] = static_cast<std::uint64_t>(std::llround(fractions[i] * modulus));

  const std::size_t last = basis_.columns();
  Doubles basis(basis_.rows() + 1, last + 1);
  basis[0][last] = modulus;
  bool is_news = false;
  for (std::size_t k = 0; k < basis_.rows(); ++k) {
    std::copy_n(basis_[k], last, basis[k + 1]);
    std::uint64_t sum = 0;
    double noise = r;  // What the sum might be, if the vector is a combination of true groups.
    for (std::size_t i = 0; i < items_; ++i) {
      const double count = basis_[k][i] / weight_;
      sum += static_cast<std::uint64_t>(static_cast<std::int64_t>(count)) * rounded[i];
      noise += std::abs(count);
    }
    basis[k + 1][last] = std::remainder(static_cast<double>(sum & mask), modulus);
    is_news = is_news || std::abs(basis[k + 1][last]) > 2 * noise;
  }
  if (!is_news) return Outcome::kNothingNew;

  std::vector<double> lengths(basis.rows());
  basis_ = basis.Resized(basis.rows(), basis.columns());
  if (!kernel::ReduceLattice(basis[0], basis.rows(), last + 1, basis_[0], last + 1, kQuality,
                             lengths.data())) {
    return Outcome::kFailed;
  }
  // No coordinate of a true group exceeds the weight.
  const double longest_group = weight_ * std::sqrt(static_cast<double>(last + 1));
  if (lengths.back() > longest_group) {
    lengths = ProveOrthogonalLengths(basis_);
    std::size_t kept = lengths.size();
    while (kept > 0 && lengths[kept - 1] > longest_group) --kept;
    BELVEDERE_ASSERT(kept > 0);
    basis_ = basis_.Resized(kept, last + 1);
  }
  // A basis that only grows is not being reduced.
  constexpr std::size_t kSpareRows = 64;
  return basis_.rows() > 2 * items_ + kSpareRows ? Outcome::kFailed : Outcome::kRefined;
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
