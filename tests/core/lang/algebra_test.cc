// The built-ins `charpoly`, `kernel`, `minpoly`, `trace` and `norm`, and `det` of polynomials.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "belvedere/scope.h"
#include "belvedere/structure.h"
#include "transcript.h"

namespace belvedere {
namespace {

using testing::AllOf;
using testing::Each;
using testing::ElementsAre;
using testing::EndsWith;
using testing::SizeIs;
using testing::UnorderedElementsAre;

std::string FailureOf(const std::string& program) {
  const std::optional<Error> error = ErrorOf([&] { Transcript(program); });
  return error ? Describe(*error) : "no error";
}

TEST(AlgebraTest, PolynomialsOfMatrices) {
  EXPECT_THAT(Transcript("field QQ; root a: a^2 - 2; var Y\n"
                         "return charpoly([[1, a], [a, 1/2]]), charpoly([]), charpoly([[a]]),\n"
                         "  det([[Y - a, 1], [a, Y]]), det([[Y, Y], [Y, Y]]), det([[0*Y]])"),
              ElementsAre("{a^2 - 2} Y^2 - 3/2*Y - 3/2, 1, Y - a, Y^2 - a*Y - a, 0, 0"));
  EXPECT_THAT(Transcript("field GF(2); var X; return charpoly([[0, 1], [1, 1]]),"
                         "det([[X, 1, 0], [1, X, 1], [0, 1, X + 1]])"),
              ElementsAre("{} X^2 + X + 1, X^3 + X^2 + 1"));
}

TEST(AlgebraTest, WithoutVarTheIndeterminateIsNoRoot) {
  EXPECT_THAT(Transcript("field QQ; return charpoly([[2]])"), ElementsAre("{} X - 2"));
  EXPECT_THAT(Transcript("field QQ; root X: X^2 - 3; return minpoly(X), charpoly([[X]])"),
              ElementsAre("{X^2 - 3} X1^2 - 3, X1 - X"));
  EXPECT_THAT(Transcript("field QQ; root r: charpoly([[0, 1], [1, 1]]); return r^2"),
              ElementsAre("{r^2 - r - 1} r + 1"));
}

TEST(AlgebraTest, AKernelFollowsTheRank) {
  EXPECT_THAT(Transcript("field QQ; root t: t^2 - 1; return kernel([[1, t], [1, 1]])"),
              UnorderedElementsAre("{t - 1} [[-1, 1]]", "{t + 1} []"));
  EXPECT_THAT(Transcript("field GF(2); return kernel([]), kernel([[]]), kernel([[0, 0]])"),
              ElementsAre("{} [], [], [[1, 0], [0, 1]]"));
}

TEST(AlgebraTest, MinimalPolynomialsSplitOnlyWhereTheyDiffer) {
  const std::string tower = "field QQ; root a: a^2 - 2; root b: b^2 - 8\n";
  EXPECT_THAT(Transcript(tower + "return minpoly(b), minpoly(1/2)"),
              ElementsAre("{a^2 - 2, b^2 - 8} X^2 - 8, X - 1/2"));
  EXPECT_THAT(Transcript(tower + "return minpoly(a + b)"),
              UnorderedElementsAre("{a^2 - 2, b - 2*a} X^2 - 18", "{a^2 - 2, b + 2*a} X^2 - 2"));
  EXPECT_THAT(Transcript("field QQ; root a: (a^2 - 1)*(a^2 - 4); return minpoly(a^2)"),
              UnorderedElementsAre("{a^2 - 1} X - 1", "{a^2 - 4} X - 4"));
}

TEST(AlgebraTest, TracesAndNormsOfANumberField) {
  EXPECT_THAT(Transcript("field QQ; root a: a^2 - 2; root b: b^3 - a; x = 1 + a + b\n"
                         "return trace(x), trace(x, a), trace(x, b), trace(1), trace(a, a),\n"
                         "  norm(x), norm(x, a), norm(x, b), norm(2), norm(a, a), norm(0)"),
              ElementsAre("{a^2 - 2, b^3 - a} 6, 3*a + 3, b + a + 1, 6, 3*a, "
                          "-23, 6*a + 7, b + a + 1, 64, 2*a, 0"));
  EXPECT_THAT(Transcript("field GF(7); return trace(3), norm(1/2)"), ElementsAre("{} 3, 4"));
}

TEST(AlgebraTest, TracesDoNotDependOnEarlierSplits) {
  const std::string tower = "field QQ; root a: (a - 1)*(a - 2)*(a^2 - 3)\n";
  for (const char* before : {"", "t = a == 1\n", "t = a^2 == 3\n"}) {
    EXPECT_THAT(Transcript(tower + before + "return trace(a + 1), norm(a + 1)"),
                UnorderedElementsAre("{a - 1} 2, 2", "{a - 2} 3, 3", "{a^2 - 3} 2, -2"));
  }
}

// The second pass starts with both levels, and yet the first `trace` must see only one.
TEST(AlgebraTest, TracesAreOfTheRootsSoFar) {
  EXPECT_THAT(Transcript("field QQ; fn size() { return trace(1) }\n"
                         "root a: a^2 - 2; before = size()\n"
                         "root b: (b^2 - 3)*(b^3 - 5); return before, size(), norm(a + 3, a)"),
              UnorderedElementsAre("{a^2 - 2, b^2 - 3} 2, 4, 6*a + 11",
                                   "{a^2 - 2, b^3 - 5} 2, 6, 29*a + 45"));
}

TEST(AlgebraTest, ARootNamesItsLevelWhateverItsValue) {
  EXPECT_THAT(Transcript("field QQ; root a: a^2 - 2; root b: b^2 - 3; root c: c - a\n"
                         "root d: d^2 - 5; return trace(1, a), trace(1, c)"),
              ElementsAre(EndsWith("} 4, 2")));
}

// These towers are large enough for proofs by degree patterns, which must fail where a level
// splits.
TEST(AlgebraTest, TowersOfManySquareRoots) {
  std::string tower = "field QQ; root z: z - 4\n";
  std::string sum = "0";
  for (const std::string p : {"2", "3", "5", "7", "11"}) {
    tower.append("root r" + p).append(": r" + p).append("^2 - " + p).append("/101\n");
    sum += " + r" + p;
  }
  const auto with_level = [&](const std::string& level) {
    return Transcript(tower + "root s: " + level + "\nreturn trace(1), degree(minpoly(s + " + sum +
                      "))");
  };
  EXPECT_THAT(with_level("s^2 - 13"), ElementsAre(EndsWith("} 64, 64")));
  EXPECT_THAT(with_level("s^2 - 66*101"), ElementsAre(EndsWith("} 32, 32"), EndsWith("} 32, 32")));
}

// Over GF(p), the conjugates of an element are its images under Frobenius.
TEST(AlgebraTest, InvariantsAgreeWithConjugates) {
  const std::string program = R"(
    var X
    fn period(v, q) {
      w = v
      n = 0
      while n == 0 or w != v {
        for i in range(len(w)) { w[i] = w[i]^q }
        n = n + 1
      }
      return n
    }
    fn of_conjugates(x, q, n) {
      f = X^0
      for i in range(n) { f = f*(X - x^(q^i)) }
      return f
    }
    fn agree(t, m, x, q) {
      n = period([a, b, c], q)
      f = of_conjugates(x, q, n)
      return t == -coefficient(f, n - 1) and m == (-1)^n*coefficient(f, 0)
    }
    x = a*c + b^2 + c + 1
    return minpoly(x) == of_conjugates(x, p, period([x], p)) and
      minpoly(a + b) == of_conjugates(a + b, p, period([a + b], p)) and
      agree(trace(x, b), norm(x, b), x, p^period([a, b], p)) and
      agree(trace(x, a), norm(x, a), x, p^period([a], p)) and
      agree(trace(x), norm(x), x, p) and agree(trace(a), norm(a), a, p))";
  for (const std::string p : {"2", "3", "5", "2^61 - 1", "2^89 - 1"}) {
    for (const Plan plan : {Plan::kAuto, Plan::kPrimitive}) {
      const std::string tower = ("field GF(" + p).append("); p = " + p) +
                                "\nroot a: (a^2 + a + 1)*(a^3 + a + 1); root b: b^4 + a*b + 1\n"
                                "root c: c^3 + c*b + a";
      EXPECT_THAT(Transcript(tower + program, {}, plan),
                  AllOf(SizeIs(testing::Gt(1)), Each(EndsWith("} true"))))
          << p;
    }
  }
}

TEST(AlgebraTest, TheRingReadingTakesTheWholeTower) {
  const Tower tower = Tower::Parse({"", "field QQ; root a: a^2 - 1; root b: b^2"});
  const auto calculate = [&](const char* text) { return tower.Calculate({"", text}).Print(); };
  EXPECT_EQ(calculate("trace(a + b + 2)"), Trace(tower.Calculate({"", "a + b + 2"})).Print());
  EXPECT_EQ(calculate("norm(a + b + 2)"), "9");
  EXPECT_EQ(calculate("norm(a + b + 2, a)"), "4*a + 5");
  for (const char* text : {"minpoly(a)", "charpoly([[a]])", "kernel([[a]])"})
    EXPECT_THAT(ErrorOf([&] { calculate(text); })->what(), EndsWith("only a program may call it"));
}

TEST(AlgebraTest, BadArguments) {
  const auto failure = [](const std::string& text) {
    return FailureOf("field GF(11); root r: r^2 + 1; var X\nx = " + text);
  };
  EXPECT_EQ(failure("charpoly([[1, 2]])"), "2:5: the matrix must be square, not 1 by 2");
  EXPECT_EQ(failure("det([[X, 2]])"), "2:5: the matrix must be square, not 1 by 2");
  for (const std::string text : {"det([[X, 1], [2]])", "kernel([1, 2])", "charpoly([[1], 2])"})
    EXPECT_EQ(failure(text), "2:5: a matrix is a list of rows, which are lists of one length");
  for (const std::string text : {"charpoly(r)", "charpoly([[X]])", "kernel([[X]])", "minpoly(X)",
                                 "trace([[1]])", "norm(true, r)", "det([[X, 1], [true, 1]])"})
    EXPECT_THAT(failure(text), testing::StartsWith("2:5: expected ")) << text;
  for (const std::string text : {"1", "r + 0", "X", "[r]"}) {
    EXPECT_EQ(
        failure("norm(r, " + text + ")"),
        "2:5: the second argument of `norm` must be the name of a root that is declared before");
  }
  EXPECT_EQ(failure("trace(r, r, r)"), "2:5: `trace` takes 1 to 2 arguments, not 3");
  EXPECT_EQ(failure("f()\nfn f() { return trace(1, s) }\nroot s: s^2 - r"),
            "3:17: the root that is given to `trace` is used before it is declared");
}

TEST(AlgebraTest, LargeWorkIsRefusedWithItsPosition) {
  const Scope scope({.limits = {.max_steps = 10'000'000}, .cancelled = {}});
  const auto limit = [](const std::string& text) {
    const std::optional<Error> error = ErrorOf([&] {
      Transcript(text + "\nfn fill(x, n) { v = []; for i in range(n) { v = v + [x] }; return v }");
    });
    return error && error->position() ? error->limit() : "no limit, or no position";
  };
  EXPECT_EQ(limit("field GF(101); var X; f = X^600000; return det([[f, 1], [1, f]])"),
            "max_degree");
  EXPECT_EQ(limit("field GF(101); return kernel([fill(1, 100000)])"), "max_memory");
  EXPECT_EQ(limit("field GF(101); return charpoly(fill(fill(1, 400), 400))"), "max_steps");
  EXPECT_EQ(limit("field GF(101); var X; return det(fill(fill(X, 120), 120))"), "max_steps");
  EXPECT_EQ(limit("field QQ; root a: a^50 - 2; return norm(2^400000 + a)"), "max_coefficient_bits");
}

// In the first release these were products, though the name is bound only further down.
TEST(AlgebraTest, NamesHideLaterBuiltinsFromAbove) {
  EXPECT_THAT(Transcript("field QQ; fn f(x) { return trace(x) + norm(x)^2 }\n"
                         "root trace: trace - 5; var norm; return f(3)"),
              ElementsAre("{trace - 5} 9*norm + 15"));
  EvaluateOptions options;
  options.inputs.emplace("kernel", Source{"kernel", "7"});
  EXPECT_THAT(
      Transcript("field QQ; fn f() { return kernel(2) }; input kernel; return f()", options),
      ElementsAre("{} 14"));
  EXPECT_THAT(Transcript("field QQ; for i in range(2) { if i > 0 { y = norm(2) }; norm = 5 }\n"
                         "i = 0; while i == 0 or trace(i) < 9 { i = i + 1; trace = 2 }\n"
                         "for k in range(2) {\n"
                         "  if k > 0 { minpoly = minpoly(3) } else { for minpoly in [4] { } }\n"
                         "}\n"
                         "return y, i, minpoly"),
              ElementsAre("{} 10, 5, 12"));
}

TEST(AlgebraTest, AResultMayTakeTheNameOfItsBuiltin) {
  EXPECT_THAT(Transcript("field QQ; root a: a^2 - 2; trace = trace(a + 1)\n"
                         "for x in [a, a + 3] { norm = norm(x) }; return trace, norm, norm(2)"),
              ElementsAre("{a^2 - 2} 2, 7, 14"));
}

}  // namespace
}  // namespace belvedere
