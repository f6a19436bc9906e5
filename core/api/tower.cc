#include "belvedere/tower.h"

#include <utility>

#include "access.h"
#include "core/base/context.h"
#include "core/chosen/coordinates.h"
#include "core/directed/presentation.h"
#include "core/format/printer.h"
#include "core/lang/language.h"
#include "core/lang/run/chosen_printer.h"
#include "core/lang/run/reading.h"
#include "core/lang/syntax/scanner.h"
#include "core/tower/batch.h"

namespace belvedere {
namespace {

using core::Access;

// The prefix whose top is the given level. Its parts live as long as the whole tower.
const core::Tower& Level(const core::Tower& tower, std::size_t level) {
  if (level >= tower.height()) {
    throw Error(Reason::kInvalidArgument, "a tower of height " + std::to_string(tower.height()) +
                                              " has no level " + std::to_string(level));
  }
  return *tower.Prefix(level + 1);
}

core::Presented PresentIn(const core::TowerPtr& tower, Representation representation,
                          std::string_view variable) {
  core::lang::CheckName(variable);
  return core::Present(tower, representation, variable);
}

// The element of `tower` that corresponds to one of its presentation.
core::Element FromPresented(const core::TowerPtr& tower, Representation representation,
                            const core::TowerPtr& presented, const core::Element& a) {
  return {tower, core::ChartOf(tower, representation), a.Embed(presented).Triangular()};
}

}  // namespace

Tower Tower::Parse(const Source& source, Plan plan) {
  return Tower(core::lang::ReadTower(source, plan));
}

Tower Tower::ParseField(const Source& name, Plan plan) {
  return Tower(core::lang::ReadFieldName(name, plan));
}

Tower Tower::Over(std::string_view characteristic, Plan plan) {
  const core::Number p = core::Number::FromDigits(characteristic);
  return Tower(core::Tower::Over(core::Field::Create(p), plan));
}

Tower Tower::Extend(std::string_view root, std::size_t degree,
                    const Coefficients& polynomial) const {
  core::lang::CheckName(root);
  core::format::CheckIsNoRoot(root, *tower_);
  core::CheckLimit(static_cast<double>(degree) * static_cast<double>(tower_->degree()),
                   &Limits::max_degree, "the degree of the tower");
  const core::Polynomial f(tower_,
                           tower_->field().Unpack(polynomial, (degree + 1) * tower_->degree()));
  if (f.length() != degree + 1) {
    throw Error(Reason::kInvalidTower, "the leading coefficient of the polynomial of " +
                                           core::lang::Quote(root) + " is zero");
  }
  core::lang::RingReading reading(tower_);
  reading.Adjoin(std::string(root), f);
  return Tower(reading.ambient());
}

Tower Tower::ExtendNear(std::string_view root, std::size_t degree, const Coefficients& polynomial,
                        const Algebraic& point) const {
  const core::Polynomial monic = core::DefiningPolynomial(*Extend(root, degree, polynomial).tower_);
  return Tower(core::chosen::ExtendNear(tower_, std::string(root), monic, Access::Unwrap(point)));
}

std::string Tower::characteristic() const { return tower_->field().characteristic().ToString(); }
Plan Tower::plan() const { return tower_->plan(); }
std::size_t Tower::height() const { return tower_->height(); }
std::size_t Tower::degree() const { return tower_->degree(); }
const std::string& Tower::root(std::size_t level) const { return Level(*tower_, level).name(); }
std::size_t Tower::degree(std::size_t level) const { return Level(*tower_, level).level_degree(); }

std::string Tower::PrintLevel(std::size_t level, const PrintOptions& options) const {
  return core::lang::PrintLevel(Level(*tower_, level), options.signed_residues);
}

std::string Tower::PrintCondition(std::size_t level) const {
  return core::lang::PrintCondition(Level(*tower_, level));
}

std::size_t Tower::chosen_height() const { return tower_->chosen_height(); }

ChosenRoot Tower::chosen_root(std::size_t level) const {
  const core::Tower& top = Level(*tower_, level);
  if (!top.choice())
    throw Error(Reason::kInvalidArgument,
                "the root " + core::lang::Quote(top.name()) + " is not chosen");
  const core::chosen::NamedRoot named{
      top.name(), top.choice()->value,
      core::chosen::ValueAt(core::DefiningPolynomial(top), core::chosen::ChosenRoots(top))};
  ChosenRoot root = Access::Wrap(named, PrintLevel(level));
  root.is_implicit = top.choice()->is_implicit;
  return root;
}

Coefficients Tower::PackLevel(std::size_t level) const {
  const core::Polynomial f = core::DefiningPolynomial(Level(*tower_, level));
  return tower_->field().Pack(f.coefficients().data(), f.coefficients().size());
}

Element Tower::Calculate(const Source& expression, const Names& names) const {
  const core::lang::Lookup lookup = Access::Unwrap(names, *this);
  return Access::Wrap(*this, core::lang::Calculate(expression, tower_, lookup));
}

Element Tower::Read(const Source& expression, Representation representation,
                    std::string_view variable) const {
  if (representation == Representation::kTriangular) return Calculate(expression);
  const core::TowerPtr presented = PresentIn(tower_, representation, variable).tower;
  const core::Element a = core::lang::Calculate(expression, presented);
  return Access::Wrap(*this, FromPresented(tower_, representation, presented, a));
}

Element Tower::Unpack(const Coefficients& coefficients, Representation representation) const {
  core::Vector coordinates = tower_->field().Unpack(coefficients, tower_->degree());
  if (representation == Representation::kTriangular) {
    return Access::Wrap(*this, core::Element(tower_, std::move(coordinates)).Lower());
  }
  const core::Chart& chart = core::ChartOf(tower_, representation);
  return Access::Wrap(*this, core::Element(tower_, chart, std::move(coordinates)));
}

Coefficients Tower::MultiplyPacked(const Coefficients& a, const Coefficients& b) const {
  const auto count = [](const Coefficients& run) {
    return run.width == 0 ? 0 : run.data.size() / run.width;
  };
  if (count(a) != count(b) || count(a) % degree() != 0) {
    throw Error(Reason::kInvalidArgument, "the factors must be equally many whole elements");
  }
  const core::Field& field = tower_->field();
  const core::Vector products =
      core::MultiplyTriangular(*tower_, field.Unpack(a, count(a)), field.Unpack(b, count(b)));
  return field.Pack(products.data(), products.size());
}

Presentation Tower::Present(Representation representation, std::string_view variable) const {
  if (representation == Representation::kTriangular) {
    throw Error(Reason::kInvalidArgument,
                "only the accelerated and primitive representations have presentations");
  }
  core::Presented presented = PresentIn(tower_, representation, variable);
  const core::TowerPtr& image = presented.tower;
  Presentation result = {Tower(image), std::move(presented.blocks), {}, {}};
  for (std::size_t height = 1; height <= image->height(); ++height) {
    const core::Element root = core::Element::Root(image->Prefix(height));
    result.elements.push_back(
        Access::Wrap(*this, FromPresented(tower_, representation, image, root)));
  }
  const core::Chart& chart = core::ChartOf(tower_, representation);
  for (std::size_t height = 1; height <= tower_->height(); ++height) {
    const core::Element root = core::Element::Root(tower_->Prefix(height)).Embed(tower_);
    result.roots.push_back(
        Access::Wrap(result.tower, core::Element(image, root.In(chart)).Lower()));
  }
  return result;
}

std::optional<std::string> Tower::Prepare(const Workload& workload) const {
  return core::Prepare(*tower_, workload);
}

PlanReport Tower::Explain(const Workload& workload) const {
  return core::Explain(*tower_, workload);
}

}  // namespace belvedere
