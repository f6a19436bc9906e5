#include "core/field/padic.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "core/field/flint.h"
#include "core/field/isolated.h"
#include "core/field/multimodular.h"

namespace belvedere::core {
namespace {

// The inputs are p and k, the polynomial, the coefficients of all factors, and their lengths.
std::vector<Vector> LiftingJob(const Field& rationals, std::span<const Vector* const> inputs) {
  const auto integer = [&](std::size_t input, std::size_t i) {
    return fmpq_numref(Fmpq(*inputs[input] + i));
  };
  const ulong p = fmpz_get_ui(integer(0, 0));
  Owned<fmpz_poly_struct, fmpz_poly_clear> f(fmpz_poly_init);
  for (std::size_t i = inputs[1]->size(); i-- > 0;)
    fmpz_poly_set_coeff_fmpz(f, Length(i), integer(1, i));
  Owned<nmod_poly_factor_struct, nmod_poly_factor_clear> local(nmod_poly_factor_init);
  for (std::size_t k = 0, at = 0; k < inputs[3]->size(); ++k) {
    Owned<nmod_poly_struct, nmod_poly_clear> factor(nmod_poly_init, p);
    for (slong i = 0; i < fmpz_get_si(integer(3, k)); ++i)
      nmod_poly_set_coeff_ui(factor, i, fmpz_fdiv_ui(integer(2, at++), p));
    nmod_poly_factor_insert(local, factor, 1);
  }
  Owned<fmpz_poly_factor_struct, fmpz_poly_factor_clear> lifted(fmpz_poly_factor_init);
  fmpz_poly_hensel_lift_once(lifted, f, local, fmpz_get_si(integer(0, 1)));
  std::vector<Vector> factors;
  for (slong k = 0; k < lifted->num; ++k) {
    Vector& factor = factors.emplace_back(rationals, static_cast<std::size_t>(lifted->p[k].length));
    for (std::size_t i = 0; i < factor.size(); ++i)
      fmpz_swap(fmpq_numref(Fmpq(factor + i)), lifted->p[k].coeffs + i);
  }
  return factors;
}

// Beyond this, a power of two makes any double zero or infinite.
constexpr double kExponentRange = 4096;

double TimesPowerOfTwo(double mantissa, double exponent) {
  return mantissa * std::exp2(std::clamp(exponent, -kExponentRange, kExponentRange));
}

}  // namespace

PrimePowerRing::PrimePowerRing(std::uint64_t prime, std::size_t exponent)
    : prime_(prime),
      exponent_(exponent),
      modulus_(Number::FromUnsigned(prime).Power(Number::FromUnsigned(exponent))) {}

Number PrimePowerRing::Reduce(const Number& a) const {
  Number residue;
  fmpz_smod(Fmpz(residue), Fmpz(a), Fmpz(modulus_));
  PollAfter(Fmpz(modulus_));
  return residue;
}

Number PrimePowerRing::Invert(const Number& a) const {
  Number inverse;
  const bool is_unit = fmpz_invmod(Fmpz(inverse), Fmpz(a), Fmpz(modulus_)) != 0;
  BELVEDERE_ASSERT(is_unit);
  return Reduce(inverse);
}

Number PrimePowerRing::Multiply(const Number& a, const Number& b) const {
  Number product;
  Scale({product.words(), 2}, {a.words(), 2}, 1, b);
  return product;
}

void PrimePowerRing::Scale(Ptr out, ConstPtr a, std::size_t n, const Number& c) const {
  for (std::size_t i = 0; i < n; ++i) {
    fmpz* product = fmpq_numref(Fmpq(out + i));
    fmpz_mul(product, fmpq_numref(Fmpq(a + i)), Fmpz(c));
    fmpz_smod(product, product, Fmpz(modulus_));
    PollAfter(Fmpz(modulus_));
  }
}

std::vector<Vector> PrimePowerRing::LiftFactors(const Field& rationals, const Vector& f,
                                                std::span<const Vector> factors) const {
  if (factors.size() == 1) return {f};
  if (exponent_ == 1) return {factors.begin(), factors.end()};
  CheckVectorBits(static_cast<double>(modulus_.bits()), f.size());
  Vector power(rationals, 2);
  rationals.Set(power.data(), Number::FromUnsigned(prime_));
  rationals.Set(power + 1, Number::FromUnsigned(exponent_));
  Vector coefficients(rationals, f.size() - 1 + factors.size());
  Vector lengths(rationals, factors.size());
  for (std::size_t k = 0, at = 0; k < factors.size(); at += factors[k++].size()) {
    rationals.Copy(coefficients + at, factors[k].data(), factors[k].size());
    rationals.Set(lengths + k, Number::FromUnsigned(factors[k].size()));
  }
  // For each bit of the polynomial, and each layer of FLINT's tree of factors.
  constexpr double kNanoseconds = 20;
  const double time = kNanoseconds * static_cast<double>(f.size() * modulus_.bits()) *
                      std::log2(static_cast<double>(factors.size()));
  std::vector<Vector> lifted =
      Interruptibly(LiftingJob, time, rationals, {&power, &f, &coefficients, &lengths});
  // FLINT promises no order.
  const auto residues = [&](const Vector& g) {
    std::vector<ulong> words(g.size());
    for (std::size_t i = 0; i < g.size(); ++i)
      words[i] = fmpz_fdiv_ui(fmpq_numref(Fmpq(g + i)), prime_);
    return words;
  };
  std::map<std::vector<ulong>, Vector> by_residues;
  for (Vector& g : lifted) {
    std::vector<ulong> key = residues(g);
    by_residues.emplace(std::move(key), std::move(g));
  }
  for (std::size_t k = 0; k < factors.size(); ++k)
    lifted[k] = std::move(by_residues.at(residues(factors[k])));
  return lifted;
}

Vector CombineIntegers(const Field& rationals, const double* a, ConstPtr b, std::size_t rows,
                       std::size_t inner, std::size_t columns) {
  Vector product(rationals, rows * columns);
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < columns; ++j) {
      fmpz* sum = fmpq_numref(Fmpq(product + (i * columns + j)));
      for (std::size_t k = 0; k < inner; ++k) {
        fmpz_addmul_si(sum, fmpq_numref(Fmpq(b + (k * columns + j))),
                       static_cast<slong>(a[i * inner + k]));
      }
      PollAfter(sum);
    }
  }
  return product;
}

