// Each entry is cut into one to three limbs of 22 bits, so that the product modulo p becomes a few
// products of matrices of doubles, all exact. Their results are joined and reduced once for each
// 256 terms. A term costs 1, 3 or 6 floating-point multiply-adds.
//
// An entry is l0 + l1 2^22 + l2 2^44, with |l0|, |l1| <= 2^21 and l2 <= 2^20. Karatsuba's method
// needs the products of the limbs and of their sums in pairs; each of those is a *plane*.
//
// Invariant: a product in a plane is at most 2^44, so 256 of them add up exactly, fused or not. A
// coefficient of 2^(22 k) gains at most 2^43 from each term, so 256 terms leave it within the 2^51
// that Combine takes.
#include "core/kernel/matrix.h"

#include <algorithm>
#include <utility>

#include "core/base/buffer.h"
#include "core/base/context.h"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernel/matrix.cc"
#include <hwy/foreach_target.h>
#include "core/kernel/modular-inl.h"
#include <hwy/cache_control.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace belvedere::kernel::HWY_NAMESPACE {
namespace {

constexpr int kLimbBits = 22;
constexpr std::size_t kDepth = 256;                     // Terms that are summed exactly.
constexpr std::size_t kTileRows = kLanes == 8 ? 8 : 4;  // A tile fills half of the registers.
constexpr std::size_t kTileColumns = 2 * kLanes;
constexpr std::size_t kPanelRows = 64;          // Rows of `a` that are split at a time.
constexpr std::size_t kPollColumns = 1024;      // A panel meets this many in a few milliseconds.
constexpr std::size_t kRowStride = kDepth + 8;  // Not a power of two, for the cache's sake.

template <std::size_t kLimbs>
class Product {
 public:
  static void Run(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b,
                  std::size_t rows, std::size_t inner, std::size_t columns,
                  const MatrixModulus& p) {
    const core::Buffer left(kPlanes * std::min(rows, kPanelRows) * kRowStride * sizeof(double));
    const core::Buffer right(kPlanes * std::min(inner, kDepth) * kTileColumns * sizeof(double));
    for (std::size_t row = 0; row < rows; row += kPanelRows) {
      const std::size_t height = std::min(kPanelRows, rows - row);
      for (std::size_t k = 0; k < inner; k += kDepth) {
        core::Poll();
        const std::size_t depth = std::min(kDepth, inner - k);
        SplitRows(left.as<double>(), a + row * inner + k, inner, height, depth);
        for (std::size_t column = 0; column < columns; column += kTileColumns) {
          if (column != 0 && column % kPollColumns == 0) core::Poll();
          const std::size_t width = std::min(kTileColumns, columns - column);
          SplitColumns(right.as<double>(), b + k * columns + column, columns, depth, width);
          const Panel panel{left.as<double>(),
                            right.as<double>(),
                            height * kRowStride,
                            depth,
                            out + row * columns + column,
                            columns,
                            width,
                            k != 0,
                            p};
          if (width > kLanes) {
            Tiles<kTileRows, 2>(panel, 0, height);
          } else {
            Tiles<kTileRows, 1>(panel, 0, height);
          }
        }
      }
    }
  }

  static void Columns(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b,
                      std::size_t rows, std::size_t columns, const core::BilinearPattern& pattern,
                      const MatrixModulus& p) {
    constexpr std::size_t kEntry = kPlanes * kLanes;
    const core::Buffer buffer(2 * rows * kEntry * sizeof(double));
    auto* left = buffer.as<double>();
    auto* right = left + rows * kEntry;
    for (std::size_t j = 0; j < columns; j += kLanes) {
      for (std::size_t i = 0; i < rows; ++i) {
        Split(LoadWords(a + i * columns + j, columns - j), left + i * kEntry, kLanes);
        Split(LoadWords(b + i * columns + j, columns - j), right + i * kEntry, kLanes);
      }
      std::uint64_t* target = out + j;
      const core::BilinearPattern::Term* terms = pattern.terms.data();
      std::size_t at = 0;
      for (const std::size_t end : pattern.ends) {
        const auto sums = [&]<std::size_t... s>(std::index_sequence<s...>) HWY_ATTR {
          Planes sum{((void)s, hn::Zero(D()))...};
          for (; at < end; ++at) {
            const double* x = left + terms[at].left * kEntry;
            const double* y = right + terms[at].right * kEntry;
            ((sum[s] =
                  hn::MulAdd(hn::Load(D(), x + s * kLanes), hn::Load(D(), y + s * kLanes), sum[s])),
             ...);
          }
          return Join(sum, p);
        };
        StoreWords(sums(std::make_index_sequence<kPlanes>()), target, columns - j);
        target += columns;
      }
    }
  }

