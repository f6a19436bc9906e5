#include "core/field/multimodular.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/context.h"
#include "core/base/ledger.h"
#include "core/field/flint.h"

namespace belvedere::core {

namespace {

// Divides integers, and their denominator, by the gcd of them all.
void RemoveContent(Ptr integers, std::size_t n, Number& denominator) {
  Number content = denominator;
  for (std::size_t i = 0; i < n && content != 1; ++i) {
    fmpz_gcd(Fmpz(content), Fmpz(content), fmpq_numref(Fmpq(integers + i)));
    Poll();
  }
  if (content == 1) return;
  fmpz_divexact(Fmpz(denominator), Fmpz(denominator), Fmpz(content));
  for (std::size_t i = 0; i < n; ++i) {
    fmpz* a = fmpq_numref(Fmpq(integers + i));
    fmpz_divexact(a, a, Fmpz(content));
    Poll();
  }
}

// A divisor of the denominator that holds its gcd with each integer: its gcd with their product.
// That is mostly small, and takes a product for each integer, where a gcd costs about ten. The
// product would be zero if it took in the multiples of the denominator, so those are left out.
Number SharedFactors(ConstPtr integers, std::size_t n, const Number& denominator) {
  Number product = 1;
  Number remainder;
  for (std::size_t i = 0; i < n; ++i) {
    fmpz_smod(Fmpz(remainder), fmpq_numref(Fmpq(integers + i)), Fmpz(denominator));
    if (remainder.sign() == 0) continue;
    fmpz_mul(Fmpz(product), Fmpz(product), Fmpz(remainder));
    Poll();
    fmpz_mod(Fmpz(product), Fmpz(product), Fmpz(denominator));
    Poll();
  }
  fmpz_gcd(Fmpz(product), Fmpz(product), Fmpz(denominator));
  return product;
}

// `shared` is a divisor of the denominator that holds its gcd with each integer that it does not
// divide.
void ReduceEach(Ptr integers, std::size_t n, const Number& denominator, const Number& shared) {
  const bool is_whole = shared == denominator;
  Number gcd;
  for (std::size_t i = 0; i < n; ++i) {
    fmpq* a = Fmpq(integers + i);
    PollAfter(a);
    if (fmpq_is_zero(a) != 0) continue;
    PollAfter(Fmpz(denominator));
    fmpz_gcd(Fmpz(gcd), fmpq_numref(a), Fmpz(shared));
    if (!is_whole && gcd == shared && fmpz_divisible(fmpq_numref(a), Fmpz(denominator)) != 0)
      gcd = denominator;
    fmpz_divexact(fmpq_numref(a), fmpq_numref(a), Fmpz(gcd));
    fmpz_divexact(fmpq_denref(a), Fmpz(denominator), Fmpz(gcd));
  }
}

}  // namespace

std::size_t Bits(ConstPtr a, std::size_t n) {
  if (n == 0) return 0;  // An empty vector may have no storage.
  // Numerators and denominators alternate.
  return static_cast<std::size_t>(
      std::abs(_fmpz_vec_max_bits(fmpq_numref(Fmpq(a)), Length(2 * n))));
}

void CheckVectorBits(double bits, std::size_t count) {
  CheckLimit(bits, &Limits::max_coefficient_bits, "the size of a coefficient in bits");
  if (const double bytes = bits / 8 * static_cast<double>(count); bytes > ledger::kSlack) {
    CheckRoom(bytes);
  }
}

void CheckGrowthOfPower(const Field& field, const Vector& power, const Vector& square,
                        std::size_t squarings_left) {
  if (!field.is_rational() || power.size() == 0) return;
  // The rate is trusted once numbers are this long and nearly double, and then with a margin.
  constexpr double kLeastBits = 2048;
  constexpr double kNearlyDouble = 1.8;
  constexpr double kMargin = 0.9;
  const auto before = static_cast<double>(Bits(power.data(), power.size()));
  const auto after = static_cast<double>(Bits(square.data(), square.size()));
  if (after < kLeastBits || after < kNearlyDouble * before) return;
  const auto left = static_cast<double>(squarings_left);
  const double bits = kMargin * 2 * (after - before) * std::exp2(left);
  CheckVectorBits(bits, 1);
  double total = 0;
  for (std::size_t i = 0; i < square.size(); ++i) total += static_cast<double>(Bits(square + i, 1));
  // The power of a polynomial also has ever more coefficients.
  const double lengthening = static_cast<double>(square.size()) / static_cast<double>(power.size());
  CheckRoom(total / 8 * (bits / after) * std::pow(lengthening, left));
}

Number CommonDenominator(ConstPtr a, std::size_t n) {
  Number result = 1;
  for (std::size_t i = 0; i < n; ++i) {
    const fmpz* denominator = fmpq_denref(Fmpq(a + i));
    if (*denominator == 1) continue;
    PollAfter(Fmpz(result));
    if (fmpz_divisible(Fmpz(result), denominator) != 0) continue;
    fmpz_lcm(Fmpz(result), Fmpz(result), denominator);
    CheckVectorBits(static_cast<double>(result.bits()), 1);
  }
  return result;
}

double Log2Bound(ConstPtr a) {
  slong exponent = 0;
  const double mantissa = std::abs(fmpz_get_d_2exp(&exponent, fmpq_numref(Fmpq(a))));
  constexpr double kMargin = 1e-6;  // Far above the rounding of the mantissa and the logarithm.
  return static_cast<double>(exponent) + std::log2(mantissa) + kMargin;
}

void DivideEntries(Ptr out, ConstPtr a, ConstPtr b, std::size_t n) {
  for (std::size_t i = 0; i < n; ++i) {
    fmpq_div(Fmpq(out) + i, Fmpq(a) + i, Fmpq(b) + i);
    PollAfter(Fmpq(out) + i);
  }
}

void DivideIntegers(Ptr integers, std::size_t n, const Number& denominator) {
  BELVEDERE_ASSERT(denominator.sign() > 0 && denominator.is_integer());
  if (denominator == 1) return;
  // Below these, a gcd for each integer is as fast as one for many.
  constexpr std::size_t kLongBits = 256;
  constexpr std::size_t kLeastBlock = 3;
  if (denominator.bits() < kLongBits || n < kLeastBlock)
    return ReduceEach(integers, n, denominator, denominator);
  // In blocks, so that an integer with much in common with the denominator slows only its own.
  constexpr std::size_t kBlock = 64;
  for (std::size_t at = 0; at < n; at += kBlock) {
    const std::size_t count = std::min(kBlock, n - at);
    Number reduced = denominator;
    RemoveContent(integers + at, count, reduced);
    ReduceEach(integers + at, count, reduced, SharedFactors(integers + at, count, reduced));
  }
}

Vector RemaindersOf(const Vector& integers, const Number& modulus) {
  Vector remainders = integers;
  for (std::size_t i = 0; i < remainders.size(); ++i) {
    fmpz* a = fmpq_numref(Fmpq(remainders + i));
    PollAfter(a);
    fmpz_smod(a, a, Fmpz(modulus));
  }
  return remainders;
}

void ScaleByNumber(const Field& field, Ptr a, std::size_t n, const Number& factor) {
  if (factor != 1) field.Scale(a, a, n, {factor.words(), field.width()});
}

Cleared::Cleared(const Field& rationals, Vector fractions)
    : integers(std::move(fractions)),
      denominator(CommonDenominator(integers.data(), integers.size())) {
  BELVEDERE_ASSERT(rationals.is_rational());
  if (denominator == 1) return;
  CheckVectorBits(static_cast<double>(denominator.bits()), integers.size());
  // A product of fractions would take a gcd to find what is known: each denominator cancels.
  for (std::size_t i = 0; i < integers.size(); ++i) {
    fmpq* a = Fmpq(integers + i);
    if (fmpq_is_zero(a) == 0) {
      fmpz_divexact(fmpq_denref(a), Fmpz(denominator), fmpq_denref(a));
      fmpz_mul(fmpq_numref(a), fmpq_numref(a), fmpq_denref(a));
      fmpz_one(fmpq_denref(a));
    }
    PollAfter(a);
  }
}

std::optional<Vector> Cleared::Image(const Field& field) const {
  if (denominator == 1) return core::Image(field, integers.data(), integers.size());
  Vector scale = core::Image(field, {denominator.words(), integers.data().width}, 1);
  if (field.IsZero(scale.data(), 1)) return std::nullopt;
  field.Invert(scale.data(), scale.data());
  Vector image = core::Image(field, integers.data(), integers.size());
  field.Scale(image.data(), image.data(), image.size(), scale.data());
  return image;
}

}  // namespace belvedere::core
