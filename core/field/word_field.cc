// GF(p) for p < 2^64. A coefficient is its residue in [0, p). Long vectors go to the kernel, and a
// sum of products is reduced once, at its end.
#include <algorithm>
#include <bit>
#include <cmath>
#include <memory>

#include "core/base/context.h"
#include "core/base/pieces.h"
#include "core/field/fields.h"
#include "core/field/fitted_costs.h"
#include "core/field/flint.h"
#include "core/field/transform.h"
#include "core/kernel/matrix.h"
#include "core/kernel/root_table.h"
#include "core/kernel/words.h"

namespace belvedere::core {
namespace {

using kernel::Wide;

// Shorter vectors do not repay a call into the kernel.
constexpr std::size_t kVectorFrom = 4;
constexpr std::size_t kVectorScaleFrom = 8;

class WordTransform final : public Transform {
 public:
  WordTransform(const std::vector<std::uint64_t>& primes, std::size_t size, std::uint64_t p)
      : Transform(primes, size), remaindering_(primes, size, p) {}

  void ToResidues(double* residues, ConstPtr a, std::size_t n) const override {
    for (const std::uint64_t q : remaindering_.primes) {
      InPieces(n, [&](std::size_t at, std::size_t count) {
        kernel::ToResidues(residues + at, a.words + at, count, q);
      });
      residues += size();
    }
  }

  void FromResidues(Ptr out, double* residues, std::size_t first, std::size_t n) const override {
    InPieces(n, [&](std::size_t at, std::size_t count) {
      kernel::FromResidues(out.words + at, residues + first + at, size(), count, remaindering_);
    });
  }

 private:
  kernel::Remaindering remaindering_;
};

// A matrix product takes `planes` floating-point products for each term (kernel/matrix.h).
FieldCosts WordCosts(std::uint64_t p) {
  const auto planes = static_cast<double>(kernel::MatrixModulus(p).planes());
  return {.call = kFitted.call,
          .add = kFitted.add,
          .scale = kFitted.scale,
          .term = kFitted.term,
          .sum = kFitted.sum,
          .matrix_term = kFitted.plane_term * planes,
          .matrix_sum = kFitted.plane_sum * (planes + 2),
          .invert = kFitted.invert_bit * std::log2(static_cast<double>(p)),
          .residue = kFitted.residue,
          .remainder = kFitted.remainder};
}

// A sum of products. A short one stays below p 2^64, and needs one step of reduction.
template <bool kShort>
class Sum {
 public:
  void Add(Word a, Word b) {
    if constexpr (kShort) {
      low_ += Wide{a} * b;
    } else {
      carries_ += static_cast<Word>(__builtin_add_overflow(low_, Wide{a} * b, &low_));
    }
  }
  Word Reduce(const kernel::WordModulus& p) const {
    return kShort ? p.ReduceShort(low_) : p.Reduce(carries_, low_);
  }

 private:
  Wide low_ = 0;      // The sum modulo 2^128.
  Word carries_ = 0;  // Its multiple of 2^128.
};

// The inverse of a unit modulo an odd p, by Kaliski's binary algorithm, which has no division and
// no branch to mispredict.
//
// Invariant: u and v are odd, u s + v r = p, and a s = v 2^k and a r = -u 2^k modulo p, or both
// with the other sign if `negated`. It ends with u = v = 1, and Montgomery's reduction divides by
// 2^k.
Word InvertModulo(Word a, Word p) {
  BELVEDERE_ASSERT(a != 0 && a < p);
  int k = std::countr_zero(a);
  Word u = p;
  Word v = a >> k;
  Word r = 0;
  Word s = 1;
  Word negated = 0;  // All bits, or none.
  while (u != v) {
    // The larger becomes the difference, as v.
    const Word exchange = -static_cast<Word>(u > v);
    const Word difference = v - u;
    const int zeros = std::countr_zero(difference);
    const Word kept = r ^ ((r ^ s) & exchange);
    u += difference & exchange;
    v = ((difference ^ exchange) - exchange) >> zeros;
    s += r;
    r = kept << zeros;
    negated ^= exchange;
    k += zeros;
  }
  // Newton's iteration doubles the correct bits of 1/p modulo 2^64, of which p itself has three.
  Word inverse = p;
  for (int bits = 3; bits < 64; bits *= 2) inverse *= 2 - p * inverse;
  constexpr int kMostBits = 63;
  for (; k > 0; k -= kMostBits) {
    const int bits = std::min(k, kMostBits);
    const Word multiple = -s * inverse & ((Word{1} << bits) - 1);
    s = static_cast<Word>((Wide{multiple} * p + s) >> bits);
  }
  return negated != 0 ? p - s : s;
}

class WordField final : public Field {
 public:
  explicit WordField(std::uint64_t p)
      : Field(Number::FromUnsigned(p), 1, WordCosts(p)),
        p_(p),
        matrix_(p),
        short_terms_(UINT64_MAX / p),
        residue_bits_(std::log2(static_cast<double>(p - 1))) {}