 private:
  static constexpr std::size_t kPlanes = kLimbs * (kLimbs + 1) / 2;
  using Planes = Array<V, kPlanes>;

  // Up to kPanelRows rows of `a` times up to kTileColumns columns of b, over `depth` terms.
  struct Panel {
    const double* left;      // The planes of those rows.
    const double* right;     // The planes of those columns.
    std::size_t left_plane;  // Doubles from one plane of `left` to the next.
    std::size_t depth;
    std::uint64_t* out;
    std::size_t out_stride;
    std::size_t width;  // The columns in use.
    bool accumulate;    // Whether `out` holds the sum of earlier terms.
    const MatrixModulus& p;
  };

  // Takes the lowest limb off x, rounding to nearest so that the limb is signed.
  static HWY_INLINE V TakeLimb(VU& x) {
    const VU whole = x;
    x = hn::ShiftRight<kLimbBits>(x) + hn::And(hn::ShiftRight<kLimbBits - 1>(x), SplatWord(1));
    return ToDoubles(whole - hn::ShiftLeft<kLimbBits>(x));
  }

  // Writes the limbs, then the sums l_i + l_j for i < j, `stride` apart. Loops over arrays of
  // vectors would keep them in memory, so each case is written out.
  static HWY_INLINE void Split(VU x, double* out, std::size_t stride) {
    const auto put = [&](std::size_t plane, V v)
                         HWY_ATTR { hn::Store(v, D(), out + plane * stride); };
    if constexpr (kLimbs == 1) {
      put(0, ToDoubles(x));
    } else {
      const V l0 = TakeLimb(x);
      const V l1 = kLimbs == 2 ? ToDoubles(x) : TakeLimb(x);
      put(0, l0);
      put(1, l1);
      put(kLimbs, l0 + l1);
      if constexpr (kLimbs == 3) {
        const V l2 = ToDoubles(x);
        put(2, l2);
        put(4, l0 + l2);
        put(5, l1 + l2);
      }
    }
  }

  // From the sums of the planes to the entry modulo p. The cross term of the limbs i and j is the
  // plane of their sum, less their own two.
  static HWY_INLINE VU Join(const Planes& s, const MatrixModulus& p) {
    using Parts = Array<V, 2 * kLimbs - 1>;
    if constexpr (kLimbs == 1) {
      return Combine(s, p.weights.data(), p.modulus);
    } else if constexpr (kLimbs == 2) {
      return Combine(Parts(s[0], s[2] - (s[0] + s[1]), s[1]), p.weights.data(), p.modulus);
    } else {
      const Parts parts(s[0], s[3] - (s[0] + s[1]), s[1] + (s[4] - (s[0] + s[2])),
                        s[5] - (s[1] + s[2]), s[2]);
      return Combine(parts, p.weights.data(), p.modulus);
    }
  }

  static void SplitRows(double* out, const std::uint64_t* a, std::size_t stride, std::size_t height,
                        std::size_t depth) {
    for (std::size_t i = 0; i < height; ++i) {
      for (std::size_t k = 0; k < depth; k += kLanes) {
        Split(LoadWords(a + i * stride + k, depth - k), out + i * kRowStride + k,
              height * kRowStride);
      }
    }
  }

  static void SplitColumns(double* out, const std::uint64_t* b, std::size_t stride,
                           std::size_t depth, std::size_t width) {
    for (std::size_t k = 0; k < depth; ++k) {
      for (std::size_t j = 0; j < width; j += kLanes) {
        hwy::Prefetch(b + k * stride + j + width);
        Split(LoadWords(b + k * stride + j, width - j), out + k * kTileColumns + j,
              depth * kTileColumns);
      }
    }
  }

