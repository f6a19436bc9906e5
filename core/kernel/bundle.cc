// Residues in [0, q) have a product whose quotient by q is below 2^50. That is the case A = 2 of
// FloatModulus::Multiply, so a product comes out at most 3q/4 in absolute value. Eight of those and
// one reduced sum stay within the 7q that FloatModulus::Reduce takes.
#include "core/kernel/bundle.h"

#include <algorithm>

#include "core/base/context.h"
#include "core/base/pieces.h"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernel/bundle.cc"
#include <hwy/foreach_target.h>
#include "core/kernel/modular-inl.h"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace belvedere::kernel::HWY_NAMESPACE {
namespace {

static_assert(kBundleSize % kLanes == 0);

constexpr std::size_t kTermsBetweenReductions = 8;
constexpr double kTermNanoseconds = 1;  // For the pace of polls.

// As many lanes of each bundle as fit in a vector, from `first` on.
struct Slice {
  HWY_INLINE Slice(const BundleModulus& bundle, std::size_t lane)
      : first(lane),
        modulus(hn::LoadU(D(), bundle.primes.data() + lane),
                hn::LoadU(D(), bundle.reciprocals.data() + lane)) {}

  HWY_INLINE V Load(const std::uint64_t* a, std::size_t i) const {
    return hn::BitCast(D(), hn::LoadU(DU(), a + i * kBundleSize + first));
  }
  // Of an x with -q <= x < q. Adding +0 where x is not negative turns -0 into +0.
  HWY_INLINE void Store(V x, std::uint64_t* out, std::size_t i) const {
    hn::StoreU(Bits(x + hn::IfThenElseZero(x < hn::Zero(D()), modulus.q)), DU(),
               out + i * kBundleSize + first);
  }
  HWY_INLINE V Multiply(V a, V b) const { return modulus.Multiply(a, b); }

  // The reduced sum of term(0) ... term(count - 1), each of which is one product.
  template <typename Term>
  HWY_INLINE V Sum(std::size_t count, Term term) const {
    V sum = hn::Zero(D());
    for (std::size_t k = 0; k < count;) {
      V part = term(k);
      const std::size_t end = std::min(count, k + kTermsBetweenReductions);
      for (++k; k < end; ++k) part += term(k);
      sum = modulus.Reduce(sum + part);
    }
    return sum;
  }

