// How soon long work would notice that it has been cancelled: the longest time between two polls.
// Also what a child process costs, in time and in memory.
#include <algorithm>
#include <atomic>
#include <ctime>
#include <functional>
#include <string>
#include <vector>

#include "belvedere/contact.h"
#include "belvedere/factoring.h"
#include "belvedere/program.h"
#include "belvedere/scope.h"
#include "belvedere/structure.h"
#include "belvedere/thread_pool.h"
#include "core/base/context.h"
#include "core/base/isolation.h"
#include "tests/bench/rows.h"

namespace belvedere::bench {
namespace {

double Now(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

// The longest time between two marks, on one clock.
class Silence {
 public:
  explicit Silence(clockid_t clock) : clock_(clock), start_(Now(clock)), last_(start_) {}

  // Gives the time since the start.
  double Mark() {
    const double now = Now(clock_);
    longest_ = std::max(longest_, now - std::exchange(last_, now));
    return now - start_;
  }
  double longest() const { return longest_; }

 private:
  clockid_t clock_;
  double start_;
  double last_;
  double longest_ = 0;
};

// In seconds. Other load on the machine leaves the first alone, and the second includes any sleep.
struct Waits {
  double processor;
  double wall;
};

// Counts the time from the start to the first poll, and from the last to the return.
Waits LongestSilence(const std::function<void()>& work, double seconds) {
  // Reading the thread's clock is a system call, so it is not read more often than this.
  constexpr double kResolution = 1e-4;
  Silence processor(CLOCK_THREAD_CPUTIME_ID);
  Silence wall(CLOCK_MONOTONIC);
  double read_at = 0;
  const auto poll = [&] {
    const double elapsed = wall.Mark();
    if (elapsed - read_at > kResolution) {
      processor.Mark();
      read_at = elapsed;
    }
    return elapsed > seconds;
  };
  try {
    const Scope scope({.limits = {.max_steps = UINT64_MAX}, .cancelled = poll, .may_fork = true});
    work();
  } catch (const Error& error) {
    if (error.reason() != Reason::kCancelled) throw;
  }
  poll();
  return {processor.longest(), wall.longest()};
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

std::function<void()> Splitting(const std::string& polynomial) {
  return
      [=] { FindSplittingField(belvedere::Polynomial::Parse(Tower::Over("0"), {"", polynomial})); };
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

// From the start of a child that does nothing to its end, while this process holds so many bytes.
double ChildSeconds(std::size_t held) {
  // Small blocks, as a cache of numbers has, get no huge pages.
  constexpr std::size_t kBlock = 1 << 14;
  const std::vector<std::string> cache(held / kBlock, std::string(kBlock, 'x'));
  return Time([] {
    core::ChildProcess([](core::Channel& parent) { parent.Put('x'); }).channel().Get<char>();
  });
}

// Grows for ever, and tells the parent of each megabyte.
void Grow(core::Channel& parent) {
  for (std::vector<std::string> held;;) {
    parent.Put(held.emplace_back(1'000'000, 'x').back());
    parent.Flush();
  }
}

// The megabytes that the children of two threads hold together when the first of them is refused.
double MegabytesOfChildren(std::uint64_t limit) {
  ThreadPool pool(2, 0);
  std::atomic<bool> refused = false;
  std::atomic<int> megabytes = 0;
  const Scope scope({.limits = {.max_memory = limit},
                     .cancelled = [&] { return refused.load(); },
                     .executor = &pool});
  core::ParallelFor(2, [&](std::size_t) {
    core::ChildProcess child(Grow);
    try {
      for (;; ++megabytes) child.channel().Get<char>();
    } catch (const Error&) {
      refused = true;
    }
  });
  return megabytes;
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
      {"the same over a 1,279-bit prime, degree 2^18",
       Running("field GF(2^1279 - 1); root a: a^(2^18) - a - 1; return (a + 2)^(10^100)")},
      {"(X + 1)^30000 over Q", Running("field QQ; var X; return (X + 1)^30000")},
      {"the same with fractions", Running("field QQ; var X; return (X/3 + 2/7)^12000")},
      {"a product over Q of degree 10^6, with small coefficients",
       Running(
           "field QQ; var X; f = 1; for i in range(19) { f = f*(1 + X^(2^i)) }; g = f*(f/3 + 1)")},
      {"a gcd over Q of degree 3,000",
       Running(
           "field QQ; var X; return gcd((X + 1)^1500*(X - 5)^1500, (X + 1)^1500*(X + 7)^1499)")},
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
      {"factors of degree 2,000 over GF(p^16)",
       Running("field GF((2^60 - 93)^16, a); var X; return factor(X^2000 + a*X + 5)")},
      {"(X + 1)^2520 − 1 over Q", Running("field QQ; var X; return factor((X + 1)^2520 - 1)")},
      {"X^128 − 2 over its own field",
       Running("field QQ; root a: a^128 - 2; var X; return factor(X^128 - 2)")},
      {"the splitting field of X^9 − X − 1", Splitting("X^9 - X - 1")},
      {"one with Mathieu's group of order 7,920",
       Splitting("X^11 + 2X^10 - 5X^9 + 50X^8 + 70X^7 - 232X^6 + 796X^5 + 1400X^4 - 5075X^3 + "
                 "10950X^2 + 2805X - 90")},
      {"the complex roots of X^3000 − X − √2",
       Running("field QQ; var X; return complex_roots(X^3000 - X - sqrt(2))")},
      {"squares of a sum of 999 square roots",
       Running(
           "field QQ; s = 0; for k in range(1000) { s = s + sqrt(k) }; while true { t = s^2 }")},
      {"an identity among 14 nested square roots",
       Running(
           "field QQ; x = 0; for k in range(14) { x = sqrt(2 + x) }; return x == 2*cos(pi/2^15)")},
      {"a million digits of a root",
       Running("field QQ; root r: r^9 - r - 1 near 1; return floor(10^1000000*r)")},
      {"10^5 points, degree 1,500", AtPoints(MultipointMethod::kAuto)},
      {"the same, amortized", AtPoints(MultipointMethod::kAmortized)},
      {"a contact product of degree 2,400, at ρ = 1,000", InContactTower},
      {"a fraction at the limit of 2^24 bits",
       Running("field QQ; return (3^5000000 + 1)/(5^3000000 + 2)")},
  };
  for (const auto& [name, work] : jobs) {
    const Waits waits = LongestSilence(work, run.quick ? 2 : 6);
    Figure(Row::kCancellation, name, "wall " + Seconds(waits.wall), 1e3 * waits.processor,
           Target::AtMost(100, "ms"));
  }
  Compare(Row::kCancellation, "a child process, with 2 GB in memory", ChildSeconds(2'000'000'000),
          "with nothing", ChildSeconds(0), Target::AtMost(1.5));
  Figure(Row::kCancellation, "memory of two children, under a limit of 500 MB", "",
         MegabytesOfChildren(500'000'000), Target::AtMost(510, "MB"));
}

}  // namespace belvedere::bench
