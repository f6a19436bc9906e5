// The integers modulo a product of kBundleSize transform primes, as a Field.
//
// It is a product of fields, and an algorithm for a field runs in it unchanged for as long as every
// prime takes the same branch. Algorithms branch on what they can invert, so Invert is where the
// primes may be found to disagree, and it then throws UnluckyPrime.
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <memory>
#include <stdexcept>
#include <vector>

#include "core/base/pieces.h"
#include "core/field/fitted_costs.h"
#include "core/field/image_field.h"
#include "core/field/transform.h"
#include "core/kernel/bundle.h"
#include "core/kernel/root_table.h"
// FLINT's macros come last.
#include "core/field/fields.h"
#include "core/field/flint.h"

namespace belvedere::core {
namespace {

namespace bundle = kernel::bundle;

static_assert(kBundleSize == kernel::kBundleSize);
using Bundle = std::array<Word, kBundleSize>;

// Measured with AVX-512, on the reference machine of kFitted.
constexpr FieldCosts kCosts = {.call = kFitted.call,
                               .add = 0.5,
                               .scale = 1.0,
                               .term = 0.7,
                               .sum = 2.0,
                               .matrix_term = 0.55,
                               .matrix_sum = 1.5,
                               .invert = 250,
                               .residue = 5,
                               .remainder = 6};

Word FromResidue(std::uint64_t residue) {
  return std::bit_cast<Word>(static_cast<double>(static_cast<std::int64_t>(residue)));
}

std::uint64_t ToResidue(Word bits) {
  return static_cast<std::uint64_t>(static_cast<std::int64_t>(std::bit_cast<double>(bits)));
}

// Calls pass(word, count) for pieces of n bundles, where `word` is the offset of the first.
template <typename Pass>
void InPiecesOfBundles(std::size_t n, Pass pass) {
  InPieces(
      n, [&](std::size_t at, std::size_t count) { pass(at * kBundleSize, count); },
      kPieceWords / kBundleSize);
}

// Each prime is its own transform prime, so the passage to residues is a transposition.
class BundleTransform final : public Transform {
 public:
  BundleTransform(std::span<const std::uint64_t, kBundleSize> primes, std::size_t size)
      : Transform(primes, size), modulus_(primes) {
    // Since `size` divides q - 1, its inverse is -(q - 1)/size.
    for (std::size_t k = 0; k < kBundleSize; ++k)
      inverse_size_[k] = FromResidue(primes[k] - (primes[k] - 1) / size);
  }

  void ToResidues(double* residues, ConstPtr a, std::size_t n) const override {
    for (std::size_t i = 0; i < n; ++i) {
      PollAtStep(i);
      for (std::size_t k = 0; k < kBundleSize; ++k)
        residues[k * size() + i] = std::bit_cast<double>((a + i).words[k]);
    }
    // The transforms read whole vectors.
    const std::size_t padded = (n + kBundleSize - 1) / kBundleSize * kBundleSize;
    for (std::size_t k = 0; k < kBundleSize; ++k)
      std::fill(residues + k * size() + n, residues + k * size() + padded, 0.0);
  }

  void FromResidues(Ptr out, double* residues, std::size_t first, std::size_t n) const override {
    InPiecesOfBundles(n, [&](std::size_t word, std::size_t count) {
      Word* piece = out.words + word;
      const double* from = residues + first + word / kBundleSize;
      for (std::size_t i = 0; i < count; ++i) {
        for (std::size_t k = 0; k < kBundleSize; ++k)
          piece[i * kBundleSize + k] = std::bit_cast<Word>(from[k * size() + i]);
      }
      bundle::MultiplyAdd(piece, piece, inverse_size_.data(), nullptr, count, modulus_);
    });
  }

 private:
  kernel::BundleModulus modulus_;
  Bundle inverse_size_{};
};

class BundleField final : public Field {
 public:
  explicit BundleField(std::span<const std::uint64_t, kBundleSize> primes)
      : Field(ProductOfPrimes(primes), kBundleSize, kCosts), modulus_(primes) {
    std::ranges::copy(primes, primes_.begin());
  }

  // It reads the first word of each coefficient of `integers` as an fmpz.
  void Reduce(Ptr out, ConstPtr integers, std::size_t n) const {
    std::size_t longest = 0;
    for (std::size_t i = 0; i < n; ++i)
      longest = std::max(longest, Magnitude(fmpq_numref(Fmpq(integers + i))).size());
    Vector powers = Vector::Unset(*this, bundle::DigitCount(longest));
    bundle::PowersOfBase(powers.data().words, powers.size(), modulus_);
    Pace pace;
    for (std::size_t i = 0; i < n; ++i) {
      const fmpz* integer = fmpq_numref(Fmpq(integers + i));
      const Magnitude limbs(integer);
      pace.Spend(kCosts.call + 2 * static_cast<double>(limbs.size()));
      bundle::ReduceInteger((out + i).words, reinterpret_cast<const Word*>(limbs.data()),
                            limbs.size(), fmpz_sgn(integer) < 0, powers.data().words, modulus_);
    }
  }

