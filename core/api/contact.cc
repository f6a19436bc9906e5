#include "belvedere/contact.h"

#include <cmath>
#include <utility>

#include "core/contact/canonical.h"
#include "core/contact/curve.h"
#include "core/contact/plain.h"
#include "core/format/multivariate.h"
#include "core/format/printer.h"
#include "core/lang/contact_file.h"
#include "multipoint_access.h"

namespace belvedere {

namespace contact = core::contact;

struct core::ContactAccess {
  static ContactTower Wrap(contact::TowerPtr tower) {
    const contact::Definition& definition = tower->definition();
    PolynomialRing ring(Access::Wrap(core::Tower::Over(definition.field, Plan::kAuto)),
                        definition.names);
    return {std::move(ring), std::move(tower)};
  }

  static ContactElement Wrap(ContactTower tower, contact::Element a) {
    return {std::move(tower), std::make_shared<const contact::Element>(std::move(a))};
  }

  static const contact::Element& Unwrap(const ContactElement& a, const contact::TowerPtr& tower) {
    if (a.element_->tower() != tower)
      throw Error(Reason::kInvalidArgument, "an element belongs to a different tower");
    return *a.element_;
  }
};

namespace {

using core::ContactAccess;
using core::MultipointAccess;

core::FieldPtr SharedField(const PolynomialRing& ring) {
  const core::TowerPtr& ground = core::Access::Unwrap(ring.field());
  return {ground, &ground->field()};
}

contact::Weight ReadPrecision(const contact::Tower& tower, std::string_view text) {
  if (text.empty()) return contact::kExact;
  const core::Number precision = core::lang::ReadRational(text, "the precision");
  if (precision.sign() <= 0)
    throw Error(Reason::kInvalidArgument, "the precision must be positive");
  return tower.Scale(precision);
}

void CheckCoordinate(std::size_t coordinate, std::size_t count) {
  if (coordinate >= count) throw Error(Reason::kIndex, "the tower has no such level");
}

}  // namespace

ContactTower ContactTower::Parse(const Source& source, Plan plan) {
  return ContactAccess::Wrap(
      std::make_shared<const contact::Tower>(core::lang::ReadContactTower(source), plan));
}

ContactTower::ContactTower(const PolynomialRing& ring, std::span<const std::string> slopes,
                           std::span<const MultivariatePolynomial> polynomials, Plan plan)
    : ring_(ring) {
  if (slopes.size() + 1 != ring.variables().size() || polynomials.size() + 1 != slopes.size()) {
    throw Error(Reason::kInvalidTower,
                "each coordinate needs a slope, and each but the last a polynomial");
  }
  contact::Definition definition = {SharedField(ring), ring.variables(), {}, {}};
  for (const std::string& slope : slopes)
    definition.slopes.push_back(core::lang::ReadRational(slope, "a slope"));
  for (const MultivariatePolynomial& f : polynomials)
    definition.polynomials.push_back(MultipointAccess::Unwrap(f, ring));
  tower_ = std::make_shared<const contact::Tower>(std::move(definition), plan);
}

Plan ContactTower::plan() const { return tower_->plan(); }
std::size_t ContactTower::height() const { return tower_->definition().polynomials.size(); }
std::size_t ContactTower::degree() const { return tower_->degree(); }

std::string ContactTower::slope(std::size_t coordinate) const {
  CheckCoordinate(coordinate, height() + 1);
  return tower_->definition().slopes[coordinate].ToString();
}

std::uint64_t ContactTower::ramification(std::size_t coordinate) const {
  CheckCoordinate(coordinate, height() + 1);
  core::Number index = 1;
  for (std::size_t i = 0; i <= coordinate; ++i)
    index = index * contact::Denominator(index * tower_->definition().slopes[i]);
  return static_cast<std::uint64_t>(index.ToInt64().value());
}

std::size_t ContactTower::degree(std::size_t coordinate) const {
  CheckCoordinate(coordinate, height());
  return tower_->definition().Degree(coordinate);
}

MultivariatePolynomial ContactTower::polynomial(std::size_t coordinate) const {
  CheckCoordinate(coordinate, height());
  return MultipointAccess::Wrap(ring_, tower_->definition().polynomials[coordinate]);
}

std::string ContactTower::Print(const PrintOptions& options) const {
  return core::lang::Print(tower_->definition(), options.signed_residues);
}

bool ContactTower::IsSeparable() const { return tower_->IsSeparable(); }
bool ContactTower::IsRegular() const { return tower_->IsRegular(); }

ContactElement ContactTower::Read(const Source& expression, std::string_view precision) const {
  const core::mpoly::Laurent f =
      core::format::ReadLaurent(tower_->field(), ring_.variables(), expression);
  return ContactAccess::Wrap(*this,
                             contact::CanonicalForm(tower_, f, ReadPrecision(*tower_, precision)));
}

ContactElement ContactTower::FromPolynomial(const MultivariatePolynomial& f, std::int64_t shift,
                                            std::string_view precision) const {
  return ContactAccess::Wrap(
      *this, contact::CanonicalForm(tower_, {MultipointAccess::Unwrap(f, ring_), shift},
                                    ReadPrecision(*tower_, precision)));
}

ContactTower ContactTower::Plain() const { return ContactAccess::Wrap(tower_->Plain()); }

ContactElement ContactTower::FromPlain(const ContactElement& a) const {
  return ContactAccess::Wrap(*this,
                             contact::FromPlain(tower_, ContactAccess::Unwrap(a, tower_->Plain())));
}

Flattening ContactTower::Prepare(std::string_view precision, std::uint64_t operations) const {
  const auto made = tower_->FlatteningFor(ReadPrecision(*tower_, precision),
                                          static_cast<double>(operations), plan());
  Flattening flattening;
  for (const contact::Block& block : made->blocks()) {
    const auto defect = static_cast<contact::Weight>(contact::Defect(tower_->levels(), block));
    Flattening::Block described = {{}, block.type, 1, tower_->Unscale(defect).ToString()};
    for (std::size_t i = 0; i < height(); ++i) {
      const std::optional<std::size_t> place = tower_->PlaceOf(i);
      if (!place || *place < block.first || *place >= block.last) continue;
      described.coordinates.push_back(ring_.variables()[i + 1]);
      described.degree *= degree(i);
    }
    flattening.blocks.push_back(std::move(described));
  }
  if (!made->is_as_wanted() && plan() != Plan::kAuto) {
    flattening.note =
        "no primitive-valued element was found for some levels, so they are not merged by one";
  }
  return flattening;
}

std::optional<std::string> ContactElement::order() const {
  if (element_->order() == contact::kExact) return std::nullopt;
  return element_->tower()->Unscale(element_->order()).ToString();
}

std::optional<std::string> ContactElement::valuation() const {
  const std::optional<contact::Weight> valuation = element_->valuation();
  if (!valuation) return std::nullopt;
  return element_->tower()->Unscale(*valuation).ToString();
}

std::int64_t ContactElement::plain_degree() const { return element_->degree(); }

ContactElement::Terms ContactElement::terms() const {
  core::mpoly::Laurent f = element_->tower()->Unpack(element_->Below(contact::kExact));
  return {MultipointAccess::Wrap(tower_.ring(), std::move(f.polynomial)), f.shift};
}

std::string ContactElement::Print(const PrintOptions& options) const {
  const contact::Tower& tower = *element_->tower();
  const core::mpoly::Laurent f = tower.Unpack(element_->Below(contact::kExact));
  return core::format::Print(tower.field(), f.polynomial, tower.definition().names,
                             options.signed_residues, f.shift);
}

ContactElement ContactElement::WithOrder(std::string_view order, std::int64_t plain_degree) const {
  const contact::TowerPtr& tower = element_->tower();
  const contact::Element unknown(tower, contact::Sum(tower->field()),
                                 tower->Scale(core::lang::ReadRational(order, "the order")),
                                 plain_degree);
  return ContactAccess::Wrap(tower_, *element_ + unknown);
}

ContactElement ContactElement::Truncate(std::string_view precision) const {
  return ContactAccess::Wrap(
      tower_, contact::Truncate(*element_, ReadPrecision(*element_->tower(), precision)));
}

ContactElement ContactElement::InitialForm() const {
  return ContactAccess::Wrap(tower_, contact::InitialForm(*element_));
}

ContactElement ContactElement::ToPlain() const {
  return ContactAccess::Wrap(tower_.Plain(), contact::ToPlain(*element_));
}

ContactElement ContactElement::operator-() const { return ContactAccess::Wrap(tower_, -*element_); }

ContactElement ContactElement::operator+(const ContactElement& other) const {
  return ContactAccess::Wrap(tower_, *element_ + ContactAccess::Unwrap(other, element_->tower()));
}

ContactElement ContactElement::Multiply(const ContactElement& other,
                                        std::string_view precision) const {
  const contact::TowerPtr& tower = element_->tower();
  return ContactAccess::Wrap(tower_,
                             contact::Multiply(*element_, ContactAccess::Unwrap(other, tower),
                                               ReadPrecision(*tower, precision)));
}

ContactElement ContactElement::PreInverse(std::string_view precision) const {
  return ContactAccess::Wrap(
      tower_, contact::PreInverse(*element_, ReadPrecision(*element_->tower(), precision)));
}

std::pair<ContactElement, ContactElement> ContactElement::Divide(const ContactElement& divisor,
                                                                 std::string_view precision) const {
  const contact::TowerPtr& tower = element_->tower();
  auto [quotient, remainder] = contact::Divide(*element_, ContactAccess::Unwrap(divisor, tower),
                                               ReadPrecision(*tower, precision));
  return {ContactAccess::Wrap(tower_, std::move(quotient)),
          ContactAccess::Wrap(tower_, std::move(remainder))};
}

CurveBranch CurveBranch::Of(const MultivariatePolynomial& curve, Plan plan) {
  const PolynomialRing& ring = curve.ring();
  if (ring.variables().size() != 2)
    throw Error(Reason::kInvalidArgument, "a plane curve has two variables");
  contact::AnalyzedCurve found = contact::AnalyzeCurve(SharedField(ring), ring.variables(),
                                                       MultipointAccess::Unwrap(curve, ring), plan);
  CurveBranch branch = {
      ContactAccess::Wrap(found.tower), std::move(found.characteristic_exponents), {}};
  for (const core::Number& exponent : found.puiseux_exponents)
    branch.puiseux_exponents.push_back(exponent.ToString());
  return branch;
}

}  // namespace belvedere
