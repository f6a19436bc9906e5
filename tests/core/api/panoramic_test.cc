// Compares panoramic evaluation with evaluation at each solution.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <bit>

#include "belvedere/program.h"
#include "belvedere/thread_pool.h"
#include "random_program.h"

namespace belvedere {
namespace {

// Either a whole program, or a ring and a program that goes on from it.
struct Problem {
  bool has_ring = false;
  std::string tower;
  std::string program;
  std::array<std::string, 2> inputs;
};

Problem Pose(RandomProgram& random, Residue p, std::uint64_t seed) {
  Problem problem;
  problem.has_ring = seed % 2 == 0;
  problem.tower = "field GF(" + std::to_string(p) + ")\n";
  for (std::uint64_t i = 0; i <= seed % 3; ++i) {
    problem.tower += problem.has_ring ? random.MonicRoot() : random.AnyRoot();
  }
  problem.inputs[0] = random.Initializer(/*divides=*/false);
  problem.program = "input v0\nv1 = " + random.Initializer(/*divides=*/true) + "\n";
  problem.program += random.Statements(1) + "input v2\n";
  problem.inputs[1] = random.Initializer(/*divides=*/true);
  problem.program += random.Statements(2);
  problem.program += random.AnyRoot();
  problem.program += random.Statements(2);
  problem.program += random.Return();
  return problem;
}

struct Answer {
  std::vector<Case> cases;
  Statistics statistics;
  std::string text;
};

Answer Solve(const Problem& problem, Plan plan) {
  Answer answer;
  EvaluateOptions options;
  options.on_case = [&](const Case& found) {
    answer.cases.push_back(found);
    for (std::size_t i = 0; i < found.tower.height(); ++i) {
      answer.text += found.tower.PrintLevel(i) + "; ";
    }
    for (const Value& value : found.values) answer.text += value.Print() + ", ";
    answer.text += "\n";
  };
  options.inputs.emplace("v2", Source{"v2", problem.inputs[1]});
  const Source first_input = {"v0", problem.inputs[0]};
  if (problem.has_ring) {
    const Tower ring = Tower::Parse({"tower", problem.tower}, plan);
    options.inputs.emplace("v0", ring.Calculate(first_input));
    answer.statistics = Evaluate({"program", problem.program}, ring, options);
  } else {
    options.inputs.emplace("v0", first_input);
    answer.statistics = Evaluate({"program", problem.tower + problem.program}, plan, options);
  }
  return answer;
}

// The value of packed coefficients at a solution. The exponent of level `top` is not bounded.
Residue At(const Coefficients& packed, const Tower& tower, std::size_t top, const Thread& thread,
           Residue p) {
  Residue sum = 0;
  for (std::size_t index = 0; index * packed.width < packed.data.size(); ++index) {
    Residue term = static_cast<unsigned char>(packed.data[index * packed.width]);
    for (std::size_t level = 0, rest = index; rest > 0; ++level) {
      const std::size_t radix = level == top ? rest + 1 : tower.degree(level);
      for (std::size_t k = 0; k < rest % radix; ++k) term = term * thread.roots[level] % p;
      rest /= radix;
    }
    sum = (sum + term) % p;
  }
  return sum;
}

bool Holds(const Tower& tower, const Thread& thread, Residue p) {
  if (tower.height() != thread.roots.size()) return false;
  for (std::size_t level = 0; level < tower.height(); ++level) {
    if (At(tower.PackLevel(level), tower, level, thread, p) != 0) return false;
  }
  return true;
}

void ExpectAgreement(const Answer& answer, const std::vector<Thread>& threads, Residue p) {
  for (const Thread& thread : threads) {
    const auto holds = [&](const Case& found) { return Holds(found.tower, thread, p); };
    ASSERT_EQ(std::ranges::count_if(answer.cases, holds), 1);
    const Case& home = *std::ranges::find_if(answer.cases, holds);
    ASSERT_EQ(home.undefined.has_value(), thread.status == Thread::Status::kUndefined);
    if (home.undefined) continue;
    std::vector<Residue> values;
    values.reserve(home.values.size());
    for (const Value& value : home.values) {
      values.push_back(At(value.element().Pack(), home.tower, home.tower.height(), thread, p));
    }
    ASSERT_EQ(values, thread.values);
  }
  std::size_t solutions = 0;
  for (const Case& found : answer.cases) solutions += found.tower.degree();
  EXPECT_EQ(solutions, threads.size());
}

using PanoramicTest = testing::TestWithParam<Residue>;

TEST_P(PanoramicTest, AgreesWithEachSolutionUnderEveryPlan) {
  const Residue p = GetParam();
  ThreadPool pool(3, 1);
  std::size_t split = 0;
  for (std::uint64_t seed = 0; seed < 120 && !HasFailure(); ++seed) {
    RandomProgram random(p, 1000 * p + seed);
    const Problem problem = Pose(random, p, seed);
    SCOPED_TRACE(problem.tower + "# v0 = " + problem.inputs[0] + ", v2 = " + problem.inputs[1] +
                 (problem.has_ring ? ", on a ring\n" : "\n") + problem.program);
    const Answer answer = Solve(problem, Plan::kPlain);
    ExpectAgreement(answer, random.threads(), p);
    EXPECT_LE(answer.statistics.depth, std::bit_width(random.degree()));
    split += answer.cases.size() > 1 ? 1 : 0;

    for (const Plan plan : {Plan::kAuto, Plan::kAccelerated, Plan::kPrimitive}) {
      EXPECT_EQ(Solve(problem, plan).text, answer.text);
    }
    const Scope scope({.limits = {}, .cancelled = {}, .executor = &pool});
    const Answer parallel = Solve(problem, Plan::kAuto);
    EXPECT_EQ(parallel.text, answer.text);
    EXPECT_EQ(parallel.statistics.passes, answer.statistics.passes);
  }
  EXPECT_GT(split, 30);
}

INSTANTIATE_TEST_SUITE_P(SmallFields, PanoramicTest, testing::Values(2, 3, 5, 11, 31));

}  // namespace
}  // namespace belvedere
