#include "core/accel/atlas.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "core/accel/primitive_element.h"
#include "core/accel/rational_extension.h"

namespace belvedere::core {
namespace {

// Nanoseconds of work below which even planning is not worth its time.
constexpr double kWorthPlanning = 50'000;
constexpr std::uint64_t kNever = std::numeric_limits<std::uint64_t>::max();

}  // namespace

RingPtr NewExtension(const RingPtr& base, const Vector& modulus, Plan plan) {
  if (base->field().is_rational())
    return std::make_shared<const RationalExtension>(base, modulus, plan);
  return std::make_shared<const Extension>(base, modulus);
}

Atlas::Atlas(FieldPtr field, Plan plan)
    : plan_(plan),
      plain_(std::make_shared<const Chart>(std::make_shared<const Ring>(std::move(field)))) {
  StartTallies();
}

Atlas::Atlas(AtlasPtr parent, const Vector& modulus)
    : parent_(std::move(parent)),
      plan_(parent_->plan_),
      plain_(std::make_shared<const Chart>(
          parent_->plain_, parent_->height() + 1,
          NewExtension(parent_->plain_->shared_ring(), modulus, plan_), std::nullopt)) {
  StartTallies();
}

void Atlas::StartTallies() {
  for (Tally& tally : tallies_) {
    tally.chart = plain_.get();
    if (height() <= 1 || plan_ == Plan::kPlain || field().is_rational()) {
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

// A block is built by products in the chart where its top level still stands alone. Their cost at
// least doubles with each level, so the charts on the way cost no more together than the last.
ChartPtr Atlas::Build(Cuts cuts) const {
  const std::size_t first = TopCut(cuts);
  const Cuts top_level = CutAt(height() - 1);
  const ChartPtr& parent = Prefix(first).Get(cuts ^ CutAt(first));
  if (const Cuts found = parent->cuts() | CutAt(first); found != cuts) return Get(found);
  if (CutAt(first) == top_level) {
    const Vector modulus = parent->FromTriangular(plain_->ring().modulus());
    return std::make_shared<const Chart>(
        parent, height(), NewExtension(parent->shared_ring(), modulus, plan_), std::nullopt);
  }
  const ChartPtr& finer = Get(cuts | top_level);
  // Where a part of the block found no primitive element, a new block begins.
  if (const Cuts found = finer->cuts() ^ top_level; found != cuts) return Get(found);
  ChartPtr chart = FindBlock(*this, parent, finer);
  return chart ? chart : finer;
}

const ChartPtr& Atlas::Primitive(const std::function<std::optional<Vector>()>& construct) const {
  if (height() <= 1) return plain_;
  const ChartPtr& nearest = Get(1);
  if (nearest->cuts() == 1) return nearest;
  return primitive_.Get([&]() -> ChartPtr {
    // Proving that there is none costs far less than trying candidates in short blocks.
    const std::optional<Vector> element = construct();
    if (!element) return nullptr;
    const ChartPtr& ground = Prefix(0).plain_;
    const bool tried = nearest->cuts() == (1 | CutAt(height() - 1));
    ChartPtr chart = tried ? nullptr : FindBlock(*this, ground, nearest);
    return chart ? chart : Merge(*this, ground, nearest, *element);
  });
}

Cuts Atlas::ForcedCuts() const {
  if (plan_ == Plan::kPlain || height() <= 1) return PlainCuts(height());
  return plan_ == Plan::kPrimitive ? 1 : planner_.AcceleratedCuts();
}

const Chart& Atlas::ChartFor(Use use, double products) const {
  Tally& tally = tallies_[use == Use::kStored ? 0 : 1];
  const std::uint64_t review_at = tally.review_at.load(std::memory_order_acquire);
  if (review_at != kNever) {
    const auto count = static_cast<std::uint64_t>(std::clamp(products, 1.0, 1e12));
    const std::uint64_t total = tally.products.fetch_add(count, std::memory_order_relaxed) + count;
    if (total >= review_at) {
      tally.chart.store(&Review(use, static_cast<double>(total)), std::memory_order_release);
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
          ? 3 * products
          : std::max(3.0, static_cast<double>(conversions_.load(std::memory_order_relaxed)));
  const Work work{products, conversions};
  // If the blocks cannot be built, the choice is made again among what can.
  while (true) {
    const Cuts cuts = planner_.Choose(work, false);
    if (const ChartPtr& chart = Get(cuts); chart->cuts() == cuts) return *chart;
  }
}

bool Atlas::ProvesSeparable() const {
  if (height() == 0) return true;
  return separable_.Get([&] {
    if (!parent_->ProvesSeparable()) return false;
    const Ring& plain = plain_->ring();
    const Chart& below = parent_->ChartFor(Use::kStored, 8 * static_cast<double>(plain.degree()));
    const Chart& chart = *Get(below.cuts() | CutAt(height() - 1));
    return chart.ring().ProvesUnit(
        chart.FromTriangular(Derivative(*plain.base(), plain.modulus())).data());
  });
}

}  // namespace belvedere::core
