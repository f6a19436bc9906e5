// `factor` on a polynomial, and `splitting-field`.
#include "command_test.h"

namespace belvedere::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

TEST_F(CommandTest, FactorPrintsAProduct) {
  EXPECT_EQ(Output({"factor", "-2x^5 - 2x^3"}), "-2*x^3*(x^2 + 1)\n");
  EXPECT_EQ(Output({"factor", "--field", "GF(3)", "--signed", "X**3 = 1"}), "(X - 1)^3\n");
  EXPECT_EQ(Output({"factor", "-t", tower, "(a + 1)*(y^2 - 2t*y + a)"}), "(a + 1)*(y - t)^2\n");
  EXPECT_EQ(Output({"factor", "@-", "--json"}, "3x^2\r\n + 6x + 3\r\n"),
            R"({"unit":"3","factors":[{"polynomial":"x + 1","multiplicity":2}]})"
            "\n");
  const Outcome constant = Try({"factor", "12"});
  EXPECT_EQ(constant.out, "12\n");
  EXPECT_THAT(constant.err, HasSubstr("is a constant"));
}

TEST_F(CommandTest, ASplittingFieldIsATowerWithItsRoots) {
  EXPECT_EQ(Output({"splitting-field", "2x - 1"}),
            "field QQ\n# degree 1; the polynomial has 1 root\n#   1/2\n");
  EXPECT_EQ(
      Output({"splitting-field", "--field", "GF(7)", "--json", "(x^2 + 1)^2"}),
      R"json({"degree":2,"roots":["a"],"tower":["a^2 + 1"],"values":["a","6*a"],"field":"GF(7)"})json"
      "\n");
  EXPECT_THAT(
      Output({"splitting-field", "-t", tower, "x^2 + 1"}),
      StartsWith("field QQ\nroot a: a^2 - 3\nroot t: t^2 - a\nroot b: b^2 + 1\n# degree 8"));
}

TEST_F(CommandTest, TheNextCommandReadsASplittingField) {
  const std::string json = Output({"splitting-field", "x^3 - 2", "--json"});
  for (const std::string& printed : {Output({"splitting-field", "x^3 - 2"}), json}) {
    EXPECT_EQ(Output({"eval", "-t", "-", "len(roots(X^2 + 3)), b^3"}, printed), "2\n2\n");
    EXPECT_EQ(Output({"calc", "-t", "-", "--field", "QQ", "a^3"}, printed), "2\n");
  }
  for (const char* form : {"--json", "--signed"}) {
    const std::string finite = Output({"splitting-field", "--field", "GF(4, g)", form, "x^3 - g"});
    EXPECT_EQ(Output({"calc", "-t", "-", "a^3"}, finite), "g\n");
  }
}

TEST_F(CommandTest, APolynomialNeedsAFieldAndIsToldHowToGetOne) {
  const std::string reducible = "field QQ; root a: a^2 - 2; root b: b^2 - 8";
  EXPECT_THAT(Message(1, {"factor", "-t", "-", "x - b"}, reducible),
              testing::AllOf(HasSubstr("not a field"), HasSubstr("--component N")));
  const std::string fields = Output({"factor", "-t", "-"}, reducible);
  EXPECT_EQ(Output({"factor", "-t", "-", "--field", "QQ", "--component", "2", "x - b"}, fields),
            "x + 2*a\n");
}

TEST_F(CommandTest, BadPolynomialsAreRefused) {
  EXPECT_THAT(Message(1, {"splitting-field", "a*x - 1"}),
              StartsWith("<polynomial>:1:3: the polynomial may have one indeterminate"));
  EXPECT_THAT(Message(1, {"factor", "x - x"}), StartsWith("<polynomial>: the zero polynomial"));
  EXPECT_THAT(Message(1, {"factor", "-"}, ""), StartsWith("<stdin>: the polynomial is empty"));
  EXPECT_THAT(Message(1, {"factor", "--field", "GF(6)", "x"}), StartsWith("--field: "));
  EXPECT_THAT(Message(1, {"splitting-field", "x^5 - x - 1", "--max-degree", "100"}),
              HasSubstr("--max-degree"));
  EXPECT_THAT(Message(2, {"factor", tower}), HasSubstr("is a file"));
  EXPECT_THAT(Message(2, {"factor"}), HasSubstr("a polynomial or a tower is needed"));
  EXPECT_THAT(Message(2, {"factor", "x", "--component", "2"}), HasSubstr("for the tower of -t"));
}

}  // namespace
}  // namespace belvedere::test
