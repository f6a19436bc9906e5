// The driver: its bounds at their edges, zero divisors, limits, and the number of primes that it
// takes.
#include "core/modular/driver.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>
#include <bit>
#include <cstdint>

#include "belvedere/thread_pool.h"
#include "core/base/context.h"
#include "core/modular/euclid.h"
#include "core/modular/linear_algebra.h"
#include "core/ring/division.h"
#include "core/ring/traces.h"
#include "tests/core/support/twins.h"

namespace belvedere::core::testing {
namespace {

class DriverTest : public ::testing::Test, public Twins {
 protected:
  // The most primes that any one lifting reports.
  template <typename Work>
  std::uint64_t PrimesOf(Work work) {
    std::uint64_t most = 0;
    const ProgressListener listener(
        [&](const Progress& progress) { most = std::max(most, progress.done); });
    work();
    return most;
  }

  Vector Root(std::size_t index) const {
    Vector x = plain().Zero();
    field().SetOne(x + index);
    return x;
  }

  RingMatrix Diagonal(const std::vector<Vector>& entries) const {
    RingMatrix a = Identity(plain(), entries.size());
    for (std::size_t i = 0; i < a.rows; ++i)
      field().Copy(a.entries + i * (a.rows + 1) * d(), entries[i].data(), d());
    return a;
  }

