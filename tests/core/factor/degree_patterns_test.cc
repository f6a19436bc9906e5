#include "core/factor/degree_patterns.h"

#include <gtest/gtest.h>

#include "checks.h"

namespace belvedere::core::testing {
namespace {

TEST(DegreePatternsTest, AgreeWithFactoring) {
  Random random(19);
  const TowerPtr ground = Tower::Over(FieldOf("0"), Plan::kAuto);
  const TowerPtr cubic = WithRadical(ground, 3, Number(2) / 1009);
  for (const TowerPtr& base : {ground, cubic, WithRadical(WithRadical(cubic, 1, 5), 2, -3)}) {
    for (std::size_t degree = 1; degree <= 4; ++degree) {
      const Polynomial f = RandomMonicOver(base, degree, random);
      const TowerPtr level = Extend(base, "x", f);
      EXPECT_EQ(ProvesIrreducible(*level), IsIrreducibleByMinimalPolynomial(base, f));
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

// Modulo 1009, the first prime, the lower level has a double root, which does not lift. The top
// level is irreducible there, and yet it has the roots a / 1009 and -a / 1009.
TEST(DegreePatternsTest, PassOverRepeatedRoots) {
  const TowerPtr base = WithRadical(Tower::Over(FieldOf("0"), Plan::kAuto), 2, 11 * 1009 * 1009);
  EXPECT_FALSE(ProvesIrreducible(*WithRadical(base, 2, 11)));
  EXPECT_EQ(FactorLevel(WithRadical(base, 2, 11)).size(), 2);
}

}  // namespace
}  // namespace belvedere::core::testing
