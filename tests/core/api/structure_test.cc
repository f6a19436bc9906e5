#include "belvedere/structure.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "belvedere/program.h"

namespace belvedere {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

TEST(StructureTest, InvariantsAreThoseOfTheWholeTower) {
  const Tower tower = Parse("field QQ; root a: a^2 - 2; root b: b^2");
  const Element x = tower.Calculate({"x", "a + 1/2"});
  EXPECT_EQ(Trace(x).Print(), "2");
  EXPECT_EQ(Norm(x).Print(), "49/16");
  EXPECT_EQ(Norm(x).tower().height(), 0U);
  EXPECT_EQ(MinimalPolynomial(x).Print({.variable = "a"}), "a^2 - a - 7/4");
  EXPECT_EQ(CharacteristicPolynomial(x).degree(), 4U);
  const MonicPolynomial minimal = MinimalPolynomial(tower.Calculate({"y", "a + b"}));
  EXPECT_EQ(minimal.Print(), "T^4 - 4*T^2 + 4");
  EXPECT_EQ(Tower::Over("0").Extend("T", 4, minimal.Pack()).PrintLevel(0), minimal.Print());
  EXPECT_THROW(minimal.Print({.variable = "not a name"}), Error);
}

TEST(StructureTest, FactorizationConvertsBothWays) {
  const Tower tower = Parse("field QQ; root a: a^2 - 3; root b: b^2 - 12");
  const Factorization factorization(tower);
  ASSERT_EQ(factorization.fields().size(), 2U);
  EXPECT_EQ(factorization.fields()[0].PrintLevel(1), "b - 2*a");
  const Element x = tower.Calculate({"x", "a*b + 1"});
  const std::vector<Element> images = factorization.Reduce(x);
  EXPECT_EQ(images[0].Print(), "7");
  EXPECT_EQ(images[1].Print(), "-5");
  EXPECT_TRUE(factorization.Recombine(images) == x);
  EXPECT_THROW(factorization.Recombine(std::vector{images[0]}), Error);
  EXPECT_THROW(factorization.Recombine(std::vector{images[1], images[0]}), Error);
}

TEST(StructureTest, RepeatedRootsCountOnceAndCannotBeRecombined) {
  const Tower tower = Parse("field GF(3); root a: a^3 - 1");
  const Factorization factorization(tower);
  ASSERT_EQ(factorization.fields().size(), 1U);
  const std::vector<Element> images = factorization.Reduce(tower.Calculate({"x", "a + 1"}));
  EXPECT_EQ(images[0].Print(), "2");
  EXPECT_THROW(factorization.Recombine(images), Error);
}

TEST(StructureTest, PackedProductsAgreeWithElements) {
  const Tower tower = Parse("field GF(101); root a: a^2 - 3; root b: b^2 - a*b - 1");
  Coefficients left{1, "", ""};
  Coefficients right{1, "", ""};
  std::string expected;
  for (char i = 0; i < 70; ++i) {
    const Coefficients x{1, {i, 1, 2, 100}, ""};
    const Coefficients y{1, {5, i, 0, i}, ""};
    left.data += x.data;
    right.data += y.data;
    expected += (tower.Unpack(x) * tower.Unpack(y)).Pack().data;
  }
  EXPECT_EQ(tower.MultiplyPacked(left, right).data, expected);
  EXPECT_EQ(tower.MultiplyPacked({}, {}).data, "");
  left.data.pop_back();
  EXPECT_THROW(tower.MultiplyPacked(left, left), Error);
  EXPECT_THROW(tower.MultiplyPacked(right, {}), Error);
}

// Clients store coordinates, so the elements that give them meaning may never change.
TEST(StructureTest, TheRepresentationsThatClientsSeeAreFixed) {
  const auto elements = [](const std::string& text, Representation representation) {
    std::vector<std::string> printed;
    for (const Element& e : Parse(text).Present(representation).elements)
      printed.push_back(e.Print());
    return printed;
  };
  EXPECT_THAT(elements("field QQ; root a: a^2 - 2; root b: b^2 - a", Representation::kPrimitive),
              ElementsAre("b"));
  EXPECT_THAT(elements("field QQ; root a: a^2 - 2; root b: b^2 - 3", Representation::kPrimitive),
              ElementsAre("b + a"));
  const std::string squares = "; root a: a^2 - 1; root b: b^2 - 1";
  EXPECT_THAT(elements("field QQ" + squares, Representation::kPrimitive), ElementsAre("b + 15*a"));
  EXPECT_THAT(elements("field GF(1000003)" + squares, Representation::kPrimitive),
              ElementsAre("b + 762916*a"));
  EXPECT_THAT(elements("field GF(5)" + squares, Representation::kPrimitive),
              ElementsAre("4*a*b + 2*a + 2"));
  EXPECT_THAT(elements("field GF(17)" + squares + "; root c: c^2 - 1; root d: d^2 - 1",
                       Representation::kPrimitive),
              ElementsAre("10*a*b*c*d + 3*b*c*d + 6*a*c*d + 3*c*d + 16*a*b*d + 9*b*d + 13*a*d + "
                          "9*d + 8*a*b*c + 10*b*c + 3*a*c + 10*c + 14*a*b + 10*b + 13*a + 15"));
  EXPECT_THAT(
      elements(
          "field GF(1000003); root a: a^5 - 2; root b: b^4 - a; root c: c^3 - b; root d: d^2 - c",
          Representation::kAccelerated),
      ElementsAre("b", "d"));
}

// The levels and then the values of the one case, or the refusal.
std::vector<std::string> Combined(const std::string& program) {
  std::vector<std::string> lines;
  EvaluateOptions options;
  options.combine = true;
  options.on_case = [&](const Case& c) {
    for (std::size_t i = 0; i < c.tower.height(); ++i) lines.push_back(c.tower.PrintLevel(i));
    for (const Value& value : c.values) lines.push_back(value.Print());
  };
  try {
    Evaluate({"program", program}, Plan::kAuto, options);
  } catch (const Error& error) {
    lines.emplace_back(error.what());
  }
  return lines;
}

TEST(CombineTest, ValuesOfOneShapeBecomeOne) {
  const std::string tower = "field QQ; root a: a^3 - a; var X;";
  EXPECT_THAT(Combined(tower + "if a == 0 { return 0, [7, true] }; return 1/a, [7, true]"),
              ElementsAre("a^3 - a", "a", "[7, true]"));
  EXPECT_THAT(Combined(tower + "return degree(a*X), gcd(X - a, X)"),
              ElementsAre("a^3 - a", "2*a^2 - 1", "-a^2*X + X + a^2"));
  EXPECT_THAT(Combined(tower + "t = a == 1"), ElementsAre("a^3 - a"));
  EXPECT_THAT(Combined("field GF(5); return 3"), ElementsAre("3"));
}

TEST(CombineTest, RootsAdjoinedAfterASplitAreJoinedToo) {
  EXPECT_THAT(Combined("field QQ; root a: a^2 - a; c = 2; if a == 1 { c = 9 }\n"
                       "root b: b^2 - c; if b == 3 { return 1 }; return 0"),
              ElementsAre("a^2 - a", "b^2 - 7*a - 2", "1/6*a*b + 1/2*a"));
}

TEST(CombineTest, RefusalsSayWhy) {
  const std::string tower = "field QQ; root a: a^2 - a;";
  EXPECT_THAT(Combined(tower + "return 1/a"), ElementsAre(HasSubstr("undefined")));
  EXPECT_THAT(Combined(tower + "return a == 0"), ElementsAre(HasSubstr("boolean")));
  EXPECT_THAT(Combined(tower + "if a == 0 { return [1] }; return 1"),
              ElementsAre(HasSubstr("shape")));
  EXPECT_THAT(Combined(tower + "root b: b^2 - a"), ElementsAre(HasSubstr("one tower")));
  EXPECT_THAT(Combined(tower + "root b: a*b - 1"), ElementsAre(HasSubstr("one tower")));
  EXPECT_THAT(Combined(tower + "if a == 0 { return }; root b: b - 1"),
              ElementsAre(HasSubstr("one tower")));
  EXPECT_THAT(Combined(tower + "root b: 0*b + 1"), ElementsAre(HasSubstr("no solution")));
}

}  // namespace
}  // namespace belvedere