  // What the driver hands to the zero test.
  Vector ZeroDivisorOf(const RingMatrix& a) const {
    try {
      modular::Determinant(model(), a, StrictPivots(fast()));
    } catch (NonUnitPivot& failure) {
      return std::move(failure.pivot);
    }
    return {};
  }
};

// On both sides of each number of primes, and with a remainder tree for the last.
TEST_F(DriverTest, ABoundIsEnoughForIntegersThatReachIt) {
  for (const std::int64_t bits : {1, 48, 49, 50, 97, 98, 391, 392, 393, 3200, 70'000}) {
    const Number edge = Number(2).Power(bits);
    const Vector integers = Numbers({edge, -edge, 0, edge - 1});
    modular::Lifting lifting(model(),
                             {.inputs = {&integers},
                              .compute = [](const Ring&, std::span<Vector> in) { return in[0]; }});
    EXPECT_EQ(Digits(lifting.ByBound(static_cast<double>(bits)).value()), Digits(integers)) << bits;
  }
}

TEST_F(DriverTest, HadamardsBoundHoldsWhereItIsTight) {
  constexpr std::size_t kOrder = 8;
  for (std::int64_t bits = 40; bits < 60; ++bits) {
    const Number entry = Number(2).Power(bits) - 1;
    RingMatrix a{kOrder, kOrder, plain().Zero(kOrder * kOrder)};
    for (std::size_t i = 0; i < kOrder * kOrder; ++i)
      field().Set(a.entries + i, std::popcount(i / kOrder & i % kOrder) % 2 == 0 ? entry : -entry);
    const Number expected = entry.Power(kOrder) * Number(kOrder).Power(kOrder / 2);
    EXPECT_EQ(Digits(modular::Determinant(model(), a, StrictPivots(fast())).value()),
              Digits(Numbers({expected})));
    EXPECT_NEAR(modular::ClearedRows(model(), a).MinorBits(model()),
                static_cast<double>(expected.bits()), 0.01);
  }
}

// With all signs alike nothing cancels, so the product comes near its bound.
TEST_F(DriverTest, TheBoundOnAProductHoldsWhereNothingCancels) {
  const auto constant = [&](std::size_t count, const Number& value) {
    Vector elements = plain().Scratch(count);
    for (std::size_t i = 0; i < elements.size(); ++i) field().Set(elements + i, value);
    return elements;
  };
  for (const std::size_t degree : {2U, 3U, 2U, 2U}) {
    Vector modulus = Resize(plain(), constant(degree, -Number(2).Power(100)), degree + 1);
    field().SetOne(modulus + degree * d());
    Extend(modulus);
    const Vector a = constant(1, 1023);
    const Vector product = plain().Product(a, a);
    const auto bits = static_cast<double>(Bits(product.data(), product.size()));
    EXPECT_GE(model().form().ProductBits(a, a), bits);
    EXPECT_LE(model().form().ProductBits(a, a), 1.1 * bits);
    EXPECT_EQ(Digits(fast().Product(a, a)), Digits(product));
  }
}

// Here the reduction by the modulus makes all the growth.
TEST_F(DriverTest, TheWeightsOfRootsCount) {
  const Number radicand = Number(10).Power(200) / 3;
  Extend(Numbers({-radicand, 0, 1}));
  const RingMatrix a = Diagonal(std::vector(8, Root(1)));
  EXPECT_EQ(Digits(modular::Determinant(model(), a, StrictPivots(fast())).value()),
            Digits(Numbers({radicand.Power(4)})));
}

TEST_F(DriverTest, PrimesThatDivideADenominatorOfTheTowerArePassedOver) {
  Extend(Numbers({1 / FirstPrimes(2 * kBundleSize + 1), 1, 0, 1}));
  const Vector a = Elements(1);
  EXPECT_TRUE(fast().ProvesUnit(a.data()));
  EXPECT_EQ(Digits(plain().Product(a, fast().Invert(a.data()).value())), Digits(plain().One()));
}

TEST_F(DriverTest, AZeroDivisorIsLiftedAsAFactorOfItsLevel) {
  const Number third = Number(1) / 3;
  const Vector factor = Numbers({Number(10).Power(300) + third, 1});
  Extend(MultiplyPolynomials(plain(), factor, Numbers({1, 0, 1})));
  Extend(Monic(2));
  const Vector lifted = Resize(plain(), factor, 1);
  const Vector found =
      ZeroDivisorOf(Diagonal({Elements(1), plain().Product(lifted, Elements(1)), Elements(1)}));
  // It is monic in the scaled variable.
  ASSERT_NE(found.size(), 0U);
  EXPECT_EQ(Digits(Times(found, 1 / field().Get(found + 1))), Digits(lifted));
  EXPECT_FALSE(fast().Invert(lifted.data()));
}

TEST_F(DriverTest, AUnitThatFailsModuloTheFirstPrimesIsNoZeroDivisor) {
  Extend(Numbers({-1, 0, 1}));
  const Vector unit = Sum(Root(1), Numbers({1 + FirstPrimes(2 * kBundleSize)}));
  const RingMatrix regular = Diagonal({unit, unit, plain().One()});
  EXPECT_EQ(Digits(modular::Determinant(model(), regular, StrictPivots(fast())).value()),
            Digits(plain().Product(unit, unit)));
  EXPECT_EQ(Digits(plain().Product(unit, fast().Invert(unit.data()).value())),
            Digits(plain().One()));
  // Modulo those primes the first pivot reveals the other factor.
  const Vector zero_divisor = Sum(Root(1), Numbers({-1}));
  EXPECT_EQ(Digits(ZeroDivisorOf(Diagonal({unit, zero_divisor, unit}))), Digits(zero_divisor));
}

TEST_F(DriverTest, MinimalPolynomialsOfLowDegreeAndWithNilpotents) {
  for (const std::int64_t p : {2, 3, 5, 7, 11}) Extend(Numbers({-p, 0, 1}));
  const Vector x = Sum(Root(1), Root(16));
  EXPECT_EQ(Digits(MinimalPolynomial(fast(), Root(16))),
            (std::vector<std::string>{"-11", "0", "1"}));
  EXPECT_EQ(Digits(MinimalPolynomial(fast(), x)),
            (std::vector<std::string>{"81", "0", "-26", "0", "1"}));
  Extend(Numbers({0, 0, 1}));
  const Vector y = Sum(Sum(Root(1), Root(2)), Root(32));
  EXPECT_EQ(MinimalPolynomial(fast(), y).size(), 9U);
  EXPECT_EQ(Digits(MinimalPolynomial(fast(), y)), Digits(MinimalPolynomial(plain(), y)));
}

// Level by level, with a series for the cubic ones.
TEST_F(DriverTest, ANormOfAPolynomialAtEachLevel) {
  for (const std::size_t degree : {3U, 3U, 2U}) Extend(Monic(degree));
  const Vector x = Elements(1, 6, 2);
  const Ring& base = *plain().base();
  const Vector expected = CharacteristicPolynomial(plain(), plain().ground(), x);
  EXPECT_EQ(Digits(CharacteristicPolynomial(fast(), fast().ground(), x)), Digits(expected));
  EXPECT_EQ(Digits(NormOfPolynomial(
                *base.base(), NormOfPolynomial(base, CharacteristicPolynomial(plain(), base, x)))),
            Digits(expected));
}

// One root is near 2^60, and the others are small.
TEST_F(DriverTest, OneLargeRootDoesNotCountForEveryConjugate) {
  constexpr std::size_t kDegree = 16;
  Vector modulus = Monic(kDegree);
  field().Set(modulus + (kDegree - 1), Number(2).Power(60));
  Extend(modulus);
  const Vector x = Elements(1);
  Vector found;
  EXPECT_LE(PrimesOf([&] { found = CharacteristicPolynomial(fast(), fast().ground(), x); }), 32U);
  EXPECT_EQ(Digits(found), Digits(CharacteristicPolynomial(plain(), plain().ground(), x)));
}

TEST_F(DriverTest, ASmallAnswerTakesFewPrimes) {
  Extend(Numbers({1, 3, 0, 1}));
  const PivotTest test = StrictPivots(fast());
  constexpr std::size_t kOrder = 8;
  constexpr std::size_t kBits = 1200;
  RingMatrix a = Matrix(kOrder, kOrder, kBits);
  const RingMatrix x = Matrix(kOrder, 1);
  const RingMatrix b = Multiply(plain(), a, x);
  const std::uint64_t by_bound = PrimesOf([&] { modular::Determinant(model(), a, test); });
  EXPECT_GE(by_bound, kOrder * kBits / 50);
  // A check multiplies by the input, which takes the primes of one entry.
  const std::uint64_t few = by_bound / 4;
  EXPECT_LT(PrimesOf([&] {
              EXPECT_EQ(Digits(modular::Solve(model(), a, &b, test)->solution->entries),
                        Digits(x.entries));
            }),
            few);
  for (std::size_t i = 0; i < kOrder; ++i)
    field().Copy(a.entries + (i * kOrder + 5) * d(), a.entries + i * kOrder * d(), d());
  EXPECT_LT(PrimesOf([&] {
              EXPECT_EQ(Digits(modular::Determinant(model(), a, test).value()),
                        Digits(plain().Zero()));
            }),
            few);

  const Vector g = Monic(1);
  const Vector f = MultiplyPolynomials(plain(), g, Elements(kOrder, kBits));
  const Vector h = MultiplyPolynomials(plain(), g, Elements(kOrder, kBits));
  EXPECT_LT(PrimesOf([&] {
              EXPECT_EQ(Digits(modular::Resultant(model(), f, h, test).value()),
                        Digits(plain().Zero()));
            }),
            few);
}

TEST_F(DriverTest, ThreadsShareThePrimesAndStopWhenCancelled) {
  Extend(Numbers({-1, 0, 0, 0, 1}));
  const RingMatrix a = Matrix(12, 12, 600);
  const PivotTest test = StrictPivots(fast());
  const Vector alone = modular::Determinant(model(), a, test).value();
  const Vector factor = Sum(Root(2), Numbers({1}));
  RingMatrix split = a;
  Scale(plain(), split.entries.data(), a.entries.data(), a.columns, factor.data());

  ThreadPool pool(3, 0);
  std::atomic<std::uint64_t> primes = 0;
  std::uint64_t cancel_at = UINT64_MAX;
  const Scope scope(
      {.limits = {}, .cancelled = [&] { return primes >= cancel_at; }, .executor = &pool});
  const ProgressListener listener([&](const Progress& progress) { primes = progress.done; });
  EXPECT_EQ(Digits(modular::Determinant(model(), a, test).value()), Digits(alone));
  EXPECT_GT(primes, 100U);
  EXPECT_EQ(Digits(ZeroDivisorOf(split)), Digits(factor));

  primes = 0;
  cancel_at = 3 * kBundleSize;
  EXPECT_THROW(modular::Determinant(model(), a, test), Error);
  EXPECT_LT(primes, 100U);
}

TEST_F(DriverTest, ABoundAboveTheLimitIsNoRefusal) {
  Extend(Numbers({-2, 0, 1}));
  RingMatrix a = Identity(plain(), 8);
  for (std::size_t i = 0; i + 1 < a.rows; ++i)
    field().Copy(a.entries + (i * a.rows + i + 1) * d(), Elements(1, 600).data(), d());
  Scope::Options options;
  options.limits.max_coefficient_bits = 1000;
  const Scope scope(options);
  EXPECT_FALSE(modular::Determinant(model(), a, StrictPivots(fast())));
}

TEST_F(DriverTest, AFewLongNumbersTakeFewPrimes) {
  const Number n = Number(3).Power(20'000);
  const Vector common = Numbers({-n, 1});
  const Vector f = MultiplyPolynomials(plain(), common, Numbers({2, 0, 1}));
  const Vector a = MultiplyPolynomials(plain(), common, Numbers({1, 1}));
  EXPECT_LE(
      PrimesOf([&] { EXPECT_EQ(Digits(Gcd(fast(), a, f, StrictPivots(fast()))), Digits(common)); }),
      modular::kFewPrimes);
}

TEST_F(DriverTest, ALongSparseLevelWithADenominatorIsNotScaled) {
  constexpr std::size_t kDegree = 20'000;
  Vector modulus = Resize(plain(), Numbers({Number(-1) / 3}), kDegree + 1);
  field().SetOne(modulus + kDegree);
  Extend(modulus);
  EXPECT_FALSE(model().has_form());
  EXPECT_EQ(Digits(fast().Product(Root(kDegree - 1), Root(2))),
            Digits(Times(Root(1), Number(1) / 3)));
}

TEST_F(DriverTest, WhatWouldPassALimitIsRefusedBeforeTheWork) {
  Extend(Numbers({1, 3, 0, 1}));
  const RingMatrix a = Matrix(8, 8, 1200);
  const Vector x = Elements(1);
  const auto expect_refused = [&](std::uint64_t bits, const std::function<void()>& work) {
    Scope::Options options;
    options.limits.max_coefficient_bits = bits;
    const Scope scope(options);
    const std::uint64_t primes = PrimesOf([&] {
      try {
        work();
        ADD_FAILURE() << "not refused";
      } catch (const Error& error) {
        EXPECT_EQ(error.limit(), "max_coefficient_bits");
      }
    });
    EXPECT_LT(primes, 200U);
  };
  expect_refused(4000, [&] { modular::Determinant(model(), a, StrictPivots(fast())); });
  int polls = 0;
  Scope::Options counting;
  counting.cancelled = [&] { return ++polls > 100'000; };
  const Scope scope(counting);
  try {
    Power(fast(), x, Number(10).Power(9));
    ADD_FAILURE() << "not refused";
  } catch (const Error& error) {
    EXPECT_THAT(error.what(), ::testing::HasSubstr("the size of a coefficient"));
  }
  // A root of unity has small powers, whatever its norm.
  Extend(Numbers({1, 1, 1}));
  EXPECT_EQ(Digits(Power(fast(), Root(3), Number(10).Power(30))), Digits(Root(3)));
}

}  // namespace
}  // namespace belvedere::core::testing
