// Radicals, decimals and solutions in the command and at the prompt.
#include "command_test.h"
#include "server/rpc/server.h"

namespace belvedere::test {
namespace {

TEST_F(CommandTest, DigitsReplaceExactValues) {
  EXPECT_EQ(Output({"eval", "sqrt(2), [1/3, I*X - 2], 1 < 2", "--digits", "4"}),
            "1.414\n[0.3333, 1*I*X - 2]\ntrue\n");
  EXPECT_EQ(
      Output({"calc", "-t", "-", "s + 1", "--digits", "3"}, "field QQ; root s: s^2 - 2 near -1"),
      "-0.414\n");
  EXPECT_EQ(Output({"repl", "--digits", "3"}, "root s: s^2 - 2 near 1\ns, s > 1"), "1.41\ntrue\n");
  EXPECT_THAT(Message(1, {"calc", "-t", tower, "a", "--digits", "3"}),
              testing::HasSubstr("`near`"));
  EXPECT_THAT(Message(1, {"eval", "--field", "GF(7)", "1", "--digits", "3"}),
              testing::HasSubstr("roots"));
  EXPECT_THAT(Message(1, {"eval", "1/3", "--digits", "99999999999"}),
              testing::HasSubstr("--max-coefficient-bits"));
  Message(2, {"eval", "1", "--digits", "0"});
}

TEST_F(CommandTest, SolutionsAreOneCaseEach) {
  EXPECT_EQ(Output({"run", tower, "--solutions", "real", "--digits", "6"}),
            "case 1 (degree 1): a^2 - 3 = 0 near 1.732, t^2 - a = 0 near -1.316\n"
            "  a = 1.73205\n  t = -1.31607\n"
            "case 2 (degree 1): a^2 - 3 = 0 near 1.732, t^2 - a = 0 near 1.316\n"
            "  a = 1.73205\n  t = 1.31607\n");
  EXPECT_THAT(
      Output({"eval", "-t", tower, "t", "--solutions", "complex", "--digits", "2", "--json"}),
      testing::HasSubstr(
          R"("near":{"a":"-1.732","t":"-1.316*I"},)"
          R"("decimals":{"a":"-1.7","t":"-1.3*I"},"status":"ok","values":["-1.3*I"])"));
  EXPECT_EQ(Output({"eval", "root a: a^2 + 1", "--solutions", "real"}), "no solutions\n");
  Message(2, {"run", tower, "--solutions", "real", "--combine"});
}

TEST_F(CommandTest, PrintedCasesKeepTheirChosenRoots) {
  const std::string program =
      "root r: r^3 - root_of(X^3 - X - 1, 1) near -1 + I; root a: a^2 + 2; a == sqrt(-2)";
  for (const std::string& printed :
       {Output({"eval", program}), Output({"eval", program, "--json"})}) {
    EXPECT_EQ(
        Output({"eval", "-t", "-", "--field", "QQ", "--component", "2", "--digits", "5", "r, a^2"},
               printed),
        "-0.54913 + 0.95113*I\n-2\n");
    const std::string files = Output({"import", "--field", "QQ", "-"}, printed);
    EXPECT_EQ(
        Output({"eval", "-t", "-", "--component", "1", "a == sqrt(-2)"}, files),
        Output({"eval", "-t", "-", "--field", "QQ", "--component", "1", "a == sqrt(-2)"}, printed));
  }
}

TEST_F(CommandTest, AHeadingAvoidsTheNamesOfItsRoots) {
  const auto in_first_case = [&](const std::string& program, const std::string& question) {
    return Output({"eval", "-t", "-", "--field", "QQ", "--component", "1", question},
                  Output({"eval", program}));
  };
  EXPECT_EQ(in_first_case("root zeta: zeta^2 + zeta + 1; root a: a^2 - (-1)^(2/5); a == (-1)^(1/5)",
                          "a^10"),
            "1\n");
  EXPECT_EQ(in_first_case("root sqrt: sqrt^3 - 3 near 1; root a: a^2 - 2; a == 2^(1/2)", "a^2"),
            "2\n");
  EXPECT_EQ(in_first_case("root a: a^2 + 1; root I: I^2 - a; root c1: c1 - 2^(1/3); a == sqrt(-1)",
                          "I^4, c1^3"),
            "-1\n2\n");
  EXPECT_THAT(Message(1, {"import", "--field", "QQ", "-"},
                      Output({"eval", "root near: near^2 - 2", "--solutions", "real"})),
              testing::HasSubstr("cannot be named"));
}

TEST_F(CommandTest, FieldsKeepTheChosenRoots) {
  EXPECT_EQ(Output({"factor", "-t", "-"}, "field QQ; root s: s^2 - 2 near 1; root b: b^2 - 8"),
            "case 1 (degree 1): s^2 - 2 = 0 near 1.414, b - 2*s = 0\n"
            "case 2 (degree 1): s^2 - 2 = 0 near 1.414, b + 2*s = 0\n");
}

TEST_F(CommandTest, WhatThePromptShowsRunsInTheSameCase) {
  for (const std::string entries :
       {"I = 3\nroot zeta: zeta - 2\nroot a: a^2 + 1\nx = a == sqrt(-1)\n",
        "var t\nr = root_of(t^3 - t - 1, 1)\nroot a: a^2 - r^2\nx = a == r\n"}) {
    const std::string out = Output({"repl"}, entries + ":case 1\n:show");
    EXPECT_THAT(
        Output({"run", "-"}, out.substr(out.find("field")) + "return x"),
        testing::AllOf(testing::HasSubstr("true"), testing::Not(testing::HasSubstr("false"))));
  }
}

TEST_F(CommandTest, ADeepListMayHoldCommas) {
  EXPECT_THAT(
      Output({"eval", "v = real_roots(X^3 - X - 1); for i in range(40) { v = [v] }; v", "--json"}),
      testing::HasSubstr(R"j(["root_of(X^3 - X - 1, 1.325)"])j"));
}

TEST_F(CommandTest, ThePromptGoesOnInACaseWithChosenRoots) {
  EXPECT_EQ(Output({"repl"},
                   "root a: a^2 - 2\nroot s: s^2 - 2 near 1\na == s\n:case 2\na < 0, a*sqrt(3)"),
            "case 1 (degree 1): s^2 - 2 = 0 near 1.414, a - s = 0\n  true\n"
            "case 2 (degree 1): s^2 - 2 = 0 near 1.414, a + s = 0\n  false\n"
            "true\n-sqrt(6)\n");
}

TEST_F(CommandTest, AnExportKeepsChosenRoots) {
  const server::Server server({}, server::Address::Parse("127.0.0.1:0"));
  server_variable = server.address()->ToString();
  Output({"session", "create", "work", "-t", "-"},
         "field QQ; root w: w^3 - sqrt(-1) - 1 near -1; root a: a^2 - w");
  Output({"calc", "--session", "work", "--keep", "x", "w^2 + I"});
  Output({"session", "import", "-", "copy"}, Output({"session", "export", "work"}));
  Output({"session", "create", "shown", "-t", "-"}, Output({"session", "show", "work"}));
  for (const char* name : {"work", "copy"})
    EXPECT_EQ(Output({"eval", "--session", name, "x", "--digits", "6"}), "-0.259921*I\n");
  EXPECT_EQ(Output({"calc", "--session", "shown", "w", "--digits", "6"}),
            "-0.793701 + 0.793701*I\n");
}

}  // namespace
}  // namespace belvedere::test
