// The short cuts of the interpreter, against the general path: Plan::kPlain has no small towers.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "belvedere/scope.h"
#include "core/field/number.h"
#include "transcript.h"

namespace belvedere {
namespace {

using testing::AllOf;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

// Far more operations and tests than earn the set-up, and the idempotents of one word.
constexpr const char* kWarmUp =
    "w = a; for i in range(400) { if w*a + i == 1/7 + a/11 { w = a } }\n";

// Gives the cases, which are the same on both paths.
std::vector<std::string> OnBothPaths(const std::string& program) {
  std::vector<std::string> cases = Transcript(program);
  EXPECT_EQ(cases, Transcript(program, {}, Plan::kPlain)) << program;
  return cases;
}

// For a program that must run to its end in each case.
void ExpectSameValues(const std::string& program) {
  EXPECT_THAT(OnBothPaths(program), AllOf(Not(IsEmpty()), Each(Not(HasSubstr("undefined")))));
}

// Random towers with the roots a, b, ..., and random statements in them.
class LoopWriter {
 public:
  explicit LoopWriter(std::uint64_t seed) : random_(seed) {}

  std::string Tower(const std::string& field, const std::vector<int>& degrees) {
    std::string text = "field " + field + "\n";
    roots_.clear();
    for (const int degree : degrees) {
      const std::string root(1, static_cast<char>('a' + roots_.size()));
      const std::string power = root + "^";
      text.append("root ").append(root).append(": ").append(power).append(std::to_string(degree));
      for (int k = 0; k < degree; ++k) {
        text.append(" + (").append(Constant()).append(")*").append(power).append(std::to_string(k));
      }
      text += "\n";
      roots_.push_back(root);
    }
    return text;
  }

  // In the variables x and y, the list v, the counter i and the function f.
  std::string Expression(int depth) {
    if (depth == 0) return Pick({"x", "y", "v[i % 3]", "element(i)", Pick(roots_), Pick(roots_)});
    const std::string a = Expression(depth - 1);
    const std::string b = Expression(depth - 1);
    const std::string number = Pick({"i", "(-3)", "(i/13)", "10^30", "(2^63 - 1 - i)"});
    return "(" +
           Pick({a + " + " + b, a + " - " + b, a + "*" + b, a + "*" + b, "-" + a, a + "^(i % 4)",
                 a + " - " + number, number + " - " + a, number + "*" + a,
                 "f(" + a + ", " + b + ")", "f(" + a + ", " + b + ")"}) +
           ")";
  }

 private:
  std::string Pick(const std::vector<std::string>& choices) {
    return choices[random_() % choices.size()];
  }
  std::string Constant() {
    const std::string number = std::to_string(random_() % 9) + Pick({"", "", "", "/13"});
    return roots_.empty() ? number : number + " - " + Pick(roots_) + "*" + Pick(roots_);
  }

