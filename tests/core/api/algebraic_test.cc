// Algebraic numbers, and towers with chosen levels.
#include "belvedere/algebraic.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "belvedere/factoring.h"
#include "belvedere/program.h"
#include "belvedere/scope.h"
#include "belvedere/thread_pool.h"
#include "helpers.h"

namespace belvedere {
namespace {

Algebraic NumberOf(const std::string& text) { return Algebraic::Parse({"number", text}); }

TEST(AlgebraicApiTest, NumbersComputeAndCompare) {
  const Algebraic one(1);
  const Algebraic root = Algebraic(2).Power(1, 2);
  EXPECT_EQ((Algebraic(3) + root + root).Power(1, 2), one + root);
  EXPECT_LT(root, NumberOf("1.41421356237309504880168872421"));
  EXPECT_EQ((one / (root - one)).Print(), "1 + sqrt(2)");
  EXPECT_EQ((-root).Floor().Print(), "-2");
  EXPECT_EQ((root * NumberOf("I")).Conjugate().Print({.digits = 3}), "-1.41*I");
  EXPECT_THAT([&] { return NumberOf("I") < one; }, Refuses(Reason::kType));
  EXPECT_THAT([&] { return one / (root * root - Algebraic(2)); }, Refuses(Reason::kDivisionByZero));
  EXPECT_THAT([] { NumberOf("1/(sqrt(4) - 2)"); }, Refuses(Reason::kDivisionByZero));
  for (const char* text : {"1, 2", "X", "[1]", "root a: a^2 - 2; a"})
    EXPECT_THAT([&] { NumberOf(text); }, Refuses(Reason::kType)) << text;
  EXPECT_THAT(ComplexRoots(std::vector{Algebraic(-2), Algebraic(0), one}),
              testing::ElementsAre(-root, root));
}

TEST(AlgebraicApiTest, ChosenRootsAreTheLowestLevelsAndMakeAField) {
  const Tower tower = Parse(
      "field QQ; root a: a^2 - 3; root s: s^4 - 4 near 1; root r: r^2 - 8 near -3\n"
      "root c: c^3 - sqrt(5) near 1; root b: b^2 - a*r");
  std::vector<std::string> levels;
  levels.reserve(tower.height());
  for (std::size_t i = 0; i < tower.height(); ++i) levels.push_back(tower.PrintLevel(i));
  EXPECT_THAT(levels, testing::ElementsAre("r^2 - 8", "s + 1/2*r", "sqrt5^2 - 5", "c^3 - sqrt5",
                                           "a^2 - 3", "b^2 - r*a"));
  ASSERT_EQ(tower.chosen_height(), 4);
  const ChosenRoot r = tower.chosen_root(0);
  EXPECT_EQ(r.real + ' ' + r.imaginary + ' ' + r.radius, "-2.828 0 0.001");
  EXPECT_EQ(tower.Calculate({"", "sqrt(10) + a"}).Print(), "a - 1/2*r*sqrt5");
  EXPECT_EQ(tower.Calculate({"", "c*s"}).algebraic(), NumberOf("40^(1/6)"));
  EXPECT_THAT([&] { tower.Calculate({"", "sqrt(3)"}); }, Refuses(Reason::kType));
  EXPECT_THAT([&] { tower.Calculate({"", "a"}).algebraic(); }, Refuses(Reason::kType));
  EXPECT_THAT([&] { tower.chosen_root(4); }, Refuses(Reason::kInvalidArgument));
}

TEST(AlgebraicApiTest, ALevelIsRebuiltFromItsCentre) {
  const Tower tower = Parse("field QQ; root z: z^2 + 1 near -I; root w: w^3 - z - 2 near -1 + I");
  Tower copy = Tower::Over("0");
  for (std::size_t i = 0; i < tower.height(); ++i) {
    const ChosenRoot root = tower.chosen_root(i);
    copy = copy.ExtendNear(root.name, tower.degree(i), tower.PackLevel(i),
                           NumberOf(root.real + " + I*" + root.imaginary));
    EXPECT_EQ(copy.chosen_root(i).value, root.value);
  }
  EXPECT_TRUE(IsField(copy));
  const auto extend = [&](const Tower& base) {
    return [&] { base.ExtendNear("y", 2, tower.PackLevel(0), NumberOf("I")); };
  };
  const Tower with_other_root = Parse("field QQ; root a: a - 2");
  EXPECT_THAT(extend(with_other_root), Refuses(Reason::kInvalidTower));
  const Coefficients reducible = Parse("field QQ; root y: y^2 - 1").PackLevel(0);
  EXPECT_THAT([&] { Tower::Over("0").ExtendNear("y", 2, reducible, Algebraic(1)); },
              Refuses(Reason::kInvalidTower));
}

TEST(AlgebraicApiTest, ACaseListsTheRootsThatAreNoLevels) {
  std::vector<Case> cases;
  EvaluateOptions options;
  options.on_case = [&](const Case& found) { cases.push_back(found); };
  Evaluate({"", "field QQ; var X; root r: r^5 - r - 1 near 1; return r + I, r*X"}, Plan::kAuto,
           options);
  ASSERT_EQ(cases.size(), 1);
  const auto& [tower, values, undefined, path, roots] = cases.front();
  EXPECT_EQ(tower.height(), 0);
  ASSERT_EQ(roots.size(), 1);
  EXPECT_EQ(roots[0].polynomial + " near " + roots[0].real, "r^5 - r - 1 near 1.167");
  EXPECT_EQ(values[0].kind(), Value::Kind::kAlgebraic);
  EXPECT_EQ(values[0].algebraic(), roots[0].value + NumberOf("I"));
  EXPECT_EQ(values[1].kind(), Value::Kind::kAlgebraicPolynomial);
  EXPECT_EQ(values[1].coefficient_values().at(1).Print(), "r");
}

TEST(AlgebraicApiTest, ThreadsShareRoots) {
  const Algebraic root = NumberOf("root_of(X^7 - sqrt(2)*X - 1, 1)");
  std::vector<std::string> digits(4);
  {
    ThreadPool pool(digits.size(), digits.size());
    for (std::string& text : digits)
      ASSERT_TRUE(pool.Submit([&] { text = root.Power(1, 3).Print({.digits = 2000}); }));
  }
  EXPECT_THAT(digits, testing::Each(root.Power(1, 3).Print({.digits = 2000})));
}

TEST(AlgebraicApiTest, LongWorkIsCancelled) {
  for (const char* text : {"complex_roots(X^3000 - X - sqrt(2))[0]", "floor(2^(1/7)*10^4000000)",
                           "s = 0; for k in range(999) { s = s + sqrt(k) }; s^4"}) {
    int polls = 0;
    const Scope scope({.limits = {}, .cancelled = [&] { return ++polls > 20; }});
    EXPECT_THAT([&] { NumberOf(text); }, Refuses(Reason::kCancelled)) << text;
  }
}

}  // namespace
}  // namespace belvedere
