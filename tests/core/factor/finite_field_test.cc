#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <numeric>
#include <string>

#include "checks.h"
#include "core/factor/frobenius.h"
#include "core/factor/subfields.h"

namespace belvedere::core::testing {
namespace {

class FiniteFactorTest : public ::testing::TestWithParam<const char*> {
 protected:
  TowerPtr FieldWith(const Degrees& degrees, Plan plan = Plan::kAuto) {
    return RandomField(Tower::Over(FieldOf(GetParam()), plan), degrees, random_);
  }
  Polynomial Irreducible(const TowerPtr& field, std::size_t degree) {
    return DefiningPolynomial(*RandomField(field, {degree}, random_));
  }

  Random random_{7};
};

TEST_P(FiniteFactorTest, FrobeniusIsAPower) {
  for (const Degrees& degrees : {Degrees{}, Degrees{5}, Degrees{2, 3}}) {
    const TowerPtr field = FieldWith(degrees);
    // Its top ring need not be a field.
    const RingPtr ring = factor::Quotient(RingOf(field), RandomMonic(RingOf(field), 6, random_));
    const Vector x = RandomVector(ring->field(), ring->dimension(), random_);
    const factor::Frobenius frobenius(*ring);
    Vector power = x;
    Vector sum = ring->Zero();
    for (std::size_t k = 1; k <= 21; ++k) {
      ring->field().Add(sum.data(), sum.data(), power.data(), sum.size());
      power = Power(*ring, power, ring->field().characteristic());
      EXPECT_EQ(Digits(ring->field(), frobenius.Repeated(k).Apply(x)),
                Digits(ring->field(), power));
      EXPECT_EQ(Digits(ring->field(), frobenius.SumOfOrbit(x, k)), Digits(ring->field(), sum));
    }
  }
}

TEST_P(FiniteFactorTest, RandomPolynomials) {
  for (const Degrees& degrees : {Degrees{}, Degrees{2}, Degrees{2, 1, 3}}) {
    const TowerPtr field = FieldWith(degrees);
    for (const std::size_t n : {1, 2, 3, 4, 9, 24, 25})
      CheckFactors(field, RandomMonicOver(field, n, random_) * ConstantOver(field, -1));
  }
}

// Long enough for several giant steps, and for the modulus to shrink between them.
TEST_P(FiniteFactorTest, AgreesWithFlint) {
  const TowerPtr field = FieldWith({});
  for (const std::size_t n : {40, 77, 130}) {
    const Polynomial f =
        RandomMonicOver(field, field->field().width() == 1 ? 2 * n : n / 2, random_);
    const std::vector<IrreducibleFactor> expected = Factor(field->field(), f.coefficients());
    const std::vector<PolynomialFactor> factors = Factor(field, f);
    ASSERT_EQ(factors.size(), expected.size());
    for (std::size_t i = 0; i < factors.size(); ++i) {
      EXPECT_EQ(Digits(factors[i].polynomial), Digits(field->field(), expected[i].polynomial));
      EXPECT_EQ(factors[i].multiplicity, expected[i].multiplicity);
    }
  }
}

TEST_P(FiniteFactorTest, ManyFactorsOfOneDegree) {
  for (const Degrees& degrees : {Degrees{}, Degrees{3}}) {
    const TowerPtr field = FieldWith(degrees);
    for (const auto& [degree, count] : {std::pair(1, 16), {1, 17}, {1, 40}, {2, 13}, {7, 5}}) {
      Polynomial f = ConstantOver(field, 1);
      for (int i = 0; i < count; ++i) f = f * Irreducible(field, degree);
      EXPECT_THAT(CheckFactors(field, f), ::testing::Each(degree));
    }
  }
}

TEST_P(FiniteFactorTest, PolynomialsOverASubfieldFallIntoConjugates) {
  for (const Plan plan : {Plan::kPlain, Plan::kPrimitive, Plan::kAccelerated}) {
    const TowerPtr field = FieldWith({2, 3, 2}, plan);
    for (std::size_t height = 0; height < 3; ++height) {
      const std::size_t over = field->degree() / field->Prefix(height)->degree();
      for (const std::size_t m : {2, 5, 6, 8, 12}) {
        const std::size_t count = std::gcd(m, over);
        EXPECT_EQ(CheckFactors(field, Irreducible(field->Prefix(height), m)),
                  Degrees(count, m / count));
      }
    }
  }
}

TEST_P(FiniteFactorTest, RepeatedFactors) {
  const TowerPtr field = FieldWith({3});
  // In characteristic 2 and 3 these are prime to it, multiples of it, and both at once.
  Polynomial f = ConstantOver(field, 1);
  for (const std::int64_t exponent : {1, 2, 3, 4, 7, 9, 12})
    f = f * Power(RandomMonicOver(field, 1 + random_() % 2, random_), exponent);
  CheckFactors(field, f);
  CheckFactors(field, Power(RandomMonicOver(field, 3, random_), 36));
  CheckFactors(field, Power(Polynomial::Variable(*field), 5));
}

INSTANTIATE_TEST_SUITE_P(Characteristics, FiniteFactorTest,
                         ::testing::Values("2", "3", "401", kP60, "18446744073709551629"));

TEST(FactorTest, ConstantsHaveNoFactorsAndZeroIsRefused) {
  for (const char* characteristic : {"0", "5"}) {
    const TowerPtr field = WithRadical(Tower::Over(FieldOf(characteristic), Plan::kAuto), 2, 2);
    EXPECT_TRUE(Factor(field, ConstantOver(field, 3)).empty());
    EXPECT_TRUE(Roots(field, Polynomial(Element::Root(field))).empty());
    const auto names_zero =
        ::testing::ThrowsMessage<Error>(::testing::HasSubstr("zero polynomial"));
    EXPECT_THAT([&] { Factor(field, ConstantOver(field, 0)); }, names_zero);
    EXPECT_THAT([&] { Roots(field, ConstantOver(field, 0)); }, names_zero);
  }
}

TEST(FactorTest, FieldsAreRecognizedAndRemembered) {
  for (const char* characteristic : {"0", "5"}) {
    const TowerPtr field = WithRadical(Tower::Over(FieldOf(characteristic), Plan::kAuto), 2, 2);
    const TowerPtr reducible = WithRadical(field, 2, 8);
    EXPECT_FALSE(field->is_known_field());
    EXPECT_FALSE(IsField(reducible));
    EXPECT_FALSE(reducible->is_known_field());
    EXPECT_TRUE(field->is_known_field());
    EXPECT_TRUE(WithRadical(field, 1, 3)->is_known_field());
    EXPECT_FALSE(IsField(WithRadical(field, 2, 0)));
    EXPECT_FALSE(IsField(WithRadical(reducible, 1, 3)));
  }
}

}  // namespace
}  // namespace belvedere::core::testing
