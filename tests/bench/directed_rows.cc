// Panoramic evaluation, on the examples of "Directed evaluation", and the use of two threads.
#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "belvedere/program.h"
#include "belvedere/thread_pool.h"
#include "core/directed/panorama.h"
#include "core/directed/presentation.h"
#include "tests/bench/rows.h"

namespace belvedere::bench {
namespace {

using core::Element;
using core::Polynomial;
using core::TowerPtr;
using support::Degrees;

std::vector<std::int64_t> Primes(std::size_t count) {
  std::vector<std::int64_t> primes;
  for (std::int64_t n = 2; primes.size() < count; ++n) {
    if (std::none_of(primes.begin(), primes.end(), [&](std::int64_t p) { return n % p == 0; }))
      primes.push_back(n);
  }
  return primes;
}

// The product of the x^2 - p over the first primes.
TowerPtr ProductOfQuadratics(std::size_t count) {
  const TowerPtr ground = core::Tower::Over(support::FieldOf(support::kP60), Plan::kAuto);
  const Polynomial square = Power(Polynomial::Variable(*ground), 2);
  Polynomial product(Element::Constant(*ground, 1));
  for (const std::int64_t p : Primes(count))
    product = product * (square - Polynomial(Element::Constant(*ground, p)));
  return Extend(ground, "x", product);
}

belvedere::Tower Public(const core::Tower& tower) {
  belvedere::Tower result = belvedere::Tower::Over(tower.field().characteristic().ToString());
  for (const core::Tower* level : tower.Levels()) {
    const core::Vector monic = DefiningPolynomial(*level).coefficients();
    result = result.Extend(level->name(), level->level_degree(),
                           tower.field().Pack(monic.data(), monic.size()));
  }
  return result;
}

std::vector<Case> Cases(const std::string& program, const belvedere::Tower& tower,
                        EvaluateOptions options = {}) {
  std::vector<Case> cases;
  options.on_case = [&](Case c) { cases.push_back(std::move(c)); };
  Evaluate({"program", program}, tower, options);
  return cases;
}

void NeverSplitsRow() {
  core::Random random(1);
  const TowerPtr levels =
      support::RandomTower(support::FieldOf(support::kP60), Degrees(10, 2), random);
  const belvedere::Tower tower = Public(*levels);
  tower.Prepare({0, kMany});
  const core::Field& field = levels->field();
  const belvedere::Element a =
      tower.Unpack(field.Pack(support::RandomVector(field, 1024, random).data(), 1024));
  const std::string program = R"(input a
    x = a
    for i in range(20) {
      for j in range(10) { x = x * x + a }
      if x == 0 { return 0 }
      x = a / x
    }
    return x)";
  std::vector<Case> cases;
  EvaluateOptions options;
  options.inputs.emplace("a", a);
  const double ours = Time([&] { cases = Cases(program, tower, options); });
  belvedere::Element x = a;
  const double ring = Time([&] {
    x = a;
    for (int i = 0; i < 20; ++i) {
      for (int j = 0; j < 10; ++j) x = x * x + a;
      x = a * x.Inverse();
    }
  });
  Check(cases.size() == 1 && cases[0].values.at(0).Print() == x.Print(),
        "a program that never splits");
  Compare(Row::kNeverSplits, "a program that never splits, 2^10", ours, "its ring operations", ring,
          Target::AtMost(1.2));
}

void FirstPrimeRow() {
  constexpr std::int64_t kKappa = 128;
  const TowerPtr tower = ProductOfQuadratics(256);
  const std::vector<std::int64_t> primes = Primes(kKappa);
  const auto time = [&](core::Strategy strategy) {
    std::map<std::int64_t, std::size_t> degrees;  // By value.
    const core::Pass pass = [&](core::Branch& branch) -> core::Report {
      std::int64_t value = 0;
      for (std::int64_t i = 1; i <= kKappa && value == 0; ++i) {
        const Element x = branch.Root(1);
        const Element p = Element::Constant(*tower, primes[static_cast<std::size_t>(i - 1)]);
        if (branch.IsZero(Power(x * x - p, kKappa))) value = i;
      }
      return [&degrees, value, degree = branch.principal()->degree()] { degrees[value] += degree; };
    };
    const double seconds = Time([&] {
      degrees.clear();
      core::Explore({{tower, {}}}, pass, {.strategy = strategy});
    });
    for (std::int64_t i = 0; i <= kKappa; ++i)
      Check(degrees[i] == (i == 0 ? 256 : 2), "example 4.4");
    return seconds;
  };
  const double directed = time(core::Strategy::kDirected);
  Compare(Row::kManySplits, "example 4.4, δ = 256, κ = 128", directed, "restarting",
          time(core::Strategy::kRestart), Target::Faster(20));
}

double TimeManyLiveValues(std::size_t delta) {
  const belvedere::Tower tower = Public(*ProductOfQuadratics(delta));
  std::string program = "f = []\nfor p in [";
  for (const std::int64_t p : Primes(delta / 2))
    program.append(p == 2 ? "" : ",").append(std::to_string(p));
  program.append("] { f = f + [(x^2 - p)^").append(std::to_string(delta / 2)).append(R"(] }
    zeros = 0
    for i in range(len(f)) { if f[i] == 0 { f[i] = f[i] + 1; zeros = zeros + 1 } }
    return zeros)");
  std::vector<Case> cases;
  const double seconds = Time([&] { cases = Cases(program, tower); });
  std::map<std::string, std::size_t> degrees;
  for (const Case& c : cases) degrees[c.values.at(0).Print()] += c.tower.degree();
  Check(degrees == std::map<std::string, std::size_t>{{"0", delta}, {"1", delta}}, "example 4.6");
  return seconds;
}

template <typename Work>
void OnTwoThreads(const std::string& name, Work work) {
  const auto expected = work();
  const double alone = Time([&] { work(); });
  ThreadPool pool(2, 0);
  const Scope scope({.limits = {}, .cancelled = {}, .executor = &pool});
  Check(work() == expected, name);
  Compare(Row::kTwoThreads, name + " on two threads", Time([&] { work(); }), "one thread", alone,
          Target::Faster(1.7));
}

}  // namespace

