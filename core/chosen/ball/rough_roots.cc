#include "core/chosen/ball/rough_roots.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "core/base/pieces.h"

namespace belvedere::core::chosen {
namespace {

constexpr int kMostSweeps = 200;
// What an operation on two complex doubles takes.
constexpr double kNanosecondsPerOperation = 4;

Complex Inverse(Complex z) { return std::conj(z) / std::norm(z); }

// f'(z) / f(z). Nothing if the value is within its rounding error. Outside the unit circle, the
// reversed polynomial is taken at 1 / z, so that no power overflows.
std::optional<Complex> LogarithmicDerivative(std::span<const Complex> f,
                                             std::span<const double> sizes, Complex z) {
  const bool is_outside = std::norm(z) > 1;
  const Complex x = is_outside ? Inverse(z) : z;
  const double size = std::abs(x);
  Complex value = 0;
  Complex slope = 0;
  double bound = 0;
  for (std::size_t i = 0; i < f.size(); ++i) {
    const std::size_t k = is_outside ? i : f.size() - 1 - i;
    slope = slope * x + value;
    value = value * x + f[k];
    bound = bound * size + sizes[k];
  }
  constexpr double kRounding = 4 * std::numeric_limits<double>::epsilon();
  if (std::abs(value) <= kRounding * bound) return std::nullopt;
  if (!is_outside) return slope / value;
  return (static_cast<double>(f.size() - 1) - x * slope / value) * x;
}

// False if the point is as good as it will get.
bool Improve(std::span<const Complex> f, std::span<const double> sizes,
             std::vector<Complex>& points, std::size_t i) {
  std::optional<Complex> divisor = LogarithmicDerivative(f, sizes, points[i]);
  if (!divisor) return false;
  for (std::size_t j = 0; j < points.size(); ++j) {
    if (j != i) *divisor -= Inverse(points[i] - points[j]);
  }
  const Complex next = points[i] - Inverse(*divisor);
  if (!std::isfinite(std::norm(next)) || next == points[i]) return false;
  points[i] = next;
  return true;
}

}  // namespace

void ApproachRoots(std::span<const Complex> f, std::vector<Complex>& points) {
  std::vector<double> sizes(f.size());
  std::ranges::transform(f, sizes.begin(), [](Complex c) { return std::abs(c); });
  std::vector<bool> is_moving(points.size(), true);
  Pace pace;
  for (int sweep = 0; sweep < kMostSweeps && std::ranges::count(is_moving, true) != 0; ++sweep) {
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (!is_moving[i]) continue;
      pace.Spend(2 * kNanosecondsPerOperation * static_cast<double>(f.size()));
      is_moving[i] = Improve(f, sizes, points, i);
    }
  }
}

}  // namespace belvedere::core::chosen
