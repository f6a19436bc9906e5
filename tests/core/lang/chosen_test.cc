// Radicals and chosen roots in programs, alone and among roots that are not chosen.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "belvedere/scope.h"
#include "transcript.h"

namespace belvedere {
namespace {

class ChosenTest : public testing::Test {
 protected:
  ChosenTest() { options.shorthand = true; }

  // For each case, sorted: the levels that are not chosen, and the values.
  std::string Cases(const std::string& program) {
    std::vector<std::string> lines;
    options.on_case = [&](const Case& found) {
      std::string line;
      for (std::size_t level = found.tower.chosen_height(); level < found.tower.height(); ++level)
        line += "{" + found.tower.PrintLevel(level) + "} ";
      if (found.undefined) line += found.undefined->what();
      for (std::size_t i = 0; i < found.values.size(); ++i)
        line += (i > 0 ? ", " : "") + found.values[i].Print(print);
      lines.push_back(line);
    };
    tower ? Evaluate({"program", program}, *tower, options)
          : Evaluate({"program", program}, Plan::kAuto, options);
    std::ranges::sort(lines);
    std::string text;
    for (const std::string& line : lines) text += (text.empty() ? "" : " | ") + line;
    return text;
  }

  std::string Refusal(const std::string& program) {
    const std::optional<Error> error = ErrorOf([&] { Cases(program); });
    return error ? error->what() + error->limit() : "no error";
  }

