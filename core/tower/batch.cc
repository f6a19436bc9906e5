#include "core/tower/batch.h"

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

#include "core/accel/atlas.h"
#include "core/base/context.h"

namespace belvedere::core {
namespace {

// A run lasts at least this many nanoseconds, to repay a change of thread. Beyond that it has at
// most this many coefficients, to stay in cache, and this many products. These are not fitted.
constexpr double kShortestRun = 20'000;
constexpr std::size_t kMostCoefficients = 16384;
constexpr std::size_t kMostProducts = 64;

// Calls work(first, count) on runs of the products, side by side.
void InRuns(const Ring& ring, std::size_t count,
            const std::function<void(std::size_t, std::size_t)>& work) {
  const auto worthwhile = static_cast<std::size_t>(kShortestRun / ring.shape().product);
  const std::size_t share = (count + Concurrency() - 1) / Concurrency();
  const std::size_t run =
      std::max({worthwhile, std::min({share, kMostCoefficients / ring.dimension(), kMostProducts}),
                std::size_t{1}});
  ParallelFor((count + run - 1) / run, [&](std::size_t index) {
    Poll();
    work(index * run, std::min(run, count - index * run));
  });
}

// `operands` has the left factors and then the right ones, all triangular. The products replace the
// left ones. All are converted together, since a matrix product on many vectors costs less for
// each.
void MultiplyInPlace(const Chart& chart, Vector& operands) {
  const std::size_t half = operands.size() / 2;
  chart.FromTriangular(operands.data(), operands.size());
  chart.ring().MultiplyEach(operands.data(), operands.data(), operands + half,
                            half / chart.ring().dimension());
  chart.ToTriangular(operands.data(), half);
}

}  // namespace

std::vector<Element> Multiply(const TowerPtr& tower, std::span<const Element> a,
                              std::span<const Element> b, Use use) {
  BELVEDERE_ASSERT(a.size() == b.size());
  if (a.empty()) return {};
  const Chart& chart = tower->atlas().ChartFor(use, static_cast<double>(a.size()));
  const Ring& ring = chart.ring();
  const std::size_t d = ring.dimension();
  std::vector<std::optional<Element>> slots(a.size());
  InRuns(ring, a.size(), [&](std::size_t first, std::size_t count) {
    if (use == Use::kStored) {
      for (std::size_t i = first; i < first + count; ++i) {
        slots[i].emplace(tower, chart,
                         ring.Product(a[i].Embed(tower).In(chart), b[i].Embed(tower).In(chart)));
      }
      return;
    }
    Vector operands = ring.Scratch(2 * count);
    for (std::size_t i = 0; i < 2 * count; ++i) {
      const Vector& x = (i < count ? a[first + i] : b[first + i - count]).Triangular();
      ring.field().Copy(operands + i * d, x.data(), x.size());
      ring.field().Zero(operands + (i * d + x.size()), d - x.size());
    }
    MultiplyInPlace(chart, operands);
    for (std::size_t i = 0; i < count; ++i)
      slots[first + i].emplace(tower, ring.Copy(operands + i * d));
  });
  std::vector<Element> products;
  products.reserve(slots.size());
  for (std::optional<Element>& slot : slots) products.push_back(std::move(slot).value());
  return products;
}

Vector MultiplyTriangular(const Tower& tower, const Vector& a, const Vector& b) {
  const Field& field = tower.field();
  const std::size_t d = tower.degree();
  Vector products = Vector::Unset(field, a.size());
  if (a.size() == 0) return products;
  const std::size_t total = a.size() / d;
  const Chart& chart = tower.atlas().ChartFor(Use::kOneShot, static_cast<double>(total));
  InRuns(chart.ring(), total, [&](std::size_t first, std::size_t count) {
    if (chart.is_plain()) {
      chart.ring().MultiplyEach(products + first * d, a + first * d, b + first * d, count);
      return;
    }
    Vector operands = chart.ring().Scratch(2 * count);
    field.Copy(operands.data(), a + first * d, count * d);
    field.Copy(operands + count * d, b + first * d, count * d);
    MultiplyInPlace(chart, operands);
    field.Copy(products + first * d, operands.data(), count * d);
  });
  return products;
}

}  // namespace belvedere::core
