// Whole jobs on radicals and chosen roots. Ours are programs in the language, in which n is the
// size.
#include <string>
#include <vector>

#include "belvedere/program.h"
#include "tests/bench/peers/calcium.h"
#include "tests/bench/rows.h"

namespace belvedere::bench {
namespace {

std::string TransformOf(const std::string& function) {
  return R"(
fn transform(x, powers, step) {
  n = len(x); y = []
  for k in range(n) { s = 0; for j in range(n) { s = s + x[j]*powers[step*k*j % n] }; y = y + [s] }
  return y
}
powers = []; signal = []; is_same = true
for k in range(n) { powers = powers + [zeta(n)^k]; signal = signal + [)" +
         function + R"((k + 2)] }
back = transform(transform(signal, powers, -1), powers, 1)
for k in range(n) { is_same = is_same and back[k]/n == signal[k] }
is_same)";
}

constexpr const char* kEigenvalues = R"(
hilbert = []; diagonal = 0; sum = 0; product = 1
for i in range(n) {
  row = []; for j in range(n) { row = row + [1/(1 + i + j)] }
  hilbert = hilbert + [row]; diagonal = diagonal + 1/(1 + 2i)
}
for x in complex_roots(charpoly(hilbert)) { sum = sum + x; product = product*x }
sum == diagonal and product == det(hilbert))";

constexpr const char* kComparisons = R"(
all = []; for k in range(n) { all = all + [sqrt(k + 1)] }
bound = sqrt(2n); below = 0
for x in all { for y in all { if x + y < bound { below = below + 1 } } }
below)";

constexpr const char* kLongSum = "s = 0; for k in range(n) { s = s + sqrt(k + 1) }; floor(s)";

constexpr const char* kNestedRoots =
    "x = 0; for k in range(n) { x = sqrt(2 + x) }; x == 2*cos(pi/2^(n + 1))";

constexpr const char* kCubeRoots = R"(
equal = 0
for k in range(n) { x = 1 + sqrt(k + 1); if (x^3)^(1/3) == x { equal = equal + 1 } }
equal)";

void RaceCalcium(const std::string& work, const std::string& program, std::string (*peer)(int),
                 int n) {
  const Source source{"job", "n = " + std::to_string(n) + '\n' + program};
  std::string ours;
  EvaluateOptions options;
  options.shorthand = true;
  options.on_case = [&](const Case& found) { ours = found.values.at(0).Print(); };
  const double seconds = TimeJob([&] { Evaluate(source, Plan::kAuto, options); });
  std::string theirs;
  const double their_seconds = TimeJob([&] { theirs = peer(n); });
  Check(ours == theirs && ours != "false", work);
  Compare(Row::kChosenRoots, work, seconds, calcium::Name(), their_seconds, Target::Faster(1));
}

}  // namespace

void ChosenRootRows(Run& run) {
  RaceCalcium("a Fourier transform of 16 square roots", TransformOf("sqrt"),
              calcium::TransformOfSquareRoots, 16);
  if (!run.quick)
    RaceCalcium("of 64 square roots", TransformOf("sqrt"), calcium::TransformOfSquareRoots, 64);
  RaceCalcium("of 16 roots of unity", TransformOf("zeta"), calcium::TransformOfRootsOfUnity, 16);
  RaceCalcium("the eigenvalues of Hilbert's matrix of size 6", kEigenvalues, calcium::Eigenvalues,
              6);
  RaceCalcium("150 square roots, compared in pairs", kComparisons, calcium::Comparisons, 150);
  RaceCalcium("the floor of a sum of 100 square roots", kLongSum, calcium::LongSum, 100);
  RaceCalcium("six nested square roots are a cosine", kNestedRoots, calcium::NestedRoots, 6);
  RaceCalcium("100 cube roots of cubes", kCubeRoots, calcium::CubeRoots, 100);
}

}  // namespace belvedere::bench