  void Set(Ptr out, const Number& value) const override {
    const auto small = value.ToInt64();
    if (small && *small >= 0) {
      *out.words = p_.ReduceShort(static_cast<Word>(*small));
    } else {
      ToWords(out.words, 1, value, characteristic());
    }
  }

  Number Get(ConstPtr a) const override { return Number::FromUnsigned(*a.words); }

  void Randomize(Ptr out, std::size_t n, Random& random) const override {
    for (std::size_t i = 0; i < n; ++i) out.words[i] = random() % p_.value();
  }

  Coefficients Pack(ConstPtr a, std::size_t n) const override { return PackResidues(a, n); }

  Vector Unpack(const Coefficients& packed, std::size_t n) const override {
    return UnpackResidues(*this, packed, n);
  }

  void Add(Ptr out, ConstPtr a, ConstPtr b, std::size_t n) const override {
    if (n >= kVectorFrom) {
      InPieces(n, [&](std::size_t at, std::size_t count) {
        kernel::Add(out.words + at, a.words + at, b.words + at, count, p_.value());
      });
      return;
    }
    for (std::size_t i = 0; i < n; ++i) out.words[i] = p_.Add(a.words[i], b.words[i]);
  }

  void Subtract(Ptr out, ConstPtr a, ConstPtr b, std::size_t n) const override {
    if (n >= kVectorFrom) {
      InPieces(n, [&](std::size_t at, std::size_t count) {
        kernel::Subtract(out.words + at, a.words + at, b.words + at, count, p_.value());
      });
      return;
    }
    for (std::size_t i = 0; i < n; ++i) out.words[i] = p_.Subtract(a.words[i], b.words[i]);
  }

  void Negate(Ptr out, ConstPtr a, std::size_t n) const override {
    InPieces(n, [&](std::size_t at, std::size_t count) {
      const kernel::WordModulus p = p_;
      for (std::size_t i = at; i < at + count; ++i) out.words[i] = p.Subtract(0, a.words[i]);
    });
  }

  void Scale(Ptr out, ConstPtr a, std::size_t n, ConstPtr c) const override {
    if (n >= kVectorScaleFrom) {
      InPieces(n, [&](std::size_t at, std::size_t count) {
        kernel::MultiplyAdd(out.words + at, a.words + at, *c.words, nullptr, count, p_);
      });
      return;
    }
    for (std::size_t i = 0; i < n; ++i) out.words[i] = p_.Multiply(a.words[i], *c.words);
  }

  void AddScaled(Ptr out, ConstPtr a, std::size_t n, ConstPtr c) const override {
    if (n >= kVectorScaleFrom) {
      InPieces(n, [&](std::size_t at, std::size_t count) {
        kernel::MultiplyAdd(out.words + at, a.words + at, *c.words, out.words + at, count, p_);
      });
      return;
    }
    for (std::size_t i = 0; i < n; ++i) {
      out.words[i] = p_.ReduceShort(Wide{a.words[i]} * *c.words + out.words[i]);
    }
  }

