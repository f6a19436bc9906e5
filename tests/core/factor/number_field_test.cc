#include "core/factor/number_field.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "checks.h"
#include "core/field/cyclotomic.h"
#include "core/field/multimodular.h"
#include "core/ring/traces.h"

namespace belvedere::core::testing {
namespace {

using Method = factor::NumberFieldFactorizer::Method;

class NumberFieldTest : public ::testing::Test {
 protected:
  // Also that the lattices and Trager's norms agree, each on its own.
  static Degrees Check(const TowerPtr& field, const Polynomial& squarefree) {
    std::vector<std::vector<std::string>> expected;
    for (const PolynomialFactor& factor : Factor(field, squarefree))
      expected.push_back(Digits(factor.polynomial));
    const factor::Piece piece{squarefree.Embed(field).coefficients(), std::nullopt};
    for (const Method method : {Method::kLattice, Method::kNorms}) {
      const std::vector<Vector> factors =
          factor::NumberFieldFactorizer(method).FactorAtLevel(RingOf(field), {&piece, 1}).front();
      std::vector<std::vector<std::string>> found;
      found.reserve(factors.size());
      for (const Vector& g : factors) found.push_back(Digits(field->field(), g));
      EXPECT_THAT(found, ::testing::UnorderedElementsAreArray(expected));
    }
    return CheckFactors(field, squarefree);
  }

  TowerPtr SquareRoots(std::initializer_list<std::int64_t> radicands) const {
    TowerPtr tower = rationals_;
    for (const std::int64_t n : radicands) tower = WithRadical(tower, 2, n);
    return tower;
  }

  // Of the sum of the square roots: irreducible, with factors of degree 2 at most modulo any prime.
  Polynomial SwinnertonDyer(std::initializer_list<std::int64_t> radicands) const {
    const TowerPtr tower = SquareRoots(radicands);
    Element sum = Element::Constant(*tower, 0);
    for (const Tower* level : tower->Levels()) sum = sum + Element::Root(level->shared_from_this());
    return {rationals_, MinimalPolynomial(RingOf(tower), sum.Triangular())};
  }

  // With fractions, and a leading coefficient outside Q.
  Polynomial RandomOver(const TowerPtr& field, std::size_t degree) {
    Polynomial f = ConstantOver(field, 0);
    for (std::size_t k = 0; k <= degree; ++k)
      f = f * Polynomial::Variable(*field) + Polynomial(RandomElement(field, random_));
    return f;
  }

