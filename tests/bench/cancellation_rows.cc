// How soon long work would notice that it has been cancelled: the longest time between two polls.
#include <algorithm>
#include <chrono>
#include <functional>
#include <string>
#include <vector>

#include "belvedere/contact.h"
#include "belvedere/program.h"
#include "belvedere/scope.h"
#include "belvedere/structure.h"
#include "tests/bench/rows.h"

namespace belvedere::bench {
namespace {

// Counts the time from the start to the first poll, and from the last to the return.
double LongestSilence(const std::function<void()>& work, double seconds) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point start = Clock::now();
  Clock::time_point last = start;
  std::chrono::duration<double> longest{};
  const auto poll = [&] {
    const Clock::time_point now = Clock::now();
    longest = std::max<std::chrono::duration<double>>(longest, now - std::exchange(last, now));
    return now - start > std::chrono::duration<double>(seconds);
  };
  try {
    const Scope scope({.limits = {.max_steps = UINT64_MAX}, .cancelled = poll, .may_fork = true});
    work();
  } catch (const Error& error) {
    if (error.reason() != Reason::kCancelled) throw;
  }
  poll();
  return longest.count();
}

// Quadratic levels x1, x2, ..., each of which involves the two below it.
std::string Quadratics(const std::string& field, int height) {
  std::string text = "field " + field + "; root x1: x1^2 - 3; root x2: x2^2 - x1 - 5";
  for (int i = 3; i <= height; ++i) {
    const auto x = [&](int below) { return "x" + std::to_string(i - below); };
    text += "; root " + x(0) + ": " + x(0) + "^2 + " + x(1) + "*" + x(0) + " + " + x(2) + " + 7";
  }
  return text;
}

std::function<void()> Running(const std::string& program) {
  return [=] {
    EvaluateOptions options;
    options.on_case = [](const Case& found) {
      for (const Value& value : found.values) value.Print();
    };
    Evaluate({"", program}, Plan::kAuto, options);
  };
}

std::function<void()> Presenting(const std::string& tower) {
  return [=] { Tower::Parse({"", tower}).Present(Representation::kPrimitive); };
}

std::function<void()> Factoring(const std::string& tower) {
  return [=] { static_cast<void>(Factorization(Tower::Parse({"", tower}))); };
}

std::function<void()> AtPoints(MultipointMethod method) {
  return [=] {
    const PolynomialRing ring(Tower::Over(support::kP60), {"x", "y"});
    std::vector<std::string> numbers(200'000);
    core::Random random;
    for (std::string& number : numbers) number = std::to_string(random() >> 8);
    const Scalars run =
        Scalars::Parse(ring.field(), std::vector<std::string_view>(numbers.begin(), numbers.end()));
    PointSet(ring, {&run, 1})
        .Evaluate(MultivariatePolynomial::Parse(ring, {"", "(x + y + 1)^1500"}), method);
  };
}

void InContactTower() {
  const PolynomialRing ring(Tower::Over(support::kP60), {"z", "x"});
  const ContactElement a =
      CurveBranch::Of(MultivariatePolynomial::Parse(ring, {"", "(x^2 - z^3)^255 - z^764*x"}))
          .tower.Read({"", "(x + z + 1)^1200"});
  a.Multiply(a, "1000").ToPlain();
}

}  // namespace

void CancellationRows(Run& run) {
  const std::string word = "GF(2^60 - 93)";
  const std::string big = "GF(2^521 - 1)";
  const std::string matrix =
      "; m = []; for i in range(n) { r = []; for j in range(n) { r = r + [(x + i)^(j % 5) + "
      "(i*j)^3 % 101] }; m = m + [r] }";
  const std::vector<std::pair<std::string, std::function<void()>>> jobs = {
      {"an endless loop", Running("field QQ; while true { }")},
      {"the primitive form of 2^16", Presenting(Quadratics(word, 16))},
      {"the same over GF(2)", Presenting(Quadratics("GF(2)", 16))},
      {"the same over a 521-bit prime, 2^12", Presenting(Quadratics(big, 12))},
      {"the same over Q, 2^10", Presenting(Quadratics("QQ", 10))},
      {"powers in 2^18", Running(Quadratics(word, 18) + "; return (x18 + 1)^(10^100)")},
      {"powers in one level of degree 2^20",
       Running("field " + word + "; root a: a^(2^20) - a - 1; return (a + 2)^(10^100)")},
      {"an inverse there",
       Running("field " + word + "; root a: a^(2^20) - a - 1; return 1/(a + 2)^(2^21)")},
      {"powers over a 521-bit prime, degree 2^16",
       Running("field " + big + "; root a: a^(2^16) - a - 1; return (a + 2)^(10^100)")},
      {"powers over Q, degree 1,000",
       Running("field QQ; root a: a^1000 - a - 1; return (a + 2/3)^100000")},
      {"powers over Q, 2^10", Running(Quadratics("QQ", 10) + "; return (x10 + 1/3)^10000")},
      {"an inverse over Q, degree 500",
       Running("field QQ; root a: a^500 - a - 1; return 1/((a + 3)^499 + 1)")},
      {"a determinant of size 500",
       Running(Quadratics(word, 4) + "; x = x4; n = 500" + matrix + "; return det(m)")},
      {"a matrix inverse over Q, size 150",
       Running(Quadratics("QQ", 2) + "; x = x2; n = 150" + matrix + "; return inverse(m)")},
      {"a gcd of degree 20,000",
       Running(Quadratics(word, 4) +
               "; var X; return gcd((X + x4)^20000 + 1, (X + x3)^19999 + x1)")},
      {"4,096 cases", Running("field GF(12289); root a: a^4096 - 1; for i in range(12289) { if a "
                              "== i { return i } }")},
      {"proving a 2,048-bit prime", Running("field GF(2^2047 + 1919)")},
      {"factoring in degree 20,000", Factoring("field " + word + "; root a: a^20000 + a + 5")},
      {"factoring 2^10 over Q", Factoring(Quadratics("QQ", 10))},
      {"10^5 points, degree 1,500", AtPoints(MultipointMethod::kAuto)},
      {"the same, amortized", AtPoints(MultipointMethod::kAmortized)},
      {"a contact product of degree 2,400, at ρ = 1,000", InContactTower},
      {"a fraction at the limit of 2^24 bits",
       Running("field QQ; return (3^5000000 + 1)/(5^3000000 + 2)")},
  };
  for (const auto& [name, work] : jobs) {
    Figure("", "longest wait for a cancellation: " + name, "",
           1e3 * LongestSilence(work, run.quick ? 2 : 6), Target::AtMost(100, "ms"));
  }
}

}  // namespace belvedere::bench
