// What `factor` and `roots` refuse, and what a tower remembers of being a field.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "belvedere/factoring.h"
#include "belvedere/scope.h"
#include "core/directed/small_tower.h"
#include "core/lang/language.h"
#include "transcript.h"

namespace belvedere {
namespace {

std::string MessageOf(const std::string& program) {
  const std::optional<Error> error = ErrorOf([&] { Transcript(program); });
  return error ? error->what() : "";
}

TEST(FactorBuiltinsTest, TheZeroPolynomialIsRefusedByName) {
  EXPECT_EQ(MessageOf("field QQ; return factor(0)"), "`factor` is given the zero polynomial");
  EXPECT_EQ(MessageOf("field GF(5); var X; return roots(5X)"),
            "`roots` is given the zero polynomial");
  EXPECT_EQ(MessageOf("field QQ; var X; root a: a^3 - a; return roots(a*X^2 - a)"),
            "`roots` is given the zero polynomial, at some solutions");
  EXPECT_THAT(MessageOf("field QQ; return factor([1])"), testing::HasSubstr("a list"));
}

TEST(FactorBuiltinsTest, TheRingReadingRefusesThem) {
  const std::optional<Error> error =
      ErrorOf([] { Tower::Over("0").Calculate({"", "len(roots(1))"}); });
  EXPECT_THAT(error ? error->what() : "", testing::HasSubstr("only a program may call it"));
}

TEST(FactorBuiltinsTest, TheyCountAgainstTheSteps) {
  const Scope scope({.limits = {.max_steps = 10'000}, .cancelled = {}});
  EXPECT_EQ(MessageOf("field GF(7); var X; return degree(X^500 - 3)"), "");
  EXPECT_THAT(MessageOf("field GF(7); var X; return factor(X^500 - 3)"),
              testing::HasSubstr("steps"));
}

// The tower, after a program has run on it.
core::TowerPtr TowerAfter(const std::string& tower, const std::string& program) {
  core::TowerPtr built = core::lang::ReadTower({"tower", tower}, Plan::kAuto);
  core::lang::Run({"program", program}, built, {});
  return built;
}

TEST(KnownFieldTest, AProgramNotesWhatItProves) {
  const std::string field = "field GF(7); root a: a^2 + 1; root b: b^3 - 2; root c: c - a";
  EXPECT_FALSE(TowerAfter(field, "return a*b")->is_known_field());
  for (const char* program : {"return trace(a)", "return roots(1)", "return integer_of(a)"})
    EXPECT_TRUE(TowerAfter(field, program)->is_known_field()) << program;
  EXPECT_TRUE(TowerAfter(field, "return minpoly(a + b)")->Prefix(2)->is_known_field());
  EXPECT_FALSE(TowerAfter(field, "return minpoly(b)")->is_known_field());
  EXPECT_TRUE(TowerAfter("field GF(5^3, a)", "return")->is_known_field());
}

TEST(KnownFieldTest, OnlyThePartsOfAReducibleTowerAreFields) {
  const core::TowerPtr tower =
      core::lang::ReadTower({"", "field QQ; root a: a^2 - 2; root b: b^2 - 8"}, Plan::kAuto);
  int cases = 0;
  core::lang::RunOptions options;
  options.on_case = [&](const core::lang::Case& found) {
    ++cases;
    EXPECT_TRUE(found.tower->is_known_field());
  };
  core::lang::Run({"", "return minpoly(b), trace(b)"}, tower, options);
  EXPECT_EQ(cases, 2);
  EXPECT_FALSE(tower->is_known_field());
  EXPECT_TRUE(tower->parent()->is_known_field());
}

TEST(KnownFieldTest, AZeroTestNeedsNoInverseAndNoIdempotents) {
  const core::TowerPtr tower =
      core::lang::ReadTower({"", "field GF(7); root a: a^2 + 1"}, Plan::kAuto);
  const core::Element a = core::Element::Root(tower);
  core::Splitting splitting(tower, core::Strategy::kDirected);
  const auto small = core::SmallTower::Create(tower);
  core::Word* words = small->NewStorage();
  small->Load(words, a);
  EXPECT_TRUE(splitting.Test(a, false).inverse.has_value());
  EXPECT_EQ(small->IsZero({words, 2}, tower), std::nullopt);

  tower->NoteField();
  EXPECT_FALSE(splitting.Test(a, false).is_zero);
  EXPECT_FALSE(splitting.Test(a, false).inverse.has_value());
  EXPECT_TRUE(splitting.Invert(a).has_value());
  EXPECT_EQ(small->IsZero({words, 2}, tower), false);
}

TEST(KnownFieldTest, ItChangesNoCase) {
  const Source program = {"program", R"(
      var X
      root c: c^2 - a^2
      total = 0
      for i in range(300) { if (a + i)*b != i*b + 1 { total = total + 1/(b + i) } }
      return total, c == a, minpoly(a*b), norm(b + c), gcd(X^2 - c^2, X - a), det([[a, b], [c, 1]]))"};
  for (const char* text : {"field QQ; root a: a^2 - 2; root b: b^2 - a - 5",
                           "field GF(2); root a: a^2 + a + 1; root b: b^3 - a",
                           "field GF(7); root a: a^2 + 1; root b: b^3 - 2"}) {
    const auto cases = [&](const Tower& tower) {
      std::vector<std::string> lines;
      EvaluateOptions options;
      options.on_case = [&](const Case& found) { lines.push_back(Describe(found)); };
      Evaluate(program, tower, options);
      return lines;
    };
    const Tower known = Tower::Parse({"", text});
    ASSERT_TRUE(IsField(known)) << text;
    EXPECT_EQ(cases(known), cases(Tower::Parse({"", text}))) << text;
  }
}

}  // namespace
}  // namespace belvedere