  std::size_t first;
  FloatModulus modulus;
};

void BundleAdd(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b, std::size_t n,
               const BundleModulus& q) {
  for (std::size_t lane = 0; lane < kBundleSize; lane += kLanes) {
    const Slice s(q, lane);
    for (std::size_t i = 0; i < n; ++i) s.Store(s.Load(a, i) + s.Load(b, i) - s.modulus.q, out, i);
  }
}

void BundleSubtract(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b,
                    std::size_t n, const BundleModulus& q) {
  for (std::size_t lane = 0; lane < kBundleSize; lane += kLanes) {
    const Slice s(q, lane);
    for (std::size_t i = 0; i < n; ++i)
      s.Store((a != nullptr ? s.Load(a, i) : hn::Zero(D())) - s.Load(b, i), out, i);
  }
}

void BundleMultiplyAdd(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* c,
                       const std::uint64_t* b, std::size_t n, const BundleModulus& q) {
  for (std::size_t lane = 0; lane < kBundleSize; lane += kLanes) {
    const Slice s(q, lane);
    const V factor = s.Load(c, 0);
    for (std::size_t i = 0; i < n; ++i) {
      const V product = s.Multiply(s.Load(a, i), factor);
      s.Store(b != nullptr ? s.modulus.Reduce(product + s.Load(b, i)) : product, out, i);
    }
  }
}

void BundleMultiplyEach(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b,
                        std::size_t n, const BundleModulus& q) {
  for (std::size_t lane = 0; lane < kBundleSize; lane += kLanes) {
    const Slice s(q, lane);
    for (std::size_t i = 0; i < n; ++i) s.Store(s.Multiply(s.Load(a, i), s.Load(b, i)), out, i);
  }
}

// By Fermat's theorem. From the lowest bit up, the squares do not wait for the products.
void BundleInvert(std::uint64_t* out, const std::uint64_t* a, const BundleModulus& q) {
  constexpr int kExponentBits = 50;
  for (std::size_t lane = 0; lane < kBundleSize; lane += kLanes) {
    const Slice s(q, lane);
    const V one = Splat(1);
    VU exponent = ToWords(s.modulus.q - Splat(2));
    V square = s.Load(a, 0);
    V power = one;
    for (int bit = 0; bit < kExponentBits; ++bit) {
      const auto is_odd = hn::RebindMask(D(), hn::TestBit(exponent, SplatWord(1)));
      power = s.Multiply(power, hn::IfThenElse(is_odd, square, one));
      square = s.Multiply(square, square);
      exponent = hn::ShiftRight<1>(exponent);
    }
    s.Store(power, out, 0);
  }
}

void BundleBilinear(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b,
                    const core::BilinearPattern& pattern, const BundleModulus& q) {
  for (std::size_t lane = 0; lane < kBundleSize; lane += kLanes) {
    const Slice s(q, lane);
    std::size_t at = 0;
    for (std::size_t i = 0; i < pattern.ends.size(); at = pattern.ends[i++]) {
      const core::BilinearPattern::Term* terms = pattern.terms.data() + at;
      const auto term = [&](std::size_t k) HWY_ATTR {
        return s.Multiply(s.Load(a, terms[k].left), s.Load(b, terms[k].right));
      };
      s.Store(s.Sum(pattern.ends[i] - at, term), out, i);
    }
  }
}

void BundleConvolve(std::uint64_t* out, const std::uint64_t* a, std::size_t na,
                    const std::uint64_t* b, std::size_t nb, const BundleModulus& q) {
  for (std::size_t lane = 0; lane < kBundleSize; lane += kLanes) {
    const Slice s(q, lane);
    for (std::size_t k = 0; k < na + nb - 1; ++k) {
      core::PollAtStep(k);
      const std::size_t first = k < nb ? 0 : k - nb + 1;
      const auto term = [&](std::size_t i) HWY_ATTR {
        return s.Multiply(s.Load(a, first + i), s.Load(b, k - first - i));
      };
      s.Store(s.Sum(std::min(k + 1, na) - first, term), out, k);
    }
  }
}

// kWidth columns of a product, for which `out` and `b` point at the first. They share each load
// from `a`, and their part of `b` stays in cache from one row to the next.
template <std::size_t kWidth>
HWY_INLINE void MultiplyPanel(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b,
                              std::size_t rows, std::size_t inner, std::size_t columns,
                              const Slice& s, core::Pace& pace) {
  for (std::size_t i = 0; i < rows; ++i) {
    pace.Spend(kTermNanoseconds * static_cast<double>(kWidth * inner));
    Array<V, kWidth> sums;
    for (V& sum : sums) sum = hn::Zero(D());
    for (std::size_t k = 0; k < inner;) {
      for (const std::size_t end = std::min(inner, k + kTermsBetweenReductions); k < end; ++k) {
        const V left = s.Load(a, i * inner + k);
        for (std::size_t j = 0; j < kWidth; ++j)
          sums[j] += s.Multiply(left, s.Load(b, k * columns + j));
      }
      for (V& sum : sums) sum = s.modulus.Reduce(sum);
    }
    for (std::size_t j = 0; j < kWidth; ++j) s.Store(sums[j], out, i * columns + j);
  }
}

void BundleMultiplyMatrices(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b,
                            std::size_t rows, std::size_t inner, std::size_t columns,
                            const BundleModulus& q) {
  constexpr std::size_t kPanel = 4;
  core::Pace pace;
  for (std::size_t lane = 0; lane < kBundleSize; lane += kLanes) {
    const Slice s(q, lane);
    for (std::size_t j = 0; j < columns; j += kPanel) {
      std::uint64_t* to = out + j * kBundleSize;
      const std::uint64_t* from = b + j * kBundleSize;
      switch (columns - j) {
        case 1:
          MultiplyPanel<1>(to, a, from, rows, inner, columns, s, pace);
          break;
        case 2:
          MultiplyPanel<2>(to, a, from, rows, inner, columns, s, pace);
          break;
        case 3:
          MultiplyPanel<3>(to, a, from, rows, inner, columns, s, pace);
          break;
        default:
          MultiplyPanel<kPanel>(to, a, from, rows, inner, columns, s, pace);
      }
    }
  }
}

void BundlePowersOfBase(std::uint64_t* out, std::size_t count, const BundleModulus& q) {
  const V base = Splat(static_cast<double>(std::uint64_t{1} << bundle::kDigitBits));
  for (std::size_t lane = 0; lane < kBundleSize; lane += kLanes) {
    const Slice s(q, lane);
    V power = Splat(1);
    for (std::size_t i = 0; i < count; ++i, power = s.Multiply(power, base)) s.Store(power, out, i);
  }
}

void BundleReduceInteger(std::uint64_t* out, const std::uint64_t* limbs, std::size_t size,
                         bool negative, const std::uint64_t* powers, const BundleModulus& q) {
  constexpr std::uint64_t kMask = (std::uint64_t{1} << bundle::kDigitBits) - 1;
  for (std::size_t lane = 0; lane < kBundleSize; lane += kLanes) {
    const Slice s(q, lane);
    const V sum = s.Sum(bundle::DigitCount(size), [&](std::size_t k) HWY_ATTR {
      const std::size_t limb = k * bundle::kDigitBits / 64;
      const Wide window = Wide{limb + 1 < size ? limbs[limb + 1] : 0} << 64 | limbs[limb];
      const auto digit = static_cast<std::int64_t>(window >> (k * bundle::kDigitBits % 64) & kMask);
      return s.Multiply(Splat(static_cast<double>(digit)), s.Load(powers, k));
    });
    s.Store(negative ? hn::Neg(sum) : sum, out, 0);
  }
}

}  // namespace
}  // namespace belvedere::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace belvedere::kernel {

