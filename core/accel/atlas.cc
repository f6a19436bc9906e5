#include "core/accel/atlas.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "core/accel/primitive_element.h"
#include "core/ring/extension.h"

namespace belvedere::core {
namespace {

// Nanoseconds of work below which even planning is not worth its time.
constexpr double kWorthPlanning = 50'000;
constexpr std::uint64_t kNever = std::numeric_limits<std::uint64_t>::max();
// One request counts for no more products than this, which keeps a tally far from overflow.
constexpr double kMostProducts = 1e12;
// A one-shot product converts two operands and its result. Stored products do so once at least.
constexpr double kConversionsOfProduct = 3;
// An estimate of an inverse, in products below the top level for each unit of its degree.
constexpr double kProductsOfInverse = 8;

}  // namespace

Atlas::Atlas(RingPtr ground, Plan plan)
    : plan_(plan), plain_(std::make_shared<const Chart>(std::move(ground))) {
  StartTallies();
}

Atlas::Atlas(AtlasPtr parent, const Vector& modulus)
    : parent_(std::move(parent)),
      plan_(parent_->plan_),
      plain_(std::make_shared<const Chart>(parent_->plain_, parent_->height() + 1,
                                           NewExtension(parent_->plain_->shared_ring(), modulus),
                                           std::nullopt)) {
  StartTallies();
}

void Atlas::StartTallies() {
  for (Tally& tally : tallies_) {
    tally.chart = plain_.get();
    if (height() <= 1 || plan_ == Plan::kPlain || plain_->ring().shortcuts() != nullptr) {
      tally.review_at = kNever;
    } else if (plan_ == Plan::kAuto) {
      tally.review_at = static_cast<std::uint64_t>(kWorthPlanning / plain_->ring().shape().product);
    }
  }
}

const Atlas& Atlas::Prefix(std::size_t height) const {
  const Atlas* prefix = this;
  while (prefix->height() > height) prefix = prefix->parent();
  return *prefix;
}

const ChartPtr& Atlas::Get(Cuts cuts) const {
  if (cuts == PlainCuts(height())) return plain_;
  BELVEDERE_ASSERT((cuts & kOneBlock) != 0 && TopCut(cuts) < height());
  std::unique_lock lock(mutex_);
  const Lazy<ChartPtr>& slot = charts_[cuts];
  lock.unlock();
  return slot.Get([&] { return Build(cuts); });
}

const Chart* Atlas::Built(Cuts cuts) const {
  const std::lock_guard lock(mutex_);
  const auto slot = charts_.find(cuts);
  const ChartPtr* chart = slot == charts_.end() ? nullptr : slot->second.Peek();
  return chart == nullptr ? nullptr : chart->get();
}

ChartPtr Atlas::Build(Cuts cuts) const {
  const std::size_t first = TopCut(cuts);  // The lowest level of the top block.
  const Cuts top_level = CutAt(height() - 1);
  const ChartPtr& parent = Prefix(first).Get(cuts ^ CutAt(first));
  // If the blocks below came out shorter, the chart is the one that is asked for with those.
  if (const Cuts found = parent->cuts() | CutAt(first); found != cuts) return Get(found);
  // A block of one level keeps its modulus, with the coefficients converted.
  if (CutAt(first) == top_level) {
    const Vector modulus = parent->FromTriangular(plain_->ring().modulus());
    return std::make_shared<const Chart>(
        parent, height(), NewExtension(parent->shared_ring(), modulus), std::nullopt);
  }
  // Otherwise the top level is merged in, by products in the chart where it still stands alone.
  const ChartPtr& finer = Get(cuts | top_level);
  // Where a part of the block found no primitive element, a new block begins.
  if (const Cuts found = finer->cuts() ^ top_level; found != cuts) return Get(found);
  ChartPtr chart = FindBlock(*this, parent, finer);
  return chart ? chart : finer;
}

const ChartPtr& Atlas::Primitive(const std::function<std::optional<Vector>()>& construct) const {
  if (height() <= 1) return plain_;
  const ChartPtr& nearest = Get(kOneBlock);
  if (nearest->cuts() == kOneBlock) return nearest;
  return primitive_.Get([&]() -> ChartPtr {
    // Proving that there is none costs far less than trying candidates in short blocks.
    const std::optional<Vector> element = construct();
    if (!element) return nullptr;
    const ChartPtr& ground = Prefix(0).plain_;
    // If only the top level stands alone, Build has tried the candidates for the whole tower.
    const bool tried = nearest->cuts() == (kOneBlock | CutAt(height() - 1));
    ChartPtr chart = tried ? nullptr : FindBlock(*this, ground, nearest);
    return chart ? chart : Merge(*this, ground, nearest, *element);
  });
}

Cuts Atlas::ForcedCuts() const {
  if (plan_ == Plan::kPlain || height() <= 1) return PlainCuts(height());
  return plan_ == Plan::kPrimitive ? kOneBlock : planner_.AcceleratedCuts();
}

const Chart& Atlas::ChartFor(Use use, double products) const {
  Tally& tally = tallies_[use == Use::kStored ? 0 : 1];
  const std::uint64_t review_at = tally.review_at.load(std::memory_order_acquire);
  if (review_at != kNever) {
    const auto count = static_cast<std::uint64_t>(std::clamp(products, 1.0, kMostProducts));
    const std::uint64_t total = tally.products.fetch_add(count, std::memory_order_relaxed) + count;
    if (total >= review_at) {
      tally.chart.store(&Review(use, static_cast<double>(total)), std::memory_order_release);
      // The next review comes when the work has grown by half, so there are only O(log) of them.
      tally.review_at.store(plan_ == Plan::kAuto ? total + total / 2 + 1 : kNever,
                            std::memory_order_release);
    }
  }
  return *tally.chart.load(std::memory_order_acquire);
}

const Chart& Atlas::Review(Use use, double products) const {
  if (plan_ != Plan::kAuto) return *Get(ForcedCuts());
  const double conversions =
      use == Use::kOneShot
          ? kConversionsOfProduct * products
          : std::max(kConversionsOfProduct,
                     static_cast<double>(conversions_.load(std::memory_order_relaxed)));
  const Work work{products, conversions};
  // If the blocks cannot be built, the choice is made again among what can.
  while (true) {
    const Cuts cuts = planner_.Choose(work, false);
    if (const ChartPtr& chart = Get(cuts); chart->cuts() == cuts) return *chart;
  }
}

// A level is separable if the derivative of its modulus is a unit at its root.
bool Atlas::ProvesSeparable() const {
  if (height() == 0) return true;
  return separable_.Get([&] {
    if (!parent_->ProvesSeparable()) return false;
    const Ring& plain = plain_->ring();
    const Chart& below =
        parent_->ChartFor(Use::kStored, kProductsOfInverse * static_cast<double>(plain.degree()));
    const Chart& chart = *Get(below.cuts() | CutAt(height() - 1));
    return chart.ring().ProvesUnit(
        chart.FromTriangular(Derivative(*plain.base(), plain.modulus())).data());
  });
}

}  // namespace belvedere::core
