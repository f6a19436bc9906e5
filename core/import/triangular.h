// From lists of polynomials to tower files. Each level is the first polynomial that has just one
// new variable, so the list `b^3 - a, a^2 - 2` becomes
//
//   field QQ
//   root a: a^2 - 2
//   root b: b^3 - a
#pragma once

#include <string>
#include <vector>

#include "core/field/field.h"
#include "core/import/pasted.h"

namespace belvedere::core::import {

struct TowerFiles {
  std::vector<std::string> files;  // One for each list.
  std::vector<std::string> notes;  // Sentences on what was renamed or assumed.
};

// Throws Reason::kInvalidTower if a list has no such order.
TowerFiles WriteTowers(const Texts& texts, const Field& field, const Pasted& pasted);

}  // namespace belvedere::core::import
