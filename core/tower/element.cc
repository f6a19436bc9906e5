#include "core/tower/element.h"

#include <algorithm>
#include <forward_list>
#include <mutex>

#include "core/accel/atlas.h"
#include "core/base/context.h"
#include "core/field/multimodular.h"
#include "core/tower/projection.h"

namespace belvedere::core {

// The value behind an Element. What it remembers is never changed or dropped, but for `image_`, so
// references to coordinates last as long as it does.
class ElementState {
 public:
  ElementState(TowerPtr home, const Chart& native, Vector values)
      : tower(std::move(home)), chart(native), coordinates(std::move(values)) {
    BELVEDERE_ASSERT(coordinates.size() == tower->degree());
    BELVEDERE_ASSERT(chart.ring().dimension() == tower->degree());
  }

  // The coordinates in a chart, if they are known.
  const Vector* Find(const Chart& wanted) const {
    if (&wanted == &chart) return &coordinates;
    const std::lock_guard lock(mutex_);
    for (const auto& [known, values] : others_) {
      if (known == &wanted) return &values;
    }
    return nullptr;
  }

  const Vector& Remember(const Chart& other, Vector values) const {
    const std::lock_guard lock(mutex_);
    return others_.emplace_front(&other, std::move(values)).second;
  }

  // The image in another tower, from make(). The last one is kept, so a loop that uses a value
  // converts it once.
  template <typename Make>
  Element ImageIn(const TowerPtr& target, Make make) const {
    std::unique_lock lock(mutex_);
    if (image_ && image_->tower == target) return Element(image_);
    lock.unlock();
    Element image = make();
    lock.lock();
    image_ = image.state();
    return image;
  }

  const TowerPtr tower;
  const Chart& chart;  // Where it was computed. The tower's atlas owns it.
  Vector coordinates;  // In that chart. Only Element::Reuse lets them change.

 private:
  friend class Element;

