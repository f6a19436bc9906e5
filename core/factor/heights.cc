#include "core/factor/heights.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/base/pieces.h"
#include "core/factor/subfields.h"
#include "core/field/integers.h"
#include "core/field/multimodular.h"
#include "core/field/padic.h"
#include "core/modular/integral_form.h"
#include "core/ring/power_projection.h"

namespace belvedere::core::factor {
namespace {

using modular::LogSum;

// Added to each size that is computed here. It is far above the rounding of numbers up to 2^32.
constexpr double kRoundingMargin = 1e-4;

double BitsOf(const Number& integer) { return Log2Bound({integer.words(), 2}); }

// In the monomials that are algebraic integers.
Vector InIntegralMonomials(Vector f, const Vector& denominators) {
  for (std::size_t at = 0; at < f.size(); at += denominators.size())
    DivideEntries(f + at, f + at, denominators.data(), denominators.size());
  return f;
}

}  // namespace

RootSize SizeOfSum(const RootSize& x, std::int64_t multiple, const RootSize& y) {
  if (multiple == 0) return x;
  return {x.denominator * y.denominator / GcdWithPower(x.denominator, y.denominator, 1),
          LogSum(std::array{x.bits, y.bits + BitsOf(multiple)}) + kRoundingMargin};
}

// Coefficient j is the sum of the F_k z^(k - j - 1) over k > j, and also minus that over k <= j.
// For any radius, one of the two has terms that are no larger at z than at that radius. The best
// radius makes the largest term the value at j + 1 of the upper convex hull of the sizes.
std::vector<double> QuotientBits(std::span<const double> bits) {
  const auto slope = [&](std::size_t a, std::size_t b) {
    return (bits[b] - bits[a]) / static_cast<double>(b - a);
  };
  std::vector<std::size_t> hull;
  for (std::size_t k = 0; k < bits.size(); ++k) {
    if (bits[k] == -HUGE_VAL) continue;
    while (hull.size() > 1 && slope(hull[hull.size() - 2], hull.back()) <= slope(hull.back(), k))
      hull.pop_back();
    hull.push_back(k);
  }
  const auto terms = std::ranges::count_if(bits, [](double b) { return b != -HUGE_VAL; });
  const double excess = std::log2(static_cast<double>(std::max<std::ptrdiff_t>(terms - 1, 1)));
  std::vector<double> quotient(bits.size() - 1, 0);
  const auto write = [&](std::size_t k, double height) {
    if (k > 0) quotient[k - 1] = std::max(height + excess + kRoundingMargin, 0.0);
  };
  for (std::size_t i = 0; i + 1 < hull.size(); ++i) {
    for (std::size_t k = hull[i]; k < hull[i + 1]; ++k)
      write(k, bits[hull[i]] + static_cast<double>(k - hull[i]) * slope(hull[i], hull[i + 1]));
  }
  quotient.back() = std::max(bits.back(), 0.0);  // The leading coefficient itself.
  return quotient;
}

Heights::Monomials Heights::SizesOfMonomials(const Ring& field) {
  if (field.base() == nullptr) return {{0}, field.One()};
  Monomials monomials = SizesOfMonomials(*field.base());
  const RootSize& variable = SizeOfVariable(field);
  const std::size_t below = field.base()->dimension();
  monomials.denominators = Resize(field, monomials.denominators, 1);
  for (std::size_t i = below; i < field.dimension(); ++i) {
    monomials.bits.push_back(monomials.bits[i - below] + variable.bits);
    field.field().Set(
        monomials.denominators + i,
        field.field().Get(monomials.denominators + (i - below)) * variable.denominator);
  }
  return monomials;
}

IntegralMultiple Heights::Measure(const Ring& field, const Vector& f, const RootSize* roots) {
  const std::size_t d = field.dimension();
  const std::size_t n = Degree(field, f);
  const Monomials monomials = SizesOfMonomials(field);
  const Vector scaled = InIntegralMonomials(f, monomials.denominators);
  IntegralMultiple multiple{CommonDenominator(scaled.data(), scaled.size()), {}};
  if (roots != nullptr)
    multiple.multiplier = GcdWithPower(multiple.multiplier, roots->denominator, n);

  const Cleared cleared(field.field(), f);
  const double shift = BitsOf(multiple.multiplier) + kRoundingMargin;
  const double denominator_bits = BitsOf(cleared.denominator) - kRoundingMargin;
  std::vector<double> terms(d);
  double binomial = 0;  // The size of n choose j.
  for (std::size_t j = 0; j <= n; ++j) {
    Poll();
    for (std::size_t m = 0; m < d; ++m)
      terms[m] = Log2Bound(cleared.integers + (j * d + m)) + monomials.bits[m];
    double bits = LogSum(terms) - denominator_bits;
    if (j > 0) binomial += std::log2(static_cast<double>(n - j + 1) / static_cast<double>(j));
    if (roots != nullptr)
      bits = std::min(bits, binomial + static_cast<double>(n - j) * roots->bits);
    multiple.bits.push_back(bits + shift);
  }
  return multiple;
}

RootSize Heights::SizeOfRoots(const Ring& field, const Vector& monic) {
  IntegralMultiple multiple = Measure(field, monic, nullptr);
  const double lead = BitsOf(multiple.multiplier) - kRoundingMargin;
  for (double& bits : multiple.bits) bits -= lead;
  const std::size_t d = field.dimension();
  const Vector scaled = InIntegralMonomials(monic, SizesOfMonomials(field).denominators);
  std::vector<Number> denominators(Degree(field, monic));
  for (std::size_t k = 0; k < denominators.size(); ++k)
    denominators[k] = CommonDenominator(scaled + k * d, d);
  return {ScaleOfRoots(denominators),
          modular::CauchyBound(std::span(multiple.bits).first(Degree(field, monic)))};
}

const RootSize& Heights::SizeOfVariable(const Ring& level) {
  if (const auto known = variables_.find(&level); known != variables_.end()) return known->second;
  const Ring& base = *level.base();
  const Vector& modulus = level.modulus();
  // Fractions in a level mostly stand for algebraic integers of the field below, and say little
  // about its roots. The minimal polynomial over Q says all.
  const bool has_fractions = RingOfCoefficients(base, modulus).base() != nullptr &&
                             CommonDenominator(modulus.data(), modulus.size()) != 1;
  RootSize size = has_fractions
                      ? SizeOfRoots(level.ground(), MinimalPolynomial(level, Generator(level)))
                      : SizeOfRoots(base, modulus);
  return variables_.emplace(&level, std::move(size)).first->second;
}

Heights::Denominator Heights::UniversalDenominator(const Ring& field) {
  if (field.base() == nullptr) return {1, {0}};
  const Denominator below = UniversalDenominator(*field.base());
  const IntegralMultiple level = Measure(*field.base(), field.modulus(), &SizeOfVariable(field));
  // The sum has a term for each root of the level.
  const double terms = std::log2(static_cast<double>(field.degree())) + kRoundingMargin;
  Denominator denominator{below.multiplier * level.multiplier, {}};
  for (const double bits : QuotientBits(level.bits)) {
    for (const double lower : below.box) denominator.box.push_back(lower + bits + terms);
  }
  return denominator;
}

}  // namespace belvedere::core::factor