HWY_EXPORT(BundleAdd);
HWY_EXPORT(BundleSubtract);
HWY_EXPORT(BundleMultiplyAdd);
HWY_EXPORT(BundleMultiplyEach);
HWY_EXPORT(BundleInvert);
HWY_EXPORT(BundleBilinear);
HWY_EXPORT(BundleConvolve);
HWY_EXPORT(BundleMultiplyMatrices);
HWY_EXPORT(BundlePowersOfBase);
HWY_EXPORT(BundleReduceInteger);

BundleModulus::BundleModulus(std::span<const std::uint64_t, kBundleSize> list) {
  for (std::size_t k = 0; k < kBundleSize; ++k) {
    BELVEDERE_ASSERT(list[k] >> 49 == 1);
    primes[k] = static_cast<double>(list[k]);
    reciprocals[k] = 1 / primes[k];
  }
}

namespace bundle {

void Add(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b, std::size_t n,
         const BundleModulus& q) {
  HWY_DYNAMIC_DISPATCH(BundleAdd)(out, a, b, n, q);
}

void Subtract(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b, std::size_t n,
              const BundleModulus& q) {
  HWY_DYNAMIC_DISPATCH(BundleSubtract)(out, a, b, n, q);
}

void MultiplyAdd(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* c,
                 const std::uint64_t* b, std::size_t n, const BundleModulus& q) {
  HWY_DYNAMIC_DISPATCH(BundleMultiplyAdd)(out, a, c, b, n, q);
}

void MultiplyEach(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b, std::size_t n,
                  const BundleModulus& q) {
  HWY_DYNAMIC_DISPATCH(BundleMultiplyEach)(out, a, b, n, q);
}

void Invert(std::uint64_t* out, const std::uint64_t* a, const BundleModulus& q) {
  HWY_DYNAMIC_DISPATCH(BundleInvert)(out, a, q);
}

void Bilinear(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b,
              const core::BilinearPattern& pattern, const BundleModulus& q) {
  HWY_DYNAMIC_DISPATCH(BundleBilinear)(out, a, b, pattern, q);
}

void Convolve(std::uint64_t* out, const std::uint64_t* a, std::size_t na, const std::uint64_t* b,
              std::size_t nb, const BundleModulus& q) {
  HWY_DYNAMIC_DISPATCH(BundleConvolve)(out, a, na, b, nb, q);
}

void MultiplyMatrices(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b,
                      std::size_t rows, std::size_t inner, std::size_t columns,
                      const BundleModulus& q) {
  HWY_DYNAMIC_DISPATCH(BundleMultiplyMatrices)(out, a, b, rows, inner, columns, q);
}

void PowersOfBase(std::uint64_t* out, std::size_t count, const BundleModulus& q) {
  HWY_DYNAMIC_DISPATCH(BundlePowersOfBase)(out, count, q);
}

void ReduceInteger(std::uint64_t* out, const std::uint64_t* limbs, std::size_t size, bool negative,
                   const std::uint64_t* powers, const BundleModulus& q) {
  HWY_DYNAMIC_DISPATCH(BundleReduceInteger)(out, limbs, size, negative, powers, q);
}

}  // namespace bundle
}  // namespace belvedere::kernel
#endif