  mutable std::mutex mutex_;  // Guards the two below.
  // Its coordinates in other charts.
  mutable std::forward_list<std::pair<const Chart*, Vector>> others_;
  mutable std::shared_ptr<const ElementState> image_;
};

namespace {

// Estimates for the planner, in products: of an inverse, and of each bit of an exponent.
constexpr double kInverseWork = 8;
constexpr double kPowerWork = 1.25;

bool IsHigher(const Element& a, const Element& b) {
  return a.tower()->height() > b.tower()->height();
}

// The chart among `chart` and its parents that covers the levels of a prefix's atlas. Null if those
// end within a block.
const Chart* ChartBelow(const Chart& chart, const Atlas& atlas) {
  const Chart* below = &chart;
  while (below->height() > atlas.height()) below = below->parent().get();
  return below->height() == atlas.height() ? below : nullptr;
}

// Over Q, sums and products add up the sizes of their operands at worst, reduction aside.
void CheckSizes(const Field& field, const Vector& a, const Vector& b) {
  if (!field.is_rational()) return;
  CheckVectorBits(static_cast<double>(Bits(a.data(), a.size()) + Bits(b.data(), b.size())), 1);
}

// high + low, or high - low. `low` lies in the tower of `high`, or in a prefix, and then changes
// only the first coordinates.
Element Combine(const Element& high, const Element& low, bool subtract_low) {
  const ElementState& x = *high.state();
  const ElementState& y = *low.state();
  const Chart* chart = &x.chart;
  const Chart* below = ChartBelow(*chart, y.tower->atlas());
  if (below == nullptr) return Combine(high, low.Embed(x.tower), subtract_low);
  // The sum is taken in the chart of `high`, unless that needs `low` converted and the chart of
  // `low` is better: products are computed there, or the other is plain, or `high` is known there
  // already.
  if (below == chart && y.Find(*chart) == nullptr &&
      (&y.chart == &x.tower->atlas().working() || chart->is_plain() ||
       x.Find(y.chart) != nullptr)) {
    chart = below = &y.chart;
  }
  const Field& field = x.tower->field();
  Vector result = high.In(*chart);
  const Vector& other = low.In(*below);
  CheckSizes(field, result, other);
  if (subtract_low) {
    field.Subtract(result.data(), result.data(), other.data(), other.size());
  } else {
    field.Add(result.data(), result.data(), other.data(), other.size());
  }
  return {x.tower, *chart, std::move(result)};
}

// A product by an element of a smaller ring goes coefficient by coefficient, where that costs less.
std::optional<Element> ScaleByLower(const Element& high, const Element& low) {
  const ElementState& x = *high.state();
  const Atlas& atlas = low.tower()->atlas();
  const Chart* below = ChartBelow(x.chart, atlas);
  if (below == nullptr) return std::nullopt;
  const std::size_t count = x.coordinates.size() / atlas.degree();
  // Triangular coefficients may pass through any chart of the lower tower.
  const Chart& chart =
      x.chart.is_plain() ? atlas.ChartFor(Use::kOneShot, static_cast<double>(count)) : *below;
  Vector result = x.coordinates;
  if (&chart != below) chart.FromTriangular(result.data(), result.size());
  CheckSizes(atlas.field(), result, low.In(chart));
  Scale(chart.ring(), result.data(), result.data(), count, low.In(chart).data());
  if (&chart != below) chart.ToTriangular(result.data(), result.size());
  return Element(x.tower, x.chart, std::move(result));
}

}  // namespace

Element::Element(TowerPtr tower, Vector coordinates) {
  const Chart& plain = tower->atlas().plain();
  state_ = std::make_shared<ElementState>(std::move(tower), plain, std::move(coordinates));
}

Element::Element(TowerPtr tower, const Chart& chart, Vector coordinates)
    : state_(std::make_shared<ElementState>(std::move(tower), chart, std::move(coordinates))) {}

Element Element::Constant(const Tower& tower, const Number& value) {
  Vector coordinates = Vector::Unset(tower.field(), 1);
  tower.field().Set(coordinates.data(), value);
  return {tower.Prefix(0), std::move(coordinates)};
}

Element Element::Root(const TowerPtr& tower) {
  Vector coordinates(tower->field(), tower->degree());
  if (tower->level_degree() == 1) {
    tower->field().Negate(coordinates.data(), tower->tail().data(), tower->degree());
  } else {
    tower->field().SetOne(coordinates + tower->parent()->degree());
  }
  return {tower, std::move(coordinates)};
}

const TowerPtr& Element::tower() const { return state_->tower; }

bool Element::is_triangular() const { return state_->chart.is_plain(); }

const Vector& Element::Triangular() const { return In(tower()->atlas().plain()); }

const Vector& Element::In(const Chart& chart) const {
  if (const Vector* known = state_->Find(chart)) return *known;
  tower()->atlas().CountConversions(1);
  return state_->Remember(chart, chart.is_plain() ? state_->chart.ToTriangular(state_->coordinates)
                                                  : chart.FromTriangular(Triangular()));
}

Element Element::Embed(const TowerPtr& tower) const {
  if (tower == state_->tower) return *this;
  if (tower->degree() == state_->tower->degree())
    return {tower, state_->chart, state_->coordinates};
  return state_->ImageIn(tower, [&] {
    return Element(tower, Resize(tower->atlas().plain().ring(), Triangular(), 1));
  });
}

Element Element::Lower() const {
  const Vector& coordinates = Triangular();
  const std::size_t support = tower()->field().Support(coordinates.data(), coordinates.size());
  const TowerPtr* lowest = &tower();
  while ((*lowest)->height() > 0 && support <= (*lowest)->parent()->degree())
    lowest = &(*lowest)->parent();
  if (lowest == &tower()) return *this;
  return {*lowest, Vector(tower()->field(), coordinates.data(), (*lowest)->degree())};
}

Element Element::TransferTo(const TowerPtr& tower) const {
  if (tower == state_->tower) return *this;
  return state_->ImageIn(
      tower, [&] { return Element(tower, Transfer(Triangular(), *state_->tower, *tower)); });
}

bool Element::IsZero() const {
  return tower()->field().IsZero(state_->coordinates.data(), state_->coordinates.size());
}

Vector* Element::Reuse(const TowerPtr& tower) {
  if (state_.use_count() != 1 || state_->tower != tower || !is_triangular()) return nullptr;
  // The lock also orders this after whatever another thread remembered while it held a handle.
  const std::lock_guard lock(state_->mutex_);
  if (!state_->others_.empty() || state_->image_ != nullptr) return nullptr;
  return &const_cast<ElementState&>(*state_).coordinates;  // No state is made const.
}

Element operator+(const Element& a, const Element& b) {
  return IsHigher(b, a) ? Combine(b, a, false) : Combine(a, b, false);
}

Element operator-(const Element& a, const Element& b) {
  if (IsHigher(b, a)) return Combine(-b, a, false);
  return b.IsZero() ? a : Combine(a, b, true);
}

Element operator-(const Element& a) {
  const ElementState& x = *a.state();
  Vector negated = Vector::Unset(x.tower->field(), x.coordinates.size());
  x.tower->field().Negate(negated.data(), x.coordinates.data(), negated.size());
  return {x.tower, x.chart, std::move(negated)};
}

Element operator*(const Element& a, const Element& b) {
  if (IsHigher(b, a)) return b * a;
  const TowerPtr& tower = a.tower();
  if (b.tower()->degree() < tower->degree()) {
    std::optional<Element> scaled = ScaleByLower(a, b);
    return scaled ? std::move(*scaled) : a * b.Embed(tower);
  }
  const Chart& chart = tower->atlas().ChartFor(Use::kStored, 1);
  CheckSizes(tower->field(), a.In(chart), b.In(chart));
  return {tower, chart, chart.ring().Product(a.In(chart), b.In(chart))};
}

Element Power(const Element& a, const Number& exponent) {
  if (exponent == 1) return a;
  const Chart& chart = a.tower()->atlas().ChartFor(
      Use::kStored, kPowerWork * static_cast<double>(exponent.bits() - 1));
  return {a.tower(), chart, Power(chart.ring(), a.In(chart), exponent)};
}

std::optional<Element> TryInvert(const Element& a) {
  if (a.IsZero()) return std::nullopt;
  const Chart& chart = a.tower()->atlas().ChartFor(Use::kStored, kInverseWork);
  std::optional<Vector> inverse = chart.ring().Invert(a.In(chart).data());
  if (!inverse) return std::nullopt;
  return Element(a.tower(), chart, std::move(*inverse));
}

bool ProvesUnit(const Element& a) {
  if (!a.tower()->field().is_rational()) return TryInvert(a).has_value();
  return a.tower()->atlas().plain().ring().ProvesUnit(a.Triangular().data());
}

}  // namespace belvedere::core
