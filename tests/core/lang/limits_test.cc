#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>

#include "belvedere/scope.h"
#include "transcript.h"

namespace belvedere {
namespace {

using testing::ElementsAre;

// The limit that a program passes, or nothing.
std::string Passed(const std::string& program, const Limits& limits = {}) {
  const Scope scope({.limits = limits, .cancelled = {}});
  const std::optional<Error> error = ErrorOf([&] { Transcript("field GF(101)\n" + program); });
  if (!error) return "";
  EXPECT_EQ(error->reason(), Reason::kLimit) << error->what();
  EXPECT_TRUE(error->position());
  return error->limit();
}

using Shape = std::function<std::string(std::size_t depth)>;

std::vector<Shape> NestedPrograms() {
  const auto wrap = [](const std::string& start, const std::string& left, const std::string& core,
                       const std::string& right) -> Shape {
    return [=](std::size_t n) { return start + Repeat(left, n) + core + Repeat(right, n); };
  };
  return {
      wrap("return ", "(", "1", ")"),
      wrap("return ", "[", "1", "]"),
      wrap("return ", "element(", "1", ")"),
      wrap("v = [0]; return ", "v[", "0", "]"),
      wrap("return ", "true or true and 1 == 1 + 1*(", "1", ")"),
      wrap("return ", "-", "1", ""),
      wrap("return ", "not ", "true", ""),
      wrap("return ", "1^", "1", ""),
      wrap("", "if true {", "x = 1", "}"),
      [](std::size_t n) { return Repeat("if false { } else ", n) + "{ }"; },
      [](std::size_t n) {
        return "v = 0; for i in range(" + std::to_string(n) + ") { v = [v] }; return v, v == v";
      },
      [](std::size_t n) {
        return "v = 0; for i in range(" + std::to_string(n) + ") { w = [0]; w[0] = v; v = w }";
      },
  };
}

TEST(LimitTest, Nesting) {
  for (const Shape& shape : NestedPrograms()) {
    SCOPED_TRACE(shape(2));
    EXPECT_EQ(Passed(shape(1000)), "");
    EXPECT_EQ(Passed(shape(1001)), "max_nesting");
  }
}

TEST(LimitTest, RaisedNestingNeedsNoStack) {
  for (const Shape& shape : NestedPrograms()) {
    EXPECT_EQ(Passed(shape(100'000), {.max_nesting = 100'000}), "") << shape(2);
  }
}

TEST(LimitTest, AListForgetsTheDepthOfAnItemThatIsOverwritten) {
  EXPECT_EQ(Passed("v = [0]; for i in range(50) { v = [v]; v[0] = 0 }", {.max_nesting = 3}), "");
}

TEST(LimitTest, FlatSumsAndProductsDoNotNest) {
  EXPECT_THAT(Transcript("field QQ; root s: s^2 + 1; x = 1; return 0" + Repeat(" + x", 20'000) +
                         ", 1" + Repeat("*s", 20'001) + ", 0" + Repeat(" - s^1", 20'000)),
              ElementsAre("{s^2 + 1} 20000, s, -20000*s"));
}

TEST(LimitTest, CallDepth) {
  const std::string count = "fn f(n) { if n == 1 { return 1 }; return " + Repeat("0 + (", 990) +
                            "f(n - 1)" + Repeat(")", 990) + " }\n";
  EXPECT_EQ(Passed(count + "return f(1000)"), "");
  EXPECT_EQ(Passed(count + "return f(1001)"), "max_call_depth");
  EXPECT_EQ(Passed(count + "return f(1000)", {.max_memory = 1 << 20}), "max_memory");
}

TEST(LimitTest, Steps) {
  // An assignment takes two steps, and the end of the program one.
  EXPECT_EQ(Passed("x = 1; x = 2", {.max_steps = 5}), "");
  EXPECT_EQ(Passed("x = 1; x = 2", {.max_steps = 4}), "max_steps");
  EXPECT_EQ(Passed("while true { }", {.max_steps = 1'000'000}), "max_steps");
}

TEST(LimitTest, LargeValuesCostSteps) {
  const Limits limits = {.max_steps = 50'000};
  const auto loop = [](const std::string& value, const std::string& operation) {
    return "root s: s^8192 - 2; v = " + value + "; for i in range(200) { w = " + operation + " }";
  };
  EXPECT_EQ(Passed(loop("[1]", "v + v"), limits), "");
  EXPECT_EQ(Passed(loop("range(1000)", "v + v"), limits), "max_steps");
  EXPECT_EQ(Passed(loop("range(1000)", "v == v"), limits), "max_steps");
  EXPECT_EQ(Passed(loop("3^10", "v*v"), limits), "");
  EXPECT_EQ(Passed(loop("3^10000", "v*v"), limits), "max_steps");
  EXPECT_EQ(Passed(loop("element(3)", "v + v"), limits), "");
  EXPECT_EQ(Passed(loop("s", "v + v"), limits), "max_steps");
}

TEST(LimitTest, ListsGrowAndChangeInLinearSteps) {
  EXPECT_EQ(Passed("m = [[]]; v = []; for i in range(20000) { v = v + [i] }; m[0] = v\n"
                   "for i in range(20000) { v[i] = 0; m[0][i] = m[0][i] + 1 }",
                   {.max_steps = 1'000'000}),
            "");
}

TEST(LimitTest, Memory) {
  const Limits limits = {.max_memory = 240'000};
  EXPECT_EQ(Passed("v = range(9000)", limits), "");
  EXPECT_EQ(Passed("v = range(10001)", limits), "max_memory");
  EXPECT_EQ(Passed("v = range(6000); w = range(6000)", limits), "max_memory");
  EXPECT_EQ(Passed("v = range(6000); v = v + v", limits), "max_memory");
  EXPECT_EQ(Passed("for i in range(100000) { }", limits), "");
  EXPECT_EQ(Passed("v = range(10^400)"), "max_memory");
  // Shared items count each time, since printing or comparing would visit each.
  EXPECT_EQ(Passed("v = 0; for i in range(100) { v = [v, v] }"), "max_memory");
  // Constants are small until they are returned over the whole tower.
  const std::string constants =
      "root s: s^1000 - 2; v = [element(1)]\n"
      "for i in range(8) { v = v + v }\n";
  EXPECT_EQ(Passed(constants + "return len(v)", limits), "");
  EXPECT_EQ(Passed(constants + "return v", limits), "max_memory");
}

TEST(LimitTest, LimitsOfTheArithmeticHavePositions) {
  EXPECT_EQ(Passed("root s: s^4 - 2; root t: t^4 - s", {.max_degree = 16}), "");
  EXPECT_EQ(Passed("root s: s^4 - 2; root t: t^5 - s", {.max_degree = 16}), "max_degree");
  EXPECT_EQ(Passed("var X; f = X^16 + 1", {.max_degree = 16}), "");
  EXPECT_EQ(Passed("var X; f = X^17 + 1", {.max_degree = 16}), "max_degree");
  EXPECT_EQ(Passed("var X; f = X^(10^20)"), "max_degree");
  EXPECT_EQ(Passed("root s: s; root t: t", {.max_height = 2}), "");
  EXPECT_EQ(Passed("root s: s; root t: t", {.max_height = 1}), "max_height");
  EXPECT_EQ(Passed("", {.max_prime_bits = 7}), "");
  EXPECT_EQ(Passed("", {.max_prime_bits = 6}), "max_prime_bits");
  EXPECT_EQ(Passed("x = 2^99", {.max_coefficient_bits = 100}), "");
  EXPECT_EQ(Passed("x = 2^101", {.max_coefficient_bits = 100}), "max_coefficient_bits");
  EXPECT_EQ(Passed("x = " + Repeat("9", 40), {.max_coefficient_bits = 100}),
            "max_coefficient_bits");
}

TEST(CancellationTest, StopsAnEndlessLoop) {
  int polls = 0;
  const Scope scope({.limits = {}, .cancelled = [&] { return ++polls > 50; }});
  const std::optional<Error> error = ErrorOf([] { Transcript("field QQ; while true { }"); });
  ASSERT_TRUE(error);
  EXPECT_EQ(error->reason(), Reason::kCancelled);
}

}  // namespace
}  // namespace belvedere