  Random random_{11};
  TowerPtr rationals_ = Tower::Over(FieldOf("0"), Plan::kAuto);
};

TEST_F(NumberFieldTest, ProductsOfRandomFactors) {
  for (const Degrees& levels : {Degrees{2}, Degrees{5}, Degrees{2, 1, 3}, Degrees{2, 2, 2}}) {
    const TowerPtr field = RandomField(rationals_, levels, random_);
    for (const Degrees& degrees : {Degrees{4}, Degrees{1, 1}, Degrees{1, 2, 2}}) {
      Polynomial monic = ConstantOver(field, 1);
      Polynomial other = monic;
      for (const std::size_t degree : degrees) {
        monic = monic * RandomMonicOver(field, degree, random_);
        other = other * RandomOver(field, degree);
      }
      EXPECT_EQ(Check(field, monic), degrees);
      EXPECT_EQ(Check(field, other), degrees);
    }
  }
}

TEST_F(NumberFieldTest, RepeatedFactorsAndTheRootZero) {
  const TowerPtr field = SquareRoots({2, -1});
  const Polynomial x = Polynomial::Variable(*field);
  EXPECT_EQ(
      CheckFactors(field, Power(Binomial(field, 4, 4), 2) * Power(RandomOver(field, 2), 3) * x),
      (Degrees{1, 1, 1, 1, 1, 2}));
  EXPECT_EQ(Check(field, x * Binomial(field, 4, -1)), Degrees(5, 1));
}

TEST_F(NumberFieldTest, OverQOnBothSidesOfTheCrossover) {
  for (const Degrees& degrees : {Degrees{7, 9}, Degrees{8, 9}, Degrees{1, 1, 20}}) {
    Polynomial f = ConstantOver(rationals_, 1);
    for (const std::size_t degree : degrees) f = f * RandomOver(rationals_, degree);
    EXPECT_EQ(Check(rationals_, f), degrees);
  }
}

TEST_F(NumberFieldTest, CyclotomicFactorsAndPolynomialsInAPower) {
  EXPECT_EQ(Check(rationals_, Binomial(rationals_, 30, 1) * Binomial(rationals_, 4, -4)),
            (Degrees{1, 1, 2, 2, 2, 2, 4, 4, 8, 8}));
  EXPECT_EQ(Check(rationals_, Binomial(rationals_, 24, -64)), (Degrees{4, 4, 8, 8}));
  // It has roots in reciprocal pairs, of which only two are roots of unity.
  const Polynomial x = Polynomial::Variable(*rationals_);
  const Polynomial reciprocal =
      Binomial(rationals_, 18, -1) + ConstantOver(rationals_, 3) * Power(x, 9);
  EXPECT_EQ(Check(rationals_, reciprocal * Binomial(rationals_, 2, -1)), (Degrees{2, 18}));
}

TEST_F(NumberFieldTest, CyclotomicPolynomialsOverCyclotomicFields) {
  const auto cyclotomic = [&](std::uint64_t n) {
    return Polynomial(rationals_, CyclotomicPolynomial(rationals_->field(), n));
  };
  for (const auto& [level, order, degree] :
       {std::tuple(15, 15, 1), {15, 10, 1}, {12, 4, 1}, {12, 8, 2}, {9, 18, 1}, {9, 4, 2}}) {
    EXPECT_EQ(Check(Extend(rationals_, "a", cyclotomic(level)), cyclotomic(order)),
              Degrees(Totient(order) / degree, degree));
  }
}

TEST_F(NumberFieldTest, ManyModularFactors) {
  const Polynomial f = SwinnertonDyer({2, 3, 5, 7, 11});
  EXPECT_EQ(Check(SquareRoots({13}), f), Degrees{32});
  EXPECT_EQ(Check(SquareRoots({6}), f), Degrees(2, 16));
  EXPECT_EQ(Check(SquareRoots({2, 35}), f), Degrees(4, 8));
}

TEST_F(NumberFieldTest, OverTheirOwnFields) {
  const auto own = [&](const Polynomial& f) { return Check(Extend(rationals_, "a", f), f); };
  EXPECT_EQ(own(Binomial(rationals_, 8, -1)), Degrees(8, 1));
  EXPECT_EQ(own(SwinnertonDyer({2, 3, -7})), Degrees(8, 1));
  EXPECT_EQ(own(Binomial(rationals_, 12, Number(2) / 3)), (Degrees{1, 1, 2, 2, 2, 4}));
  EXPECT_EQ(own(PolynomialOver(rationals_, {1, 0, 0, 0, 0, 0, -7, 3})), (Degrees{1, 6}));
}

TEST_F(NumberFieldTest, LargeAndLopsidedCoefficients) {
  const Number large = Number(10).Power(120) + 7;
  for (const Polynomial& level : {PolynomialOver(rationals_, {1, 0, -large, -1}),
                                  PolynomialOver(rationals_, {1, 1 / large, 0, 3})}) {
    const TowerPtr field = Extend(rationals_, "a", level);
    const Polynomial lopsided = RandomOver(field, 2) + ConstantOver(field, large * large);
    EXPECT_EQ(Check(field, lopsided * RandomOver(field, 1) * RandomOver(field, 3)),
              (Degrees{1, 2, 3}));
  }
}

// The root is 1 to a high precision at one place of each of the first primes. So the ideal's
// lattice has a very short vector there, which floating point may not survive.
TEST_F(NumberFieldTest, AFieldThatIsSpecialAtTheFirstPrimes) {
  Number product = 1;
  for (const std::int64_t p : {1009, 1013, 1019, 1021, 1031, 1033})
    product = product * Number(p).Power(40);
  const TowerPtr field = WithRadical(rationals_, 2, 1 + 3 * product);
  EXPECT_EQ(Check(field, RandomOver(field, 2) * RandomOver(field, 2)), (Degrees{2, 2}));
}

// Of degree 256, where only norms can take the problem to a field that has a lattice.
TEST_F(NumberFieldTest, TallTowers) {
  const TowerPtr field = SquareRoots({2, 3, 5, 7, 11, 13, 17, 19});
  EXPECT_EQ(CheckFactors(field, Binomial(field, 2, Number(2) * 7 * 19)), (Degrees{1, 1}));
  EXPECT_EQ(Factor(field, Binomial(field, 2, 23)).size(), 1);
}

// The bounds are what every proof of irreducibility by a lattice rests on.
TEST_F(NumberFieldTest, AlgebraicIntegersLieInTheBox) {
  const TowerPtr golden = WithRadical(rationals_, 2, 5 * 49);
  const Element phi = (Element::Root(golden) + Element::Constant(*golden, 7)) *
                      Element::Constant(*golden, Number(1) / 14);
  // The top level has fractions, and yet its root is a unit: the cube root of the golden ratio.
  const TowerPtr field = Extend(golden, "b", Binomial(golden, 3, 0) - Polynomial(phi));
  const Ring& ring = RingOf(field);
  factor::Heights heights;
  EXPECT_EQ(heights.SizeOfVariable(ring).denominator, 1);
  const auto [multiplier, box] = heights.UniversalDenominator(ring);
  const double root_bits = std::log2((1 + std::sqrt(5.0)) / 2) / 3;
  Element c(field, Jacobian(ring, ring.ground()));
  c = c * Element::Constant(*field, multiplier);
  for (int k = 0; k < 40; ++k, c = c * Element::Root(field)) {
    const Vector& coordinates = c.Triangular();
    EXPECT_EQ(CommonDenominator(coordinates.data(), coordinates.size()), 1);
    for (std::size_t m = 0; m < box.size(); ++m)
      EXPECT_LE(Log2Bound(coordinates + m), box[m] + k * root_bits);
  }
}

TEST_F(NumberFieldTest, QuotientsByRootsLieWithinTheirBounds) {
  for (int trial = 0; trial < 200; ++trial) {
    // Roots of very different sizes, and zero among them.
    std::vector<Polynomial> factors;
    Polynomial f = ConstantOver(rationals_, 1);
    for (std::size_t k = 0; k < 2 + random_() % 6; ++k) {
      const auto term = [&] { return Number::FromUnsigned(random_() >> (random_() % 64)); };
      factors.push_back(
          PolynomialOver(rationals_, {term() + 1, random_() % 2 == 0 ? term() : -term()}));
      f = f * factors.back();
    }
    const std::vector<double> bounds = factor::QuotientBits(
        factor::Heights().Measure(RingOf(rationals_), f.coefficients(), nullptr).bits);
    for (const Polynomial& left_out : factors) {
      Polynomial quotient(left_out.coefficient(1));
      for (const Polynomial& g : factors) quotient = &g == &left_out ? quotient : quotient * g;
      for (std::size_t j = 0; j < bounds.size(); ++j)
        EXPECT_LE(Log2Bound(quotient.coefficients() + j), bounds[j] + 1e-5);
    }
  }
}

}  // namespace
}  // namespace belvedere::core::testing
