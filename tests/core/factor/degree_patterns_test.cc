#include "core/factor/degree_patterns.h"

#include <gtest/gtest.h>

#include "core/factor/factor_tree.h"
#include "tests/core/support/towers.h"

namespace belvedere::core::testing {
namespace {

Polynomial RandomMonicOver(const TowerPtr& tower, std::size_t degree, Random& random) {
  Polynomial f(Element::Constant(*tower, 1));
  for (std::size_t k = 0; k < degree; ++k)
    f = f * Polynomial::Variable(*tower) + Polynomial(RandomElement(tower, random));
  return f;
}

TowerPtr WithRadical(const TowerPtr& tower, std::int64_t exponent, const Number& radicand) {
  return Extend(tower, "r",
                Power(Polynomial::Variable(*tower), exponent) -
                    Polynomial(Element::Constant(*tower, radicand)));
}

// The towers are too small for FactorLevel to use the patterns itself.
TEST(DegreePatternsTest, AgreeWithFactoring) {
  Random random(19);
  const TowerPtr ground = Tower::Over(FieldOf("0"), Plan::kAuto);
  const TowerPtr cubic = WithRadical(ground, 3, Number(2) / 101);
  for (const TowerPtr& base : {ground, cubic, WithRadical(WithRadical(cubic, 1, 5), 2, -3)}) {
    for (std::size_t degree = 1; degree <= 4; ++degree) {
      const Polynomial f = RandomMonicOver(base, degree, random);
      const TowerPtr level = Extend(base, "x", f);
      EXPECT_EQ(ProvesIrreducible(*level), FactorLevel(level).size() == 1);
      for (std::size_t other = 1; other <= 3; ++other)
        EXPECT_FALSE(
            ProvesIrreducible(*Extend(base, "x", f * RandomMonicOver(base, other, random))));
    }
  }
}

TEST(DegreePatternsTest, SeeFactorsThatOnlyTheFieldBelowHas) {
  const TowerPtr ground = Tower::Over(FieldOf("0"), Plan::kAuto);
  const TowerPtr base = WithRadical(WithRadical(ground, 2, 2), 2, 3);
  EXPECT_TRUE(ProvesIrreducible(*WithRadical(base, 2, 5)));
  EXPECT_FALSE(ProvesIrreducible(*WithRadical(base, 2, 6)));
  EXPECT_FALSE(ProvesIrreducible(*WithRadical(base, 4, 3)));
}

// Modulo 101, the first prime, the lower level has a double root, which does not lift. The top
// level is irreducible there, and yet it has the roots a / 101 and -a / 101.
TEST(DegreePatternsTest, PassOverRepeatedRoots) {
  const TowerPtr base = WithRadical(Tower::Over(FieldOf("0"), Plan::kAuto), 2, 2 * 101 * 101);
  EXPECT_FALSE(ProvesIrreducible(*WithRadical(base, 2, 2)));
}

}  // namespace
}  // namespace belvedere::core::testing
