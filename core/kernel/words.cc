// A product modulo a word p takes no division here. Its quotient by p is estimated in floating
// point, and its remainder is computed exactly modulo 2^64. The fractional part of the estimate
// then tells whether p must be added (Lift and Combine, in modular-inl.h).
#include "core/kernel/words.h"

#include <cmath>

#include "core/base/invariant.h"
#include "core/kernel/root_table.h"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernel/words.cc"
#include <hwy/foreach_target.h>
#include "core/kernel/modular-inl.h"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace belvedere::kernel::HWY_NAMESPACE {
namespace {

HWY_INLINE VU Low(VU a) { return hn::And(a, SplatWord(0xffffffff)); }
HWY_INLINE VU High(VU a) { return hn::ShiftRight<32>(a); }

void AddImpl(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b, std::size_t n,
             std::uint64_t p) {
  for (std::size_t i = 0; i < n; i += kLanes) {
    StoreWords(AddWords(LoadWords(a + i, n - i), LoadWords(b + i, n - i), SplatWord(p)), out + i,
               n - i);
  }
}

void SubtractImpl(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b, std::size_t n,
                  std::uint64_t p) {
  for (std::size_t i = 0; i < n; i += kLanes) {
    StoreWords(SubtractWords(LoadWords(a + i, n - i), LoadWords(b + i, n - i), SplatWord(p)),
               out + i, n - i);
  }
}

// With a = high 2^32 + low, the product is high (c 2^32 modulo p) + low c. Its quotient by p is
// below 2^33, and a double has that to within 2^-17.
void MultiplyAddImpl(std::uint64_t* out, const std::uint64_t* a, std::uint64_t c,
                     const std::uint64_t* b, std::size_t n, const WordModulus& modulus) {
  const std::uint64_t c_high = modulus.ReduceShort(Wide{c} << 32);
  const double scale = 1 / static_cast<double>(modulus.value());
  const V ratio_low = Splat(static_cast<double>(c) * scale);
  const V ratio_high = Splat(static_cast<double>(c_high) * scale);
  const VU p = SplatWord(modulus.value());
  for (std::size_t i = 0; i < n; i += kLanes) {
    const VU x = LoadWords(a + i, n - i);
    const V estimate = hn::MulAdd(ToDoubles(High(x)), ratio_high, ToDoubles(Low(x)) * ratio_low);
    const V shifted = estimate + Splat(kMagic);
    const VU quotient = Bits(shifted) - Bits(Splat(kMagic));
    VU r = Lift(High(x) * SplatWord(c_high) + Low(x) * SplatWord(c) - quotient * p,
                estimate - (shifted - Splat(kMagic)), p);
    if (b != nullptr) r = AddWords(r, LoadWords(b + i, n - i), p);
    StoreWords(r, out + i, n - i);
  }
}

void ToResiduesImpl(double* out, const std::uint64_t* a, std::size_t n, std::uint64_t prime) {
  const FloatModulus q(prime);
  for (std::size_t i = 0; i < n; i += kLanes) {
    const VU x = LoadWords(a + i, n - i);
#if HWY_NATIVE_FMA
    // With FMA, Reduce is exact for any double whose quotient by q is below 2^51.
    const V high = q.Reduce(ToDoubles(High(x)) * Splat(0x1p32));
#else
    const V high = q.Multiply(ToDoubles(High(x)), Splat(0x1p32));
#endif
    // Where q is small, x < q, and the sum is x or x - q.
    hn::Store(high + ToDoubles(Low(x)), D(), out + i);
  }
}

// For kCount primes. The parts are the y_k of Remaindering, and then the rounded sum of the
// y_k/q_k.
template <std::size_t kCount>
void FromResiduesOf(std::uint64_t* HWY_RESTRICT out, const double* residues, std::size_t stride,
                    std::size_t n, const Remaindering& r) {
  const auto moduli = [&]<std::size_t... k>(std::index_sequence<k...>) HWY_ATTR {
    return std::array{FloatModulus(r.primes[k])...};
  }(std::make_index_sequence<kCount>());
  for (std::size_t i = 0; i < n; i += kLanes) {
    Array<V, kCount + 1> parts;
    V sum = hn::Zero(D());
    for (std::size_t k = 0; k < kCount; ++k) {
      parts[k] = moduli[k].Multiply(hn::LoadU(D(), residues + k * stride + i), Splat(r.factors[k]));
      sum = hn::MulAdd(parts[k], moduli[k].inverse, sum);
    }
    parts[kCount] = (sum + Splat(kMagic)) - Splat(kMagic);
    StoreWords(Combine(parts, r.weights.data(), r.modulus), out + i, n - i);
  }
}

void FromResiduesImpl(std::uint64_t* out, const double* residues, std::size_t stride, std::size_t n,
                      const Remaindering& r) {
  static constexpr std::array kByCount = {&FromResiduesOf<1>, &FromResiduesOf<2>,
                                          &FromResiduesOf<3>, &FromResiduesOf<4>};
  static_assert(kByCount.size() == Remaindering::kMostPrimes);
  kByCount.at(r.primes.size() - 1)(out, residues, stride, n, r);
}

}  // namespace
}  // namespace belvedere::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace belvedere::kernel {
namespace {

// The product of the primes, but for the one at `skipped`.
std::uint64_t Cofactor(std::span<const std::uint64_t> primes, std::size_t skipped,
                       const WordModulus& modulus) {
  std::uint64_t product = 1;
  for (std::size_t k = 0; k < primes.size(); ++k) {
    if (k != skipped) product = modulus.ReduceShort(Wide{product} * primes[k]);
  }
  return product;
}

}  // namespace

