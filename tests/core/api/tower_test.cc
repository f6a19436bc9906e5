#include "belvedere/tower.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <limits>
#include <tuple>

#include "helpers.h"

namespace belvedere {
namespace {

using enum Representation;
using testing::ElementsAre;
using testing::HasSubstr;

Element In(const Tower& tower, const std::string& text) { return tower.Calculate({"", text}); }

class RoundTripTest : public testing::TestWithParam<std::tuple<std::string, Plan>> {
 protected:
  Tower tower_ = Parse("field " + std::get<0>(GetParam()) +
                           "; root s: s^3 + s + 1; root t: t - s^2; root u: 5u^2 + u + s*t + 1",
                       std::get<1>(GetParam()));
  std::vector<Element> elements_ = {In(tower_, "0"), In(tower_, "-1"), In(tower_, "t/7"),
                                    In(tower_, "(u - 11s + 1/13)^23")};
};

TEST_P(RoundTripTest, PrintedElementsReadBack) {
  for (const Representation representation : {kTriangular, kAccelerated, kPrimitive}) {
    for (const Element& a : elements_) {
      for (const bool signed_residues : {false, true}) {
        const std::string text = a.Print({representation, signed_residues, "Z"});
        EXPECT_EQ(tower_.Read({"", text}, representation, "Z").Print(), a.Print()) << text;
      }
    }
  }
}

TEST_P(RoundTripTest, PackedElementsUnpack) {
  for (const Representation representation : {kTriangular, kAccelerated, kPrimitive}) {
    for (const Element& a : elements_) {
      const Coefficients packed = a.Pack(representation);
      EXPECT_EQ(packed.data.size(), packed.width * tower_.degree());
      EXPECT_EQ(tower_.Unpack(packed, representation).Print(), a.Print());
    }
  }
}

TEST_P(RoundTripTest, LevelsRebuildTheTower) {
  Tower packed = Tower::Over(tower_.characteristic());
  std::string text = "field " + std::get<0>(GetParam());
  for (std::size_t i = 0; i < tower_.height(); ++i) {
    packed = packed.Extend(tower_.root(i), tower_.degree(i), tower_.PackLevel(i));
    text += "\nroot " + tower_.root(i) + ": " + tower_.PrintLevel(i, {.signed_residues = true});
  }
  for (std::size_t i = 0; i < tower_.height(); ++i) {
    EXPECT_EQ(packed.PrintLevel(i), tower_.PrintLevel(i));
    EXPECT_EQ(Parse(text).PrintLevel(i), tower_.PrintLevel(i));
  }
}

TEST_P(RoundTripTest, APresentationIsAnIsomorphism) {
  const Element& a = elements_.back();
  for (const Representation representation : {kAccelerated, kPrimitive}) {
    const Presentation presentation = tower_.Present(representation);
    const auto substitute = [](const Tower& from, const std::vector<Element>& images) {
      return [&](std::string_view name) -> std::optional<Element> {
        for (std::size_t i = 0; i < from.height(); ++i) {
          if (from.root(i) == name) return images[i];
        }
        return std::nullopt;
      };
    };
    const Element image =
        presentation.tower.Calculate({"", a.Print()}, substitute(tower_, presentation.roots));
    EXPECT_EQ(image.Print(), a.Print({.representation = representation}));
    const Element back = tower_.Calculate({"", image.Print()},
                                          substitute(presentation.tower, presentation.elements));
    EXPECT_EQ(back.Print(), a.Print());
  }
}

TEST_P(RoundTripTest, OperatorsAgreeWithTheLanguage) {
  const Element s = In(tower_, "s");
  const Element u = In(tower_, "u");
  EXPECT_TRUE(-(s * u) + u - s == In(tower_, "u - s - s u"));
  EXPECT_FALSE(s == u);
  EXPECT_TRUE(s.Power(-5) * s.Power(6) == s);
  EXPECT_TRUE(s.Inverse() == In(tower_, "-s^2 - 1"));
  for (const Use use : {Use::kStored, Use::kOneShot}) {
    const std::vector<Element> squares = Multiply(elements_, elements_, use);
    ASSERT_EQ(squares.size(), elements_.size());
    for (std::size_t i = 0; i < squares.size(); ++i)
      EXPECT_TRUE(squares[i] == elements_[i].Power(2));
  }
}

INSTANTIATE_TEST_SUITE_P(Fields, RoundTripTest,
                         testing::Combine(testing::Values("QQ", "GF(2)", "GF(103)", "GF(2^64 - 59)",
                                                          "GF(2^127 - 1)"),
                                          testing::Values(Plan::kAuto, Plan::kPlain,
                                                          Plan::kAccelerated, Plan::kPrimitive)));

TEST(TowerTest, TermsDescendWithTheLastRootGreatest) {
  const Tower tower = Parse("field GF(11); root s: s^3 - 2; root t: t^2 - s");
  const Element a = In(tower, "6 + 5s + t s^2 - t");
  EXPECT_EQ(a.Print(), "s^2*t + 10*t + 5*s + 6");
  EXPECT_EQ(a.Print({.signed_residues = true}), "s^2*t - t + 5*s - 5");
  EXPECT_EQ(In(Parse("field GF(2)"), "-1").Print({.signed_residues = true}), "1");
}

TEST(TowerTest, ATowerOfDegreeOneHasAPrimitiveLevel) {
  for (const char* text : {"field QQ", "field GF(5); root s: s - 2"}) {
    const Tower tower = Parse(text);
    const Presentation presentation = tower.Present(kPrimitive);
    EXPECT_EQ(presentation.tower.height(), 1);
    EXPECT_EQ(presentation.tower.degree(), 1);
    EXPECT_EQ(presentation.roots.size(), tower.height());
    EXPECT_TRUE(tower.Read({"", "T"}, kPrimitive) == presentation.elements.at(0));
    EXPECT_EQ(In(tower, "3").Print({.representation = kPrimitive}), "3");
  }
}

TEST(TowerTest, AZeroDivisorShowsItsFactor) {
  const Tower tower = Parse("field QQ; root s: s^2 - 4; root t: t^2 - 3");
  try {
    In(tower, "s + 2").Inverse();
    FAIL();
  } catch (const Error& error) {
    EXPECT_EQ(error.reason(), Reason::kZeroDivisor);
    EXPECT_THAT(error.factor(), ElementsAre("s + 2", "t^2 - 3"));
    EXPECT_THAT(error.what(), testing::EndsWith("s + 2 = 0, t^2 - 3 = 0"));
  }
  EXPECT_THAT([&] { In(tower, "(s - 2)^-1"); }, Refuses(Reason::kZeroDivisor));
  EXPECT_THAT([&] { In(tower, "1/(t^2 - 3)"); }, Refuses(Reason::kDivisionByZero));
}

TEST(TowerTest, CalculateTakesNamesAndYieldsOnlyElements) {
  const Tower tower = Parse("field QQ; root s: s^2 + 1");
  const Names names = [&](std::string_view name) -> std::optional<Element> {
    return name == "len" || name == "s" ? std::optional(In(tower, "s + 1")) : std::nullopt;
  };
  EXPECT_EQ(tower.Calculate({"", "len(2) - s\n"}, names).Print(), "s + 2");
  EXPECT_THAT([&] { tower.Calculate({"", "other"}, names); }, Refuses(Reason::kUnknownName));
  EXPECT_THAT([&] { In(tower, "s == 0"); }, Refuses(Reason::kType));
  EXPECT_THAT([&] { In(tower, "s\n1"); }, Refuses(Reason::kSyntax));
  EXPECT_THAT([&] { tower.Read({"", "s"}, kPrimitive); }, Refuses(Reason::kUnknownName));
  EXPECT_EQ(In(tower, "s").Power(std::numeric_limits<std::int64_t>::min()).Print(), "1");
}

TEST(TowerTest, ElementsOfDifferentTowersDoNotMix) {
  const Tower tower = Parse("field QQ; root s: s^2 + 1");
  const std::vector<Element> a = {In(tower, "s")};
  const std::vector<Element> b = {In(Parse("field QQ; root s: s^2 + 1"), "s")};
  const auto refused = Refuses(Reason::kInvalidArgument);
  EXPECT_THAT([&] { return a[0] * b[0]; }, refused);
  EXPECT_THAT([&] { return a[0] == b[0]; }, refused);
  EXPECT_THAT([&] { Multiply(a, b, Use::kStored); }, refused);
  EXPECT_THAT([&] { Multiply(a, {}, Use::kStored); }, refused);
  EXPECT_THAT([&] { tower.Calculate({"", "x"}, [&](std::string_view) { return b[0]; }); }, refused);
}

TEST(TowerTest, ExtendDividesByTheLeadingCoefficientAndChecksItsArguments) {
  const Coefficients line = {1, "\1\2", ""};
  const Tower tower = Tower::Over("7").Extend("s", 1, line);
  EXPECT_EQ(tower.PrintLevel(0), "s + 4");
  const auto refused = Refuses(Reason::kInvalidArgument);
  for (const char* name : {"", "2x", "x y", "While"}) {
    EXPECT_THAT([&] { tower.Extend(name, 1, line); }, refused);
    EXPECT_THAT([&] { tower.Present(kPrimitive, name); }, refused);
    EXPECT_THAT([&] { In(tower, "s").Print({kPrimitive, false, name}); }, refused);
  }
  EXPECT_THAT([&] { tower.Extend("s", 1, line); }, refused);
  EXPECT_THAT([&] { tower.root(1); }, refused);
  EXPECT_THAT([&] { tower.Extend("t", 2, line); }, Refuses(Reason::kInvalidTower));
  EXPECT_THAT([&] { tower.Extend("t", 0, {1, "\1", ""}); }, Refuses(Reason::kInvalidTower));
  EXPECT_THAT([&] { tower.Extend("t", std::numeric_limits<std::size_t>::max(), line); },
              Refuses(Reason::kLimit));
}

}  // namespace
}  // namespace belvedere
