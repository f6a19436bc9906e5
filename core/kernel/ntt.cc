// A *block* of size m and index j is a polynomial modulo x^m - roots[j]^2. With u and v its lower
// and upper halves, a *layer* replaces it by u + roots[j] v and u - roots[j] v: its remainders
// modulo the two factors, which are the blocks 2j and 2j + 1. The transform starts from block 0,
// modulo x^size - 1, and ends at blocks of size 1, which are values. The inverse undoes the layers
// without halving, so it multiplies by the size. Each costs (size / 2) log2(size) products.
//
// A pass over memory does two layers, depth first until a block fits in cache. The last layers are
// done within registers. A truncated transform skips the blocks that hold no wanted value.
//
// Invariant: every entry is an integer, with an absolute value of at most A q. The bounds rest on
// FloatModulus::Multiply, where an operand with A <= 4 gives at most 1/2 + A/8.
//
// - Forward, between passes, A <= 2.2. A layer that reduces u gives 1 + A/8. The next, which does
//   not, multiplies less than A + 1/2 + A/8 < 3, and gives less than 2.2 again.
// - Inverse, between passes, A <= 1. Two layers multiply at most 4A, and what they only add is
//   reduced.
#include "core/kernel/ntt.h"

#include <algorithm>
#include <bit>

#include "core/base/context.h"
#include "core/base/pieces.h"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernel/ntt.cc"
#include <hwy/foreach_target.h>
#include "core/kernel/modular-inl.h"
#include <hwy/cache_control.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace belvedere::kernel::HWY_NAMESPACE {
namespace {

// Entries in a *pair* of vectors, where the last layers work.
constexpr std::size_t kPair = 2 * kLanes;
constexpr std::size_t kPairs = 4;      // Pairs at a time, to hide their latency.
constexpr std::size_t kCached = 2048;  // A block of this size is finished layer by layer.
static_assert(kGranule % (kPairs * kPair) == 0);

HWY_INLINE V Get(const double* x) { return hn::Load(D(), x); }
HWY_INLINE void Put(V v, double* x) { hn::Store(v, D(), x); }

// Brings entries that are kDistance lanes apart into the same lane of u and v. That is, it swaps
// the bit of an entry's index that tells u from v with the lane bit of weight kDistance.
template <std::size_t kDistance, typename Vec>
HWY_INLINE void Exchange(Vec& u, Vec& v) {
  const hn::DFromV<Vec> d;
  const Vec old = u;
  if constexpr (kDistance == 1) {
    u = InterleaveLower(d, old, v);
    v = InterleaveUpper(d, old, v);
  } else if constexpr (2 * kDistance == kLanes) {
    u = ConcatLowerLower(d, v, old);
    v = ConcatUpperUpper(d, v, old);
  } else {
    u = hn::OddEvenBlocks(hn::SwapAdjacentBlocks(v), old);
    v = hn::OddEvenBlocks(v, hn::SwapAdjacentBlocks(old));
  }
}

// The roots of the blocks of size 2 kDistance within pair j, each in the lanes of its block.
template <std::size_t kDistance>
HWY_INLINE V LaneRoots(const double* roots, std::size_t j) {
  if constexpr (kDistance == kLanes) {
    return Splat(roots[j]);
  } else if constexpr (kDistance == 1) {
    return hn::LoadU(D(), roots + j * kLanes);
  } else {
    const auto spread = hn::ShiftRight<std::countr_zero(kDistance)>(hn::Iota(DU(), 0));
    return hn::TableLookupLanes(hn::LoadU(D(), roots + j * (kLanes / kDistance)),
                                hn::IndicesFromVec(D(), spread));
  }
}

using Pairs = Array<V, 2 * kPairs>;

// The layers of half-size kDistance and below, on the pairs from j on. Every other layer reduces.
template <std::size_t kDistance, bool kReduce>
HWY_INLINE void ForwardLanes(Pairs& x, std::size_t j, const double* roots, const FloatModulus& q) {
  for (std::size_t i = 0; i < kPairs; ++i) {
    V& u = x[2 * i];
    V& v = x[2 * i + 1];
    if constexpr (kDistance < kLanes) Exchange<kDistance>(u, v);
    const V t = q.Multiply(v, LaneRoots<kDistance>(roots, j + i));
    if constexpr (kReduce) u = q.Reduce(u);
    v = u - t;
    u = u + t;
  }
  if constexpr (kDistance > 1) ForwardLanes<kDistance / 2, !kReduce>(x, j, roots, q);
}

template <std::size_t kDistance, bool kReduce>
HWY_INLINE void InverseLanes(Pairs& x, std::size_t j, const double* roots, const FloatModulus& q) {
  for (std::size_t i = 0; i < kPairs; ++i) {
    V& u = x[2 * i];
    V& v = x[2 * i + 1];
    const V t = u - v;
    u = kReduce || kDistance == kLanes ? q.Reduce(u + v) : u + v;
    v = q.Multiply(t, LaneRoots<kDistance>(roots, j + i));
    if constexpr (kDistance < kLanes) Exchange<kDistance>(u, v);
  }
  if constexpr (kDistance < kLanes) InverseLanes<2 * kDistance, !kReduce>(x, j, roots, q);
}

// A longer pass is cut into pieces of this many entries, and polls after each.
constexpr std::size_t kPiece = core::kPieceWords;

// The transforms of the block at x, of size m and index j.
class Passes {
 public:
  HWY_INLINE explicit Passes(const RootTable& table)
      : prime_(static_cast<double>(table.prime)),
        inverse_(1 / prime_),
        roots_(table.roots.data()),
        inverses_(table.inverse_roots.data()) {}