  void MultiplyEach(Ptr out, ConstPtr a, ConstPtr b, std::size_t n) const override {
    InPieces(n, [&](std::size_t at, std::size_t count) {
      const kernel::WordModulus p = p_;
      for (std::size_t i = at; i < at + count; ++i)
        out.words[i] = p.Multiply(a.words[i], b.words[i]);
    });
  }

  void Invert(Ptr out, ConstPtr a) const override {
    *out.words = p_.value() == 2 ? 1 : InvertModulo(*a.words, p_.value());
  }

  void Bilinear(Ptr out, ConstPtr a, ConstPtr b, const BilinearPattern& pattern) const override {
    std::size_t at = 0;
    for (const std::size_t end : pattern.ends) {
      const BilinearPattern::Term* terms = pattern.terms.data() + at;
      *out.words++ = Dot(end - at, [&](auto& sum, std::size_t k) {
        sum.Add(a.words[terms[k].left], b.words[terms[k].right]);
      });
      at = end;
    }
  }

  void BilinearColumns(Ptr out, ConstPtr a, ConstPtr b, std::size_t rows, std::size_t columns,
                       const BilinearPattern& pattern) const override {
    kernel::BilinearColumns(out.words, a.words, b.words, rows, columns, pattern, matrix_);
  }

  void MultiplyDirectly(Ptr out, ConstPtr a, std::size_t na, ConstPtr b,
                        std::size_t nb) const override {
    for (std::size_t k = 0; k < na + nb - 1; ++k) {
      PollAtStep(k);
      const std::size_t first = k < nb ? 0 : k - nb + 1;
      out.words[k] = Dot(std::min(k + 1, na) - first, [&](auto& sum, std::size_t i) {
        sum.Add(a.words[first + i], b.words[k - first - i]);
      });
    }
  }

  void MultiplyMatrices(Ptr out, ConstPtr a, ConstPtr b, std::size_t rows, std::size_t inner,
                        std::size_t columns) const override {
    constexpr std::size_t kKernelFrom = 256;  // Terms. Fewer do not repay splitting into limbs.
    if (columns > 2 && rows * inner * columns >= kKernelFrom) {
      kernel::MultiplyMatrices(out.words, a.words, b.words, rows, inner, columns, matrix_);
      return;
    }
    for (std::size_t i = 0; i < rows; ++i) {
      PollAtStep(i);
      for (std::size_t j = 0; j < columns; ++j) {
        *out.words++ = Dot(inner, [&](auto& sum, std::size_t k) {
          sum.Add(a.words[i * inner + k], b.words[k * columns + j]);
        });
      }
    }
  }

  std::size_t TransformPrimes(std::size_t size, std::size_t terms) const override {
    return SuitsTransforms(size) ? 1 : PrimesForSum(residue_bits_, terms);
  }

 private:
  // Reduces what step(sum, 0) ... step(sum, count - 1) add up.
  template <typename Step>
  Word Dot(std::size_t count, Step step) const {
    const auto run = [&](auto sum) {
#pragma GCC unroll 2
      for (std::size_t k = 0; k < count; ++k) step(sum, k);
      return sum.Reduce(p_);
    };
    return count <= short_terms_ ? run(Sum<true>()) : run(Sum<false>());
  }

  // Whether p can be its own transform prime: it is small enough, and has roots of unity of this
  // order.
  bool SuitsTransforms(std::size_t size) const {
    return p_.value() < kernel::kTransformPrimeBound && ((p_.value() - 1) & (size - 1)) == 0;
  }

  std::unique_ptr<const Transform> NewTransform(std::size_t size,
                                                std::size_t primes) const override {
    return std::make_unique<WordTransform>(
        SuitsTransforms(size) ? std::vector{p_.value()} : TransformPrimeList(primes), size,
        p_.value());
  }

  kernel::WordModulus p_;
  kernel::MatrixModulus matrix_;
  std::size_t short_terms_;  // A sum of this many products stays below p 2^64.
  double residue_bits_;      // log2(p - 1).
};

}  // namespace

FieldPtr NewWordField(std::uint64_t p) { return std::make_shared<WordField>(p); }

}  // namespace belvedere::core
