// Arithmetic, tests and digits: against Arb, and on identities that are true by construction.
#include <gtest/gtest.h>

#include <utility>
#include <vector>

#include "core/chosen/decimal.h"
#include "core/chosen/expression.h"
#include "core/chosen/simplification.h"
#include "core/chosen/sub_tower.h"
#include "core/chosen/sum.h"
#include "core/chosen/zero_test.h"
#include "core/lang/language.h"
#include "random_numbers.h"

namespace belvedere::core::chosen {
namespace {

Algebraic Read(const std::string& text) { return lang::CalculateNumber({"number", text}); }

Algebraic SquareRoot(const Algebraic& a) { return Power(a, Number(1) / 2); }

TEST(AlgebraicTest, RandomTreesAgreeWithArb) {
  RandomNumbers random(1);
  const Ball tolerance(Number(2).Power(-200), kReferencePrecision);
  for (int i = 0; i < 300; ++i) {
    const Sample a = random.Tree(1 + i % 4);
    SCOPED_TRACE(a.text);
    const Ball error = (Enclose(a.exact, 512) - a.reference).Modulus();
    EXPECT_EQ((tolerance - error).RealSign(), 1);
    // Numbers as short as these are zero if 1,024 bits cannot tell them from it.
    EXPECT_EQ(Sign(a.exact, Axis::kReal), a.reference.RealSign());
    EXPECT_EQ(Sign(a.exact, Axis::kImaginary), a.reference.ImaginaryPart().RealSign());
    const Interval bounds = a.reference.RealBounds().value();
    EXPECT_EQ(Floor(a.exact, Axis::kReal).floor, bounds.upper.Floor());
  }
}

TEST(AlgebraicTest, BothPrintedFormsReadBack) {
  RandomNumbers random(2);
  const Ball tolerance(Number(10).Power(-39), kReferencePrecision);
  for (int i = 0; i < 150; ++i) {
    const Sample a = random.Tree(1 + i % 3);
    SCOPED_TRACE(a.text);
    EXPECT_TRUE(IsZero(Read(Print(a.exact, {})) - a.exact)) << Print(a.exact, {});
    EXPECT_TRUE(IsZero(Simplify(a.exact) - a.exact));
    const Ball error = Enclose(Read(PrintDecimal(a.exact, 40)), 512) - a.reference;
    EXPECT_GE((tolerance * a.reference.Modulus() - error.Modulus()).RealSign(), 0);
  }
}

// Pairs of forms of one number, which the arithmetic alone does not bring together.
std::vector<std::pair<Algebraic, Algebraic>> Identities(const Algebraic& u, const Algebraic& v) {
  const Algebraic x = AbsoluteValue(PartOf(u, Axis::kReal)) + Number(1);
  const Algebraic y = v * Conjugate(v) + Number(2);
  const Number third = Number(1) / 3;
  return {{SquareRoot(x * y), SquareRoot(x) * SquareRoot(y)},
          {SquareRoot(x + y + Number(2) * SquareRoot(x * y)), SquareRoot(x) + SquareRoot(y)},
          {Power(-(x * x * x), third), x * RootOfUnity(third / 2)},
          {Invert(x) + Invert(y), (x + y) * Invert(x * y)},
          {SquareRoot(-(y * y)), y * ImaginaryUnit()}};
}

TEST(AlgebraicTest, IdentitiesHoldAndFailInAFarDigit) {
  RandomNumbers random(3);
  const Number tiny = Number(10).Power(-300);
  for (int i = 0; i < 12; ++i) {
    const Sample u = random.Tree(1);
    const Sample v = random.Tree(i % 2);
    SCOPED_TRACE(u.text + ", " + v.text);
    for (const auto& [left, right] : Identities(u.exact, v.exact)) {
      EXPECT_TRUE(IsZero(left - right));
      EXPECT_FALSE(IsZero(left - right + tiny));
      EXPECT_EQ(Sign(left - right + tiny, Axis::kReal), 1);
      EXPECT_EQ(Floor(left - right - tiny, Axis::kReal).floor, -1);
      EXPECT_EQ(Floor(left - right, Axis::kReal).floor, 0);
    }
  }
}

// At this distance no ball is tried that could decide, so the answer is that of the exact method.
TEST(AlgebraicTest, BothExactTestsAgree) {
  RandomNumbers random(4);
  const Number tiny = Number(2).Power(-3000);
  for (int i = 0; i < 4; ++i) {
    const Algebraic u = SquareRoot(Number(2 + i)) + Number(random.Between(1, 9));
    for (const auto& [left, right] : Identities(u, u + Number(random.Between(1, 9)))) {
      for (const ZeroTest method : {ZeroTest::kDirected, ZeroTest::kElimination}) {
        EXPECT_TRUE(IsZero(left - right, method));
        EXPECT_FALSE(IsZero(left - right + tiny, method));
        EXPECT_FALSE(IsZero(left + right, method));
      }
    }
  }
}

TEST(AlgebraicTest, TheCutBelongsToTheUpperSide) {
  const std::string minus_four =
      "(sqrt(1 + I)*sqrt(1 - I)*sqrt(8 + sqrt(56))*sqrt(8 - sqrt(56))*-1)";
  EXPECT_EQ(PrintDecimal(Read("sqrt" + minus_four), 5), "2*I");
  EXPECT_EQ(Sign(Read("sqrt(" + minus_four + " + I/10^300)"), Axis::kImaginary), 1);
  EXPECT_EQ(Sign(Read("sqrt(" + minus_four + " - I/10^300)"), Axis::kImaginary), -1);
}

TEST(AlgebraicTest, LargeRadicandsAreComparedWithoutFactoring) {
  const std::string primes = "p = 2^127 - 1; q = 2^521 - 1; r = 2^607 - 1; ";
  EXPECT_TRUE(IsZero(Read(primes + "sqrt(p*q)*sqrt(q*r) - q*sqrt(p*r)")));
  EXPECT_TRUE(IsZero(Read(primes + "(p^2*q^3)^(1/3) - q*(p^(1/3))^2")));
  EXPECT_TRUE(IsZero(Read(primes + "sqrt(4099^202*p^606) - 4099^101*p^303")));
  EXPECT_TRUE(IsZero(Read(primes + "(4099^101)^(1/3) - 4099^33*4099^(2/3)")));
  EXPECT_FALSE(IsZero(Read(primes + "sqrt(p*q^2 + 1) - q*sqrt(p)")));
}

TEST(AlgebraicTest, ATangentIsASineOverACosine) {
  for (int k = -30; k <= 30; ++k) {
    const Number angle = Number(k) / (k % 2 == 0 ? 21 : 20);
    EXPECT_TRUE(IsZero(Tangent(angle) * Cosine(angle) - Sine(angle))) << k;
  }
  EXPECT_THROW(Tangent(Number(3) / 2), Error);
}

TEST(AlgebraicTest, DenseProductsAreThoseTermByTerm) {
  RandomNumbers random(5);
  const std::vector<Algebraic> roots = {Read("sqrt(2)"), Read("3^(1/3)"), Read("zeta(5)"),
                                        Read("sqrt(1 + sqrt(2))"), Read("sqrt(6)")};
  const auto dense = [&](std::size_t count) {
    Algebraic a = Number(1);
    for (std::size_t k = 0; k < count; ++k)
      a = a * NaturalPower(roots[k] + Number(random.Between(1, 99)), 3) + Number(1);
    return a;
  };
  for (const std::size_t count : {3, 4, 5}) {
    const Algebraic a = dense(count);
    const Algebraic b = dense(count);
    EXPECT_EQ(TryDenseProduct(a, b).has_value(), count > 3);
    Sum plain;
    plain.AddProduct(a, b);
    EXPECT_TRUE((a * b).HasFormOf(std::move(plain).Finish()));
    EXPECT_TRUE(IsZero(a * Invert(a) - Number(1)));
  }
}

TEST(DecimalTest, DigitsAreRoundedToTheNearest) {
  const auto digits = [](const char* text, std::uint64_t n) { return PrintDecimal(Read(text), n); };
  EXPECT_EQ(digits("sqrt(2)", 30), "1.41421356237309504880168872421");
  EXPECT_EQ(digits("sqrt(100 - 1/10^40)", 5), "10.000");
  EXPECT_EQ(digits("sqrt(2)*sqrt(8) + 1/2", 1), "5");
  EXPECT_EQ(digits("sqrt(81/4 - 1/10^300)", 1), "4");
  EXPECT_EQ(digits("-I/4000000", 9), "-2.5e-7*I");
  EXPECT_EQ(digits("10^10*zeta(8)^7", 3), "7.07e9 - 7.07e9*I");
  EXPECT_EQ(digits("(2 + 11*I)^(1/3) + (2 - 11*I)^(1/3)", 9), "4");
  EXPECT_EQ(digits("0", 9), "0");
}

}  // namespace
}  // namespace belvedere::core::chosen