  void ForwardBlock(double* x, std::size_t m, std::size_t j) const {
    if (m > kCached) {
      for (std::size_t at = 0; at < m / 4; at += kPiece) {
        Forward4(x + at, m, m, j, std::min(m / 4, kPiece));
        if (m >= kPiece) core::Poll();
      }
      for (std::size_t i = 0; i < 4; ++i) ForwardBlock(x + i * m / 4, m / 4, 4 * j + i);
      return;
    }
    std::size_t size = m;
    if (std::countr_zero(m / kPair) % 2 == 1) {
      Forward2(x, m / 2, m / 2, j);
      size /= 2;
    }
    for (; size > kPair; size /= 4)
      Forward4(x, m, size, j * (m >> std::countr_zero(size)), size / 4);
    const FloatModulus q(prime_, inverse_);
    for (std::size_t at = 0; at < m; at += kPairs * kPair) {
      Pairs v;
      for (std::size_t i = 0; i < v.size(); ++i) v[i] = Get(x + at + i * kLanes);
      ForwardLanes<kLanes, true>(v, (j * m + at) / kPair, roots_, q);
      for (std::size_t i = 0; i < v.size(); ++i) Put(q.Reduce(v[i]), x + at + i * kLanes);
    }
  }

  void InverseBlock(double* x, std::size_t m, std::size_t j) const {
    if (m > kCached) {
      for (std::size_t i = 0; i < 4; ++i) InverseBlock(x + i * m / 4, m / 4, 4 * j + i);
      for (std::size_t at = 0; at < m / 4; at += kPiece) {
        Inverse4(x + at, m, m, j, std::min(m / 4, kPiece));
        if (m >= kPiece) core::Poll();
      }
      return;
    }
    const FloatModulus q(prime_, inverse_);
    for (std::size_t at = 0; at < m; at += kPairs * kPair) {
      Pairs v;
      for (std::size_t i = 0; i < v.size(); ++i) v[i] = Get(x + at + i * kLanes);
      InverseLanes<1, false>(v, (j * m + at) / kPair, inverses_, q);
      for (std::size_t i = 0; i < v.size(); ++i) Put(v[i], x + at + i * kLanes);
    }
    std::size_t size = kPair;
    while (4 * size <= m) {
      size *= 4;
      Inverse4(x, m, size, j * (m >> std::countr_zero(size)), size / 4);
    }
    if (size < m) Inverse2(x, m / 2, m / 2, j);
  }

  // Only the first `length` values. If they all lie in the lower half, the upper is not computed.
  void ForwardTruncated(double* x, std::size_t m, std::size_t j, std::size_t length) const {
    const std::size_t half = m / 2;
    if (length == m) {
      ForwardBlock(x, m, j);
    } else if (length <= half) {
      AddMultiple(x, x + half, half, roots_[j], 1);
      ForwardTruncated(x, half, 2 * j, length);
    } else {
      Forward2(x, half, half, j);
      ForwardBlock(x, half, 2 * j);
      ForwardTruncated(x + half, half, 2 * j + 1, length - half);
    }
  }

