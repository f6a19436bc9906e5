// Elements of towers, and their ring operations.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/tower/tower.h"

namespace belvedere::core {

class Chart;
class ElementState;

// A cheap handle to an immutable value, safe to share among threads. It holds its coordinates in
// the chart where it was computed, and remembers those in any other that it has been asked for.
//
// An element of a prefix of a tower serves as an element of the tower, and is cheaper: of two
// operands, the tower of one must contain that of the other, and the result lies in the larger.
class Element {
 public:
  // From tower->degree() triangular coordinates.
  Element(TowerPtr tower, Vector coordinates);
  Element(TowerPtr tower, const Chart& chart, Vector coordinates);
  explicit Element(std::shared_ptr<const ElementState> state) : state_(std::move(state)) {}

  // A number, in the prefix of height 0. Throws if p divides its denominator.
  static Element Constant(const Tower& tower, const Number& value);
  // The root of the top level.
  static Element Root(const TowerPtr& tower);

  const TowerPtr& tower() const;
  const std::shared_ptr<const ElementState>& state() const { return state_; }

  // Whether it was made in triangular coordinates.
  bool is_triangular() const;
  // These live as long as the element. The chart belongs to the atlas of its tower.
  const Vector& Triangular() const;
  const Vector& In(const Chart& chart) const;

  // The same value as an element of a tower that contains this one's.
  Element Embed(const TowerPtr& tower) const;

  // The same value in the smallest prefix that holds it.
  Element Lower() const;
  // As core::Transfer, to a tower of the same height. The last result is remembered.
  Element TransferTo(const TowerPtr& tower) const;

  // In the ring: zero at every solution is not enough where there are nilpotents.
  bool IsZero() const;

  // The coordinates, to be overwritten with those of another element of `tower`, which spares an
  // allocation. Null unless they are triangular in that tower, and nothing else can see the change.
  Vector* Reuse(const TowerPtr& tower);

 private:
  std::shared_ptr<const ElementState> state_;
};

Element operator+(const Element& a, const Element& b);
Element operator-(const Element& a, const Element& b);
Element operator-(const Element& a);
Element operator*(const Element& a, const Element& b);

// The exponent is a natural number; 0^0 is 1.
Element Power(const Element& a, const Number& exponent);

// The inverse of a unit, and nothing for any other element.
std::optional<Element> TryInvert(const Element& a);

// True only for a unit. Over Q it is far cheaper than the inverse, and very seldom misses one.
bool ProvesUnit(const Element& a);

}  // namespace belvedere::core
