// Proves that a modulus is prime, or explains what to write instead.
#include <algorithm>
#include <cmath>
#include <deque>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "core/base/context.h"
#include "core/field/fields.h"
#include "core/field/flint.h"
#include "core/field/isolated.h"
#include "core/field/prime_power.h"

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

}  // namespace

void CheckPrime(const Number& p) {
  CheckLimit(static_cast<double>(p.bits()), &Limits::max_prime_bits,
             "the size of the modulus in bits");
  if (IsPrime(p)) return;
  std::string message = "the modulus " + p.ToString() + " is not a prime";
  if (const PerfectPower power = AsPower(p); power.exponent > 1 && IsPrime(power.base)) {
    message += "; for the field of that size, name its generator: `GF(" + power.base.ToString() +
               "^" + std::to_string(power.exponent) + ", a)`";
  }
  throw Error(Reason::kInvalidField, message);
}

}  // namespace belvedere::core
