#include "core/lang/run/reading.h"

#include "core/algebra/irreducible.h"
#include "core/directed/panorama.h"
#include "core/lang/run/chosen_printer.h"
#include "core/lang/syntax/texts.h"

namespace belvedere::core::lang {
namespace {

[[noreturn]] void FailDividingByZero() { throw Error(Reason::kDivisionByZero, "division by zero"); }

// The message shows the start of a long factor; Error::factor() has all of it.
[[noreturn]] void FailOnZeroDivisor(const Element& a, const std::string& role) {
  constexpr std::size_t kLongestShown = 200;
  const TowerPtr vanishing = VanishingFactor(a);
  std::vector<std::string> factor;
  std::string shown;
  for (const Tower* level : vanishing->Levels()) {
    if (level->choice() && level->choice()->is_implicit) continue;
    factor.push_back(PrintLevel(*level, /*signed_residues=*/false));
    shown += (shown.empty() ? "" : ", ") + factor.back().substr(0, kLongestShown) + " = 0";
  }
  if (shown.size() > kLongestShown) shown = shown.substr(0, kLongestShown) + "...";
  Error error(Reason::kZeroDivisor, role + " is a zero divisor, which vanishes where " + shown);
  error.set_factor(std::move(factor));
  throw std::move(error);
}

}  // namespace

Element RingReading::Root(std::size_t level) {
  roots_.resize(tower_->height());
  std::optional<Element>& root = roots_[level - 1];
  if (!root) root = Element::Root(tower_->Prefix(level));
  return *root;
}

Element RingReading::Invert(const Element& a) { return InvertUnit(a, "the divisor"); }

bool RingReading::Adjoin(std::string name, const Polynomial& f) {
  if (f.length() < 2) {
    throw Error(Reason::kInvalidTower, "the polynomial of " + Quote(name) + " is constant");
  }
  const Element leading = f.coefficient(f.length() - 1);
  if ((leading - Element::Constant(*tower_, 1)).IsZero()) {
    tower_ = Extend(tower_, std::move(name), f);
  } else {
    const Polynomial scale(InvertUnit(leading, "the leading coefficient"));
    tower_ = Extend(tower_, std::move(name), scale * f);
  }
  return true;
}

void RingReading::Direct(std::string_view builtin, const Algorithm& /*algorithm*/) {
  throw Error(Reason::kType,
              Quote(builtin) +
                  " acts as over a field and may split the tower, so only a program may call it");
}

Element RingReading::InvertUnit(const Element& a, const std::string& role) const {
  if (a.IsZero()) FailDividingByZero();
  std::optional<Element> inverse = TryInvert(a);
  if (!inverse) FailOnZeroDivisor(a.Embed(tower_), role);
  return *std::move(inverse);
}

Element SolutionsReading::Invert(const Element& a) {
  std::optional<Element> inverse = branch_.Invert(a);
  if (!inverse) FailDividingByZero();
  return *std::move(inverse);
}

bool SolutionsReading::Adjoin(std::string name, const Polynomial& f) {
  const Branch::Adjoined adjoined = branch_.Adjoin(name, f);
  if (adjoined == Branch::Adjoined::kEveryValueIsARoot) {
    throw Error(Reason::kInvalidTower,
                "the polynomial of " + Quote(name) + " is zero, so every value is a root");
  }
  return adjoined == Branch::Adjoined::kRoot && (!keeps_root_ || keeps_root_());
}

TowerPtr SolutionsReading::TowerForInvariants(std::size_t height, Meter& meter) {
  // The known fields are the prefixes up to some height, so the search for it goes downwards.
  std::size_t known = height;
  for (TowerPtr level = branch_.principal()->Prefix(height); !level->is_known_field(); --known)
    level = level->parent();
  for (; known < height; ++known) {
    const TowerPtr level = branch_.principal()->Prefix(known + 1);
    if (level->level_degree() == 1) {
      level->NoteField();
      continue;
    }
    meter.Charge(FactoringSteps(level->degree() * level->field().width()));
    branch_.Direct([&](Splitting& splitting) { NarrowToField(splitting, level->height()); });
  }
  return branch_.principal()->Prefix(height);
}

}  // namespace belvedere::core::lang