  std::mt19937_64 random_;
  std::vector<std::string> roots_;
};

// Both sides of the largest degrees that are eliminated, tabled and small, with the most monomials,
// levels of degree 1 and a small prefix of a large tower.
std::vector<std::vector<int>> Shapes() {
  return {{1}, {2}, {4}, {5}, {16}, {17}, {2, 4}, {3, 3}, {3, 1, 2}, {2, 2, 2, 2}, {3, 2, 3}};
}

std::string RandomLoop(LoopWriter& writer, const std::string& tower, int rounds, bool feeds_back) {
  std::string program = tower +
                        "fn f(p, q) { if p == q { return 1 + a }; return (p + 1)/(p - q) }\n"
                        "x = a; y = a + 1; v = [a, a*a, a - 2]; all = []\n" +
                        "for i in range(" + std::to_string(rounds) + ") {\n";
  // Over Q the numbers would double their length in each round.
  if (!feeds_back) program += "x = a + i; y = a*a - i; v = [x, y, x*y]\n";
  program += "x = " + writer.Expression(2) + "\n";
  program += "v[i % 3] = " + writer.Expression(1) + "\n";
  program += "y = " + writer.Expression(1) + "\n";
  return program + "if i % 16 == 0 { all = all + [x] }\n}\nreturn x, y, v, all";
}

TEST(SmallValueTest, LoopsOverPrimesOnBothSidesOfEachWidthOfSum) {
  LoopWriter writer(1);
  for (const char* p :
       {"2", "5", "2^28 - 57", "2^28 + 3", "2^57 - 13", "2^57 + 9", "2^64 - 59", "2^64 + 13"}) {
    for (const std::vector<int>& degrees : Shapes()) {
      const std::string tower = writer.Tower("GF(" + std::string(p) + ")", degrees);
      ExpectSameValues(RandomLoop(writer, tower, 150, /*feeds_back=*/true));
    }
  }
}

TEST(SmallValueTest, LoopsOverOneLongLevel) {
  LoopWriter writer(3);
  for (const int degree : {64, 65}) {
    const std::string tower = writer.Tower("GF(1000003)", {degree});
    ExpectSameValues(RandomLoop(writer, tower, 150, /*feeds_back=*/true));
  }
}

TEST(SmallValueTest, LoopsOverTheRationals) {
  LoopWriter writer(2);
  for (const std::vector<int>& degrees : Shapes()) {
    const std::string tower = writer.Tower("QQ", degrees);
    ExpectSameValues(RandomLoop(writer, tower, 40, /*feeds_back=*/false));
  }
}

TEST(SmallValueTest, TheLargestResiduesOverflowNoSum) {
  for (const char* p : {"2^28 - 57", "2^31 - 1", "2^57 - 13", "2^62 - 57", "2^64 - 59"}) {
    for (const char* levels : {"root a: a^16 + 2; root b: b; root c: c; root d: d; n = 16",
                               "root a: a^2 + a + 3; root b: b^2 + a*b + a + 1; n = 2\n"
                               "root c: c^2 + a*b*c + b + 1; root d: d^2 + a*b*c*d + c + 1"}) {
      ExpectSameValues("field GF(" + std::string(p) + ")\n" + levels + "\n" + kWarmUp +
                       "x = 0; for i in range(n) { x = x*a - 1 }\n"
                       "x = x*(1 + b)*(1 + c)*(1 + d); return x*x");
    }
  }
}

TEST(SmallValueTest, RationalsGrowThroughEverySizeAndShrinkBack) {
  for (const char* level : {"a^2 - a - 1", "a^3 - 5a/7 - 1/2", "a^2 - (2^61 - 1)", "a^2 - 3^700"}) {
    const std::string start = "field QQ; root a: " + std::string(level) + "\n" + kWarmUp;
    // The numbers pass 62 bits, then 16 words, and then the most that a numerator may have.
    EXPECT_THAT(OnBothPaths(start + "x = a + 1; s = 0\n"
                                    "for i in range(700) { x = 3x; s = s + x*(x - a) + 1/x*x }\n"
                                    "for i in range(700) { x = x/3 }\n"
                                    "for i in range(45) { x = x*2^1000*3^600; s = s + x*a }\n"
                                    "for i in range(45) { x = x/2^1000/3^600 }\n"
                                    "return x, s"),
                ElementsAre(HasSubstr("} a + 1, ")));
  }
}

TEST(SmallValueTest, ATestSplitsWhereItWouldOnTheGeneralPath) {
  for (const char* field : {"QQ", "GF(1000003)", "GF(2^64 + 13)"}) {
    // The first splits leave more than half of the tower, so that over GF(p) reductions are
    // delayed.
    const std::vector<std::string> cases = OnBothPaths("field " + std::string(field) + R"(
          root a: (a - 300)*(a - 500)*(a - 700)*(a^2 - 2)
          fn twice(p) { return p + p }
          x = a; v = [a*a]; hits = []; misses = 0
          for i in range(900) {
            x = x + v[0]
            if twice(a) == 2i { hits = hits + [i, x] }
            if a != 300 and i > 300 { misses = misses + 1 }
            if i > 600 { x = x + 0/(a - i) }
          }
          return x, hits, misses)");
    EXPECT_THAT(cases, testing::SizeIs(4));
    EXPECT_THAT(cases, testing::Contains(HasSubstr("undefined")).Times(1));
  }
}

TEST(SmallValueTest, ADivisorSplitsBeforeANumberFailsToEnterTheField) {
  EXPECT_THAT(OnBothPaths("field GF(5); root a: a^2 - 1; for i in range(200) { x = a*a*a }\n"
                          "return (1/5)/(a - 1)"),
              testing::SizeIs(2));
}

TEST(SmallValueTest, ValuesOutliveANewRoot) {
  EXPECT_THAT(OnBothPaths("field GF(101); root a: a^2 - 2\n" + std::string(kWarmUp) +
                          "x = a*a*a; root b: b^2 - x; y = x\n"
                          "for i in range(200) { y = y*b*b/x }\n"
                          "return x, y"),
              ElementsAre("{a^2 + 99, b^2 + 99*a} 2*a, 2*a"));
}

TEST(SmallValueTest, BorrowedValuesAreStillValues) {
  EXPECT_THAT(OnBothPaths("field QQ; root a: a^2 - 2\n" + std::string(kWarmUp) + R"(
                fn change(u, w) { u[0] = 5; w = w + w; return [u, w] }
                fn same(u) { return u }
                fn deep(u, p, n) { if n == 0 { return u[0] + p }; return p + deep(u, p, n - 1) }
                x = a*a*a; y = x; x = x + 1; z = same(x); x = x + 1
                v = [y]; r = change(v, v)
                n = [[a], 1]; n = n + n[0]; n[1] = n; n = n[1]
                k = [1, 2]; for e in k { k[1] = 7; last = e }
                return x, y, z, v, r, n, last, deep(v, z, 500), same([[a]])[0][0])"),
              ElementsAre("{a^2 - 2} 2*a + 2, 2*a, 2*a + 1, [2*a], [[5], [2*a, 2*a]], [[a], 1, a], "
                          "2, 1004*a + 501, a"));
}

TEST(SmallValueTest, AnItemIsOverwrittenInPlaceOnlyIfNothingElseSeesIt) {
  EXPECT_THAT(
      OnBothPaths("field GF(101); root a: a^2 - 2; var X\n" + std::string(kWarmUp) + R"(
                v = [a*a*a, a*a*a, a*a*a, a*a*a, element(3)]
                x = v[0]; v[0] = a*a + a
                u = [v[1]]; v[1] = a*a + a
                f = v[2]*X; v[2] = v[2]*v[2] + a
                copy = v; v[3] = a*a + a
                v[4] = a*a + a; v[4] = v[4]*a
                return x, u, f, copy[3], v)"),
      ElementsAre("{a^2 + 99} 2*a, [2*a], 2*a*X, 2*a, [a + 2, a + 2, a + 8, a + 2, 2*a + 2]"));
}

TEST(SmallValueTest, IntegersAgreeWithNumbersAroundTheEndsOfAWord) {
  using core::Number;
  std::vector<Number> edges = {0, 1, -1, 2, -2, 7, -7, 3'037'000'499, 3'037'000'500};
  for (const int bits : {32, 62, 63}) {
    for (const int step : {-1, 0, 1}) {
      edges.push_back(Number(2).Power(bits) + step);
      edges.push_back(-edges.back());
    }
  }
  // A literal of more than 62 bits would be boxed from the start.
  const auto computed = [](const std::string& name, const Number& x) {
    const Number quarter = (x / 4).Floor();
    return "q = " + quarter.ToString() + "; " + name + " = 4q + " + (x - 4 * quarter).ToString();
  };
  const auto boolean = [](bool truth) { return truth ? ", true" : ", false"; };
  for (const Number& x : edges) {
    for (const Number& y : edges) {
      std::string program = "field QQ; " + computed("x", x) + "; " + computed("y", y) +
                            "; return x < y, x <= y, x > y, x >= y, x == y, x != y, "
                            "-x, x + y, x - y, x*y";
      std::vector<Number> numbers = {-x, x + y, x - y, x * y};
      if (y != 0) {
        program += ", x/y, x // y, x % y";
        numbers.insert(numbers.end(), {x / y, (x / y).Floor(), x - (x / y).Floor() * y});
      }
      if (y.bits() <= 3 && x != 0) {
        program += ", x^y, y^22, y^23, y^63";
        numbers.insert(numbers.end(), {x.Power(y), y.Power(22), y.Power(23), y.Power(63)});
      }
      std::string wanted = std::string(x < y ? "{} true" : "{} false") + boolean(x <= y) +
                           boolean(x > y) + boolean(x >= y) + boolean(x == y) + boolean(x != y);
      for (const Number& number : numbers) wanted += ", " + number.ToString();
      EXPECT_THAT(Transcript(program), ElementsAre(wanted)) << program;
    }
  }
  EXPECT_THAT(
      Transcript("field QQ; v = []; for i in range(2^63 - 2, 2^63 + 1) { v = v + [i % 8] }\n"
                 "for i in range(-2^63 - 1, -2^63 + 1) { v = v + [i % 8] }; return v"),
      ElementsAre("{} [6, 7, 0, 7, 0]"));
}

// The count of steps shows which path a loop took, since the general one pays for its allocations.
TEST(SmallValueTest, SmallOperationsCostOneStep) {
  constexpr std::uint64_t kRounds = 5000;
  const auto fits = [](const std::string& tower, Plan plan, Limits limits = {}) {
    limits.max_steps = 30 * kRounds;
    const Scope scope({.limits = limits, .cancelled = {}});
    const std::string loop = "; for i in range(" + std::to_string(kRounds) +
                             ") { x = (a + i)*(a - i); if x == a { break } }";
    const std::optional<Error> error = ErrorOf([&] { Transcript(tower + loop, {}, plan); });
    EXPECT_TRUE(!error || error->limit() == "max_steps");
    return !error;
  };
  for (const char* tower :
       {"field QQ; root a: a^3 - a - 1", "field QQ; root a: (a^2 - 3)*(a^2 - 7)",
        "field GF(2^61 - 1); root a: a^3 - 8", "field GF(2^127 - 1); root a: a^2 + 1"}) {
    EXPECT_TRUE(fits(tower, Plan::kAuto)) << tower;
    EXPECT_FALSE(fits(tower, Plan::kPlain)) << tower;
  }
  EXPECT_TRUE(fits("field GF(2^61 - 1); root a: a^17 - 3", Plan::kAuto));
  EXPECT_FALSE(fits("field GF(2^61 - 1); root a: a^65 - 3", Plan::kAuto));
  EXPECT_FALSE(fits("field QQ; root a: a^2 - 2", Plan::kAuto, {.max_coefficient_bits = 1000}));
}

TEST(SmallValueTest, LimitsAndCancellationReachALoop) {
  const auto stop = [](const Scope::Options& options, const std::string& body) {
    const Scope scope(options);
    const std::optional<Error> error = ErrorOf([&] {
      Transcript("field QQ; root a: a^2 - 2; x = a; n = 1; v = []; while true { " + body + " }");
    });
    return !error ? "" : error->reason() == Reason::kCancelled ? "cancelled" : error->limit();
  };
  int polls = 0;
  EXPECT_EQ(stop({.limits = {}, .cancelled = [&] { return ++polls > 500; }}, "x = x*a/a"),
            "cancelled");
  for (const std::uint64_t bits : {40, 100, 1 << 20}) {
    const Scope::Options options = {.limits = {.max_coefficient_bits = bits}, .cancelled = {}};
    EXPECT_EQ(stop(options, "n = n + 1; x = x*a; if n > 200 { x = x*x }"), "max_coefficient_bits");
  }
  EXPECT_EQ(stop({.limits = {.max_coefficient_bits = 40}, .cancelled = {}},
                 "n = 2n; if n > 2^39 { n = n*4; break }"),
            "max_coefficient_bits");
  EXPECT_EQ(stop({.limits = {.max_memory = 1 << 20}, .cancelled = {}}, "x = x + a; v = v + [x]"),
            "max_memory");
}

}  // namespace
}  // namespace belvedere
