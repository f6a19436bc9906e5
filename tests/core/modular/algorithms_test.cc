// Each algorithm modulo primes against the direct one over Q, on short and on long coefficients,
// and on inputs built to make the first primes unlucky.
#include <gtest/gtest.h>

#include "core/modular/driver.h"
#include "core/modular/euclid.h"
#include "core/modular/linear_algebra.h"
#include "core/ring/division.h"
#include "core/ring/traces.h"
#include "tests/core/support/twins.h"

namespace belvedere::core::testing {
namespace {

// The first bundle, and the first few that follow it.
constexpr std::size_t kSpoiltPrimes = 3 * kBundleSize + 1;

TEST_P(ModularTest, ProductsOfEverySize) {
  for (const std::size_t bits : {6U, 60U, 700U}) {
    for (const std::uint64_t denominator : {1U, 9U}) {
      for (const std::size_t n : {1U, 2U, 9U}) {
        const Vector a = Elements(n, bits, denominator);
        const Vector b = Elements(n + 1, 12, denominator);
        ASSERT_EQ(Digits(MultiplyPolynomials(fast(), a, b)),
                  Digits(MultiplyPolynomials(plain(), a, b)));
        ASSERT_EQ(Digits(MultiplyPolynomials(fast(), a, a)),
                  Digits(MultiplyPolynomials(plain(), a, a)));
        ASSERT_EQ(Digits(fast().Product(a, b)), Digits(plain().Product(a, b)));
        const RingMatrix left = Matrix(4, n, bits, denominator);
        const RingMatrix right = Matrix(n, 3, 12, denominator);
        ASSERT_EQ(Digits(Multiply(fast(), left, right).entries),
                  Digits(Multiply(plain(), left, right).entries));
      }
    }
  }
}

TEST_P(ModularTest, DivisionExactOrNot) {
  for (const std::size_t degree : {2U, 30U}) {
    const Vector f = Monic(degree, 6, 3);
    const Vector quotient = Elements(60, 30, 2);
    for (const Vector& remainder : {plain().Zero(degree), Elements(degree, 300, 5)}) {
      const auto division =
          Divide(fast(), Sum(MultiplyPolynomials(fast(), quotient, f), remainder), f);
      EXPECT_EQ(Digits(division.quotient), Digits(quotient));
      EXPECT_EQ(Digits(division.remainder), Digits(remainder));
    }
  }
}

TEST_P(ModularTest, Inverses) {
  for (const Vector& a :
       {Elements(1), Elements(1, 200, 7), Times(Elements(1), FirstPrimes(kSpoiltPrimes))})
    EXPECT_EQ(Digits(plain().Product(a, fast().Invert(a.data()).value())), Digits(plain().One()));
  EXPECT_FALSE(fast().Invert(plain().Zero().data()));
}

TEST_P(ModularTest, EuclidAsTheDirectOne) {
  for (const std::size_t common : {0U, 2U}) {
    for (const std::size_t bits : {6U, 90U}) {
      const Vector g = Monic(common, 6, 4);
      const Vector f = MultiplyPolynomials(plain(), g, Monic(3, bits, 2));
      const Vector a = MultiplyPolynomials(plain(), g, Elements(3, bits, 3));
      const auto wanted = Wanted::kInverseAndResultant;
      const LowestTerms found = ReduceFraction(fast(), a, f, never_called_, wanted);
      const LowestTerms expected = ReduceFraction(plain(), a, f, StrictPivots(plain()), wanted);
      EXPECT_EQ(Digits(found.denominator), Digits(expected.denominator));
      EXPECT_EQ(Digits(found.inverse), Digits(expected.inverse));
      EXPECT_EQ(Digits(found.resultant), Digits(expected.resultant));
      EXPECT_EQ(Digits(Gcd(fast(), a, f, never_called_)), Digits(g));
    }
  }
}

TEST_P(ModularTest, EuclidWherePrimesAreUnlucky) {
  const Number spoilt = FirstPrimes(kSpoiltPrimes);
  const Vector g = Monic(2);
  const Vector u = Monic(2);
  // Modulo those primes, the two have a further common factor; or the divisor loses its degree.
  const Vector a = MultiplyPolynomials(plain(), g, Sum(u, Numbers({spoilt})));
  for (const Vector& f : {MultiplyPolynomials(plain(), g, u),
                          MultiplyPolynomials(plain(), g, Numbers({1, 1, spoilt}))}) {
    const modular::CommonFactor common = modular::Gcd(model(), a, f, never_called_).value();
    EXPECT_EQ(Digits(common.gcd), Digits(g));
    const auto [left, right] =
        modular::BezoutCofactors(model(), common.a_cofactor, common.f_cofactor, never_called_, true)
            .value();
    EXPECT_EQ(
        Digits(Sum(MultiplyPolynomials(plain(), left, a), MultiplyPolynomials(plain(), right, f))),
        Digits(Resize(plain(), g, 6)));
  }
  // This resultant is 0 modulo them all.
  EXPECT_EQ(
      Digits(modular::Resultant(model(), Sum(u, Numbers({spoilt})), u, never_called_).value()),
      Digits(Numbers({spoilt * spoilt})));
}

TEST_P(ModularTest, LinearAlgebraAsTheDirectOne) {
  constexpr std::size_t kOrder = 5;
  const PivotTest strict = StrictPivots(plain());
  for (const auto& [bits, denominator] :
       {std::pair(6U, 1U), std::pair(6U, 6U), std::pair(240U, 1U)}) {
    if (bits * d() > 1000) continue;  // The direct way would take seconds.
    const RingMatrix a = Matrix(kOrder, kOrder, bits, denominator);
    const RingMatrix b = Matrix(kOrder, 2, 60, denominator);
    EXPECT_EQ(Digits(modular::Determinant(model(), a, never_called_).value()),
              Digits(Determinant(plain(), a, strict)));
    const RingMatrix inverse =
        modular::Solve(model(), a, nullptr, never_called_).value().solution.value();
    EXPECT_EQ(Digits(Multiply(plain(), a, inverse).entries),
              Digits(Identity(plain(), kOrder).entries));
    const RingMatrix x = modular::Solve(model(), a, &b, never_called_).value().solution.value();
    EXPECT_EQ(Digits(Multiply(plain(), a, x).entries), Digits(b.entries));
  }
}

TEST_P(ModularTest, RanksAndKernels) {
  const PivotTest strict = StrictPivots(plain());
  for (const auto& [rows, columns] : {std::pair(5U, 5U), std::pair(5U, 7U), std::pair(7U, 5U)}) {
    for (const std::size_t rank : {0U, 2U, 4U}) {
      RingMatrix right = Matrix(rank, columns, 6, 3);
      for (std::size_t i = 0; i < rank; ++i)
        field().Zero(right.entries + (i * columns + 1) * d(), d());
      const RingMatrix a = Multiply(plain(), Matrix(rows, rank), right);
      EXPECT_EQ(modular::Rank(model(), a, never_called_), rank);
      const RingMatrix kernel = modular::Kernel(model(), a, never_called_).value();
      EXPECT_EQ(kernel.rows, columns - rank);
      EXPECT_EQ(Digits(kernel.entries), Digits(Kernel(plain(), a, strict).entries));
      EXPECT_EQ(Digits(Multiply(plain(), a, Transpose(plain(), kernel)).entries),
                Digits(plain().Zero(rows * kernel.rows)));
      if (rows == columns) {
        EXPECT_FALSE(modular::Solve(model(), a, nullptr, never_called_).value().solution);
      }
    }
  }
}

TEST_P(ModularTest, LinearAlgebraWherePrimesAreUnlucky) {
  constexpr std::size_t kOrder = 5;
  const Number spoilt = FirstPrimes(kSpoiltPrimes);
  const PivotTest strict = StrictPivots(plain());
  // Modulo those primes the first column vanishes. So the rank is too low, or a pivot comes too
  // late.
  for (const std::size_t columns : {kOrder, kOrder + 1}) {
    RingMatrix a = Matrix(kOrder, columns);
    for (std::size_t i = 0; i < kOrder; ++i)
      ScaleByNumber(field(), a.entries + i * columns * d(), d(), spoilt);
    EXPECT_EQ(modular::Rank(model(), a, never_called_), kOrder);
    EXPECT_EQ(Digits(modular::Kernel(model(), a, never_called_).value().entries),
              Digits(Kernel(plain(), a, strict).entries));
    if (columns != kOrder) continue;
    EXPECT_EQ(Digits(modular::Determinant(model(), a, never_called_).value()),
              Digits(Determinant(plain(), a, strict)));
    const RingMatrix inverse =
        modular::Solve(model(), a, nullptr, never_called_).value().solution.value();
    EXPECT_EQ(Digits(Multiply(plain(), a, inverse).entries),
              Digits(Identity(plain(), kOrder).entries));
  }
}

TEST_P(ModularTest, CharacteristicAndMinimalPolynomials) {
  const Vector small = Elements(1);
  // An inverse has a long denominator, and the last is a constant modulo the first primes.
  for (const Vector& x : {small, Elements(1, 30, 5), fast().Invert(Elements(1, 90).data()).value(),
                          Sum(Times(small, FirstPrimes(kBundleSize + 1)), plain().One())}) {
    const Ring* below = &plain();
    for (const Ring* scalars = &fast(); scalars != nullptr;
         scalars = scalars->base(), below = below->base()) {
      EXPECT_EQ(Digits(CharacteristicPolynomial(fast(), *scalars, x)),
                Digits(CharacteristicPolynomial(plain(), *below, x)));
      EXPECT_EQ(Digits(NormByResultants(fast(), *scalars, x).value()),
                Digits(NormWithoutDivision(plain(), *below, x)));
    }
    EXPECT_EQ(Digits(MinimalPolynomial(fast(), x)),
              Digits(CharacteristicPolynomial(plain(), plain().ground(), x)));
  }
}

INSTANTIATE_TEST_SUITE_P(Fields, ModularTest,
                         ::testing::Values(FieldShape{{}}, FieldShape{{3}}, FieldShape{{4}, 6},
                                           FieldShape{{3, 2}}, FieldShape{{2, 2}, 3},
                                           FieldShape{{2, 2, 2}}));

}  // namespace
}  // namespace belvedere::core::testing
