// Elements of a contact tower, exact or truncated, and their arithmetic at a relative precision.
//
// An element is some known terms, and an unknown rest whose valuation is at least its *order*. An
// operation cuts its operands to the precision, flattens them, works in the flattened algebra, and
// converts back. A precision is positive, or kExact. A result has less where an operand is known to
// less, so every term that it shows is right.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "core/contact/components.h"
#include "core/contact/tower.h"

namespace belvedere::core::contact {

// Immutable. The operands of an operation have one tower.
class Element {
 public:
  // From a canonical form. What is not known weighs `order` or more, and has at most this degree in
  // the first coordinate.
  Element(TowerPtr tower, const Sum& terms, Weight order = kExact, std::int64_t degree = -1);

  const TowerPtr& tower() const { return tower_; }
  Weight order() const { return order_; }
  // A bound on the degree in the first coordinate of all its terms, known or not; -1 for zero.
  std::int64_t degree() const { return degree_; }
  // Nothing if no term is known.
  std::optional<Weight> valuation() const { return components_.valuation(); }
  // The number of known terms, and those of them that weigh less than a bound.
  std::size_t size() const { return components_.size(); }
  Sum Below(Weight bound) const { return components_.Below(bound); }

 private:
  TowerPtr tower_;
  Weight order_;
  std::int64_t degree_;
  Components components_;
};

Element operator+(const Element& a, const Element& b);
Element operator-(const Element& a);

Element Truncate(const Element& a, Weight precision);
// Exact. Throws Reason::kInvalidArgument if it is not known.
Element InitialForm(const Element& a);

// Algorithm 6.2.
Element Multiply(const Element& a, const Element& b, Weight precision);

// These throw Reason::kInvalidArgument unless `f` is clustered.
// The pre-inverse of f, of degree l in the last coordinate φ, is the quotient of φ^(2l) by f.
Element PreInverse(const Element& f, Weight precision);
// The quotient and the remainder, whose windows start at v(a) - v(f) and at v(a).
std::pair<Element, Element> Divide(const Element& a, const Element& f, Weight precision);

}  // namespace belvedere::core::contact
