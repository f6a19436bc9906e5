#include "core/field/integers.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/field/cyclotomic.h"
#include "core/field/flint.h"

namespace belvedere::core {
namespace {

// A long integer is tried for divisors below this.
constexpr ulong kTrialBound = 1 << 12;

// False only if n is no q-th power, for a prime q. Modulo a prime l = 1 mod q, one residue in q is
// one.
bool MayBePower(const Number& n, ulong q) {
  constexpr double kLeastOdds = 1 << 20;
  double odds = 1;
  for (ulong l = 2 * q + 1; odds < kLeastOdds; l += 2 * q) {
    if (n_is_prime(l) == 0) continue;
    PollAfter(Fmpz(n));
    const ulong residue = fmpz_fdiv_ui(Fmpz(n), l);
    if (residue == 0) continue;
    if (n_powmod2(residue, static_cast<slong>((l - 1) / q), l) != 1) return false;
    odds *= static_cast<double>(q);
  }
  return true;
}

// n = base^exponent, with the largest exponent, unless the base is short. If it is long, it has no
// prime below kTrialBound. FLINT's own test cannot poll, and takes minutes for a million digits.
IntegerPower AsPerfectPower(Number n) {
  constexpr std::size_t kLeastBitsOfBase = std::bit_width(kTrialBound) - 1;
  IntegerPower power{std::move(n), 1};
  for (ulong q = 2;
       power.base.bits() > std::max<std::size_t>(kMostFactoredBits, q * kLeastBitsOfBase);) {
    Number root;
    if (MayBePower(power.base, q)) fmpz_root(Fmpz(root), Fmpz(power.base), static_cast<slong>(q));
    if (root.sign() != 0 && root.Power(Number::FromUnsigned(q)) == power.base) {
      power = {std::move(root), power.exponent * q};
    } else {
      q = n_nextprime(q, 1);
    }
  }
  return power;
}

}  // namespace

Number Numerator(const Number& a) {
  Number numerator;
  fmpz_set(Fmpz(numerator), fmpq_numref(Fmpq(a)));
  return numerator;
}

Number Denominator(const Number& a) {
  Number denominator;
  fmpz_set(Fmpz(denominator), fmpq_denref(Fmpq(a)));
  return denominator;
}

std::uint64_t Hash(const Number& a) {
  constexpr ulong kPrime = (ulong{1} << 61) - 1;
  constexpr ulong kOdd = 0x9E3779B97F4A7C15;
  return fmpz_fdiv_ui(fmpq_numref(Fmpq(a)), kPrime) * kOdd +
         fmpz_fdiv_ui(fmpq_denref(Fmpq(a)), kPrime);
}

Number SimplestBetween(const Number& lower, const Number& upper) {
  Number simplest;
  if (lower.sign() * upper.sign() > 0)
    fmpq_simplest_between(Fmpq(simplest), Fmpq(lower), Fmpq(upper));
  return simplest;
}

std::vector<IntegerPower> SplitIntoPowers(const Number& n) {
  BELVEDERE_ASSERT(n.is_integer() && n.sign() > 0);
  std::vector<IntegerPower> powers;
  Number rest = n;
  for (ulong p = 2; p < kTrialBound && rest.bits() > kMostFactoredBits; p = n_nextprime(p, 1)) {
    PollAfter(Fmpz(rest));
    if (fmpz_fdiv_ui(Fmpz(rest), p) != 0) continue;
    const Number prime = Number::FromUnsigned(p);
    powers.push_back({prime, RemoveFactor(rest, prime)});
  }
  IntegerPower last = AsPerfectPower(std::move(rest));
  if (last.base.bits() > kMostFactoredBits) {
    powers.push_back(std::move(last));
    return powers;
  }
  for (const std::uint64_t p : PrimeFactors(fmpz_get_ui(Fmpz(last.base)))) {
    const Number prime = Number::FromUnsigned(p);
    if (powers.empty() || powers.back().base != prime) powers.push_back({prime, 0});
    powers.back().exponent += last.exponent;
  }
  return powers;
}

// Two integers with a common factor give way to it, and to what is left of each without its powers.
// The product of all falls with each such step.
std::vector<Number> CoprimeBasis(std::vector<Number> integers) {
  std::vector<Number> basis;
  while (!integers.empty()) {
    Number next = std::move(integers.back());
    integers.pop_back();
    for (std::size_t i = 0; i < basis.size() && next != 1; ++i) {
      Number common;
      fmpz_gcd(Fmpz(common), Fmpz(next), Fmpz(basis[i]));
      PollAfter(Fmpz(next));
      if (common == 1) continue;
      RemoveFactor(next, common);
      RemoveFactor(basis[i], common);
      integers.push_back(std::exchange(next, 1));
      integers.push_back(std::move(basis[i]));
      integers.push_back(std::move(common));
      basis.erase(basis.begin() + static_cast<std::ptrdiff_t>(i));
    }
    if (next != 1) basis.push_back(std::move(next));
  }
  return basis;
}

Number ScaleOfRoots(std::span<const Number> denominators) {
  // A longer multiple is not searched for powers.
  constexpr std::size_t kMostBitsToSplit = 1 << 16;
  Number multiple = 1;
  for (const Number& denominator : denominators) {
    PollAfter(Fmpz(multiple));
    fmpz_lcm(Fmpz(multiple), Fmpz(multiple), Fmpz(denominator));
  }
  if (multiple == 1 || multiple.bits() > kMostBitsToSplit) return multiple;
  Number scale = 1;
  for (const auto& [base, most] : SplitIntoPowers(multiple)) {
    std::uint64_t needed = 1;
    for (std::size_t k = 0; k < denominators.size() && needed < most; ++k) {
      Number rest = denominators[k];
      std::uint64_t exponent = RemoveFactor(rest, base);
      // A long base may be composite, and a part of it may be left.
      fmpz_gcd(Fmpz(rest), Fmpz(rest), Fmpz(base));
      if (rest != 1) exponent = most;
      const std::size_t power = denominators.size() - k;
      needed = std::max<std::uint64_t>(needed, (exponent + power - 1) / power);
    }
    scale = scale * base.Power(Number::FromUnsigned(needed));
  }
  return scale;
}

std::uint64_t RemoveFactor(Number& n, const Number& factor) {
  PollAfter(Fmpz(n));
  return static_cast<std::uint64_t>(fmpz_remove(Fmpz(n), Fmpz(n), Fmpz(factor)));
}

}  // namespace belvedere::core