void DirectedRows(Run& /*run*/) {
  NeverSplitsRow();
  FirstPrimeRow();
  const double half = TimeManyLiveValues(128);
  Compare(Row::kManyLiveValues, "example 4.6, δ = 256, κ = 128", TimeManyLiveValues(256),
          "δ = 128, κ = 64", half, Target::AtMost(5.5));
}

void ParallelRows(Run& /*run*/) {
  core::Random random(2);
  const TowerPtr tower =
      support::RandomTower(support::FieldOf(support::kP60), Degrees(10, 2), random);
  core::Prepare(*tower, {kMany, 0});
  std::vector<Element> a;
  while (a.size() < 256) a.push_back(support::RandomElement(tower, random));
  OnTwoThreads("256 one-shot products, 2^10,", [&] {
    std::vector<core::Word> constants;
    for (const Element& c : core::Multiply(tower, a, a, Use::kOneShot))
      constants.push_back(*c.Triangular().data().words);
    return constants;
  });

  // The first pass sheds 31 branches of degree 64, and each case then has the same work to do.
  std::string roots = "root a: 1";
  for (int i = 0; i < 32; ++i) roots.append("*(a - ").append(std::to_string(i)).append(")");
  const belvedere::Tower split =
      belvedere::Tower::Parse({"tower", std::string("field GF(") + support::kP60 + ")\n" + roots +
                                            "\nroot b: (b + a)^64 + (b - 1)^63 + a + 5"});
  OnTwoThreads("32 cases of degree 64", [&] {
    std::vector<std::string> values;
    for (const Case& c :
         Cases("for i in range(32) { if a == i { return (b + 1)^(3^1000) } }", split)) {
      values.push_back(c.values.at(0).Print());
    }
    return values;
  });
}

}  // namespace belvedere::bench
