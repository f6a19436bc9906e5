// The smallest field in which a polynomial falls into linear factors, as a tower.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/tower/polynomial.h"

namespace belvedere::core {

struct SplittingField {
  // The given field, with some roots of the polynomial as further levels, each of degree 2 or more.
  TowerPtr tower;
  std::vector<Element> roots;  // Each once, over `tower`, in the order of Roots.
};

// Of a polynomial over a prefix of a field. `next_name` is asked for the name of each new level.
// The zero polynomial throws Reason::kInvalidArgument. A degree past Limits::max_degree throws
// Reason::kLimit as soon as that is certain.
SplittingField FindSplittingField(const TowerPtr& field, const Polynomial& f,
                                  const std::function<std::string()>& next_name);

}  // namespace belvedere::core
