// Operations of the fields that are long enough to be cut into steps: they are right, and they
// poll.
#include <gtest/gtest.h>

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "core/base/context.h"
#include "core/field/convolver.h"
#include "core/field/field.h"
#include "core/field/multimodular.h"
#include "core/field/transform.h"
#include "tests/core/support/towers.h"

namespace belvedere::core::testing {
namespace {

std::size_t PollsOf(const std::function<void()>& work, Limits limits = {}) {
  std::size_t polls = 0;
  const Scope scope({.limits = limits, .cancelled = [&] { return ++polls == 0; }});
  work();
  return polls;
}

enum class Entries { kMixed, kLargest, kLeast, kSparse };

class RationalProductTest : public ::testing::Test {
 protected:
  // Integers of at most that many bits. The largest and the least have all of their bits set.
  Vector Integers(std::size_t n, std::size_t bits, Entries entries) {
    const Number largest = Number(2).Power(Number::FromUnsigned(bits)) - 1;
    Vector a(*q_, n);
    for (std::size_t i = 0; i < n; ++i) {
      if (entries == Entries::kLargest || entries == Entries::kLeast) {
        q_->Set(a + i, entries == Entries::kLargest ? largest : -largest);
      } else if (entries == Entries::kMixed ? random_() % 8 != 0 : i % 50 == 0) {
        const Number share = Number::FromUnsigned(random_()) / Number::FromUnsigned(UINT64_MAX);
        const Number entry = random_() % 8 == 0 ? 1 : (largest * share).Floor();
        q_->Set(a + i, random_() % 2 == 0 ? entry : -entry);
      }
    }
    return a;
  }

  // Modulo a prime that no transform uses.
  Vector Residues(const Vector& a) const {
    Vector residues(*p_, a.size());
    for (std::size_t i = 0; i < a.size(); ++i) p_->Set(residues + i, q_->Get(a + i));
    return residues;
  }

  bool IsProduct(const Vector& product, const Vector& a, const Vector& b) const {
    Vector expected(*p_, product.size());
    p_->MultiplyDirectly(expected.data(), Residues(a).data(), a.size(), Residues(b).data(),
                         b.size());
    return p_->Equal(Residues(product).data(), expected.data(), expected.size());
  }

  Vector Product(const Vector& a, const Vector& b) const {
    // What the output held before must not matter.
    Vector product = ExtremeVector(*q_, a.size() + b.size() - 1);
    q_->MultiplyDirectly(product.data(), a.data(), a.size(), b.data(), b.size());
    return product;
  }

