// The kernel under each instruction set, against 128-bit scalar arithmetic, with operands at the
// edges of the bounds that keep it exact.
#include <gtest/gtest.h>

#include <cmath>
#include <cstdint>
#include <functional>
#include <memory>
#include <random>
#include <string>
#include <vector>

#include "core/base/buffer.h"
#include "core/kernel/matrix.h"
#include "core/kernel/ntt.h"
#include "core/kernel/targets.h"
#include "core/kernel/words.h"

namespace belvedere::kernel {
namespace {

using Words = std::vector<std::uint64_t>;

// Transform primes; the first is the largest below 2^50 that is 1 modulo 2^14.
constexpr std::uint64_t kLargest = 1125899906826241;
const Words kPrimes = {kLargest, 1125899906629633, 1125899905744897, 1125899905351681};
// On both sides of each size at which matrices take another limb, and a whole bit above it.
const Words kModuli = {2,
                       3,
                       (1U << 21) - 9,
                       (1U << 21) + 17,
                       (1U << 22) - 3,
                       4294967291,
                       (1ULL << 43) - 57,
                       (1ULL << 43) + 29,
                       (1ULL << 44) - 17,
                       (1ULL << 60) - 93,
                       (1ULL << 63) - 25,
                       (1ULL << 63) + 29,
                       0xffffffff00000001,
                       ~0ULL - 58};

std::uint64_t Residue(double x, std::uint64_t q) {
  const auto modulus = static_cast<std::int64_t>(q);
  return static_cast<std::uint64_t>((static_cast<std::int64_t>(x) % modulus + modulus) % modulus);
}

std::uint64_t MultiplyMod(std::uint64_t a, std::uint64_t b, std::uint64_t p) {
  return static_cast<std::uint64_t>(Wide{a} * b % p);
}

std::uint64_t AddMod(std::uint64_t a, std::uint64_t b, std::uint64_t p) {
  return static_cast<std::uint64_t>((Wide{a} + b) % p);
}

class KernelTest : public testing::TestWithParam<std::string> {
 protected:
  // Residues that are random, or next to 0, p/2 or p.
  Words Awkward(std::size_t n, std::uint64_t p) {
    Words words(n);
    for (std::uint64_t& w : words) {
      const Words choices = {random_() % p, p - 1, random_() % 2, p / 2, (p / 2 + 1) % p};
      w = choices[random_() % choices.size()];
    }
    return words;
  }