  // The rows from `row` to before `end`, kRows at a time, and what is left by smaller tiles. The
  // sums of a tile stay in registers.
  template <std::size_t kRows, std::size_t kVectors>
  static void Tiles(const Panel& panel, std::size_t row, std::size_t end) {
    for (; row + kRows <= end; row += kRows) {
      Array<Planes, kRows * kVectors> sums;
      for (std::size_t s = 0; s < kPlanes; ++s) {
        const double* a = panel.left + s * panel.left_plane + row * kRowStride;
        const double* b = panel.right + s * panel.depth * kTileColumns;
        Array<V, kRows * kVectors> sum;
        for (V& v : sum) v = hn::Zero(D());
        for (std::size_t k = 0; k < panel.depth; ++k) {
          for (std::size_t i = 0; i < kRows; ++i) {
            const V factor = Splat(a[i * kRowStride + k]);
            for (std::size_t j = 0; j < kVectors; ++j) {
              V& target = sum[i * kVectors + j];
              target = hn::MulAdd(factor, hn::Load(D(), b + k * kTileColumns + j * kLanes), target);
            }
          }
        }
        for (std::size_t i = 0; i < sum.size(); ++i) sums[i][s] = sum[i];
      }
      for (std::size_t i = 0; i < sums.size(); ++i) {
        const std::size_t column = i % kVectors * kLanes;
        std::uint64_t* out = panel.out + (row + i / kVectors) * panel.out_stride + column;
        VU entry = Join(sums[i], panel.p);
        if (panel.accumulate) {
          entry = AddWords(entry, LoadWords(out, panel.width - column),
                           SplatWord(panel.p.modulus.value()));
        }
        StoreWords(entry, out, panel.width - column);
      }
    }
    if constexpr (kRows > 1) Tiles<kRows / 2, kVectors>(panel, row, end);
  }
};

void MultiplyMatricesImpl(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b,
                          std::size_t rows, std::size_t inner, std::size_t columns,
                          const MatrixModulus& p) {
  static constexpr std::array kByLimbs = {&Product<1>::Run, &Product<2>::Run, &Product<3>::Run};
  kByLimbs.at(p.limbs - 1)(out, a, b, rows, inner, columns, p);
}

void BilinearColumnsImpl(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b,
                         std::size_t rows, std::size_t columns,
                         const core::BilinearPattern& pattern, const MatrixModulus& p) {
  static constexpr std::array kByLimbs = {&Product<1>::Columns, &Product<2>::Columns,
                                          &Product<3>::Columns};
  kByLimbs.at(p.limbs - 1)(out, a, b, rows, columns, pattern, p);
}

}  // namespace
}  // namespace belvedere::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace belvedere::kernel {

HWY_EXPORT(MultiplyMatricesImpl);
HWY_EXPORT(BilinearColumnsImpl);

// One limb holds a residue below 2^21, and two hold one below 2^43.
MatrixModulus::MatrixModulus(std::uint64_t p)
    : modulus(p), limbs(1 + std::size_t{p >> 21 != 0} + std::size_t{p >> 43 != 0}) {
  std::uint64_t power = 1;
  for (std::size_t k = 0; k < 2 * limbs - 1; ++k) {
    weights.emplace_back(power, p);
    power = modulus.ReduceShort(Wide{power} << 22);
  }
}

void MultiplyMatrices(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b,
                      std::size_t rows, std::size_t inner, std::size_t columns,
                      const MatrixModulus& p) {
  BELVEDERE_ASSERT(inner >= 1);
  HWY_DYNAMIC_DISPATCH(MultiplyMatricesImpl)(out, a, b, rows, inner, columns, p);
}

void BilinearColumns(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b,
                     std::size_t rows, std::size_t columns, const core::BilinearPattern& pattern,
                     const MatrixModulus& p) {
  HWY_DYNAMIC_DISPATCH(BilinearColumnsImpl)(out, a, b, rows, columns, pattern, p);
}

}  // namespace belvedere::kernel
#endif
