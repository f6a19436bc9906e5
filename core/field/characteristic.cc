// Proves that a modulus is prime, or explains what to write instead.
#include <algorithm>
#include <cmath>
#include <deque>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "core/base/context.h"
#include "core/field/factor.h"
#include "core/field/fields.h"
#include "core/field/flint.h"
#include "core/field/isolated.h"

namespace belvedere::core {
namespace {

// Gives the number back if it is prime, and nothing otherwise.
std::vector<Vector> ProvePrime(const Field& /*rationals*/, std::span<const Vector* const> inputs) {
  const fmpz* n = fmpq_numref(Fmpq(inputs[0]->data()));
  if (fmpz_is_probabprime(n) == 0 || fmpz_is_prime(n) != 1) return {};
  return {*inputs[0]};
}

// A proof takes from milliseconds to a minute, and users come back with the same few primes.
bool IsPrime(const Number& n) {
  if (!n.is_integer() || n < 2) return false;
  if (n.bits() <= 64) return n_is_prime(fmpz_get_ui(Fmpz(n))) != 0;
  constexpr std::size_t kRemembered = 64;
  static std::mutex mutex;
  static std::deque<std::string> proved;
  const std::string digits = n.ToString();
  {
    const std::lock_guard lock(mutex);
    if (std::find(proved.begin(), proved.end(), digits) != proved.end()) return true;
  }
  const FieldPtr rationals = NewRationalField();
  const Vector candidate(*rationals, {n.words(), rationals->width()}, 1);
  // A rough estimate of the proof's time, which only decides whether to use a child process.
  constexpr double kTimeExponent = 3.1;
  const double nanoseconds = std::pow(static_cast<double>(n.bits()), kTimeExponent);
  if (Interruptibly(ProvePrime, nanoseconds, *rationals, {&candidate}).empty()) return false;
  const std::lock_guard lock(mutex);
  proved.push_back(digits);
  if (proved.size() > kRemembered) proved.pop_front();
  return true;
}

std::string Monomial(std::int64_t coefficient, std::size_t exponent) {
  const std::string power = exponent == 1 ? "a" : "a^" + std::to_string(exponent);
  if (exponent == 0) return std::to_string(coefficient);
  return coefficient == 1 ? power : std::to_string(coefficient) + "*" + power;
}

// The first irreducible a^degree + ... whose lower coefficients are the digits of a counter. The
// base of the digits doubles, up to p, so that small coefficients come first.
std::string IrreduciblePolynomial(const Number& p, std::size_t degree) {
  const FieldPtr field = Field::Create(p);
  const std::int64_t size = p.ToInt64().value_or(INT64_MAX);
  for (std::int64_t base = 2;; base = std::min(2 * base, size)) {
    for (std::int64_t counter = 1;; ++counter) {
      Poll();
      Vector f(*field, degree + 1);
      field->SetOne(f + degree);
      std::string tail;
      std::size_t exponent = 0;
      for (std::int64_t rest = counter; rest != 0 && exponent++ < degree; rest /= base) {
        if (rest % base == 0) continue;
        field->Set(f + (exponent - 1), rest % base);
        tail.insert(0, " + " + Monomial(rest % base, exponent - 1));
      }
      if (exponent > degree) break;
      if (IsIrreducible(*field, f)) return Monomial(1, degree) + tail;
    }
  }
}

}  // namespace

void CheckPrime(const Number& p) {
  CheckLimit(static_cast<double>(p.bits()), &Limits::max_prime_bits,
             "the size of the modulus in bits");
  if (IsPrime(p)) return;
  std::string message = "the modulus " + p.ToString() + " is not a prime";
  // Writes p as base^exponent. A power of a prime gets advice.
  Number base = p;
  std::size_t exponent = 1;
  while (base.is_integer() && base > 3) {
    Number root;
    const int power = fmpz_is_perfect_power(Fmpz(root), Fmpz(base));
    if (power < 2) break;
    base = root;
    exponent *= static_cast<std::size_t>(power);
  }
  if (exponent > 1 && IsPrime(base)) {
    constexpr std::size_t kLargestSearch = 256;
    const std::string degree = std::to_string(exponent);
    message += "; for the field of " + base.ToString() + "^" + degree +
               " elements, write `field GF(" + base.ToString() + ")` and a first level ";
    message += exponent <= kLargestSearch
                   ? "such as `root a: " + IrreduciblePolynomial(base, exponent) + "`"
                   : "`root a: f`, with f irreducible of degree " + degree;
  }
  throw Error(Reason::kInvalidField, message);
}

}  // namespace belvedere::core