  // Van der Hoeven's inverse. The first `length` entries are values, and the others are m times the
  // block's coefficients there, which are known. The first become m times its other coefficients,
  // and the rest are overwritten.
  void InverseTruncated(double* x, std::size_t m, std::size_t j, std::size_t length) const {
    const std::size_t half = m / 2;
    if (length == m) {
      InverseBlock(x, m, j);
    } else if (length >= half) {
      InverseBlock(x, half, 2 * j);
      CompleteUpperHalf(x + (length - half), half, m - length, j);
      if (length > half) InverseTruncated(x + half, half, 2 * j + 1, length - half);
      Inverse2(x, half, length - half, j);
    } else {
      CompleteLowerHalf(x + length, half, half - length, j);
      InverseTruncated(x, half, 2 * j, length);
      AddMultiple(x, x + half, length, -roots_[j], 2);
    }
  }

 private:
  // Given coefficients of block 2j at x, and of v at x + half, gives those of u and of block 2j +
  // 1. Each is scaled by the size of its block.
  void CompleteUpperHalf(double* x, std::size_t half, std::size_t count, std::size_t j) const {
    for (; count > kPiece; x += kPiece, count -= kPiece, core::Poll())
      CompleteUpperHalf(x, half, kPiece, j);
    const FloatModulus q(prime_, inverse_);
    const V root = Splat(roots_[j]);
    for (std::size_t i = 0; i < count; i += kLanes) {
      const V left = Get(x + i);
      const V right = q.Reduce(left - q.Multiply(Get(x + half + i), root));
      Put(q.Reduce(left + right), x + i);
      Put(right, x + half + i);
    }
  }

  // Given coefficients of u and v, gives those of block 2j, scaled likewise.
  void CompleteLowerHalf(double* x, std::size_t half, std::size_t count, std::size_t j) const {
    for (; count > kPiece; x += kPiece, count -= kPiece, core::Poll())
      CompleteLowerHalf(x, half, kPiece, j);
    const FloatModulus q(prime_, inverse_);
    const V root = Splat(roots_[j]);
    const V one_half = Splat((1 - prime_) / 2);  // 1/2 modulo q.
    for (std::size_t i = 0; i < count; i += kLanes) {
      Put(q.Multiply(Get(x + i) + q.Multiply(Get(x + half + i), root), one_half), x + i);
    }
  }

  // x = scale x + root y, reduced.
  void AddMultiple(double* x, const double* y, std::size_t count, double root, double scale) const {
    for (; count > kPiece; x += kPiece, y += kPiece, count -= kPiece, core::Poll())
      AddMultiple(x, y, kPiece, root, scale);
    const FloatModulus q(prime_, inverse_);
    for (std::size_t i = 0; i < count; i += kLanes) {
      Put(q.Reduce(hn::MulAdd(Get(x + i), Splat(scale), q.Multiply(Get(y + i), Splat(root)))),
          x + i);
    }
  }

  // One layer of block j, on the first `count` entries of each half.
  void Forward2(double* x, std::size_t half, std::size_t count, std::size_t j) const {
    for (; count > kPiece; x += kPiece, count -= kPiece, core::Poll()) Forward2(x, half, kPiece, j);
    const FloatModulus q(prime_, inverse_);
    const V root = Splat(roots_[j]);
    for (std::size_t i = 0; i < count; i += kLanes) {
      const V u = q.Reduce(Get(x + i));
      const V t = q.Multiply(Get(x + half + i), root);
      Put(u + t, x + i);
      Put(u - t, x + half + i);
    }
  }

  void Inverse2(double* x, std::size_t half, std::size_t count, std::size_t j) const {
    for (; count > kPiece; x += kPiece, count -= kPiece, core::Poll()) Inverse2(x, half, kPiece, j);
    const FloatModulus q(prime_, inverse_);
    const V root = Splat(inverses_[j]);
    for (std::size_t i = 0; i < count; i += kLanes) {
      const V u = Get(x + i);
      const V v = Get(x + half + i);
      Put(q.Reduce(u + v), x + i);
      Put(q.Multiply(u - v, root), x + half + i);
    }
  }

