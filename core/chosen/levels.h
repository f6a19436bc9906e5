// The names of chosen levels, and towers that keep chosen roots for good.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "core/chosen/embedding.h"
#include "core/chosen/roots.h"

namespace belvedere::core::chosen {

// A chosen root that a program has declared. It needs no level until it meets a root that is not
// chosen.
struct NamedRoot {
  std::string name;
  Algebraic value;
  Polynomial polynomial;  // Monic and squarefree.
};

// The same tower, with the same coordinates. An implicit level whose value is among the roots takes
// that name, and is implicit no more. Any other gets a name that is not taken, such as sqrt2.
TowerPtr NameLevels(const TowerPtr& tower, std::span<const NamedRoot> roots,
                    const NameTest& is_taken);

// The tower as a session keeps it: with a level for each of the roots, and none that is implicit.
// The value of each level is then the one that ExtendNear gives, in whatever form it was written.
TowerPtr KeepRoots(const TowerPtr& tower, std::span<const NamedRoot> roots,
                   const NameTest& is_taken);

// Adjoins the root of a monic polynomial that is nearest to the target. Throws
// Reason::kInvalidTower unless all levels are chosen, and the polynomial is irreducible over them.
TowerPtr ExtendNear(const TowerPtr& field, std::string name, const core::Polynomial& monic,
                    const Algebraic& target);

// Of the top level, which is chosen.
Location Locate(const Tower& level);

}  // namespace belvedere::core::chosen
