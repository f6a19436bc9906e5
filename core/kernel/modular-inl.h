// Exact modular arithmetic on vectors of doubles, compiled once for each instruction set.
// All of it assumes the default rounding, to nearest.

#if defined(BELVEDERE_KERNEL_MODULAR_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BELVEDERE_KERNEL_MODULAR_INL_H
#undef BELVEDERE_KERNEL_MODULAR_INL_H
#else
#define BELVEDERE_KERNEL_MODULAR_INL_H
#endif

#include <hwy/highway.h>

#include <array>
#include <cstddef>
#include <cstdint>

#include "core/kernel/words.h"

HWY_BEFORE_NAMESPACE();
namespace belvedere::kernel::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using D = hn::CappedTag<double, 8>;
using DU = hn::RebindToUnsigned<D>;
using DI = hn::RebindToSigned<D>;
using V = hn::Vec<D>;
using VU = hn::Vec<DU>;
inline constexpr std::size_t kLanes = hn::MaxLanes(D());

// For arrays of vectors. NEON's vectors have a constructor that must be inlined, and only into code
// for that instruction set, which the constructor of std::array is not.
template <typename T, std::size_t kSize>
struct Array {
  HWY_INLINE Array() {}
  template <typename... Rest>
  HWY_INLINE explicit Array(T first, Rest... rest) : items{first, rest...} {}

  static constexpr std::size_t size() { return kSize; }
  HWY_INLINE T& operator[](std::size_t i) { return items[i]; }
  HWY_INLINE const T& operator[](std::size_t i) const { return items[i]; }
  HWY_INLINE T* begin() { return items; }
  HWY_INLINE T* end() { return items + kSize; }

  T items[kSize];
};

// Adding this to |x| <= 2^51 rounds x to an integer, and leaves it in the low bits of the sum.
inline constexpr double kMagic = 0x1.8p52;

HWY_INLINE V Splat(double x) { return hn::Set(D(), x); }
HWY_INLINE VU SplatWord(std::uint64_t x) { return hn::Set(DU(), x); }
HWY_INLINE VU Bits(V x) { return hn::BitCast(DU(), x); }

// Between doubles and words in two's complement, for integers of absolute value at most 2^51.
HWY_INLINE VU ToWords(V x) { return Bits(x + Splat(kMagic)) - Bits(Splat(kMagic)); }
HWY_INLINE V ToDoubles(VU x) { return hn::BitCast(D(), x + Bits(Splat(kMagic))) - Splat(kMagic); }

// The integer nearest to a b, for |a b| <= 2^51.
HWY_INLINE V RoundProduct(V a, V b) { return hn::MulAdd(a, b, Splat(kMagic)) - Splat(kMagic); }

// Arithmetic modulo q < 2^50.
struct FloatModulus {
  HWY_INLINE FloatModulus(double prime, double reciprocal)
      : q(Splat(prime)), inverse(Splat(reciprocal)) {}
  HWY_INLINE FloatModulus(V primes, V reciprocals) : q(primes), inverse(reciprocals) {}
  HWY_INLINE explicit FloatModulus(std::uint64_t prime)
      : FloatModulus(static_cast<double>(prime), 1 / static_cast<double>(prime)) {}

  // From |a| <= 7q to at most q/2 + 1. The multiple of q is below 2^53, so exact with or without
  // FMA.
  HWY_INLINE V Reduce(V a) const { return hn::NegMulAdd(RoundProduct(a, inverse), q, a); }

  // For |a| <= Aq with A <= 4, and a reduced w, the result is at most (1/2 + A/8) q.
  //
  // The exact quotient a w / q is at most A 2^49, so within the range of RoundProduct. Its estimate
  // has two relative errors of 2^-53, from the rounding of a w and of 1/q, which make A/8. The
  // remainder is an integer below 2^53, so each step that forms it is exact.
  HWY_INLINE V Multiply(V a, V w) const {
    const V high = a * w;
    const V quotient = RoundProduct(high, inverse);
#if HWY_NATIVE_FMA
    return hn::NegMulAdd(quotient, q, high) + hn::MulSub(a, w, high);
#else
    // Without FMA the remainder is formed modulo 2^64. A third rounding lets it reach 5q/4 < 2^51.
    const VU product = hn::BitCast(DU(), hn::ConvertTo(DI(), a)) * ToWords(w);
    return Reduce(ToDoubles(product - ToWords(quotient) * ToWords(q)));
#endif
  }