HWY_EXPORT(AddImpl);
HWY_EXPORT(SubtractImpl);
HWY_EXPORT(MultiplyAddImpl);
HWY_EXPORT(ToResiduesImpl);
HWY_EXPORT(FromResiduesImpl);

Weight::Weight(std::uint64_t residue, std::uint64_t p) : value(residue) {
  // Two steps of long division, of 53 bits each.
  const Wide first = Wide{residue} << 53;
  const Wide second = (first % p) << 53;
  ratio = std::ldexp(static_cast<double>(static_cast<std::uint64_t>(first / p)), -53);
  ratio_low = std::ldexp(static_cast<double>(static_cast<std::uint64_t>(second / p)), -106);
}

std::vector<double> RemainderingFactors(std::span<const std::uint64_t> primes,
                                        std::uint64_t scale) {
  std::vector<double> factors;
  for (std::size_t k = 0; k < primes.size(); ++k) {
    const WordModulus q(primes[k]);
    const std::uint64_t divisor = q.ReduceShort(Wide{Cofactor(primes, k, q)} * scale);
    factors.push_back(Centered(q.Power(divisor, primes[k] - 2), primes[k]));
  }
  return factors;
}

Remaindering::Remaindering(std::span<const std::uint64_t> transform_primes, std::uint64_t scale,
                           std::uint64_t p)
    : modulus(p),
      primes(transform_primes.begin(), transform_primes.end()),
      factors(RemainderingFactors(primes, scale)) {
  BELVEDERE_ASSERT(!primes.empty() && primes.size() <= kMostPrimes);
  for (std::size_t k = 0; k < primes.size(); ++k)
    weights.emplace_back(Cofactor(primes, k, modulus), p);
  weights.emplace_back(modulus.Subtract(0, Cofactor(primes, primes.size(), modulus)), p);
}

void Add(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b, std::size_t n,
         std::uint64_t p) {
  HWY_DYNAMIC_DISPATCH(AddImpl)(out, a, b, n, p);
}

void Subtract(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b, std::size_t n,
              std::uint64_t p) {
  HWY_DYNAMIC_DISPATCH(SubtractImpl)(out, a, b, n, p);
}

void MultiplyAdd(std::uint64_t* out, const std::uint64_t* a, std::uint64_t c,
                 const std::uint64_t* b, std::size_t n, const WordModulus& p) {
  HWY_DYNAMIC_DISPATCH(MultiplyAddImpl)(out, a, c, b, n, p);
}

void ToResidues(double* out, const std::uint64_t* a, std::size_t n, std::uint64_t q) {
  HWY_DYNAMIC_DISPATCH(ToResiduesImpl)(out, a, n, q);
}

void FromResidues(std::uint64_t* out, const double* residues, std::size_t stride, std::size_t n,
                  const Remaindering& remaindering) {
  HWY_DYNAMIC_DISPATCH(FromResiduesImpl)(out, residues, stride, n, remaindering);
}

}  // namespace belvedere::kernel
#endif
