#include "belvedere/import.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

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
        "[Ideal (a - 1) of Multivariate Polynomial Ring in a over Rational Field, Ideal (a + 1) "
        "of R]"}) {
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

// Each text is refused over Q, with these words in the message.
void ExpectRefusals(const std::string& words, const std::vector<std::string>& texts) {
  for (const std::string& text : texts) {
    EXPECT_THAT(Rewrite(text), testing::AllOf(testing::ContainsRegex("^[0-9]+:[0-9]+ "),
                                              testing::HasSubstr(words)))
        << text;
  }
}

// NOLINTBEGIN(bugprone-suspicious-missing-comma): long texts are wrapped.

TEST(ImportTest, AFieldThatWasTypedMustBeTheOneGiven) {
  for (const std::string typed : {
           "> P<a> := PolynomialRing(GF(7));",
           "> K := FiniteField(2^3 - 1);",
           "> p := 7;\n> K := GaloisField(p);",
           "> R := Integers(7); Z := Integers();",
           "> ring r = 7,(a),lp;",
           "> ring r =\n. (integer, 7),a,dp;",
           "> int p = 7; ring r = (ZZ/p)[a];",
           "sage: R.<a> = GF(7)[]",
           "sage: R = PolynomialRing(\n....:     Zmod(7), 'a')",
           ">>> groebner([f], a, modulus=7)",
           "In [3]: groebner([f], a,\n   ...:     domain=FF(7))",
           "In[1]:= GroebnerBasis[{f}, {a}, Modulus -> 7]\n",
           "In[1]:= GroebnerBasis[{f}, {a},\n          Modulus\u21927]\n",
           "In[1]:= PolynomialMod[{f, g}, 7]\n",
           "? lift(T * Mod(1, 7))",
           "(09:41) gp > p = 7; lift(factormod(subst(f, x, a), \\\n p)[,1])",
       }) {
    const std::string text = typed + "\n[a^2 + 4]";
    EXPECT_EQ(Rewrite(text, "7"), "root a: a^2 - 3\n") << text;
    EXPECT_THAT(Rewrite(text, "11"), testing::HasSubstr("modulo `7`, but the field is GF(11)"))
        << text;
    ExpectRefusals("modulo `7`, but the field is QQ", {text});
  }
  ExpectRefusals("modulo `32003`", {"> ring r;\n_[1]=x"});
  for (const std::string typed :
       {"> ring r = 0,(a,ds),lp;", "> P<a> := PolynomialRing(Integers());",
        "In[1]:= GroebnerBasis[f, a, Modulus -> 0]", "? Mod(a, a^2 + 4)", "> RR := Parent(a);"}) {
    EXPECT_EQ(Rewrite(typed + "\n[a^2 + 4]"), "root a: a^2 + 4\n") << typed;
  }
}

TEST(ImportTest, AModulusWithoutAValueIsNotQ) {
  const std::string text = "sage: p = 5\nsage: p = next_prime(p)\nsage: K = GF(p)\n[a^2 + 4]";
  EXPECT_THAT(Rewrite(text), testing::StartsWith("3:14 the text is modulo the number"));
  EXPECT_THAT(Rewrite(text, "7"),
              testing::StartsWith("root a: a^2 - 3\nthe text does not show the value"));
}

TEST(ImportTest, OtherCoefficientsAreRefusedByName) {
  const std::string sage = "Ideal (x^2 - 2) of Multivariate Polynomial Ring in x over ";
  ExpectRefusals("real or complex numbers",
                 {sage + "Real Field with 53 bits of precision", sage + "\n Complex Double Field",
                  "Ideal of Polynomial ring of rank 1 over Real field of precision 30\n[x]",
                  "sage: R.<x> = RR[]\n[x]", "> K := RealField(30);\n[x]",
                  "> ring r = (real, 20),x,lp;\n_[1]=x", "// coefficients: Float()\n_[1]=x",
                  "//   characteristic : 0 (real)\n_[1]=x", "Poly(x, x, domain='RR')",
                  "In[1]:= GroebnerBasis[f, x, CoefficientDomain -> InexactNumbers]\n{x}"});
  ExpectRefusals("p-adic", {sage + "7-adic Field with capped relative precision 20",
                            "sage: K = Qp(7)\n[x]", "> K := pAdicField(7);\n[x]", "1 + O(7^3)"});
  ExpectRefusals(
      "the field must be QQ or GF(p)",
      {sage + "Algebraic Field", sage + "Finite Field in z2 of size 7^2", sage + "Symbolic Ring",
       sage + "Fraction Field of Univariate Polynomial Ring in t over Rational Field",
       sage + "Rational Field with a twist", "Fractional ideal (a + 1)",
       "Ideal (x) of Quotient of Multivariate Polynomial Ring in x over Rational Field by (x^2)",
       "Ideal (x) of Quotient\n of Multivariate Polynomial Ring in x over Rational Field",
       "Ideal of Polynomial ring of rank 1 over K\n[x]", "> K := GF(7, 2);\n[x]",
       "sage: K.<a> = GF(7**2)\n[x]", "> K<a> := NumberField(f);\n[x]",
       "GroebnerBasis([x], x, domain='QQ(t)', order='lex')", "Poly(x, x, domain='QQ<sqrt(2)>')",
       "Poly(x - I, x, domain='ZZ_I')", "// coefficients: QQ\n// quotient ring from ideal\n_[1]=y",
       "// coefficients: ZZ/(2^3)\n_[1]=x", "> ring r = (0,t),x,lp;\n_[1]=x",
       "#field characteristic: 2^4 -> GF(16)\n[x]:"});
  ExpectRefusals("makes the ring local", {"> ring r = 0,x,ds;\n_[1]=x^2-x^3",
                                          "//        block   1 : ordering ls\n_[1]=x^2-x^3"});
  ExpectRefusals("names a ring", {"K := GF(7);\n[x]"});
  ExpectRefusals("floating-point",
                 {"%9 = x^2 - 1.41421356", "Out[1]= {-2. + x^2}", "Out[1]: [1.0*x**2 - 2.0]"});
  EXPECT_EQ(Rewrite("x - 0.25"),
            "root x: x - 1/4\nnumbers with a decimal point are read as exact fractions");
}

TEST(ImportTest, OutputInTwoDimensionsIsRefused) {
  ExpectRefusals(
      "`InputForm`",
      {"Out[1]= {-2 + a , -1 - 6 a b + 2 b }", "{-2 + a, b  - a}", "{-2 + x[1] }",
       "               2\nOut[1]= -2 + a", "               2\r\nOut[1]= {-2 + a }\r\n",
       "Out[1]= {-2 + a, 1 + \n \n           3\n>    a + b }", "Out[1]= {-(-) + a}",
       "Out[1]= {- + b}", "Out[1]= {-2 + a }\n\nOut[2]//InputForm= {-2 + a^2}", "[x  - 2, -x + y ]",
       "x  - 2", "\u23A1 2    \u23A4\n\u23A3x  - 2\u23A6", "Out[1]//TraditionalForm= {a}"});
  // The line of exponents would be the polynomial 0.
  EXPECT_THAT(Rewrite("     2\n1 + a", "2"), testing::StartsWith("1:6 this line holds the exp"));
  EXPECT_THAT(Rewrite("Out[1]= -2 + a"), testing::HasSubstr("a - 2\nthe output shows no exponent"));
  for (const char* text : {"{-1 + a, -a + b}", "{ a - 1, b - a }", "a^1  - 1 , b  - a",
                           "[\n    a -\n        1,\n    b - a\n]", "a + -1  # One.\nb - a  \n"})
    EXPECT_EQ(Rewrite(text), "root a: a - 1\nroot b: b - a\n") << text;
}

TEST(ImportTest, APartOfAListIsNotTakenForTheWhole) {
  ExpectRefusals("leading monomials", {"#Leading ideal data\n#---\n[y^2,\nx^2]:"});
  ExpectRefusals(
      "truncated",
      {"#Truncated reduced Groebner basis data\n[y^2-2]:",
       "#length of basis:      2 elements sorted by increasing leading monomials\n[y]:",
       "[a^2 - 2,\n...\n]", "a^2 - 2\n...\nc - a", "{a^2 - 2, <<3>>}", "%1 = x^9 + 2*x^8 +[+++]",
       "x^2 + O(x^3)", "Polynomial Sequence with 45 Polynomials in 6 Variables"});
  ExpectRefusals("`-g 2`", {"[0, [0,\n1, 2, ['x']]]:", "[1, 3, -1, []]:", "[-1]:"});
  ExpectRefusals("matrix", {"%7 = \n[x^2 - 2 -x + y]"});
  ExpectRefusals("infinitely many", {"Ideal of Polynomial ring of rank 2 over Rational Field\n"
                                     "Inhomogeneous, Dimension 1\nGroebner basis:\n[y]"});
  EXPECT_EQ(Rewrite("_[1]=a\n_[3]=b"),
            "root a: a\nroot b: b\nthe generator with the number 2 is not in the text");
  for (const char* text : {"Ideal (a) of Multivariate Polynomial Ring in a, b over Rational Field",
                           "GroebnerBasis([a], a, b, domain='ZZ')", "#variable order: b, a\n[a]:",
                           "Ideal of Polynomial ring of rank 2 over GF(7)\nVariables: a, b\n[a]"}) {
    EXPECT_EQ(
        Rewrite(text, "7"),
        "root a: a\nno polynomial defines the ring's variable `b`, so the tower leaves it out");
  }
}

TEST(ImportTest, NoLineIsSkippedUnlessItIsKnown) {
  ExpectRefusals("found `Saturated at x`",
                 {"Ideal of Polynomial ring of rank 1 over Rational Field\nSaturated at x\n[x]"});
  ExpectRefusals("the option `gens`", {"Poly(x, gens=y)"});
  ExpectRefusals("colour codes", {"sage: K = \033[32mGF\033[0m(7)\n[x]"});
  ExpectRefusals("after a prompt", {"> _[1]=a\n_[2]=b"});
  ExpectRefusals("wrapped", {"[al\\\npha^2 - 2]"});
  ExpectRefusals("`?`", {"?a^2 - 2\nb^2 - 3"});
  ExpectRefusals("`:`", {"a^2 - 2\nTime: b^2 - 3"});
  EXPECT_EQ(Rewrite("a^2 - 2\n>    Dimension(I);\nb"), "root a: a^2 - 2\nroot b: b\n");
  EXPECT_THAT(Rewrite("Basis\na^2 - 2"), testing::HasSubstr("and not as a title"));
}

TEST(ImportTest, ReadsMagmasDecompositions) {
  const auto ideal = [](const std::string& properties, const std::string& polynomial) {
    return "    Ideal of Polynomial ring of rank 2 over Rational\n    Field\n" + properties +
           "    [\n        " + polynomial + ",\n        y^2 - 2\n    ]";
  };
  const std::string text =
      "Magma V2.28-3     Mon Jan  8 2024 10:00:00 on host [Seed = 1]\n"
      "Type ? for help.  Type <Ctrl>-D to quit.\nLoading \"system.m\"\n[\n" +
      ideal(
          "    Order: Lexicographical\n    Variables: x,\n    y\n"
          "    Inhomogeneous, Dimension 0, Radical, Prime\n"
          "    Size of variety over algebraically closed field: 2\n    Groebner basis:\n",
          "x - y") +
      ",\n" +
      ideal(
          "    Graded Reverse Lexicographical Order\n    Variables: x, y\n"
          "    Dimension 0, Non-radical, Primary, Non-prime\n    Basis:\n",
          "x^2") +
      "\n]\nTime: 0.010\n\nTotal time: 0.120 seconds, Total memory usage: 30.01MB\n";
  EXPECT_EQ(Rewrite(text), "root y: y^2 - 2\nroot x: x - y\n--\nroot x: x^2\nroot y: y^2 - 2\n");
}

TEST(ImportTest, ReadsWhatSurroundsAListInASession) {
  for (const char* text : {
           "Polynomial ring of rank 2 over Rational Field\nOrder: Lexicographical\nVariables: b, "
           "a\n[ b^3 - a, a^2 - 2 ]",
           "sage: R.inject_variables()\nDefining b, a\nsage: R\nMultivariate Polynomial Ring in b, "
           "a "
           "over Rational Field\nsage: %time G\nCPU times: user 2 ms, sys: 0 ns, total: 2 ms\nWall "
           "time: 2.1 ms\n[b^3 - a, a^2 - 2]",
           "Ideal (a^2 - 2, b^3 - a)\n of Multivariate Polynomial Ring in b,\n a\n over Rational\n "
           "Field",
           "Wolfram Language 12.2.0 Engine for Linux x86 (64-bit)\nCopyright 1988-2021 Wolfram "
           "Research, Inc.\n\nOut[1]//InputForm= \n \n>   {-2 + a^2, b^3 - 10\\\n \n>    0*a/100}",
           "[PurePoly(a**2 - 2, a, domain='ZZ'), Poly(b**3 - a, b, domain='ZZ[a]')]",
           "#Reduced Groebner basis data\n#---\n#field characteristic: 0\n#variable order:       "
           "b, "
           "a\n#length of basis:      2 elements sorted by increasing leading "
           "monomials\n#---\n[a^2-2,\nb^3-a]:",
           "> ring r = (0,a),b,lp; minpoly = a2-2;\n> minpoly;\n(a2-2)\n> i;\ni[1]=b3+(-a)\nAuf "
           "Wiedersehen.",
           "a^2 - 2\rb^3 - a\r",
       }) {
    EXPECT_EQ(Rewrite(text), "root a: a^2 - 2\nroot b: b^3 - a\n") << text;
  }
  for (const char* text :
       {"Ideal of Univariate Polynomial Ring in x over GF(2) generated by x^2 + x + 1",
        "Principal ideal (x^2 + x + 1) of Univariate Polynomial Ring in x over Finite Field of "
        "size "
        "2 (using GF2X)"}) {
    EXPECT_EQ(Rewrite(text, "2"), "root x: x^2 + x + 1\n") << text;
  }
}

// NOLINTEND(bugprone-suspicious-missing-comma)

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
