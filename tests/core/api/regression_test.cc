// Programs whose outcome must not depend on the plan or on the other solutions, and programs over Q
// that finish only if coefficients stay as small as the answer.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "belvedere/program.h"
#include "belvedere/scope.h"
#include "belvedere/structure.h"

namespace belvedere {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;

// A line for each case: its first level, and its values.
std::vector<std::string> Cases(const std::string& program, Plan plan = Plan::kAuto) {
  std::vector<std::string> lines;
  EvaluateOptions options;
  options.on_case = [&](const Case& c) {
    std::string& line = lines.emplace_back(c.tower.PrintLevel(0));
    for (const Value& value : c.values) line.append("; ").append(value.Print());
  };
  Evaluate({"program", program}, plan, options);
  return lines;
}

TEST(RegressionTest, WhatLiesOffThePrincipalBranchDecidesNothing) {
  const std::string start =
      R"(field GF(101); root a: (a-1)*(a-2)*(a-3)*(a-4)*(a-5); root b: b^2 - a - 7; var X
    w = 1/(b*b) + 1; u = 1/(w + b - b)
    if a == 1 { return 0 }
    v = 1/w
    return )";
  for (const char* last :
       {"xgcd((u - v)*X^2 + X + 1, X + 1)", "gcd((u - v)*X^3 + X, (a - 2)*X^2 + X + 1)"}) {
    for (const Plan plan : {Plan::kAuto, Plan::kAccelerated, Plan::kPrimitive}) {
      EXPECT_EQ(Cases(start + last, plan), Cases(start + last, Plan::kPlain));
    }
  }
  for (const std::string other : {"1", "(a - 3)"}) {
    EXPECT_THAT(Cases("field QQ; root a: (a - 1)*(a - 2)*" + other +
                      "; var X; return xgcd((a - 1)*(a - 2)*X^2 + X + 1, X + 1)"),
                Contains("a^2 - 3*a + 2; [X + 1, 1, 0]"));
  }
}

TEST(RegressionTest, CoefficientsDoNotGrowOnAShedBranch) {
  const Scope scope({.limits = {.max_coefficient_bits = 20'000}, .cancelled = {}});
  const std::string start = "field QQ; root a: a*(a^2 - 2); var X\n";
  EXPECT_THAT(
      Cases(start + "if a == 0 { return }; x = a + 3; for i in range(24) { x = x*x/x }; return x"),
      ElementsAre("a^2 - 2; a + 3", "a"));
  EXPECT_THAT(
      Cases(start + "return resultant(a*X^17 + (X + a)^16 + X + 1, (X - a + 3)^15 + a) == 0"),
      ElementsAre("a^2 - 2; false", "a; false"));
  EXPECT_THAT(Cases(start + R"(m = []
      for i in range(20) { r = []; for j in range(20) { r = r + [a*(i + 1)^j + i*j] }; m = m + [r] }
      return rank(m))"),
              ElementsAre("a^2 - 2; 20", "a; 1"));
}

TEST(RegressionTest, GcdsOverNumberFieldsAreModular) {
  const Scope scope({.limits = {.max_coefficient_bits = 5000}, .cancelled = {}});
  EXPECT_THAT(Cases(R"(field QQ; root a: 3a^2 - 2; var X; h = X^2 + a/7*X - 10^30
      return gcd(((X + a)^80 + X + 1)*h, ((X - a + 3)^79 + a)*h) == h, degree(squarefree(((X + a)^60 + X)*h^3)))"),
              ElementsAre("a^2 - 2/3; true; 62"));
}

TEST(RegressionTest, LargeDenominatorsOfALevelCostNothingUnused) {
  const Scope scope({.limits = {.max_coefficient_bits = 5000}, .cancelled = {}});
  EXPECT_EQ(Cases("field QQ; root a: 10^200*a^600 - a - 1; return (a/2)*(a/3) == 0, 1/a*a").size(),
            1U);
}

TEST(RegressionTest, MinimalPolynomialsWithNilpotentsOverTheRationals) {
  const Scope scope({.limits = {.max_coefficient_bits = 5000}, .cancelled = {}});
  const Element x =
      Tower::Parse({"tower", "field QQ; root a: a^120"}).Calculate({"x", "1/(1 - a - a^2)"});
  EXPECT_EQ(MinimalPolynomial(x).Print(), CharacteristicPolynomial(x).Print());
}

// Modulo transform primes, such a fraction has a residue as short as that of an integer.
TEST(RegressionTest, PowersOfTwoInDenominatorsAreFoundFromFewPrimes) {
  const Scope scope({.limits = {.max_coefficient_bits = 10'000}, .cancelled = {}});
  std::string answer;
  EvaluateOptions options;
  options.shorthand = true;
  options.on_case = [&](const Case& found) { answer = found.values.at(0).Print(); };
  Evaluate({"program", R"(root a: a^3 - 2; wrong = []
             for j in range(1, 70) {
               g = X - a/2^j; h = X - 1/2^j
               if gcd(g*(X + 1), g*(X + 3)) != g { wrong = wrong + [j] }
               if gcd(h*(X + 1)^20, h*(X + 3)^20) != h { wrong = wrong + [-j] }
             }
             wrong)"},
           Plan::kAuto, options);
  EXPECT_EQ(answer, "[]");
}

}  // namespace
}  // namespace belvedere
