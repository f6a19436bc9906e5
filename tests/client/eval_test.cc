// Questions on one line, and what one command reads of another's output.
#include "command_test.h"

namespace belvedere::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

TEST_F(CommandTest, EvalPrintsOneCaseAsItsValues) {
  EXPECT_EQ(Output({"eval", "-1/3 + 1/2, gcd(X^2 - 1, X^3 - 1), [1 == 2]"}),
            "1/6\nX - 1\n[false]\n");
  EXPECT_EQ(Output({"eval", "--field", "GF(7)", "--signed", "X + 13"}), "X - 1\n");
  EXPECT_EQ(Output({"eval", "--field", "GF(2^8, g)", "g^255"}), "1\n");
  EXPECT_EQ(Output({"eval", "-t", tower, "t^5"}), "3*t\n");
  EXPECT_EQ(Output({"eval", "-t", "-", "--field", "QQ", "b^3"}, "[b^2 - 5]"), "5*b\n");
  EXPECT_EQ(Output({"eval", "@-", "--input", "x=2"}, "y = x + 1\ny^2\n"), "9\n");
  EXPECT_EQ(Output({"eval", "-"}, "2^10"), "1024\n");
}

TEST_F(CommandTest, EvalOtherwisePrintsWhatRunDoes) {
  for (const std::string statements : {"root a: a^3 - a; return a == 0, 1", "root a: a^2 - 2",
                                       "root a: 1", "root a: a^2 - 4; return a == 2"}) {
    EXPECT_EQ(Output({"eval", statements}), Output({"run", "-"}, "field QQ; " + statements));
  }
  EXPECT_EQ(Output({"eval", "1, [2]", "--json"}),
            Output({"run", "-", "--json"}, "field QQ; return 1, [2]"));
  EXPECT_THAT(Output({"eval", "root a: a^2 - a; 1/a"}),
              HasSubstr("undefined (<text>:1:19: division by zero)"));
}

TEST_F(CommandTest, EvalFailsAtAPlaceInItsText) {
  EXPECT_EQ(Message(1, {"eval", "--field", "GF(7)", "1 + zz"}),
            "<text>:1:5: unknown name `zz`\n  1 + zz\n      ^\n");
  EXPECT_EQ(Message(1, {"eval", "1/0"}), "<text>:1:2: division by zero\n  1/0\n   ^\n");
  EXPECT_THAT(Message(1, {"eval", "--field", "GF(25)", "1"}),
              testing::AllOf(StartsWith("--field: "), HasSubstr("`GF(5^2, a)`")));
  EXPECT_THAT(Message(1, {"eval", "--field", "QQ; x = 1", "x"}), StartsWith("--field: a field is"));
  EXPECT_THAT(Message(1, {"eval", "x = 1"}), StartsWith("<text>: it has no value"));
  EXPECT_THAT(Message(2, {"eval", "1", "+", "2"}), HasSubstr("eval takes TEXT"));
  EXPECT_THAT(Message(2, {"eval", "1", "--component", "1"}), HasSubstr("requires"));
}

TEST_F(CommandTest, AProgramIsTheTowerOfItsOneCase) {
  EXPECT_EQ(Output({"calc", "-t", "-", "b^2"},
                   "field QQ; var X; root a: a^2 - 2; f = X^2 - a; root b: f; return b"),
            "a\n");
  EXPECT_THAT(Message(1, {"calc", "-t", "-", "a"}, "field QQ; root a: a^2 - 1; return a == 1"),
              StartsWith("<stdin>: the program has several cases"));
}

constexpr const char* kTwoCases = "field QQ; root a: a^2 - 2; root b: b^2 - 8; return 1/(b - 2a)";

TEST_F(CommandTest, EachOutputGivesBackEachOfItsCases) {
  const std::string text = Output({"run", "-"}, kTwoCases);
  const std::vector<std::string> outputs = {
      text,
      "$ belvedere run two.tower\n" + text,
      Output({"run", "-", "--tree"}, kTwoCases),
      Output({"run", "-", "--json"}, kTwoCases),
      "```\n$ belvedere run two.tower --json\n" + Output({"run", "-", "--json"}, kTwoCases) + "```",
      Output({"import", "-", "--field", "QQ"}, text),
      Output({"import", "-", "--field", "QQ", "--json"}, text),
      kTwoCases,
  };
  for (const std::string& output : outputs) {
    SCOPED_TRACE(output);
    const auto with = [](const std::string& component) {
      return std::vector<std::string>{"calc",    "-t", "-",           "b",
                                      "--field", "QQ", "--component", component};
    };
    EXPECT_EQ(Output(with("1"), output), "2*a\n");
    EXPECT_EQ(Output(with("2"), output), "-2*a\n");
    EXPECT_THAT(Message(1, with("3"), output), HasSubstr("its last component is 2"));
    EXPECT_THAT(Message(1, {"calc", "-t", "-", "b", "--field", "QQ"}, output),
                HasSubstr("--component N"));
  }
}

