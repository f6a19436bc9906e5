#include "core/directed/branch.h"

#include "core/base/context.h"
#include "core/directed/radical.h"

namespace belvedere::core {
namespace {

// Each in the lowest prefix that holds it.
std::vector<Element> Elements(const Part& part) {
  const std::size_t d = part.tower->degree();
  std::vector<Element> elements;
  for (std::size_t at = 0; at < part.elements.size(); at += d) {
    elements.push_back(
        Element(part.tower, Vector(part.tower->field(), part.elements + at, d)).Lower());
  }
  return elements;
}

// The converse, for elements in prefixes of the tower.
Vector Coordinates(const Tower& tower, const std::vector<Element>& elements) {
  const Field& field = tower.field();
  Vector all(field, elements.size() * tower.degree());
  for (std::size_t i = 0; i < elements.size(); ++i) {
    const Vector& coordinates = elements[i].Triangular();
    field.Copy(all + i * tower.degree(), coordinates.data(), coordinates.size());
  }
  return all;
}

}  // namespace

Start Rebase(const Start& start, const TowerPtr& field) {
  const Part part = Rebase({start.tower, Coordinates(*start.tower, start.carried)},
                           start.tower->chosen_height(), field);
  return {part.tower, Elements(part)};
}

Branch::Branch(Start start, Strategy strategy, Guide guide)
    : strategy_(strategy),
      guide_(std::move(guide)),
      splitting_(std::move(start.tower), strategy, guide_),
      carried_(std::move(start.carried)) {}

Element Branch::Import(const Element& a) const { return Transfer(a, *ambient()); }

Polynomial Branch::Import(const Polynomial& f) const { return Transfer(f, *ambient()); }

Element Branch::Reduce(const Element& a) const {
  return Transfer(a, *principal()).Embed(principal());
}

Polynomial Branch::Reduce(const Polynomial& f) const {
  return Transfer(f, *principal()).Embed(principal());
}

Element Branch::Root(std::size_t level) const {
  if (roots_.size() < level) roots_.resize(level);
  std::optional<Element>& root = roots_[level - 1];
  if (!root || !ambient()->Contains(*root->tower())) root = Element::Root(ambient()->Prefix(level));
  return *root;
}

bool Branch::IsZero(const Element& a) {
  Splitting::Outcome outcome = splitting_.Test(a, false);
  if (outcome.inverse) last_unit_.emplace(a, std::move(*outcome.inverse));
  SettleIfDue();
  return outcome.is_zero;
}

std::optional<Element> Branch::Invert(const Element& a) {
  if (last_unit_ && last_unit_->first.tower() == a.tower() && (last_unit_->first - a).IsZero()) {
    return Import(last_unit_->second);
  }
  const std::optional<Element> inverse = splitting_.Invert(a);
  SettleIfDue();
  if (!inverse) return std::nullopt;
  last_unit_.emplace(a, *inverse);
  return Import(*inverse);
}

Polynomial Branch::Normalize(const Polynomial& f) {
  std::size_t length = f.length();
  while (length > 0 && IsZero(f.coefficient(length - 1))) --length;
  return Import(f.Truncate(length));
}

void Branch::Direct(const std::function<void(Splitting&)>& algorithm) {
  for (bool done = false; !done; SettleIfDue()) {
    try {
      algorithm(splitting_);
      done = true;
    } catch (const Narrowed&) {
      Poll();
    }
  }
}

Branch::Adjoined Branch::Adjoin(std::string name, const Polynomial& f) {
  Polynomial monic = Normalize(f);
  if (monic.length() <= 1)
    return monic.length() == 0 ? Adjoined::kEveryValueIsARoot : Adjoined::kNoRoot;
  const Polynomial scale(Invert(monic.coefficient(monic.length() - 1)).value().Lower());
  Settle();
  monic = Import(monic) * Import(scale);
  TowerPtr tower = Extend(ambient(), name, monic);
  // A pass needs a separable tower, so repeated roots are taken once.
  if (!ProvesSeparable(*tower)) {
    Direct([&](Splitting& splitting) { monic = Radical(splitting, Import(monic)); });
    Settle();
    tower = Extend(ambient(), std::move(name), Import(monic));
  }
  splitting_ = Splitting(std::move(tower), strategy_, guide_);
  return Adjoined::kRoot;
}

void Branch::Carry(const Element& a) {
  // The value holds on the principal branch only, so the residual branches so far go without it.
  Settle();
  carried_.push_back(Import(a));
}

void Branch::SettleIfDue() {
  if (2 * principal()->degree() <= ambient()->degree() || ambient()->field().is_rational())
    Settle();
}

void Branch::Settle() {
  if (principal() == ambient()) return;
  for (const Part& part : splitting_.Finalize(Coordinates(*ambient(), carried_), history_))
    residuals_.push_back({part.tower, Elements(part)});
  // The last part is the principal branch.
  carried_ = std::move(residuals_.back().carried);
  splitting_ = Splitting(std::move(residuals_.back().tower), strategy_, guide_);
  residuals_.pop_back();
}

std::vector<Start> Branch::TakeResiduals() {
  Settle();
  return std::move(residuals_);
}

}  // namespace belvedere::core
