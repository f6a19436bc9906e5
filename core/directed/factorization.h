// The fields of solutions of any tower, separable or not. They are its closed *points*, and each is
// a tower with irreducible levels.
//
// The tower is first cut into separable parts with the same solutions (Separate), and each of those
// is factored by factor/factor_tree.h, where the time goes.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/factor/factor_tree.h"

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
  std::vector<TowerPtr> parts_;    // Separable. Just the tower, if it is.
  std::vector<FactorTree> trees_;  // One for each part.
  std::vector<TowerPtr> fields_;   // Those of all trees, in order.
};

// Over the point's levels below it, the polynomial of a level of the tower is that of the point's
// level to the power `multiplicity`, times a cofactor that is prime to it.
struct LevelAtPoint {
  std::size_t multiplicity;
  Polynomial cofactor;
};
LevelAtPoint FactorOut(const Tower& level, const Tower& point);

// The dimension of the tower's local ring at the point, over the point's field.
std::size_t Multiplicity(const Tower& tower, const Tower& point);

}  // namespace belvedere::core
