#include "belvedere/import.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "belvedere/program.h"
#include "helpers.h"

namespace belvedere {
namespace {

// The files without their `field` lines, and the notes; or the refusal.
std::string Rewrite(const std::string& text, const std::string& characteristic = "0",
                    Dialect dialect = Dialect::kAuto) try {
  const Imported imported = Import({"", text}, Tower::Over(characteristic), dialect);
  std::string all;
  for (const std::string& file : imported.files)
    all += (all.empty() ? "" : "--\n") + file.substr(file.find('\n') + 1);
  for (const std::string& note : imported.notes) all += note;
  return all;
} catch (const Error& error) {
  const std::optional<Position>& at = error.position();
  return (at ? std::to_string(at->line) + ':' + std::to_string(at->column) + ' ' : "") +
         error.what();
}

TEST(ImportTest, ReadsOneTowerFromEachSystem) {
  // NOLINTBEGIN(bugprone-suspicious-missing-comma): long texts are wrapped.
  for (const char* text : {
           "a^2 - 2\n2*b^3 - 6*a*b - 1",
           "# Two levels.\r\n\r\n2b³ − 6·a×b −\r\n  1;\r\na²\u00A0= 2;\r\n",
           "a^2 - 2\n2*b^3\n  - 6*a*b\n+ (-1)\n",
           "a^2 - 2, 2 b^3 = 6 a b + 1, 0",
           "(a**2 - 2, 2*b**3 - 6*a*b - 1)",
           "> GroebnerBasis(I);\n[\n    2*b^3 - 6*b*a \n        - 10000\\\n        0/100000,\n    "
           "a^2 - 2\n]\nTime: 0.010\n",
           "Ideal of Polynomial ring of rank 2 over Rational Field\nOrder: "
           "Lexicographical\nVariables: b, a\nGroebner basis:\n[\n 2*b^3 - 6*b*a - 1,\n a^2 - 2\n]",
           "In[3]:= GroebnerBasis[s, {b, a}]\n\nOut[3]= {-2 + a^2, -1 - 6 a \n b + 2 b^3}",
           "{a^2 == 2, 2 b^3 == 6 a b + 1}",
           "? T\n%4 = [2*b^3 - 6*a*b - 1, a^2 - 2]~\n(12:00) gp > ",
           "2*b^3 + Mod(-6*a, a^2 - 2)*b + Mod(-1, a^2 - 2)",
           "%1 = Mod(Mod(1, a^2 - 2)*b, 2*b^3 + Mod(-6*a, a^2 - 2)*b - 1)",
           "T = [a^2 - 2, 2*b^3 + Mod(-6*a, 3*a^2 - 6)*b - 1]",
           "Out[2]: GroebnerBasis([2*b**3 - 6*a*b - 1, a**2 - 2], b, a, domain='ZZ', order='lex')",
           "[Poly(2*b**3 - 6*a*b - 1, b, a, domain='QQ'), Eq(a**2, 2)]",
           "Ideal (a^2 - 2, 2*b^3 - 6*b*a - 1) of Multivariate Polynomial Ring in b, a over "
           "Rational Field",
           "#Reduced Groebner basis data\n#field characteristic: "
           "0\n[1*a^2-2,\n2*b^3-6*b^1*a^1-1]:\n",
           "// ** redefining i\ni[1]=a^2-2\ni[2]=2*b^3-6*b*a-1",
           "[1]:\n   _[1]=a2-2\n   _[2]=2b3-6ba-1\n",
           "a2-2,\n2b3-6ba-1",
           "> ideal i=a2-2,\n. 2b3-6ba-1;\n> i;\n_[1,1]=a2-2\n_[1,2]=2b3-6ba-1",
           "[1]:\n   a2-2\n[2]:\n   2b3-6ba-1",
           "(a2-2)\ni[1]=2*b3+(-6a)*b-1",
           "Out[3]//InputForm= {-2 + a^2, -1 - 6 a b + \n \n>    2 b^3}",
           "a^2 - 2\n-1 - 6 a b\n \n>    + 2 b^3",
           "? T = [1, \\\n 2];\n  ***   a warning\ntime = 4 ms.\nList([a^2 - 2, 2*b^3 - 6*a*b - "
           "1])",
           ">>> groebner([f,\n...   g])\n[a**2 - 2, 2*b**3 - 6*a*b - 1]",
       }) {
    EXPECT_EQ(Rewrite(text), "root a: a^2 - 2\nroot b: 2*b^3 - 6*a*b - 1\n") << text;
  }
  // NOLINTEND(bugprone-suspicious-missing-comma)
}

TEST(ImportTest, LevelsStayAsListedWhereTheyCan) {
  EXPECT_EQ(Rewrite("c - a\nb^2 - 3\na^2 - 2"),
            "root b: b^2 - 3\nroot a: a^2 - 2\nroot c: c - a\n");
  EXPECT_EQ(Rewrite("b^2 + 7*a\na - b", "7"), "root b: b^2\nroot a: a - b\n");
  EXPECT_EQ(Rewrite("x^2\ntime = 3*x"), "root x: x^2\nroot time: time - 3*x\n");
  EXPECT_EQ(Rewrite("a^2\n-b + a"), "root a: a^2\nroot b: -b + a\n");
  EXPECT_EQ(Rewrite("(a - 1)*(a + 1)"), "root a: a^2 - 1\n");
}

TEST(ImportTest, EachListIsATower) {
  for (const char* text :
       {"[1]:\n   _[1]=a-1\n[2]:\n   _[1]=a+1\n", "[[a - 1], [a + 1]]", "_[1]=a-1\n_[1]=a+1",
        "[Ideal (a - 1) of Multivariate Polynomial Ring in a, b over Rational Field, Ideal (a + 1) "
        "of it]"}) {
    EXPECT_EQ(Rewrite(text), "root a: a - 1\n--\nroot a: a + 1\n") << text;
  }
}

TEST(ImportTest, SaysWhatItRenamesOrAssumes) {
  using testing::StartsWith;
  EXPECT_EQ(Rewrite("_[1]=x(1)^2-2\n_[2]=x(2)(3)-x(1)"),
            "root x1: x1^2 - 2\nroot x2_3: x2_3 - x1\nvariables with indices are renamed, as "
            "`x(1)` to `x1`");
  EXPECT_THAT(Rewrite("{x[1]^2 == 2}"), StartsWith("root x1: x1^2 - 2\nvariables"));
  EXPECT_THAT(Rewrite("[ $.1^2 - 2 ]"), StartsWith("root x1: x1^2 - 2\nvariables"));
  EXPECT_THAT(Rewrite("[K.1^2 - 2]"), StartsWith("root K1: K1^2 - 2\nvariables"));
  EXPECT_THAT(Rewrite("_[1]=x(-1)^2-2"), StartsWith("root xm1: xm1^2 - 2\nvariables"));
  EXPECT_THAT(Rewrite("[x[0, 1]**2]"), StartsWith("root x0_1: x0_1^2\nvariables"));
  EXPECT_THAT(Rewrite("[x^2 - 2, I*x + 1]"), testing::HasSubstr("`I` is read as a variable"));
  EXPECT_THAT(Rewrite("yx-1"), StartsWith("root yx: yx - 1\n`yx` is read as a name"));
  EXPECT_THAT(Rewrite("_[1]=x2-0.5"), StartsWith("root x: x^2 - 1/2\n"));
  EXPECT_THAT(Rewrite("_[1]=x3\n_[2]=yx\n_[3]=y2"),
              testing::MatchesRegex("3:6 the list is not triangular.* give --dialect plain"));
  EXPECT_THAT(Rewrite("_[1]=a2-2"), StartsWith("root a: a^2 - 2\n`a2` is read as a monomial"));
  EXPECT_THAT(Rewrite("a2-2"), StartsWith("`a2` could be a name, or a monomial"));
  EXPECT_EQ(Rewrite("a2-2", "0", Dialect::kSingular), "root a: a^2 - 2\n");
  EXPECT_EQ(Rewrite("_[1]=a2-2", "0", Dialect::kPlain), "root a2: a2 - 2\n");
  EXPECT_EQ(Rewrite("_[1]=2*x2-3"), "root x2: 2*x2 - 3\n");
  EXPECT_EQ(Rewrite("_[1]=x1-2\n_[2]=x2-x1"), "root x1: x1 - 2\nroot x2: x2 - x1\n");
}

TEST(ImportTest, ShortMonomialsMayBeKeywordsOrVeryMany) {
  EXPECT_EQ(Rewrite("_[1]=n2-2\n_[2]=i2-in"), "root n: n^2 - 2\nroot i: i^2 - n*i\n");
  std::string brief = "_[1]=a2000";
  std::string plain = "a^2000";
  for (int i = 2; i < 2000; ++i) {
    brief += "+a" + std::to_string(i);
    plain += "+a^" + std::to_string(i);
  }
  EXPECT_EQ(Rewrite(brief), Rewrite(plain));
  EXPECT_THAT(Rewrite(brief, "0", Dialect::kPlain), testing::StartsWith("the number of variables"));
}

TEST(ImportTest, AFieldInTheTextMustBeTheOneGiven) {
  for (const char* text :
       {"Mod(1, 7)*a^2 + Mod(4, 7)", "Poly(a**2 - 3, a, modulus=7)",
        "GroebnerBasis([a**2 - 3], a, domain='GF(7)')",
        "Ideal (a^2 - 3) of Multivariate Polynomial Ring in a over Finite Field of size 7",
        "#field characteristic: 7\n[a^2+4]:",
        "#Reduced Groebner basis for input in characteristic 7\n[a^2+4]:",
        "// coefficients: ZZ/7\ni[1]=a^2-3", "a**2 + 4 mod 7",
        "Ideal (a^2 - 3) of R over Ring of integers modulo 7",
        "Ideal of R over Finite field of size 7\n[a^2 + 4]"}) {
    EXPECT_EQ(Rewrite(text, "7"), "root a: a^2 - 3\n");
    EXPECT_THAT(Rewrite(text, "11"), testing::HasSubstr("modulo `7`, but the field is GF(11)"));
  }
  for (const char* text :
       {"// coefficients: QQ[a]/(a2-2)\n_[1]=x", "// coefficients: ZZ/7(t)\n_[1]=x",
        "Ideal of R over GF(7^2)\n[x]", "Ideal (x) of Number Field in a"}) {
    EXPECT_THAT(Rewrite(text, "7"), testing::HasSubstr("the field must be QQ or GF(p)")) << text;
  }
  EXPECT_EQ(Rewrite("# Mine.\nFIELD GF(7)\nroot a: a", "7"), "FIELD GF(7)\nroot a: a");
  EXPECT_EQ(Rewrite("field GF(7)"), "1:1 the file is over GF(7), but the field given is QQ");
  EXPECT_EQ(Rewrite("root a: a^2"), "root a: a^2");
}

TEST(ImportTest, ARefusalPointsIntoTheText) {
  for (const auto& [text, refusal] : std::vector<std::pair<std::string, std::string>>{
           {"x^2 + y^2 - 1\nx*y - 2",
            "1:1 the list is not triangular: this polynomial has both `x` and `y`"},
           {"[a^2 - 2,\n a^3]",
            "2:2 the list is not triangular: this polynomial has no variable left"},
           {"_[1]=1", "1:6 the list is not triangular: this polynomial is a constant"},
           {"[a^2 - 3, b + Mod(a, a^2 - 2)]", "1:22 the list is not triangular"},
           {"Mod(a + 1, a^2 - 2)", "1:1 this `Mod` is an element"},
           {"%1 = [a^2 - 2, b^2 + * a]", "1:22 expected a value"},
           {"[a^2 - 2\n b^2 - a]", "2:2 expected an operator"},
           {"[a^2 - 2", "1:9 expected `]`, found the end of the text"},
           {"a^2\n- 2", "2:1 this line could go on"},
           {"2*b^3\n   -6*a*b - 1", "2:4 this line could go on"},
           {"_[1]=b^3\n-a*b", "2:1 this line could go on"},
           {"x1 - x(1)", "1:6 `x1` and `x(1)` would both be called `x1`"},
           {"[a**2 - 2, 1.0e-20*a + 1]", "1:15 this is a floating-point number"},
           {"[a^2, 1.00 E-30*a + 1]", "1:12 this is a floating-point number"},
           {"a - 1e5", "1:6 this is a floating-point number"},
           {"[a**2 - 2, exp(a) - 3]", "1:12 `exp` reads as a function"},
           {"{a^2 - Sqrt[2]}", "1:8 `Sqrt` reads as a function"},
           {"[a^2 - 10\n00]", "2:1 expected an operator or a comma; if a terminal wrapped"},
           {"a^2 - 1/0", "1:8 division by zero"},
           {"\n# Nothing.", "2:11 expected a list of polynomials"},
           {std::string(5000, '['), "1:1002 the nesting"},
       }) {
    EXPECT_THAT(Rewrite(text), testing::StartsWith(refusal));
  }
}

TEST(TypingTest, TypesetSignsAreRead) {
  const Tower tower = Parse("field QQ; root a: a² − 2; root b: b³\u202F–\u00A0a");
  const auto value = [&](const std::string& text) { return tower.Calculate({"", text}).Print(); };
  EXPECT_EQ(value("2a²b¹⁰ ÷ a⁻¹ × 3⋅a"), value("2*a^2*b^10/a^-1*3*a"));
  EXPECT_EQ(value("−(a + 1)²"), "-2*a - 3");
  for (const char* text : {"²", "a²^3", "a² ³", "a⁻", "a²⁻¹", "a^²", "a²3"})
    EXPECT_THAT([&] { value(text); }, Refuses(Reason::kSyntax)) << text;
}

TEST(TypingTest, AMistypedNameGetsASuggestion) {
  const auto hint = [](const std::string& statement) -> std::string {
    try {
      Evaluate(
          {"",
           "field QQ; root a: a^2 - 2; root x1: x1^2 - a; alpha = 1; fn twice(u) { return 2u }\n" +
               statement},
          Plan::kAuto, {});
    } catch (const Error& error) {
      const std::string message = error.what();
      return message.substr(std::min(message.find("did you mean"), message.size()));
    }
    return "no refusal";
  };
  EXPECT_EQ(hint("return alhpa"), "did you mean `alpha`?");
  EXPECT_EQ(hint("return A"), "did you mean `a`?");
  EXPECT_EQ(hint("return ax1"), "did you mean `a*x1`?");
  EXPECT_EQ(hint("return x(1)"), "did you mean `x1`?");
  EXPECT_EQ(hint("return twise(a)"), "did you mean `twice`?");
  EXPECT_EQ(hint("return resultnat(a, a)"), "did you mean `resultant`?");
  EXPECT_EQ(hint("retrun a"), "did you mean `return`?");
  EXPECT_EQ(hint("return c"), "");
}

}  // namespace
}  // namespace belvedere
