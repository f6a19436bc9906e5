// Work that is cancelled or runs out of room, and work in child processes.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <atomic>
#include <functional>
#include <string>
#include <vector>

#include "belvedere/program.h"
#include "belvedere/scope.h"
#include "belvedere/structure.h"
#include "belvedere/thread_pool.h"
#include "helpers.h"

namespace belvedere {
namespace {

std::string CasesOf(const Tower& tower, const std::string& program) {
  std::string text;
  EvaluateOptions options;
  options.on_case = [&](const Case& found) {
    text += found.tower.PrintLevel(tower.height() - 1) + ':';
    for (const Value& value : found.values) text += value.Print() + ';';
  };
  Evaluate({"program", program}, tower, options);
  return text;
}

std::string FactorsOf(const Tower& tower) {
  std::string text;
  const Factorization factorization(tower);
  for (const Tower& field : factorization.fields())
    text += field.PrintLevel(tower.height() - 1) + ';';
  return text;
}

struct Job {
  std::string name;
  std::string tower;
  Plan plan;
  std::function<std::string(const Tower&)> run;
};

void PrintTo(const Job& job, std::ostream* out) { *out << job.name; }

std::vector<Job> SmallJobs() {
  const std::string levels = "; root a: a^3 - a; root b: b^2 - a - 2; root c: c^2 - b*c - 7";
  const auto ring = [](const Tower& tower) {
    const Element x = tower.Calculate({"", "(a + 2b + 3c + 50)^9"});
    return x.Inverse().Print({.representation = Representation::kPrimitive}) +
           CharacteristicPolynomial(x).Print();
  };
  const auto cases = [](const Tower& tower) {
    return CasesOf(tower,
                   "var X; return gcd(X^2 - a, X - a), det([[a, b], [c, a - 1]]), 1/(b - 1)");
  };
  const auto invariants = [](const Tower& tower) {
    return CasesOf(tower,
                   "var X; m = [[a, b, 1], [b, 2, a], [1, a, 3]]; return charpoly(m), kernel(m),"
                   "det([[X, a, 1], [b, X, 2], [1, 1, X]]), minpoly(a + b), trace(b, a), norm(b)");
  };
  const std::string word = "field GF(2^61 - 1)" + levels;
  return {
      {"WordRing", word, Plan::kPrimitive, ring},
      {"WordCases", word, Plan::kAccelerated, cases},
      {"WordFactors", word, Plan::kAuto, FactorsOf},
      {"BigRing", "field GF(2^127 - 1)" + levels, Plan::kAccelerated, ring},
      {"RationalRing", "field QQ; root a: a^2 - 2; root b: b - a; root c: c^3 - b",
       Plan::kPrimitive, ring},
      {"RationalCases", "field QQ" + levels, Plan::kAuto, cases},
      {"WordInvariants", "field GF(7); root a: a^2 - 1; root b: b^2 - 3a", Plan::kAuto, invariants},
      {"RationalInvariants", "field QQ; root a: a^2 - 1; root b: b^2 - a", Plan::kAuto, invariants},
      {"Transforms", "field GF(103); root a: a^200 - a - 1; root b: b^2 - a", Plan::kPlain,
       [](const Tower& tower) { return tower.Calculate({"", "(a + b + 1)^999"}).Print(); }}};
}

class CheckpointTest : public testing::TestWithParam<Job> {};

// Each tower is new, so the checkpoints of its precomputation are among those that are tried.
TEST_P(CheckpointTest, CancellingAtEachLeavesTheTowerUsable) {
  const Job& job = GetParam();
  const std::string expected = job.run(Parse(job.tower, job.plan));
  int checkpoint = 0;
  for (bool cancelled = true; cancelled; ++checkpoint) {
    const Tower tower = Parse(job.tower, job.plan);
    int polls = 0;
    try {
      const Scope scope({.limits = {}, .cancelled = [&] { return polls++ == checkpoint; }});
      ASSERT_EQ(job.run(tower), expected);
      ASSERT_LE(polls, checkpoint) << "a cancellation was swallowed";
      cancelled = false;
    } catch (const Error& error) {
      ASSERT_EQ(error.reason(), Reason::kCancelled) << checkpoint;
    }
    ASSERT_EQ(job.run(tower), expected) << checkpoint;
  }
  EXPECT_GT(checkpoint, 10);
}

INSTANTIATE_TEST_SUITE_P(Jobs, CheckpointTest, testing::ValuesIn(SmallJobs()),
                         testing::PrintToStringParamName());

auto PassesMemory() {
  return testing::Throws<Error>(testing::Property(&Error::limit, "max_memory"));
}

TEST(MemoryTest, WhatACallHoldsIsAddedUp) {
  // Each of these takes about 80 kB, and is held by a call in progress.
  for (const char* value : {"range(3300)", "2^640000 + n", "(a + n)*a"}) {
    const Tower tower = Parse("field QQ; root a: a^5000 - 2");
    const auto hold = [&](int count) {
      const Scope scope({.limits = {.max_memory = 8'000'000}, .cancelled = {}});
      return CasesOf(tower, std::string("fn f(n) { v = ") + value +
                                "; if n > 0 { w = f(n - 1) }; return 0 }; return f(" +
                                std::to_string(count) + ")");
    };
    EXPECT_EQ(hold(10), "a^5000 - 2:0;") << value;
    EXPECT_THAT([&] { hold(120); }, PassesMemory()) << value;
  }
}

TEST(MemoryTest, AScopeCountsWhatIsKeptAndNothingElse) {
  ThreadPool pool(2, 0);
  const Scope scope({.limits = {}, .cancelled = {}, .executor = &pool});
  {
    const Tower tower = Parse("field GF(103); root a: a^18 - a; root b: b^16 - a*b - 1");
    const std::vector<Element> x(100, tower.Calculate({"", "(a + b + 2)^99"}));
    CasesOf(tower, "return 1/(a - 1), [range(100)]");
    const std::int64_t before = scope.memory();
    const std::vector<Element> products = Multiply(x, x, Use::kStored);
    EXPECT_GT(scope.memory() - before, 100 * 288 * 8);
  }
  EXPECT_EQ(scope.memory(), 0);
}

TEST(MemoryTest, IntegersThatWereFreedDoNotCount) {
  const Tower tower = Parse("field QQ; root a: a - 1");
  const Scope scope({});
  CasesOf(tower, "v = range(2^1000, 2^1000 + 100000)");
  EXPECT_LT(scope.memory(), 2'000'000);
}

TEST(MemoryTest, ATowerIsUsableAfterARefusal) {
  const std::string text = "field GF(2^61 - 1); root a: a^16 - a - 1; root b: b^16 - a*b - 1";
  const auto run = [](const Tower& tower) { return tower.Calculate({"", "1/(a + b)^9"}).Print(); };
  const std::string expected = run(Parse(text, Plan::kPlain));
  for (std::uint64_t limit = 50'000; limit < 1'000'000; limit += limit / 2) {
    const Tower tower = Parse(text, Plan::kPrimitive);
    {
      const Scope scope({.limits = {.max_memory = limit}, .cancelled = {}});
      EXPECT_THAT([&] { run(tower); }, PassesMemory()) << limit;
    }
    EXPECT_EQ(run(tower), expected);
  }
}

long ChildPageFaults() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  return usage.ru_minflt;
}

TEST(IsolationTest, AChildGivesTheSameAnswer) {
  const std::vector<Job> jobs = {
      {"FLINT's factors", "field QQ; root a: (a^8 - a - 3^3000)*(a^7 + 2)", Plan::kAuto, FactorsOf},
      {"Hensel lifting", "field QQ; root a: (a^30 - a - 3^2000)*(a^31 + a + 5^2000)", Plan::kAuto,
       FactorsOf},
      {"reconstruction", "field QQ; root a: a^3 - a - 1", Plan::kAuto,
       [](const Tower& tower) { return tower.Calculate({"", "1/(a + 3^30000)"}).Print(); }},
  };
  for (const Job& job : jobs) {
    const std::string expected = job.run(Parse(job.tower));
    const long faults = ChildPageFaults();
    const Scope scope({.limits = {}, .cancelled = {}, .may_fork = true});
    EXPECT_TRUE(job.run(Parse(job.tower)) == expected) << job.name;
    EXPECT_GT(ChildPageFaults(), faults) << job.name;
  }
}

TEST(IsolationTest, ALongProductOrNormOverQNeedsNoChild) {
  const long faults = ChildPageFaults();
  const Scope scope({.limits = {}, .cancelled = {}, .may_fork = true});
  EXPECT_EQ(CasesOf(Parse("field QQ; root a: a - 1"),
                    "var X; return (X + 1)^3000*(X - 1)^3000 == (X^2 - 1)^3000"),
            "a - 1:true;");
  // The norm of 2 - a is the value of the modulus at 2.
  const Tower tower = Parse("field QQ; root a: a^200 - a - 1");
  EXPECT_EQ(Norm(tower.Calculate({"", "(2 - a)^199"})).Print(),
            tower.Calculate({"", "(2^200 - 3)^199"}).Print());
  EXPECT_EQ(ChildPageFaults(), faults);
}

TEST(IsolationTest, AChildTellsAPrimeFromAComposite) {
  const Scope scope({.limits = {}, .cancelled = {}, .may_fork = true});
  EXPECT_EQ(Parse("field GF(2^607 - 1)").degree(), 1U);
  EXPECT_THAT([] { Parse("field GF(2^601 - 1)"); }, Refuses(Reason::kInvalidField));
}

// Left alone, the proof would take days.
TEST(IsolationTest, CancellingEndsTheChild) {
  int polls = 0;
  const auto has_child = [] {
    siginfo_t state{};
    return waitid(P_ALL, 0, &state, WEXITED | WNOHANG | WNOWAIT) == 0;
  };
  const Scope scope({.limits = {.max_prime_bits = 40'000},
                     .cancelled = [&] { return has_child() && ++polls > 3; },
                     .may_fork = true});
  EXPECT_THAT([] { Parse("field GF(10^9999 + 33603)"); }, Refuses(Reason::kCancelled));
  EXPECT_FALSE(has_child());
}

}  // namespace
}  // namespace belvedere
