#include "core/tower/element.h"

#include "access.h"
#include "belvedere/tower.h"
#include "core/directed/presentation.h"
#include "core/format/printer.h"
#include "core/lang/language.h"
#include "core/lang/run/reading.h"
#include "core/lang/run/value_printer.h"
#include "core/tower/batch.h"

namespace belvedere {

using core::Access;

std::string Element::Print(const PrintOptions& options) const {
  const core::lang::Value value(Access::Unwrap(*this));
  return core::lang::Print(value, Access::Unwrap(tower_), /*indeterminate=*/"", options);
}

Coefficients Element::Pack(Representation representation) const {
  const core::TowerPtr& tower = Access::Unwrap(tower_);
  const core::Element a = Access::Unwrap(*this).Embed(tower);
  const core::Vector& coordinates = representation == Representation::kTriangular
                                        ? a.Triangular()
                                        : a.In(core::ChartOf(tower, representation));
  return tower->field().Pack(coordinates.data(), coordinates.size());
}

Algebraic Element::algebraic() const {
  return Access::Wrap(core::lang::AlgebraicOf(core::lang::Value(Access::Unwrap(*this))));
}

Element Element::Inverse() const {
  core::lang::RingReading ring(Access::Unwrap(tower_));
  return Access::Wrap(tower_, ring.Invert(Access::Unwrap(*this)));
}

Element Element::Power(std::int64_t exponent) const {
  const core::Number n = exponent;
  return Access::Wrap(tower_, exponent < 0 ? core::Power(Access::Unwrap(Inverse()), -n)
                                           : core::Power(Access::Unwrap(*this), n));
}

Element operator+(const Element& a, const Element& b) {
  return Access::Wrap(a.tower(), Access::Unwrap(a) + Access::Unwrap(b, a.tower()));
}

Element operator-(const Element& a, const Element& b) {
  return Access::Wrap(a.tower(), Access::Unwrap(a) - Access::Unwrap(b, a.tower()));
}

Element operator-(const Element& a) { return Access::Wrap(a.tower(), -Access::Unwrap(a)); }

Element operator*(const Element& a, const Element& b) {
  return Access::Wrap(a.tower(), Access::Unwrap(a) * Access::Unwrap(b, a.tower()));
}

bool operator==(const Element& a, const Element& b) { return Access::Unwrap(a - b).IsZero(); }

std::vector<Element> Multiply(std::span<const Element> a, std::span<const Element> b, Use use) {
  if (a.size() != b.size()) {
    throw Error(Reason::kInvalidArgument, "the two lists of factors differ in length");
  }
  if (a.empty()) return {};
  const Tower& tower = a[0].tower();
  const auto unwrap = [&](std::span<const Element> factors) {
    std::vector<core::Element> unwrapped;
    unwrapped.reserve(factors.size());
    for (const Element& factor : factors) unwrapped.push_back(Access::Unwrap(factor, tower));
    return unwrapped;
  };
  std::vector<Element> products;
  products.reserve(a.size());
  for (const core::Element& product :
       core::Multiply(Access::Unwrap(tower), unwrap(a), unwrap(b), use)) {
    products.push_back(Access::Wrap(tower, product));
  }
  return products;
}

}  // namespace belvedere