  FieldPtr q_ = FieldOf("0");
  FieldPtr p_ = FieldOf(kP60);
  Random random_{5};
};

TEST_F(RationalProductTest, PolynomialsOfEachShape) {
  struct Shape {
    std::size_t left, left_bits, right, right_bits;
  };
  // They take one, two and three primes; digits that fill a limb, and that just pass one; and
  // operands that differ in length or in height.
  for (const auto [left, left_bits, right, right_bits] : {Shape{9000, 12, 3000, 12},
                                                          {3000, 40, 3000, 40},
                                                          {1500, 64, 1500, 64},
                                                          {1500, 65, 1000, 63},
                                                          {300, 1280, 300, 1280},
                                                          {700, 3000, 500, 5},
                                                          {1000, 2000, 2, 70},
                                                          {20, 64'000, 20, 64'000},
                                                          {1, 400'000, 1, 400'000}}) {
    for (const Entries entries :
         {Entries::kMixed, Entries::kLargest, Entries::kLeast, Entries::kSparse}) {
      const Vector a = Integers(left, left_bits, entries);
      const Vector b =
          Integers(right, right_bits, entries == Entries::kLeast ? Entries::kLargest : entries);
      EXPECT_TRUE(IsProduct(Product(a, b), a, b)) << left << " " << left_bits;
      EXPECT_TRUE(IsProduct(Product(b, b), b, b)) << right << " " << right_bits;
    }
  }
}

// Each digit in the middle is a sum of more than 2^20 products of two full limbs.
TEST_F(RationalProductTest, ASquareThatNeedsFourPrimes) {
  constexpr std::size_t kLength = 1100;
  constexpr std::size_t kLimbs = 960;
  ASSERT_EQ(PrimesForSum(64, kLength * kLimbs), 4U);
  const Vector a = Integers(kLength, 64 * kLimbs, Entries::kLargest);
  const Vector square = Product(a, a);
  const Number term = q_->Get(a.data()) * q_->Get(a.data());
  for (std::size_t i = 0; i < square.size(); ++i) {
    const std::size_t terms = std::min(i + 1, square.size() - i);
    ASSERT_TRUE(q_->Get(square + i) == term * Number::FromUnsigned(terms)) << i;
  }
}

TEST_F(RationalProductTest, FractionsComeOutInLowestTerms) {
  const Vector a = Integers(300, 1000, Entries::kMixed);
  const Number scale = Number(1) / 360;
  Vector fractions = a;
  ScaleByNumber(*q_, fractions.data(), a.size(), scale);
  Vector expected = Product(a, a);
  ScaleByNumber(*q_, expected.data(), expected.size(), scale * scale);
  EXPECT_TRUE(q_->Equal(Product(fractions, fractions).data(), expected.data(), expected.size()));
}

TEST_F(RationalProductTest, WithLittleRoomItIsTakenInParts) {
  const Vector a = Integers(2200, 8000, Entries::kMixed);
  Vector square;
  // Whole, its transforms would take 67 MB.
  PollsOf([&] { square = Product(a, a); }, {.max_memory = 62'000'000});
  EXPECT_TRUE(IsProduct(square, a, a));
}

// No number here is large enough to poll for itself.
TEST_F(RationalProductTest, ALongProductOfSmallIntegersPolls) {
  const Vector a = ExtremeVector(*q_, 300'000);
  EXPECT_GT(PollsOf([&] { Product(a, a); }), 100U);
}

TEST_F(RationalProductTest, MatricesOfEachShape) {
  struct Shape {
    std::size_t rows, inner, columns, bits;
  };
  // The first three go modulo primes, and the others are cut along each of their sides.
  for (const auto [rows, inner, columns, bits] : {Shape{170, 190, 180, 20},
                                                  {70, 90, 80, 70},
                                                  {60, 63, 50, 487},
                                                  {301, 2, 3, 8000},
                                                  {3, 301, 2, 8000},
                                                  {2, 3, 301, 8000},
                                                  {3, 3, 3, 200'000}}) {
    for (const Entries entries : {Entries::kMixed, Entries::kLeast}) {
      const Vector a = Integers(rows * inner, bits, entries);
      const Vector b = Integers(inner * columns, bits, entries);
      Vector product = ExtremeVector(*q_, rows * columns);
      const std::size_t polls = PollsOf(
          [&] { q_->MultiplyMatrices(product.data(), a.data(), b.data(), rows, inner, columns); });
      EXPECT_GT(polls, 10U);
      Vector expected(*p_, product.size());
      p_->MultiplyMatrices(expected.data(), Residues(a).data(), Residues(b).data(), rows, inner,
                           columns);
      EXPECT_TRUE(p_->Equal(Residues(product).data(), expected.data(), expected.size()))
          << rows << " " << inner << " " << columns;
    }
  }
}

TEST(LongVectorTest, EachPassPollsAndIsRightAcrossItsPieces) {
  for (const char* characteristic : {"0", kP60, "170141183460469231731687303715884105727"}) {
    const FieldPtr k = FieldOf(characteristic);
    constexpr std::size_t kLength = 800'001;
    Random random(1);
    const Vector a = RandomVector(*k, kLength, random);
    Vector b(*k, kLength);
    Vector two(*k, 1);
    k->Set(two.data(), 2);
    // Together they take b through a, 2a, -2a, 0, 2a and a.
    const std::vector<std::function<void()>> passes = {
        [&] { k->Copy(b.data(), a.data(), kLength); },
        [&] { k->Add(b.data(), b.data(), a.data(), kLength); },
        [&] { k->Negate(b.data(), b.data(), kLength); },
        [&] { k->AddScaled(b.data(), a.data(), kLength, two.data()); },
        [&] {
          EXPECT_TRUE(k->IsZero(b.data(), kLength));
          k->Scale(b.data(), a.data(), kLength, two.data());
        },
        [&] { k->Subtract(b.data(), b.data(), a.data(), kLength); }};
    for (std::size_t i = 0; i < passes.size(); ++i)
      EXPECT_GE(PollsOf(passes[i]), 3U) << characteristic << ", pass " << i;
    EXPECT_TRUE(k->Equal(a.data(), b.data(), kLength)) << characteristic;
  }
}

TEST(LongVectorTest, ALoopOverSingleCoefficientsPolls) {
  for (const char* characteristic : {"0", "170141183460469231731687303715884105727"}) {
    const FieldPtr k = FieldOf(characteristic);
    Vector a = ExtremeVector(*k, 2);
    const auto loop = [&] {
      for (int i = 0; i < 50'000; ++i) k->Scale(a.data(), a.data(), 1, a + 1);
    };
    EXPECT_GE(PollsOf(loop), 10U) << characteristic;
  }
}

// The two lengths take the two branches of a truncated transform, each with passes of many pieces.
TEST(LongTransformTest, ItsPassesAreCutIntoPieces) {
  const FieldPtr k = ImageField(0);
  for (const std::size_t n : {1'100'000U, 1'700'000U}) {
    Random random(4);
    const Vector a = RandomVector(*k, n, random);
    Vector b(*k, n);
    k->SetOne(b.data());
    k->SetOne(b + (n - 1));
    Vector expected(*k, 2 * n - 1);
    k->Copy(expected.data(), a.data(), n);
    k->Add(expected + (n - 1), expected + (n - 1), a.data(), n);

    const Convolver convolver(*k, ProductShape::Whole(n, n));
    const Spectrum x = convolver.Forward(a.data(), n);
    const Spectrum y = convolver.Forward(b.data(), n);
    Vector product(*k, expected.size());
    EXPECT_GT(PollsOf([&] { convolver.Multiply(product.data(), x, y); }), 30U);
    EXPECT_TRUE(k->Equal(product.data(), expected.data(), expected.size())) << n;
  }
}

}  // namespace
}  // namespace belvedere::core::testing