  std::optional<Tower> tower;
  EvaluateOptions options;
  PrintOptions print;
};

TEST_F(ChosenTest, NumbersPrintAsTheyAreWritten) {
  for (const std::string text :
       {"2*sqrt(2)", "1 + sqrt(3)*I", "zeta(7)^6", "cos(2*pi/7)", "sqrt(2 + sqrt(2))", "2^(1/3)",
        "root_of(X^5 - X - 1, 1.167)", "sqrt(2)*X^2 - I"}) {
    EXPECT_EQ(Cases(text), text);
  }
  EXPECT_EQ(Cases("(-8)^(1/3), 1/(1 + sqrt(2)), sqrt(3 + 2*sqrt(2))"),
            "1 + sqrt(3)*I, -1 + sqrt(2), 1 + sqrt(2)");
  EXPECT_EQ(Cases("root r: r^5 - r - 1 near 1; r^6"), "r^2 + r");
  EXPECT_THAT(Cases("tan(pi/7)"), testing::Not(testing::ContainsRegex("I|zeta")));
}

TEST_F(ChosenTest, SignsAndFloorsAreNumbers) {
  EXPECT_EQ(
      Cases("[7, 8, 9][floor(sqrt(2)*sqrt(3))], ceil(-sqrt(2)), sign(1 - sqrt(2)), sqrt(17)//2"),
      "9, -1, -1, 2");
  EXPECT_EQ(Cases("abs(3 + 4I), re(zeta(6)), im(zeta(4)), conj(1 + I), 2^(sqrt(2)^2)"),
            "5, 1/2, 1, 1 - I, 4");
  EXPECT_EQ(Cases("field GF(7); floor(15/2), abs(-9), sign(7)"), "7, 9, 1");
  EXPECT_EQ(Cases("det([[1, 2], [3, 4]]) < 0, [sqrt(2), I] == [2/sqrt(2), zeta(4)]"), "true, true");
}

TEST_F(ChosenTest, RootsAreListedOnceAndInOrder) {
  EXPECT_EQ(Cases("real_roots((X^2 - 2)^3*(X - 1)*(X^2 + 1))"), "[-sqrt(2), 1, sqrt(2)]");
  EXPECT_EQ(Cases("complex_roots((X^2 + 1)^2*(X - sqrt(2))), complex_roots(5)"),
            "[sqrt(2), -I, I], []");
  EXPECT_EQ(Cases("real_roots(X^3 - 2), root_of(X^4 - 4, I)"), "[2^(1/3)], sqrt(2)*I");
}

TEST_F(ChosenTest, TheBuiltinsTakeAlgebraicCoefficients) {
  EXPECT_EQ(
      Cases("s = sqrt(2); gcd(X^2 - 2, X - s), (X^2 - 2)//(X - s), resultant(X^2 - s, X - I)"),
      "X - sqrt(2), X + sqrt(2), -1 - sqrt(2)");
  EXPECT_EQ(Cases("s = sqrt(2); rank([[s, 2], [1, s]]), kernel([[s, 2]]), det([[X, s], [s, X]])"),
            "1, [[-sqrt(2), 1]], X^2 - 2");
  EXPECT_EQ(Cases("z = sqrt(2 + sqrt(2))*sqrt(2 - sqrt(2)) - sqrt(2); f = z*X^3 + I*X^2\n"
                  "degree(f), derivative(f), evaluate(f, I), coefficient(f, 2), squarefree(f)"),
            "2, 2*I*X, -I, I, X");
  EXPECT_EQ(Cases("minpoly(sqrt(2) + sqrt(3)), minpoly(sqrt(5 + 2*sqrt(6)) - sqrt(3))"),
            "X^4 - 10*X^2 + 1, X^2 - 2");
}

// The first matrix fills its tower, and the second could not be put in one.
TEST_F(ChosenTest, MatricesAgreeInATowerAndWithoutOne) {
  const std::string laws =
      "v = [1, 2, I, 4]; w = solve(m, v); u = matmul(inverse(m), v)\n"
      "matmul(m, w) == v, u == w, evaluate(charpoly(m), 0) == det(m), det(m) == 0";
  const auto matrix = [](const std::string& entry) {
    return "m = []; for i in range(4) { row = []; for j in range(4) { row = row + [" + entry +
           "] }; m = m + [row] }\n";
  };
  EXPECT_EQ(Cases(matrix("sqrt(2 + (i*j) % 2) + (i + 1)^j") + laws), "true, true, true, false");
  EXPECT_EQ(Cases(matrix("sqrt(10007 + 2*(4i + j))") + laws), "true, true, true, false");
  EXPECT_EQ(Cases(matrix("sqrt(10007 + 2i)*sqrt(10103 + 2j)") + "inverse(m)"),
            "division by zero: the matrix is singular");
}

TEST_F(ChosenTest, FactorsLieOverTheRootsAndTheCoefficientsAlone) {
  EXPECT_EQ(Cases("x = sqrt(2); factor(X^2 - 2), roots(x*X^2 - 2x)"),
            "[[X^2 - 2, 1]], [-sqrt(2), sqrt(2)]");
  EXPECT_EQ(Cases("root s: s^2 - 2 near 1; roots(X^2 - 8), trace(s + 1), norm(s + sqrt(3), s)"),
            "[-2*s, 2*s], 2, -1");
  EXPECT_EQ(Cases("root a: a^2 - 3; x = a*sqrt(2); roots(X^2 - 2), trace(1), trace(x^2 + x)"),
            "{a^2 - 3} [], 2, 24");
  EXPECT_EQ(
      Cases("root a: a^2 - 2; root s: s^3 - 2 near 1; root b: b^2 - s*a; norm(b, s), norm(b, a)"),
      "{a^2 - 2} {b^2 - s*a} -s*a, -4*a");
}

TEST_F(ChosenTest, TheySplitTheRootsThatAreNotChosen) {
  const std::string program = "root a: a^2 - 2; root b: b^2 - a; a == sqrt(2), a*sqrt(3) + b^3";
  EXPECT_EQ(Cases(program),
            "{a + sqrt(2)} {b^2 + sqrt(2)} false, -sqrt(2)*b - sqrt(6) | "
            "{a - sqrt(2)} {b^2 - sqrt(2)} true, sqrt(2)*b + sqrt(6)");
  EXPECT_EQ(Cases("root a: a^2 - 2; if a == sqrt(2) { return a > 1 }; sqrt(a) == I*2^(1/4)"),
            "{a + sqrt(2)} true | {a - sqrt(2)} true");
  options.combine = true;
  EXPECT_EQ(Cases("root a: a^2 - 2; if a == sqrt(2) { return sqrt(3) }; -sqrt(3)"),
            "{a^2 - 2} 1/2*sqrt(6)*a");
}

TEST_F(ChosenTest, EachCaseMayChooseAnotherRoot) {
  EXPECT_EQ(Cases("root b: b^2 - 5; root a: a^2 - 1; k = 3; if a == 1 { k = 2 }\n"
                  "root s: s^2 - k near 2; s*b, (s*b)^2"),
            "{b^2 - 5} {a + 1} s*b, 15 | {b^2 - 5} {a - 1} s*b, 10");
}

TEST_F(ChosenTest, InputsFollowThePassesThatStartAgain) {
  tower = Tower::Parse({"tower", "field QQ; root a: a^4 - 5a^2 + 6"});
  options.inputs = {{"w", tower->Calculate({"", "a + 1"})},
                    {"x", Source{"x", "sqrt(2)"}},
                    {"y", Source{"y", "2a"}}};
  EXPECT_EQ(
      Cases("if a^2 == 3 { return w*x }; if a == x { return w + y }; y"),
      "{a + sqrt(2)} -2*sqrt(2) | {a - sqrt(2)} 1 + 3*sqrt(2) | {a^2 - 3} sqrt(2)*a + sqrt(2)");
}

TEST_F(ChosenTest, SolutionsAreTakenOneByOne) {
  options.solutions = Solutions::kReal;
  print.digits = 4;
  EXPECT_EQ(Cases("root a: a^3 - a; root b: (a + 1)*b^2 - 2a; a, b"), "0, 0 | 1, -1 | 1, 1");
  EXPECT_EQ(Cases("root a: a^2 + 1; a"), "");
  EXPECT_EQ(Cases("root a: a^2 - a; root b: a*b; 1"),
            "1 | the polynomial of `b` is zero, so every value is a root");
  options.solutions = Solutions::kComplex;
  tower = Tower::Parse({"tower", "field QQ; root s: s^2 - 2 near -1; root a: (a^2 - s)^2"});
  options.inputs = {{"w", tower->Calculate({"", "a + s"})}};
  EXPECT_EQ(Cases("w"), "-1.414 + 1.189*I | -1.414 - 1.189*I");
}

TEST_F(ChosenTest, RefusalsSayWhy) {
  const std::vector<std::pair<std::string, std::string>> refusals = {
      {"sqrt(-2) < 1", "not real"},
      {"floor(I)", "not real"},
      {"root r: r^2 - 2 near 0; r", "equally near"},
      {"root r: r^2 - 2; r > 0", "no `near`"},
      {"root r: r^2 - 2; sqrt(r)", "no `near`"},
      {"root a: a^2 - 2; root b: b^2 - a near 1", "no `near`"},
      {"pi + 1", "not algebraic"},
      {"[pi]", "not algebraic"},
      {"pi*sqrt(2)", "not algebraic"},
      {"2^sqrt(2)", "not algebraic"},
      {"cos(1)", "algebraic"},
      {"zeta(1/2)", "positive integer"},
      {"real_roots(0)", "zero polynomial"},
      {"root_of(3, 0)", "no root"},
      {"fn f() { return s }; x = f(); root s: s^2 - 2 near 1", "before it is declared"},
      {"zeta(10^30)", "max_degree"},
      {"2^(1/10^9)", "max_degree"},
      {"sqrt(2)^(10^10)", "max_coefficient_bits"}};
  for (const auto& [program, words] : refusals)
    EXPECT_THAT(Refusal(program), testing::HasSubstr(words)) << program;
  for (const std::string program : {"sqrt(4)", "4^(1/2)", "I", "cos(0)", "element(1) < 2",
                                    "real_roots(X)", "root r: r - 1 near 1"})
    EXPECT_THAT(Refusal("field GF(7); " + program), testing::HasSubstr("roots")) << program;
}

TEST_F(ChosenTest, APrecisionPastTheLimitIsNotGuessed) {
  const Scope scope({.limits = {.max_coefficient_bits = 4096}, .cancelled = {}});
  print.digits = 100;
  EXPECT_THAT(Cases("sqrt(2)").size(), 101);
  print.digits = 1300;
  EXPECT_THAT(Refusal("sqrt(2)"), testing::HasSubstr("max_coefficient_bits"));
}

TEST_F(ChosenTest, WhatIsPrintedReadsBackAmongAnyNames) {
  const std::string number = "(2^(1/2) + (-1)^(2/5) + (-1)^(1/7) + (-1)^(-1/7) + (-1)^(1/2))";
  for (const std::string name : {"I", "pi", "sqrt", "zeta", "cos", "sin"}) {
    for (const std::string& start :
         {name + " = 3; ", "fn " + name + "(x) { return 1 }; ",
          ("root " + name).append(": ").append(name).append("^3 - 5 near 1; ")}) {
      for (const std::string factor : {"", "root a: a^2 - 11; a*"}) {
        const std::string program = std::string(start).append(factor).append(number);
        const std::string cases = Cases(program);
        const std::string printed = cases.substr(cases.find('}') + 1);
        EXPECT_THAT(Cases(std::string(program).append(" == ").append(printed)),
                    testing::EndsWith("true"))
            << cases;
      }
    }
  }
  EXPECT_THAT(Refusal("x = real_roots(X^3 - X - 1); root_of = 1; x"), testing::HasSubstr("hides"));
}

TEST_F(ChosenTest, NamesOfTheFirstReleaseKeepTheirMeaning) {
  EXPECT_EQ(Cases("near = 3; root r: r^2 - 2 near; r^2"), "{r^2 - 6} 6");
  EXPECT_EQ(Cases("I = 2; pi = 3; sqrt = 5; I(pi) + sqrt(2)"), "16");
  EXPECT_EQ(Cases("root e: e^2+2e-7; e^2"), "{e^2 + 2*e - 7} -2*e + 7");
  EXPECT_EQ(Cases("e3 = 5; 2e3, 2e2, 2.5E-1, 1e+1"), "10, 200, 1/4, 10");
  EXPECT_EQ(Cases("root I: I^2 + 1 near -I; I == zeta(4), zeta(4)"), "false, zeta(4)");
}

}  // namespace
}  // namespace belvedere
