#include "belvedere/program.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>
#include <stdexcept>

#include "belvedere/progress.h"
#include "belvedere/thread_pool.h"
#include "helpers.h"

namespace belvedere {
namespace {

template <typename Start>
std::vector<Case> CasesOf(const std::string& program, const Start& start,
                          EvaluateOptions options = {}) {
  std::vector<Case> cases;
  options.on_case = [&](Case found) { cases.push_back(std::move(found)); };
  Evaluate({"program", program}, start, options);
  return cases;
}

TEST(ProgramTest, ValuesServeInTheTowerOfTheirCase) {
  const std::vector<Case> cases = CasesOf(
      "field QQ; root s: (s^2 - 5)(s - 1); var T\n"
      "if s == 1 { return }; return true, 2/3, 1/s, [T^2 - s, []]",
      Plan::kAuto);
  ASSERT_EQ(cases.size(), 2);
  const Case& found = cases[0];
  ASSERT_EQ(found.values.size(), 4);
  const Element s = found.tower.Calculate({"", "s"});

  EXPECT_EQ(found.values[0].kind(), Value::Kind::kBoolean);
  EXPECT_TRUE(found.values[0].boolean());
  EXPECT_EQ(found.values[1].kind(), Value::Kind::kNumber);
  EXPECT_THAT([&] { found.values[1].element(); }, Refuses(Reason::kType));
  EXPECT_EQ(found.values[2].kind(), Value::Kind::kElement);
  EXPECT_EQ((found.values[2].element() * s).Print(), "1");
  EXPECT_EQ(found.values[3].kind(), Value::Kind::kList);

  const Value f = found.values[3].items().at(0);
  EXPECT_EQ(f.kind(), Value::Kind::kPolynomial);
  ASSERT_EQ(f.coefficients().size(), 3);
  EXPECT_TRUE(f.coefficients()[0] == -s);
  const PrintOptions primitive = {.representation = Representation::kPrimitive, .variable = "Z"};
  EXPECT_EQ(f.Print(primitive), "T^2 - " + s.Print(primitive));
  EXPECT_THAT([&] { f.Print({.representation = Representation::kPrimitive}); },
              Refuses(Reason::kInvalidArgument));
}

TEST(ProgramTest, AGivenTowerCountsEachSolutionOnce) {
  const Tower tower = Tower::Parse({"", "field GF(3); root s: (s^2 + 1)^3"});
  EvaluateOptions options;
  options.inputs.emplace("x", tower.Calculate({"", "s^5"}));
  options.inputs.emplace("w", Source{"w", "x^2"});
  const std::vector<Case> cases =
      CasesOf("input x, w; root t: t^2 - x; return w, x", tower, options);
  ASSERT_EQ(cases.size(), 1);
  EXPECT_EQ(cases[0].tower.PrintLevel(0), "s^2 + 1");
  EXPECT_EQ(cases[0].tower.PrintLevel(1), "t^2 + 2*s");
  EXPECT_EQ(cases[0].values.at(0).Print(), "2");
  EXPECT_EQ(cases[0].values.at(1).Print(), "s");

  EXPECT_THAT([&] { CasesOf("field QQ", tower); }, Refuses(Reason::kSyntax));
  EXPECT_THAT([&] { CasesOf("input x, w", Tower::Over("3"), options); },
              Refuses(Reason::kInvalidArgument));
  EXPECT_THAT([&] { CasesOf("field QQ; input x, w", Plan::kAuto, options); },
              Refuses(Reason::kInvalidArgument));
}

TEST(ProgramTest, ProgressEndsAtTheStatistics) {
  const Source program = {"", "field QQ; root s: s^3 - s; return s == 0, s == 1"};
  Statistics last;
  EvaluateOptions options;
  options.on_progress = [&](const Statistics& so_far) { last = so_far; };
  const Statistics statistics = Evaluate(program, Plan::kAuto, options);
  EXPECT_EQ(statistics.passes, 3);
  EXPECT_EQ(statistics.depth, 2);
  EXPECT_EQ(last.passes, statistics.passes);
}

// Two passes, each with a computation modulo many primes.
const Source kWorkModuloPrimes = {"", R"(field QQ; root s: s^2 - 1
  t = s == 1
  return charpoly([[s, 2^9999, 1], [7, 3^9999, s], [1, 2, 5^9999]]))"};

TEST(ProgramTest, PrimesAreReportedOneAtATime) {
  ThreadPool pool(/*threads=*/3, /*queue_length=*/16);
  const Scope scope({.limits = {}, .cancelled = {}, .executor = &pool});
  std::atomic<int> inside = 0;
  int reports = 0;
  const ProgressWatch watch([&](const Progress& progress) {
    EXPECT_EQ(++inside, 1);
    // It may compute modulo primes itself, and does not hear of that.
    if (reports++ < 2) Evaluate(kWorkModuloPrimes, Plan::kAuto, {});
    const auto [unit, done, most] = progress;
    EXPECT_EQ(unit, Progress::Unit::kPrimes);
    EXPECT_TRUE(0 < done && (most == 0 || done <= most)) << done << " of " << most;
    --inside;
  });
  EXPECT_EQ(Evaluate(kWorkModuloPrimes, Plan::kAuto, {}).passes, 2);
  EXPECT_GE(reports, 2);
}

TEST(ProgramTest, AnExceptionFromAReportOfPrimesEndsTheRun) {
  {
    const ProgressWatch watch([](const Progress&) { throw std::length_error("enough"); });
    EXPECT_THROW(Evaluate(kWorkModuloPrimes, Plan::kAuto, {}), std::length_error);
  }
  EXPECT_EQ(Evaluate(kWorkModuloPrimes, Plan::kAuto, {}).passes, 2);
}

TEST(ProgramTest, AnExceptionFromTheConsumerEndsTheRun) {
  int calls = 0;
  EvaluateOptions options;
  options.on_case = [&](const Case&) {
    ++calls;
    throw std::length_error("enough");
  };
  EXPECT_THROW(Evaluate({"", "field QQ; root s: s^2 - s; return s == 0"}, Plan::kAuto, options),
               std::length_error);
  EXPECT_EQ(calls, 1);
}

}  // namespace
}  // namespace belvedere
