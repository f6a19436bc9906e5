#include "core/field/multimodular.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/base/ledger.h"
#include "core/field/fields.h"
#include "core/field/flint.h"
#include "core/field/transform.h"

namespace belvedere::core {

static_assert(kImageFieldCount <= kTransformPrimeCount);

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

FieldPtr ImageField(std::size_t index) {
  static std::mutex mutex;
  static std::vector<std::uint64_t> primes;
  static std::vector<std::weak_ptr<const Field>> fields;
  std::unique_lock lock(mutex);
  if (index >= primes.size()) {
    // The search for primes may be long, and a thread that waits for a lock cannot be cancelled.
    lock.unlock();
    std::vector<std::uint64_t> more =
        TransformPrimeList(std::min(index + index / 2 + 1, kImageFieldCount));
    lock.lock();
    if (more.size() > primes.size()) primes = std::move(more);
    fields.resize(primes.size());
  }
  FieldPtr field = fields.at(index).lock();
  if (!field) fields[index] = field = NewWordField(primes[index]);
  return field;
}

Vector Image(const Field& field, ConstPtr integers, std::size_t n) {
  const ulong q = fmpz_get_ui(Fmpz(field.characteristic()));
  Vector image = Vector::Unset(field, n);
  for (std::size_t i = 0; i < n; ++i) {
    *(image + i).words = fmpz_fdiv_ui(fmpq_numref(Fmpq(integers + i)), q);
    PollAfter(fmpq_numref(Fmpq(integers + i)));
  }
  return image;
}

void ScaleByNumber(const Field& field, Ptr a, std::size_t n, const Number& factor) {
  if (factor != 1) field.Scale(a, a, n, {factor.words(), field.width()});
}

Cleared::Cleared(const Field& rationals, Vector fractions)
    : integers(std::move(fractions)),
      denominator(CommonDenominator(integers.data(), integers.size())) {
  ScaleByNumber(rationals, integers.data(), integers.size(), denominator);
}

std::optional<Vector> Cleared::Image(const Field& field) const {
  Vector scale(field, 1);
  field.Set(scale.data(), denominator);
  if (field.IsZero(scale.data(), 1)) return std::nullopt;
  field.Invert(scale.data(), scale.data());
  Vector image = core::Image(field, integers.data(), integers.size());
  field.Scale(image.data(), image.data(), image.size(), scale.data());
  return image;
}

}  // namespace belvedere::core
