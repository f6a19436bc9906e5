// What a program may leave out in shorthand, and runs that conditions confine.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "transcript.h"

namespace belvedere {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::StartsWith;

std::vector<std::string> InShorthand(const std::string& text, EvaluateOptions options = {}) {
  options.shorthand = true;
  return Transcript(text, options);
}

std::string ShorthandError(const std::string& text) {
  const std::optional<Error> error = ErrorOf([&] { InShorthand(text); });
  return error ? Describe(*error) : "no error";
}

TEST(ShorthandTest, TheLastLineIsReturned) {
  const std::vector<std::pair<std::string, std::string>> answers = {
      {"1/3 + 1/6", "{} 1/2"},
      {"-1, +2, not true, (3), [4], false", "{} -1, 2, false, 3, [4], false"},
      {"m = [[1, 2]]; m[0][1] = 5; m[0][m[0][0]] == 5;\n\n# Done.\n", "{} true"},
      {"s = 0\nfor i in range(4) { s = s + i } s,\n s^2", "{} 6, 36"},
      {"fn f(x) { return 2x }\nf(4)", "{} 8"},
      {"if true { return 1 }; 2", "{} 1"},
      {"field GF(7); element(10)", "{} 3"},
      {"root a: a^2 - 2; 1/a", "{a^2 - 2} 1/2*a"},
      {"x = 1", "{}"},
      {"", "{}"},
  };
  for (const auto& [text, answer] : answers) EXPECT_THAT(InShorthand(text), ElementsAre(answer));
}

TEST(ShorthandTest, TheIndeterminateYieldsToTheProgramsOwnNames) {
  EXPECT_THAT(InShorthand("(X + 1)^2"), ElementsAre("{} X^2 + 2*X + 1"));
  EXPECT_THAT(InShorthand("fn f(X) { return X^2 }; f(2)*X"), ElementsAre("{} 4*X"));
  EXPECT_THAT(InShorthand("f = X^2 - 3; root a: f; a^2"), ElementsAre("{a^2 - 3} 3"));
  EXPECT_THAT(InShorthand("X = 2; X*Y"), ElementsAre("{} 2*Y"));
  EXPECT_THAT(InShorthand("root X: X^2 - 2; X^3"), ElementsAre("{X^2 - 2} 2*X"));
  EXPECT_THAT(InShorthand("var t; t^2"), ElementsAre("{} t^2"));
  EXPECT_THAT(ShorthandError("var t; X"), StartsWith("1:8: unknown name `X`"));
}

TEST(ShorthandTest, InputsNeedNoStatement) {
  EvaluateOptions options;
  options.inputs = {{"x", Source{"x", "3"}}, {"y", Source{"y", "a + x"}}};
  EXPECT_THAT(InShorthand("root a: a^2 - 1; input y; y == 4, x", options),
              ElementsAre("{a + 1} false, 3", "{a - 1} true, 3"));
}

TEST(ShorthandTest, NamesFollowTheirBranch) {
  const Tower tower = Tower::Parse({"", "field QQ; root a: a^2 - 1"});
  std::vector<std::string> lines;
  EvaluateOptions options;
  options.shorthand = true;
  options.names = [&](std::string_view name) -> std::optional<Element> {
    if (name != "x" && name != "b") return std::nullopt;
    return tower.Calculate({"", "a + 2"});
  };
  options.on_case = [&](const Case& found) { lines.push_back(Describe(found)); };
  Evaluate({"", "root b: b - 7; a == 1, x + b"}, tower, options);
  EXPECT_THAT(lines,
              testing::UnorderedElementsAre("{a - 1, b - 7} true, 10", "{a + 1, b - 7} false, 8"));
}

TEST(ShorthandTest, ErrorsAreInTheUsersText) {
  EXPECT_THAT(ShorthandError("1 + zz"), StartsWith("1:5: unknown name `zz`"));
  EXPECT_THAT(ShorthandError("x = 1\nx + 1\nx"), StartsWith("2:1: this value is not used"));
  EXPECT_THAT(ShorthandError("x^2 = 2"), StartsWith("1:5: only a name can be assigned"));
  EXPECT_THAT(ShorthandError("1 + 2)"), StartsWith("1:6: expected an operator, `,` or the end"));
  EXPECT_THAT(ShorthandError("if true { 1 }"), StartsWith("1:11: expected a statement"));
  EXPECT_THAT(ShorthandError("m[0"), StartsWith("1:2: this `[` is not closed"));
  EXPECT_THAT(InShorthand("2 + 1/0"), ElementsAre("{} undefined at 1:6: division by zero"));
}

TEST(ShorthandTest, AFullProgramLeavesNothingOut) {
  EXPECT_TRUE(ErrorOf([] { Transcript("return 1"); }));
  EXPECT_TRUE(ErrorOf([] { Transcript("field QQ; 1"); }));
  EXPECT_TRUE(ErrorOf([] { Transcript("field QQ; return X"); }));
}

std::vector<std::string> Confined(const std::string& text,
                                  const std::map<std::string, std::string>& conditions) {
  EvaluateOptions options;
  for (const auto& [root, polynomial] : conditions)
    options.conditions.emplace(root, Source{root, polynomial});
  return Transcript(text, options);
}

TEST(ConditionsTest, NoStatementRunsAtAnotherSolution) {
  const std::string text = "field QQ; root a: a^3 - a; x = 1/a; root b: b^2 - 4; return x, a == 1";
  EXPECT_THAT(Confined(text, {{"a", "a + 1"}}), ElementsAre("{a + 1, b^2 - 4} -1, false"));
  EXPECT_THAT(Confined(text, {{"a", "a^2 - 1"}, {"b", "b - 2*a"}}),
              ElementsAre("{a + 1, b + 2} -1, false", "{a - 1, b - 2} 1, true"));
  EXPECT_THAT(Confined(text, {{"a", "a"}}), ElementsAre(StartsWith("{a} undefined")));
  EXPECT_THAT(Confined(text, {{"a", "a - 5"}}), IsEmpty());
}

TEST(ConditionsTest, TheyNameARootAndThoseBelowIt) {
  const std::string text = "field QQ; root a: a^2 - 1; root b: b^2 - 1";
  EXPECT_EQ(ErrorOf([&] { Confined(text, {{"c", "1"}}); })->reason(), Reason::kUnknownName);
  EXPECT_EQ(ErrorOf([&] { Confined(text, {{"a", "a - b"}}); })->position()->source, "a");
}

}  // namespace
}  // namespace belvedere