  V q;
  V inverse;
};

HWY_INLINE VU SubtractWords(VU a, VU b, VU p) { return a - b + hn::IfThenElseZero(a < b, p); }
HWY_INLINE VU AddWords(VU a, VU b, VU p) { return SubtractWords(a, p - b, p); }

// The residue in [0, p) of an integer r, from r modulo 2^64 and an estimate in [-1/2, 1/2] of r/p
// that errs by less than 1/8. Near 0 the word gives the sign of r; elsewhere the estimate does.
HWY_INLINE VU Lift(VU r, V estimate, VU p) {
  const V sign = hn::IfThenElse(hn::Abs(estimate) < Splat(0.25), hn::BitCast(D(), r), estimate);
  return r + hn::And(hn::BitCast(DU(), hn::BroadcastSignBit(hn::BitCast(DI(), sign))), p);
}

// The sum of parts[k] weights[k].value modulo p, for integers |parts[k]| <= 2^51.
template <std::size_t kCount>
HWY_INLINE VU Combine(const Array<V, kCount>& parts, const Weight* weights,
                      const WordModulus& modulus) {
#if HWY_NATIVE_FMA
  // Each term's quotient by p is split into an integer and a fraction. The ratio has 106 bits, so
  // the fraction is good to 2^-50, and the remainder is wanted only modulo 2^64.
  VU sum = hn::Zero(DU());
  VU quotient = hn::Zero(DU());
  V fraction = hn::Zero(D());
  for (std::size_t k = 0; k < kCount; ++k) {
    const V ratio = Splat(weights[k].ratio);
    const V shifted = hn::MulAdd(parts[k], ratio, Splat(kMagic));
    fraction += hn::MulAdd(parts[k], Splat(weights[k].ratio_low),
                           hn::MulSub(parts[k], ratio, shifted - Splat(kMagic)));
    quotient += Bits(shifted);
    sum += ToWords(parts[k]) * SplatWord(weights[k].value);
  }
  const V shifted = fraction + Splat(kMagic);
  quotient += Bits(shifted) - SplatWord((kCount + 1) * std::bit_cast<std::uint64_t>(kMagic));
  const VU p = SplatWord(modulus.value());
  return Lift(sum - quotient * p, fraction - (shifted - Splat(kMagic)), p);
#else
  std::array<Wide, kLanes> sums{};
  std::array<double, kLanes> lanes{};
  for (std::size_t k = 0; k < kCount; ++k) {
    hn::StoreU(parts[k], D(), lanes.data());
    for (std::size_t i = 0; i < kLanes; ++i) {
      const std::uint64_t weight = weights[k].value;
      sums[i] += lanes[i] >= 0
                     ? Wide{static_cast<std::uint64_t>(lanes[i])} * weight
                     : Wide{static_cast<std::uint64_t>(-lanes[i])} * (modulus.value() - weight);
    }
  }
  std::array<std::uint64_t, kLanes> words{};
  for (std::size_t i = 0; i < kLanes; ++i) words[i] = modulus.ReduceShort(sums[i]);
  return hn::LoadU(DU(), words.data());
#endif
}

// Loads and stores of the first `count` lanes, which touch no other memory.
HWY_INLINE VU LoadWords(const std::uint64_t* a, std::size_t count) {
  if (HWY_LIKELY(count >= kLanes)) return hn::LoadU(DU(), a);
#if HWY_MEM_OPS_MIGHT_FAULT
  std::array<std::uint64_t, kLanes> words{};
  for (std::size_t i = 0; i < count; ++i) words[i] = a[i];
  return hn::LoadU(DU(), words.data());
#else
  return hn::MaskedLoad(hn::FirstN(DU(), count), DU(), a);
#endif
}

HWY_INLINE void StoreWords(VU v, std::uint64_t* out, std::size_t count) {
  if (HWY_LIKELY(count >= kLanes)) {
    hn::StoreU(v, DU(), out);
    return;
  }
#if HWY_MEM_OPS_MIGHT_FAULT
  std::array<std::uint64_t, kLanes> words{};
  hn::StoreU(v, DU(), words.data());
  for (std::size_t i = 0; i < count; ++i) out[i] = words[i];
#else
  hn::BlendedStore(v, hn::FirstN(DU(), count), DU(), out);
#endif
}

}  // namespace belvedere::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
