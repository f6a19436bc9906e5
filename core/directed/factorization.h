// The fields of solutions of any tower, separable or not: its closed points.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/tower/factor_tree.h"

namespace belvedere::core {

// Immutable. The order of the fields depends on the levels alone.
class TowerFactorization {
 public:
  explicit TowerFactorization(TowerPtr tower);

  const std::vector<TowerPtr>& fields() const { return fields_; }

  // The images of an element of a prefix of the tower.
  std::vector<Element> Reduce(const Element& a) const;
  // The element with an image in a prefix of each field. Throws Reason::kInvalidArgument if the
  // tower has nilpotents, which its fields do not see.
  Element Recombine(std::span<const Element> images) const;

 private:
  TowerPtr tower_;
  std::vector<TowerPtr> parts_;  // Separable; each has a tree.
  std::vector<FactorTree> trees_;
  std::vector<TowerPtr> fields_;
};

// Over the field below it, a level of a tower is a power of the point's level, times a cofactor.
struct LevelAtPoint {
  std::size_t multiplicity;
  Polynomial cofactor;
};
LevelAtPoint FactorOut(const Tower& level, const Tower& point);

// The dimension of the tower's local ring at the point, over the point's field.
std::size_t Multiplicity(const Tower& tower, const Tower& point);

}  // namespace belvedere::core