TEST_F(CommandTest, AComponentOfAProgramIsOneOfItsCases) {
  const std::string second = "case 1 (degree 2): a^2 - 2 = 0, b + 2*a = 0\n";
  EXPECT_EQ(Output({"factor", "-t", "-", "--component", "2"}, kTwoCases), second);
  EXPECT_EQ(Output({"run", "-", "--component", "2"}, kTwoCases), second + "  -1/8*a\n");
  EXPECT_THAT(Message(1, {"run", "-", "--component", "3"}, kTwoCases), HasSubstr("last component"));
  EXPECT_EQ(Output({"import", "-", "--component", "2"}, kTwoCases),
            "field QQ\nroot a: a^2 - 2\nroot b: b + 2*a\n");
  // Its roots alone have two cases, and are no ring.
  EXPECT_EQ(Output({"eval", "-t", "-", "--component", "1", "a, b"},
                   "field QQ; root a: a^2 - a; root b: a*b^2 + b - 2"),
            "0\n2\n");
}

TEST_F(CommandTest, WithAFieldComponentOneIsAWholeFileAsItAlwaysWas) {
  EXPECT_EQ(Output({"run", "-", "--field", "QQ", "--component", "1"}, kTwoCases),
            Output({"run", "-"}, kTwoCases));
  EXPECT_EQ(Output({"factor", "-t", "-", "--field", "QQ", "--component", "1"},
                   "root a: a^2 - 1; return a == 1"),
            "case 1 (degree 1): a - 1 = 0\ncase 2 (degree 1): a + 1 = 0\n");
  EXPECT_EQ(Output({"calc", "-t", "-", "a", "--field", "QQ", "--component", "1"}, "root a: a^2"),
            "a\n");
}

TEST_F(CommandTest, ACaseThatWasDamagedIsRefusedAtItsPlace) {
  const std::vector<std::pair<std::string, std::string>> refusals = {
      {"case 2 (degree 4): a^2 - 2 = 0", "1:16: the equations on this line have degree 2"},
      {"case 2 (degree 4): a^2 - 2 = 0, b^2 - a\n - 1 = 0", "1:40: this equation lacks its `= 0`"},
      {"case 2 (degree 2): a^2 - 2 = 0\n, b - a = 0", "2:1: expected a case"},
      {"case 1 (degree 1)\n  7\ncase 2 (degree 2): a^2 - c = 0", "3:26: unknown name `c`"},
      {"no solutions\n", "1:1: there is no case"},
      {"case 1 (degree 1): 3 = 0", "1:20: this equation has no new root"},
      {R"({"cases": [{"roots": ["a"], "tower": ["a^2 - )", "1:46: the JSON is cut short"},
      {R"({"values": ["1"]})", " a tower in JSON has"},
      {R"({"degree": 1, "roots": ["a"], "tower": ["a; return 1"]})",
       " a field, a root or a polynomial"},
  };
  for (const auto& [text, message] : refusals) {
    EXPECT_THAT(Message(1, {"calc", "-t", "-", "1", "--field", "QQ"}, text),
                StartsWith("<stdin>:" + message));
  }
  for (const char* text :
       {"case 1 (degree 1): a = 0", R"({"degree": 1, "roots": [], "tower": []})"})
    EXPECT_THAT(Message(1, {"calc", "-t", "-", "1"}, text), HasSubstr("needs --field"));
}

TEST_F(CommandTest, HexadecimalIntegersStandInListsAndPolynomials) {
  EXPECT_EQ(Output({"import", "-", "--field", "QQ"}, "[x1^2 - 0x1F, b - 0x10*x1 + 0x1]"),
            "field QQ\nroot x1: x1^2 - 31\nroot b: b - 16*x1\n");
  EXPECT_EQ(Output({"import", "-", "--field", "QQ", "--dialect", "singular"}, "x3+0x2+1"),
            "field QQ\nroot x: x^3 + 1\n");
  const std::string points = folder.Write("p.csv", "x1,y\n2,3\n");
  EXPECT_EQ(
      Output({"multipoint", "--field", "QQ", "--poly", "-", "--points", points}, "0x10*y + 0x1"),
      "value\n48\n");
}

TEST_F(CommandTest, AFieldWithAGeneratorServesEveryKindOfText) {
  const std::string field = "GF(5^2, a)";
  const std::string printed = Output({"eval", "--field", field, "root b: b^2 - a"});
  const std::string file = "field GF(5^2, a)\nroot b: b^2 - a\n";
  for (const std::string& text :
       {printed, file, std::string("root b: b^2 - a\n"), std::string("[b^2 - a]"),
        std::string("[b^2 - a, 2a^2 + 3a + 4]"), std::string("case 1 (degree 2): b^2 - a = 0"),
        Output({"eval", "--field", field, "root b: b^2 - a", "--json"})}) {
    EXPECT_EQ(Output({"calc", "-t", "-", "--field", field, "b^4"}, text), "a + 3\n") << text;
  }
  EXPECT_EQ(Output({"import", "-", "--field", field}, printed), file);
  EXPECT_THAT(Message(1, {"import", "-", "--field", field}, "case 1 (degree 2): a^2 + 2 = 0"),
              HasSubstr("not the equation that `a` has"));
  EXPECT_THAT(Message(1, {"import", "-", "--field", "GF(5^3, a)"}, file),
              HasSubstr("the file is over GF(5^2, a)"));
}

}  // namespace
}  // namespace belvedere::test