  // Two layers. It takes `count` entries as consecutive blocks of size m, of which the first is
  // block j, and does the first `width` entries of each quarter of a block.
  void Forward4(double* x, std::size_t count, std::size_t m, std::size_t j,
                std::size_t width) const {
    const FloatModulus q(prime_, inverse_);
    const std::size_t step = m / 4;
    for (const double* end = x + count; x != end; x += m, ++j) {
      const V root = Splat(roots_[j]);
      const V left = Splat(roots_[2 * j]);
      const V right = Splat(roots_[2 * j + 1]);
      for (double* y = x; y != x + width; y += kLanes) {
        const V a = q.Reduce(Get(y));
        const V b = Get(y + step);
        const V c = q.Multiply(Get(y + 2 * step), root);
        const V d = q.Multiply(Get(y + 3 * step), root);
        const V s = q.Multiply(b + d, left);
        const V t = q.Multiply(b - d, right);
        Put((a + c) + s, y);
        Put((a + c) - s, y + step);
        Put((a - c) + t, y + 2 * step);
        Put((a - c) - t, y + 3 * step);
      }
    }
  }

  void Inverse4(double* x, std::size_t count, std::size_t m, std::size_t j,
                std::size_t width) const {
    const FloatModulus q(prime_, inverse_);
    const std::size_t step = m / 4;
    for (const double* end = x + count; x != end; x += m, ++j) {
      const V root = Splat(inverses_[j]);
      const V left = Splat(inverses_[2 * j]);
      const V right = Splat(inverses_[2 * j + 1]);
      for (double* y = x; y != x + width; y += kLanes) {
        const V a = Get(y);
        const V b = Get(y + step);
        const V c = Get(y + 2 * step);
        const V d = Get(y + 3 * step);
        const V s = q.Multiply(a - b, left);
        const V t = q.Multiply(c - d, right);
        Put(q.Reduce((a + b) + (c + d)), y);
        Put(q.Reduce(s + t), y + step);
        Put(q.Multiply((a + b) - (c + d), root), y + 2 * step);
        Put(q.Multiply(s - t, root), y + 3 * step);
      }
    }
  }

  double prime_;
  double inverse_;  // 1/q.
  const double* roots_;
  const double* inverses_;
};

void Clear(double* x, std::size_t count) {
  for (; count > kPiece; x += kPiece, count -= kPiece, core::Poll()) std::fill_n(x, kPiece, 0.0);
  std::fill_n(x, count, 0.0);
}

void Copy(double* out, const double* x, std::size_t count) {
  for (; count > kPiece; out += kPiece, x += kPiece, count -= kPiece, core::Poll())
    std::copy_n(x, kPiece, out);
  std::copy_n(x, count, out);
}

void ForwardImpl(double* x, std::size_t size, std::size_t filled, std::size_t length,
                 const RootTable& table) {
  // A short polynomial is its own remainder in every block that can hold it.
  const std::size_t m = std::min(size, std::bit_ceil(std::max(filled, kGranule)));
  Clear(x + filled, m - filled);
  const Passes passes(table);
  for (std::size_t j = (length + m - 1) >> std::countr_zero(m); j-- > 0;) {
    if (j > 0) Copy(x + j * m, x, m);
    if (j > 0 && j * m % kPiece == 0) core::Poll();
    passes.ForwardTruncated(x + j * m, m, j, std::min(m, length - j * m));
  }
}

void InverseImpl(double* x, std::size_t size, std::size_t length, const RootTable& table) {
  Clear(x + length, size - length);
  Passes(table).InverseTruncated(x, size, 0, length);
}

// A product of reduced factors is at most 0.57 q, and a multiple at most 0.63 q: eight of either
// and a reduced sum stay below 7q.
constexpr std::size_t kLazyTerms = 8;
constexpr std::size_t kUnroll = 4;  // Vectors that are summed side by side.

void SumOfProductsImpl(double* out, const double* const* a, const double* const* b,
                       std::size_t count, std::size_t offset, std::size_t length,
                       std::uint64_t prime) {
  const FloatModulus q(prime);
  for (std::size_t first = 0; first < count; first += kLazyTerms) {
    const std::size_t last = std::min(count, first + kLazyTerms);
    for (std::size_t i = 0; i < length; i += kUnroll * kLanes) {
      Array<V, kUnroll> sum;
      for (std::size_t u = 0; u < kUnroll; ++u) {
        sum[u] = first == 0 ? hn::Zero(D()) : Get(out + i + u * kLanes);
      }
      for (std::size_t k = first; k < last; ++k) {
        for (std::size_t u = 0; u < kUnroll; ++u) {
          const std::size_t at = offset + i + u * kLanes;

          sum[u] += q.Multiply(Get(a[k] + at), Get(b[k] + at));
        }
      }
      for (std::size_t u = 0; u < kUnroll; ++u) Put(q.Reduce(sum[u]), out + i + u * kLanes);
    }
  }
}

void SumOfGranulesImpl(double* out, const double* a, const double* b, std::size_t count,
                       std::uint64_t prime) {
  constexpr std::size_t kVectors = kLanes == 8 ? 8 : kUnroll;
  // A page of doubles, since the processor's own prefetching stops at the end of each.
  constexpr std::size_t kAhead = 8 * kGranule;
  const FloatModulus q(prime);
  for (std::size_t i = 0; i < kGranule; i += kVectors * kLanes) {
    Array<V, kVectors> sum;
    for (V& v : sum) v = hn::Zero(D());
    for (std::size_t first = 0; first < count; first += kLazyTerms) {
      for (std::size_t k = first; k < std::min(count, first + kLazyTerms); ++k) {
        for (std::size_t u = 0; u < kVectors; ++u) {
          const std::size_t at = k * kGranule + i + u * kLanes;
          hwy::Prefetch(b + at + kAhead);
          sum[u] += q.Multiply(Get(a + at), Get(b + at));
        }
      }
      for (V& v : sum) v = q.Reduce(v);
    }
    for (std::size_t u = 0; u < kVectors; ++u) Put(sum[u], out + i + u * kLanes);
  }
}

void SumOfMultiplesImpl(double* out, const double* a, std::size_t stride, const double* weights,
                        std::size_t count, std::size_t length, std::uint64_t prime) {
  const FloatModulus q(prime);
  for (std::size_t i = 0; i < length; i += kUnroll * kLanes) {
    Array<V, kUnroll> sum;
    for (V& v : sum) v = hn::Zero(D());
    for (std::size_t k = 0; k < count; ++k) {
      for (std::size_t u = 0; u < kUnroll; ++u) {
        sum[u] += q.Multiply(Get(a + k * stride + i + u * kLanes), Splat(weights[k]));
        if (k % kLazyTerms == kLazyTerms - 1) sum[u] = q.Reduce(sum[u]);
      }
    }
    for (std::size_t u = 0; u < kUnroll; ++u) Put(q.Reduce(sum[u]), out + i + u * kLanes);
  }
}

}  // namespace
}  // namespace belvedere::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace belvedere::kernel {