  ForcedInstructionSet forced_{GetParam()};
  std::mt19937_64 random_{1};
};

TEST_P(KernelTest, RunsTheForcedInstructionSet) { EXPECT_EQ(CurrentInstructionSet(), GetParam()); }

TEST_P(KernelTest, VectorOperations) {
  for (const std::uint64_t p : kModuli) {
    const WordModulus modulus(p);
    for (const std::size_t n : {1U, 7U, 8U, 203U}) {
      const Words a = Awkward(n, p);
      const Words b = Awkward(n, p);
      for (const std::uint64_t c : Awkward(8, p)) {
        Words sum(n);
        Words difference(n);
        Words scaled(n);
        Add(sum.data(), a.data(), b.data(), n, p);
        Subtract(difference.data(), a.data(), b.data(), n, p);
        MultiplyAdd(scaled.data(), a.data(), c, b.data(), n, modulus);
        for (std::size_t i = 0; i < n; ++i) {
          ASSERT_EQ(sum[i], AddMod(a[i], b[i], p)) << p;
          ASSERT_EQ(difference[i], AddMod(a[i], p - b[i], p)) << p;
          ASSERT_EQ(scaled[i], AddMod(MultiplyMod(a[i], c, p), b[i], p)) << p;
          ASSERT_EQ(modulus.Multiply(a[i], c), MultiplyMod(a[i], c, p)) << p;
        }
      }
    }
  }
}

// Inputs of absolute value q, in sign patterns that make sums grow at every layer.
TEST_P(KernelTest, TransformsMultiplyAtTheBoundOfTheirInputs) {
  for (const std::uint64_t q : {kLargest, std::uint64_t{65537}}) {
    const auto edge = static_cast<double>(q - 1);
    const std::vector<std::function<double(std::size_t)>> patterns = {
        [&](std::size_t) { return edge; }, [&](std::size_t i) { return i % 2 == 0 ? edge : -edge; },
        [&](std::size_t) { return random_() % 2 == 0 ? edge / 2 : -edge / 2; },
        [&](std::size_t) { return static_cast<double>(random_() % (2 * q)) - edge; }};
    for (std::size_t size = kGranule; size <= 16384; size *= 2) {
      const auto table = RootTable::For(q, size);
      for (const auto& pattern : patterns) {
        const std::size_t length = size <= 128 || random_() % 3 == 0
                                       ? size
                                       : size - kGranule * (random_() % (size / kGranule));
        // A dense operand times one of three terms.
        const std::size_t shift = 1 + random_() % (length / 2);
        const std::size_t n = length - shift;
        const core::Buffer a(size * sizeof(double));
        const core::Buffer b(size * sizeof(double));
        auto* x = a.as<double>();
        auto* y = b.as<double>();
        std::fill_n(y, size, 0.0);
        for (const std::size_t k : {std::size_t{0}, shift / 2, shift}) y[k] = pattern(k);
        Words expected(length);
        for (std::size_t i = 0; i < n; ++i) x[i] = pattern(i);
        for (std::size_t k = 0; k <= shift; ++k) {
          const std::uint64_t factor = MultiplyMod(Residue(y[k], q), size, q);
          for (std::size_t i = 0; i < n && factor != 0; ++i) {
            expected[i + k] = AddMod(expected[i + k], MultiplyMod(Residue(x[i], q), factor, q), q);
          }
        }
        Forward(x, size, n, length, *table);
        Forward(y, size, shift + 1, length, *table);
        for (std::size_t i = 0; i < length; ++i)
          ASSERT_LE(std::abs(x[i]), static_cast<double>(q) / 2 + 1);
        SumOfProducts(x, &x, &y, 1, 0, length, q);
        Inverse(x, size, length, *table);
        for (std::size_t i = 0; i < length; ++i) {
          ASSERT_LE(std::abs(x[i]), static_cast<double>(q));
          ASSERT_EQ(Residue(x[i], q), expected[i]) << size << " " << length << " " << i;
        }
      }
    }
  }
}

// Values of absolute value q, the most that the inverse takes, must come back from the forward
// transform.
TEST_P(KernelTest, InverseTakesValuesAtItsBound) {
  const auto edge = static_cast<double>(kLargest - 1);
  for (const std::size_t size : {64U, 128U, 4096U, 8192U}) {
    const auto table = RootTable::For(kLargest, size);
    for (std::size_t period = 1; period <= size; period *= 2) {
      const core::Buffer buffer(size * sizeof(double));
      auto* x = buffer.as<double>();
      const auto value = [&](std::size_t i) { return (i & period) == 0 ? edge : -edge; };
      for (std::size_t i = 0; i < size; ++i) x[i] = value(i);
      Inverse(x, size, size, *table);
      Forward(x, size, size, size, *table);
      for (std::size_t i = 0; i < size; ++i) {
        ASSERT_EQ(Residue(x[i], kLargest),
                  MultiplyMod(Residue(value(i), kLargest), size, kLargest));
      }
    }
  }
}

TEST_P(KernelTest, LongSumsOfProductsStayExact) {
  constexpr std::size_t kCount = 41;
  const core::Buffer factors(kCount * kGranule * sizeof(double));
  const core::Buffer sums(3 * kGranule * sizeof(double));
  auto* x = factors.as<double>();
  std::vector<const double*> rows;
  std::vector<double> weights;
  for (std::size_t k = 0; k < kCount; ++k) {
    rows.push_back(x + k * kGranule);
    weights.push_back(Centered(kLargest / 2 - k, kLargest));
    for (std::size_t i = 0; i < kGranule; ++i)
      x[k * kGranule + i] = Centered(kLargest / 2 - i * i * i, kLargest);
  }
  SumOfProducts(sums.as<double>(), rows.data(), rows.data(), kCount, 0, kGranule, kLargest);
  SumOfGranules(sums.as<double>() + 2 * kGranule, x, x, kCount, kLargest);
  SumOfMultiples(sums.as<double>() + kGranule, x, kGranule, weights.data(), kCount, kGranule,
                 kLargest);
  for (std::size_t i = 0; i < kGranule; ++i) {
    const std::uint64_t a = Residue(x[i], kLargest);
    std::uint64_t weight = 0;
    for (const double w : weights) weight = AddMod(weight, Residue(w, kLargest), kLargest);
    ASSERT_EQ(Residue(sums.as<double>()[i], kLargest),
              MultiplyMod(MultiplyMod(a, a, kLargest), kCount, kLargest));
    ASSERT_EQ(Residue(sums.as<double>()[2 * kGranule + i], kLargest),
              Residue(sums.as<double>()[i], kLargest));
    ASSERT_EQ(Residue(sums.as<double>()[kGranule + i], kLargest), MultiplyMod(a, weight, kLargest));
  }
}

// Integers up to a quarter of the product of the primes, as products of one factor for each prime.
TEST_P(KernelTest, RemainderingReachesItsBound) {
  constexpr std::size_t kN = 61;
  for (const std::uint64_t p : kModuli) {
    for (std::size_t count = 1; count <= kPrimes.size(); ++count) {
      const Words primes(kPrimes.begin(), kPrimes.begin() + static_cast<std::ptrdiff_t>(count));
      std::vector<double> residues(count * kGranule);
      Words expected(kN);
      for (std::size_t i = 0; i < kN; ++i) {
        const auto modulo = [&](std::uint64_t m) {
          std::uint64_t x = 1;
          for (std::size_t k = 0; k < count; ++k)
            x = MultiplyMod(x, k == 0 ? primes[0] / 4 >> (i / 2) : primes[k] - 1 - i, m);
          return i % 2 == 0 ? x : (m - x) % m;
        };
        expected[i] = modulo(p);
        for (std::size_t k = 0; k < count; ++k)
          residues[k * kGranule + i] = static_cast<double>(modulo(primes[k]));
      }
      Words out(kN);
      FromResidues(out.data(), residues.data(), kGranule, kN, Remaindering(primes, 1, p));
      ASSERT_EQ(out, expected) << p << " " << count;
    }
  }
}

TEST_P(KernelTest, ResiduesOfAnyWord) {
  const Words words = Awkward(kGranule - 3, ~0ULL);
  const core::Buffer buffer(kGranule * sizeof(double));
  ToResidues(buffer.as<double>(), words.data(), words.size(), kLargest);
  for (std::size_t i = 0; i < words.size(); ++i) {
    ASSERT_LE(std::abs(buffer.as<double>()[i]), static_cast<double>(kLargest));
    ASSERT_EQ(Residue(buffer.as<double>()[i], kLargest), words[i] % kLargest);
  }
}

TEST_P(KernelTest, MatrixProducts) {
  struct Shape {
    std::size_t rows, inner, columns;
  };
  for (const std::uint64_t p : kModuli) {
    // The limbs -2^21, -2^21 and nearly 2^20, and 2^21 - 1 twice: the largest sums in the planes.
    const Words constants = {
        p - 1, (0xfffff80000000000 - (1ULL << 21)) % p, (0xffff'e7ff'ffdf'ffffULL) % p,
        (1ULL << 43) - (1ULL << 21) < p ? (1ULL << 43) - (1ULL << 21) : (1ULL << 21) % p};
    for (const auto [rows, inner, columns] :
         {Shape{1, 1, 1}, {15, 256, 17}, {3, 515, 9}, {67, 5, 35}}) {
      for (std::size_t kind = 0; kind <= constants.size(); ++kind) {
        const bool mixed = kind == constants.size();
        const Words a = mixed ? Awkward(rows * inner, p) : Words(rows * inner, constants[kind]);
        const Words b =
            mixed ? Awkward(inner * columns, p) : Words(inner * columns, constants[kind]);
        Words out(rows * columns);
        MultiplyMatrices(out.data(), a.data(), b.data(), rows, inner, columns, MatrixModulus(p));
        for (std::size_t i = 0; i < out.size(); ++i) {
          std::uint64_t sum = 0;
          for (std::size_t k = 0; k < inner; ++k) {
            sum = AddMod(
                sum, MultiplyMod(a[i / columns * inner + k], b[k * columns + i % columns], p), p);
          }
          ASSERT_EQ(out[i], sum) << p << " " << kind << " " << inner;
        }
      }
    }
  }
}

TEST_P(KernelTest, BilinearMapsOnColumns) {
  constexpr std::size_t kRows = 3;
  constexpr std::size_t kColumns = 13;
  // A sum of the greatest length, an empty one, and a single term.
  core::BilinearPattern pattern{{256, {0, 1}}, {256, 256, 257}};
  pattern.terms.push_back({2, 0});
  for (const std::uint64_t p : kModuli) {
    const Words a = Awkward(kRows * kColumns, p);
    const Words b = Awkward(kRows * kColumns, p);
    Words out(3 * kColumns);
    BilinearColumns(out.data(), a.data(), b.data(), kRows, kColumns, pattern, MatrixModulus(p));
    for (std::size_t j = 0; j < kColumns; ++j) {
      ASSERT_EQ(out[j], MultiplyMod(MultiplyMod(a[j], b[kColumns + j], p), 256, p));
      ASSERT_EQ(out[kColumns + j], 0U);
      ASSERT_EQ(out[2 * kColumns + j], MultiplyMod(a[2 * kColumns + j], b[j], p));
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Each, KernelTest, testing::ValuesIn(InstructionSets()),
                         [](const auto& test) { return test.param; });

}  // namespace
}  // namespace belvedere::kernel
