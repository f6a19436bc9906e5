// From lists of polynomials to tower files. Each level is the first polynomial that has just one
// new variable, so the list `b^3 - a, a^2 - 2` becomes
//
//   field QQ
//   root a: a^2 - 2
//   root b: b^3 - a
#pragma once

#include "core/import/pasted.h"
#include "core/import/tower_files.h"

namespace belvedere::core::import {

// Throws Reason::kInvalidTower if a list has no such order. Over GF(p^n, a), the root a is there
// from the start, and a list may repeat its polynomial.
TowerFiles WriteTowers(const Texts& texts, const Ground& ground, const Pasted& pasted);

}  // namespace belvedere::core::import