Number ConvolveIntegers(ConstPtr a, ConstPtr b, std::size_t n) {
  Number sum;
  for (std::size_t i = 0; i < n; ++i) {
    fmpz_addmul(Fmpz(sum), fmpq_numref(Fmpq(a + i)), fmpq_numref(Fmpq(b + (n - 1 - i))));
    PollAfter(Fmpz(sum));
  }
  return sum;
}

void DivideExactly(Ptr integers, std::size_t n, const Number& divisor) {
  for (std::size_t i = 0; i < n; ++i) {
    fmpz* a = fmpq_numref(Fmpq(integers + i));
    fmpz_divexact(a, a, Fmpz(divisor));
    PollAfter(a);
  }
}

double ScaledDouble(ConstPtr integer, double bits) {
  slong exponent = 0;
  const double mantissa = fmpz_get_d_2exp(&exponent, fmpq_numref(Fmpq(integer)));
  return mantissa == 0 ? 0 : TimesPowerOfTwo(mantissa, static_cast<double>(exponent) - bits);
}

double Ratio(const Number& a, const Number& b) {
  if (a.sign() == 0) return 0;
  slong above = 0;
  slong below = 0;
  const double mantissa = fmpz_get_d_2exp(&above, Fmpz(a)) / fmpz_get_d_2exp(&below, Fmpz(b));
  return TimesPowerOfTwo(mantissa, static_cast<double>(above - below));
}

std::int64_t NextDigit(Number& numerator, const Number& denominator, std::int64_t radix) {
  Number product;
  Number digit;
  fmpz_mul_si(Fmpz(product), Fmpz(numerator), radix);
  fmpz_ndiv_qr(Fmpz(digit), Fmpz(numerator), Fmpz(product), Fmpz(denominator));
  PollAfter(Fmpz(denominator));
  return fmpz_get_si(Fmpz(digit));
}

Number GcdWithPower(const Number& a, const Number& b, std::size_t exponent) {
  // Each round takes from what is left of `a` what one more factor b accounts for.
  Number gcd = 1;
  Number rest = a;
  Number common = b;
  for (std::size_t i = 0; i < exponent && common != 1; ++i) {
    Poll();
    fmpz_gcd(Fmpz(common), Fmpz(common), Fmpz(rest));
    fmpz_divexact(Fmpz(rest), Fmpz(rest), Fmpz(common));
    fmpz_mul(Fmpz(gcd), Fmpz(gcd), Fmpz(common));
  }
  return gcd;
}

}  // namespace belvedere::core