  void Set(Ptr out, const Number& value) const override {
    // Most are small counts, which are below every prime.
    if (const auto small = value.ToInt64(); small && *small >> bundle::kDigitBits == 0) {
      std::fill_n(out.words, kBundleSize, FromResidue(static_cast<Word>(*small)));
      return;
    }
    for (std::size_t k = 0; k < kBundleSize; ++k) {
      ToWords(out.words + k, 1, value, Number::FromUnsigned(primes_[k]));
      out.words[k] = FromResidue(out.words[k]);
    }
  }

  void Randomize(Ptr out, std::size_t n, Random& random) const override {
    for (std::size_t i = 0; i < n * kBundleSize; ++i)
      out.words[i] = FromResidue(random() % primes_[i % kBundleSize]);
  }

  // Bundles leave by WriteResidues, for Chinese remaindering, and never reach a client.
  Number Get(ConstPtr /*a*/) const override { NeverLeaves(); }
  Coefficients Pack(ConstPtr /*a*/, std::size_t /*n*/) const override { NeverLeaves(); }
  Vector Unpack(const Coefficients& /*packed*/, std::size_t /*n*/) const override { NeverLeaves(); }

  void Add(Ptr out, ConstPtr a, ConstPtr b, std::size_t n) const override {
    InPiecesOfBundles(n, [&](std::size_t at, std::size_t count) {
      bundle::Add(out.words + at, a.words + at, b.words + at, count, modulus_);
    });
  }

  void Subtract(Ptr out, ConstPtr a, ConstPtr b, std::size_t n) const override {
    InPiecesOfBundles(n, [&](std::size_t at, std::size_t count) {
      bundle::Subtract(out.words + at, a.words + at, b.words + at, count, modulus_);
    });
  }

  void Negate(Ptr out, ConstPtr a, std::size_t n) const override {
    InPiecesOfBundles(n, [&](std::size_t at, std::size_t count) {
      bundle::Subtract(out.words + at, nullptr, a.words + at, count, modulus_);
    });
  }

  void Scale(Ptr out, ConstPtr a, std::size_t n, ConstPtr c) const override {
    InPiecesOfBundles(n, [&](std::size_t at, std::size_t count) {
      bundle::MultiplyAdd(out.words + at, a.words + at, c.words, nullptr, count, modulus_);
    });
  }

  void AddScaled(Ptr out, ConstPtr a, std::size_t n, ConstPtr c) const override {
    InPiecesOfBundles(n, [&](std::size_t at, std::size_t count) {
      bundle::MultiplyAdd(out.words + at, a.words + at, c.words, out.words + at, count, modulus_);
    });
  }

  void MultiplyEach(Ptr out, ConstPtr a, ConstPtr b, std::size_t n) const override {
    InPiecesOfBundles(n, [&](std::size_t at, std::size_t count) {
      bundle::MultiplyEach(out.words + at, a.words + at, b.words + at, count, modulus_);
    });
  }

  void Invert(Ptr out, ConstPtr a) const override {
    if (std::find(a.words, a.words + kBundleSize, 0) != a.words + kBundleSize) throw UnluckyPrime();
    bundle::Invert(out.words, a.words, modulus_);
  }

  void Bilinear(Ptr out, ConstPtr a, ConstPtr b, const BilinearPattern& pattern) const override {
    bundle::Bilinear(out.words, a.words, b.words, pattern, modulus_);
  }

  void MultiplyDirectly(Ptr out, ConstPtr a, std::size_t na, ConstPtr b,
                        std::size_t nb) const override {
    bundle::Convolve(out.words, a.words, na, b.words, nb, modulus_);
  }

  void MultiplyMatrices(Ptr out, ConstPtr a, ConstPtr b, std::size_t rows, std::size_t inner,
                        std::size_t columns) const override {
    bundle::MultiplyMatrices(out.words, a.words, b.words, rows, inner, columns, modulus_);
  }

  std::size_t TransformPrimes(std::size_t /*size*/, std::size_t /*terms*/) const override {
    return kBundleSize;
  }

 private:
  [[noreturn]] static void NeverLeaves() {
    throw std::logic_error("a bundle of residues has no outside form");
  }

  std::unique_ptr<const Transform> NewTransform(std::size_t size,
                                                std::size_t /*primes*/) const override {
    return std::make_unique<BundleTransform>(primes_, size);
  }

  Bundle primes_{};
  kernel::BundleModulus modulus_;
};

}  // namespace

FieldPtr NewBundleField(std::span<const std::uint64_t> primes) {
  return std::make_shared<BundleField>(primes.first<kBundleSize>());
}

void ReduceToBundles(const Field& field, Ptr out, ConstPtr integers, std::size_t n) {
  static_cast<const BundleField&>(field).Reduce(out, integers, n);
}

void WriteBundles(Word* rows, ConstPtr a, std::size_t n) {
  for (std::size_t i = 0; i < n; ++i) {
    PollAtStep(i);
    for (std::size_t k = 0; k < kBundleSize; ++k) rows[k * n + i] = ToResidue((a + i).words[k]);
  }
}

}  // namespace belvedere::core
