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
namespace {

static_assert(kImageFieldCount <= kTransformPrimeCount);

using CombTemporary = Owned<fmpz_comb_temp_struct, fmpz_comb_temp_clear>;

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

Number CommonDenominator(ConstPtr a, std::size_t n) {
  Number result = 1;
  for (std::size_t i = 0; i < n; ++i) {
    const fmpz* denominator = fmpq_denref(Fmpq(a + i));
    if (*denominator == 1) continue;
    PollIfLarge(Fmpz(result));
    if (fmpz_divisible(Fmpz(result), denominator) != 0) continue;
    fmpz_lcm(Fmpz(result), Fmpz(result), denominator);
    CheckVectorBits(static_cast<double>(result.bits()), 1);
  }
  return result;
}

double Log2Bound(ConstPtr a) {
  slong exponent = 0;
  const double mantissa = std::abs(fmpz_get_d_2exp(&exponent, fmpq_numref(Fmpq(a))));
  return static_cast<double>(exponent) + std::log2(mantissa) + 1e-6;
}

void DivideEntries(Ptr out, ConstPtr a, ConstPtr b, std::size_t n) {
  for (std::size_t i = 0; i < n; ++i) {
    fmpq_div(Fmpq(out) + i, Fmpq(a) + i, Fmpq(b) + i);
    PollIfLarge(Fmpq(out) + i);
  }
}

FieldPtr ImageField(std::size_t index) {
  static std::mutex mutex;
  static std::vector<std::uint64_t> primes;
  static std::vector<std::weak_ptr<const Field>> fields;
  const std::lock_guard lock(mutex);
  if (index >= primes.size()) {
    primes = TransformPrimeList(std::min(index + index / 2 + 1, kImageFieldCount));
    fields.resize(primes.size());
  }
  FieldPtr field = fields.at(index).lock();
  if (!field) fields[index] = field = NewWordField(primes[index]);
  return field;
}

Vector Image(const Field& field, ConstPtr integers, std::size_t n) {
  const ulong q = fmpz_get_ui(Fmpz(field.characteristic()));
  Vector image = Vector::Unset(field, n);
  for (std::size_t i = 0; i < n; ++i)
    *(image + i).words = fmpz_fdiv_ui(fmpq_numref(Fmpq(integers + i)), q);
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

struct ImageBasis::State {
  explicit State(std::span<const std::uint64_t> list)
      : primes(list.begin(), list.end()),
        comb(fmpz_comb_init, primes.data(), Length(primes.size())) {}

  // Calls take(i, integer) for the coefficients in turn, until it returns false.
  template <typename Take>
  bool Lift(const Word* residues, std::size_t n, Take take) {
    CombTemporary temporary(fmpz_comb_temp_init, comb.operator->());
    std::vector<mp_limb_t> column(primes.size());
    Number integer;
    for (std::size_t i = 0; i < n; ++i) {
      if (primes.size() > 1) Poll();
      for (std::size_t k = 0; k < primes.size(); ++k) column[k] = residues[k * n + i];
      fmpz_multi_CRT_ui(Fmpz(integer), column.data(), comb, temporary, 1);
      if (!take(i, integer)) return false;
    }
    return true;
  }

  std::vector<mp_limb_t> primes;
  Owned<fmpz_comb_struct, fmpz_comb_clear> comb;
};

ImageBasis::ImageBasis(std::span<const std::uint64_t> primes)
    : state_(std::make_unique<State>(primes)) {}

ImageBasis::~ImageBasis() = default;

void ImageBasis::Reduce(Word* residues, ConstPtr integers, std::size_t n) const {
  const std::vector<mp_limb_t>& primes = state_->primes;
  CombTemporary temporary(fmpz_comb_temp_init, state_->comb.operator->());
  std::vector<mp_limb_t> column(primes.size());
  for (std::size_t i = 0; i < n; ++i) {
    const fmpz* integer = fmpq_numref(Fmpq(integers + i));
    if (fmpz_bits(integer) <= static_cast<std::size_t>(kImageFieldBits)) {
      const slong small = *integer;
      for (std::size_t k = 0; k < primes.size(); ++k) {
        residues[k * n + i] = static_cast<Word>(small) + (small < 0 ? primes[k] : 0);
      }
      continue;
    }
    Poll();
    fmpz_multi_mod_ui(column.data(), integer, state_->comb, temporary);
    for (std::size_t k = 0; k < primes.size(); ++k) residues[k * n + i] = column[k];
  }
}

void ImageBasis::Lift(Ptr integers, const Word* residues, std::size_t n) const {
  state_->Lift(residues, n, [&](std::size_t i, const Number& integer) {
    fmpq_set(Fmpq(integers + i), Fmpq(integer));
    return true;
  });
}

bool ImageBasis::Guess(Ptr fractions, const Word* residues, std::size_t n) const {
  Number modulus = 1;
  for (const mp_limb_t q : state_->primes) fmpz_mul_ui(Fmpz(modulus), Fmpz(modulus), q);
  // A fraction that leaves this many bits of the modulus unused is seldom an accident.
  constexpr std::size_t kMargin = 20;
  // Denominators are mostly shared, so the one found so far is tried first.
  Number denominator = 1;
  Number fraction;
  return state_->Lift(residues, n, [&](std::size_t i, Number& integer) {
    fmpz_mul(Fmpz(integer), Fmpz(integer), Fmpz(denominator));
    fmpz_smod(Fmpz(integer), Fmpz(integer), Fmpz(modulus));
    if (integer.bits() + kMargin > modulus.bits()) {
      fmpz_mod(Fmpz(integer), Fmpz(integer), Fmpz(modulus));
      if (fmpq_reconstruct_fmpz(Fmpq(fraction), Fmpz(integer), Fmpz(modulus)) == 0) return false;
      const fmpz* further = fmpq_denref(Fmpq(fraction));
      if (fmpz_bits(Fmpz(fraction)) + fmpz_bits(further) + kMargin > modulus.bits()) return false;
      fmpz_mul(Fmpz(denominator), Fmpz(denominator), further);
      fmpz_set(Fmpz(integer), Fmpz(fraction));
    }
    fmpq_set_fmpz_frac(Fmpq(fractions + i), Fmpz(integer), Fmpz(denominator));
    return true;
  });
}

}  // namespace belvedere::core