HWY_EXPORT(ForwardImpl);
HWY_EXPORT(InverseImpl);
HWY_EXPORT(SumOfProductsImpl);
HWY_EXPORT(SumOfGranulesImpl);
HWY_EXPORT(SumOfMultiplesImpl);

void Forward(double* x, std::size_t size, std::size_t filled, std::size_t length,
             const RootTable& table) {
  BELVEDERE_ASSERT(std::has_single_bit(size) && size <= 2 * table.roots.size());
  BELVEDERE_ASSERT(filled <= size && length <= size && length % kGranule == 0);
  HWY_DYNAMIC_DISPATCH(ForwardImpl)(x, size, filled, length, table);
}

void Inverse(double* x, std::size_t size, std::size_t length, const RootTable& table) {
  BELVEDERE_ASSERT(std::has_single_bit(size) && size <= 2 * table.roots.size());
  BELVEDERE_ASSERT(length <= size && length % kGranule == 0);
  HWY_DYNAMIC_DISPATCH(InverseImpl)(x, size, length, table);
}

void SumOfProducts(double* out, const double* const* a, const double* const* b, std::size_t count,
                   std::size_t offset, std::size_t length, std::uint64_t q) {
  HWY_DYNAMIC_DISPATCH(SumOfProductsImpl)(out, a, b, count, offset, length, q);
}

void SumOfGranules(double* out, const double* a, const double* b, std::size_t count,
                   std::uint64_t q) {
  HWY_DYNAMIC_DISPATCH(SumOfGranulesImpl)(out, a, b, count, q);
}

void SumOfMultiples(double* out, const double* a, std::size_t stride, const double* weights,
                    std::size_t count, std::size_t length, std::uint64_t q) {
  HWY_DYNAMIC_DISPATCH(SumOfMultiplesImpl)(out, a, stride, weights, count, length, q);
}

}  // namespace belvedere::kernel
#endif
