#include "core/contact/element.h"

#include <algorithm>
#include <string>

#include "core/base/context.h"
#include "core/contact/divisor.h"

namespace belvedere::core::contact {
namespace {

// A flattening makes everything dense. So under Plan::kAuto there is none where the operands and
// the tower fill less than this share of a window. An estimate.
constexpr double kLeastDensityToFlatten = 1.0 / 64;
// What the planner is told that an operation is worth, in products.
constexpr double kProductsPerPreInverse = 2;
constexpr double kProductsPerDivision = 3;

Element Zero(const TowerPtr& tower) { return {tower, Sum(tower->field())}; }

bool IsCanonical(const Levels& levels, const Sum& a) {
  return std::ranges::all_of(
      levels.list, [&](const Level& level) { return a.Degree(level.variable) < level.degree; });
}

// A lower bound on the valuation of an element that is not zero.
Weight Start(const Element& a) { return a.valuation().value_or(a.order()); }

// The relative precision to which it is known, which is 0 if no term is.
Weight Known(const Element& a) { return a.order() == kExact ? kExact : a.order() - Start(a); }

// The bound of a window.
Weight End(Weight start, Weight precision) {
  return precision == kExact ? kExact : start + precision;
}

std::shared_ptr<const Flattening> FlatteningFor(const Element& a, const Element& b,
                                                Weight precision, double products) {
  const Tower& tower = *a.tower();
  const bool sparse = tower.plan() == Plan::kAuto &&
                      tower.Density(a.size() + b.size(), precision) < kLeastDensityToFlatten;
  return tower.FlatteningFor(precision, products, sparse ? Plan::kPlain : tower.plan());
}

Sum Flatten(const Flattening& flattening, const Element& a, Weight precision) {
  const Weight bound = End(Start(a), precision);
  return flattening.Flatten(a.Below(bound), bound);
}

// The degree of f in the last coordinate. Throws unless it is known to be clustered.
std::size_t ClusteredDegree(const Element& f) {
  const Tower& tower = *f.tower();
  const Variable& top = tower.levels().top;
  const std::string name = '`' + tower.definition().names.back() + '`';
  const auto refuse = [](const std::string& why) {
    return Error(Reason::kInvalidArgument, "the divisor is not clustered: " + why);
  };
  const auto degree = static_cast<std::size_t>(std::max<std::int64_t>(f.degree(), 0));
  const std::size_t l = degree / tower.degree();
  if (l == 0) throw refuse("it has no term in " + name);
  const Sum leading = f.Below(kExact).Digits(top, l);
  if (degree % tower.degree() != 0 || leading.size() != 1 || leading[0] != Term::Power(top, l) ||
      tower.field().Get(leading.coefficient(0)) != 1) {
    throw refuse("it is not " + std::string(f.order() == kExact ? "" : "known to be ") +
                 "monic in " + name);
  }
  if (Start(f) < leading[0].weight) {
    throw refuse("its valuation " + tower.Unscale(Start(f)).ToString() + " is less than " +
                 tower.Unscale(leading[0].weight).ToString() + ", the weight of its leading term");
  }
  return l;
}

}  // namespace

Element::Element(TowerPtr tower, const Sum& terms, Weight order, std::int64_t degree)
    : tower_(std::move(tower)),
      order_(order),
      degree_(std::max(order == kExact ? -1 : std::max<std::int64_t>(degree, 0),
                       terms.empty() ? -1 : tower_->PlainDegree(terms.terms().back().key))),
      components_(terms.Below(order)) {
  BELVEDERE_ASSERT(terms.IsWellFormed() && IsCanonical(tower_->levels(), terms));
  tower_->CheckPlainDegree(static_cast<double>(degree_));
  if (order != kExact) CheckWeight(static_cast<double>(order));
  if (terms.empty()) return;
  const auto [least, most] = terms.WeightRange();
  CheckWeight(static_cast<double>(std::max(-least, most)));
}

Element operator+(const Element& a, const Element& b) {
  const Weight order = std::min(a.order(), b.order());
  return {a.tower(), a.Below(order) + b.Below(order), order, std::max(a.degree(), b.degree())};
}

Element operator-(const Element& a) { return {a.tower(), -a.Below(kExact), a.order(), a.degree()}; }

Element Truncate(const Element& a, Weight precision) {
  if (a.degree() < 0) return a;
  const Weight order = End(Start(a), std::min(precision, Known(a)));
  return {a.tower(), a.Below(order), order, a.degree()};
}

Element InitialForm(const Element& a) {
  if (a.degree() < 0) return a;
  if (!a.valuation()) throw Error(Reason::kInvalidArgument, "no term of the element is known");
  return {a.tower(), a.Below(Start(a) + 1)};
}

Element Multiply(const Element& a, const Element& b, Weight precision) {
  const TowerPtr& tower = a.tower();
  if (a.degree() < 0 || b.degree() < 0) return Zero(tower);
  const std::int64_t degree = a.degree() + b.degree();
  tower->CheckPlainDegree(static_cast<double>(degree));
  precision = std::min({precision, Known(a), Known(b)});
  const Weight bound = End(Start(a) + Start(b), precision);
  if (precision == 0) return {tower, Sum(tower->field()), bound, degree};
  const auto flattening = FlatteningFor(a, b, precision, 1);
  Sum product = flattening->algebra().Multiply(Flatten(*flattening, a, precision),
                                               Flatten(*flattening, b, precision), bound);
  return {tower, flattening->Unflatten(std::move(product), bound), bound, degree};
}

Element PreInverse(const Element& f, Weight precision) {
  const std::size_t length = ClusteredDegree(f);
  precision = std::min(precision, Known(f));
  const auto flattening = FlatteningFor(f, f, precision, kProductsPerPreInverse);
  const Divisor divisor(flattening->algebra(), Flatten(*flattening, f, precision), precision,
                        length);
  const Weight bound = End(Start(f), precision);
  return {f.tower(), flattening->Unflatten(divisor.inverse(), bound), bound, f.degree()};
}

std::pair<Element, Element> Divide(const Element& a, const Element& f, Weight precision) {
  const TowerPtr& tower = a.tower();
  ClusteredDegree(f);
  if (a.degree() < f.degree()) return {Zero(tower), Truncate(a, precision)};
  const std::int64_t degree = a.degree() - f.degree();
  precision = std::min({precision, Known(a), Known(f)});
  const Weight bound = End(Start(a), precision);
  const Weight quotient_bound = End(Start(a) - Start(f), precision);
  Divisor::Division result = {Sum(tower->field()), Sum(tower->field())};
  if (precision > 0) {
    const auto flattening = FlatteningFor(a, f, precision, kProductsPerDivision);
    const Divisor divisor(flattening->algebra(), Flatten(*flattening, f, precision), precision,
                          static_cast<std::size_t>(degree) / tower->degree() + 1);
    result = divisor.Divide(Flatten(*flattening, a, precision), bound);
    result = {flattening->Unflatten(std::move(result.quotient), quotient_bound),
              flattening->Unflatten(std::move(result.remainder), bound)};
  }
  return {{tower, result.quotient, quotient_bound, degree},
          {tower, result.remainder, bound, f.degree() - 1}};
}

}  // namespace belvedere::core::contact
