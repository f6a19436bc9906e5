// Joins the cases of a run into one.
#pragma once

#include <vector>

#include "core/lang/language.h"

namespace belvedere::core::lang {

// Throws Reason::kInvalidArgument, saying why, unless every case is defined, has values of one
// shape, and has the same roots with equally many solutions. Numbers that differ between cases
// enter the field.
Case Combine(const std::vector<Case>& cases, const History& history);

}  // namespace belvedere::core::lang
