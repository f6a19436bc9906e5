#include "belvedere/factoring.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "belvedere/progress.h"
#include "helpers.h"

namespace belvedere {
namespace {

Polynomial PolynomialOver(const Tower& tower, const std::string& text, const Names& names = {}) {
  return Polynomial::Parse(tower, {"f", text}, names);
}

std::vector<std::string> RootNames(const Tower& tower) {
  std::vector<std::string> names;
  names.reserve(tower.height());
  for (std::size_t level = 0; level < tower.height(); ++level) names.push_back(tower.root(level));
  return names;
}

TEST(PolynomialTest, TheFreeNameIsTheIndeterminate) {
  const Tower tower = Parse("field QQ; root a: a^2 - 2; root X: X^2 - 3");
  EXPECT_EQ(PolynomialOver(tower, "x(x + a)").Print(), "x^2 + a*x");
  EXPECT_EQ(PolynomialOver(tower, "\n# A comment.\nt^3\n  - X*t;\n").Print(), "t^3 - X*t");
  EXPECT_EQ(PolynomialOver(tower, "theta**2 = 0x10").Print(), "theta^2 - 16");
  EXPECT_EQ(PolynomialOver(tower, "derivative(y^3)").Print(), "3*y^2");
  EXPECT_EQ(PolynomialOver(tower, "a + 1").variable(), "X1");
  const Names names = [&](std::string_view name) -> std::optional<Element> {
    if (name != "s") return std::nullopt;
    return tower.Calculate({"s", "a + 1"});
  };
  EXPECT_EQ(PolynomialOver(tower, "s*y", names).Print(), "a*y + y");
}

TEST(PolynomialTest, OtherTextsAreRefused) {
  const std::map<std::string, Reason> reasons = {{"x*y - 1", Reason::kUnknownName},
                                                 {"polcyclo(5)", Reason::kUnknownName},
                                                 {"x^2 - 2\nx^3 - 5", Reason::kSyntax},
                                                 {"x = 1 = 2", Reason::kSyntax},
                                                 {"", Reason::kSyntax},
                                                 {"[x, 1]", Reason::kType},
                                                 {"1/x", Reason::kType}};
  for (const auto& entry : reasons) {
    EXPECT_THAT([&] { PolynomialOver(Tower::Over("0"), entry.first); }, Refuses(entry.second))
        << entry.first;
  }
}

TEST(PolynomialTest, CoefficientsGoInAndOut) {
  const Tower tower = Parse("field GF(7); root a: a^2 + 1; root b: b^2 - a - 2");
  const Polynomial f = PolynomialOver(tower, "b*X^3 + a*X - 1");
  std::vector<Element> coefficients = f.coefficients();
  ASSERT_EQ(coefficients.size(), 4);
  coefficients.push_back(coefficients[2]);  // A leading zero.
  const Polynomial again = Polynomial::FromCoefficients(tower, coefficients);
  EXPECT_EQ(again.coefficients(), f.coefficients());
  EXPECT_EQ(again.Print({.signed_residues = true}), "b*X^3 + a*X - 1");
  EXPECT_THAT([&] { Polynomial::FromCoefficients(Tower::Over("7"), coefficients); },
              Refuses(Reason::kInvalidArgument));
}

TEST(FactoringTest, FactorsMultiplyBack) {
  const Tower tower = Parse("field QQ; root a: a^2 - 2");
  const Polynomial f = PolynomialOver(tower, "(a + 3)*(t^4 - 4)^2*(t^4 + 1)*t");
  const PolynomialFactors found = FactorPolynomial(f);
  std::string product = '(' + found.unit.Print() + ')';
  std::vector<std::size_t> degrees;
  for (const auto& [factor, multiplicity] : found.factors) {
    product += "*(" + factor.Print() + ")^" + std::to_string(multiplicity);
    degrees.push_back(factor.coefficients().size() - 1);
  }
  EXPECT_EQ(PolynomialOver(tower, product).Print(), f.Print());
  EXPECT_THAT(degrees, testing::ElementsAre(1, 1, 1, 2, 2, 2));
  EXPECT_THAT(FindRoots(f),
              testing::UnorderedElementsAre(tower.Calculate({"", "0"}), tower.Calculate({"", "a"}),
                                            tower.Calculate({"", "-a"})));
}

TEST(FactoringTest, OnlyAFieldAndANonzeroPolynomialWillDo) {
  for (const char* text :
       {"field QQ; root a: a^2 - 2; root b: b^2 - 8", "field GF(5); root a: a^2"}) {
    const Polynomial f = PolynomialOver(Parse(text), "x^2 - 3");
    EXPECT_FALSE(IsField(f.tower()));
    EXPECT_THAT([&] { FactorPolynomial(f); }, Refuses(Reason::kInvalidField));
    EXPECT_THAT([&] { FindRoots(f); }, Refuses(Reason::kInvalidField));
    EXPECT_THAT([&] { FindSplittingField(f); }, Refuses(Reason::kInvalidField));
  }
  const Polynomial zero = PolynomialOver(Tower::Over("5"), "5x");
  EXPECT_THAT([&] { FactorPolynomial(zero); }, Refuses(Reason::kInvalidArgument));
  EXPECT_THAT([&] { FindRoots(zero); }, Refuses(Reason::kInvalidArgument));
  EXPECT_THAT([&] { FindSplittingField(zero); }, Refuses(Reason::kInvalidArgument));
}

TEST(FactoringTest, ASplittingFieldHasEveryRootUnderFreshNames) {
  const Tower tower = Parse("field QQ; root b: b^2 - 5");
  const Names taken = [&](std::string_view name) -> std::optional<Element> {
    if (name != "d") return std::nullopt;
    return tower.Calculate({"", "1"});
  };
  const SplittingField found = FindSplittingField(PolynomialOver(tower, "(a^3 - 2)^2"), taken);
  EXPECT_EQ(found.tower.degree(), 12);
  EXPECT_THAT(RootNames(found.tower), testing::ElementsAre("b", "c", "e"));
  ASSERT_EQ(found.roots.size(), 3);
  for (const Element& root : found.roots) EXPECT_EQ(root.Power(3).Print(), "2");
  EXPECT_EQ((found.roots[0] + found.roots[1] + found.roots[2]).Print(), "0");
}

TEST(FactoringTest, NamesGoOnAfterZ) {
  std::string text = "field QQ";
  for (char name = 'a'; name < 'z'; ++name) text += std::string("; root ") + name + ": " + name;
  const Tower tower = FindSplittingField(PolynomialOver(Parse(text), "X^3 - 2")).tower;
  ASSERT_EQ(tower.height(), 27);
  EXPECT_EQ(tower.root(25), "z");
  EXPECT_EQ(tower.root(26), "a1");
}

TEST(FactoringTest, AWatchHearsEachUnit) {
  std::map<Progress::Unit, int> reports;
  const ProgressWatch watch([&](const Progress& progress) { ++reports[progress.unit]; });
  FactorPolynomial(PolynomialOver(Tower::Over("1000003"), "x^200 + x + 5"));
  EXPECT_GT(reports[Progress::Unit::kFactorDegrees], 0);
  EXPECT_EQ(reports[Progress::Unit::kRoots], 0);
  EXPECT_EQ(FindSplittingField(PolynomialOver(Tower::Over("0"), "x^5 - x - 1")).tower.degree(),
            120);
  EXPECT_GT(reports[Progress::Unit::kRoots], 0);
  FactorPolynomial(
      PolynomialOver(Parse("field QQ; root a: a^3 - a - 1"), "(x^3 + a*x + 5)*(x^4 + a^2*x + 7)"));
  EXPECT_GT(reports[Progress::Unit::kPrecisionBits], 0);
}

}  // namespace
}  // namespace belvedere
