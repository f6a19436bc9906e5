// Reads the cases that the command prints, each as a tower. Their values are passed over.
//
//   case 1 (degree 2): a^2 - 2 = 0, b - 2*a = 0
//     true
//
// Each equation has one new name, which is its root. The degree in the heading, and the `= 0` that
// ends each equation, show whether a line was cut short on its way here.
#pragma once

#include <string_view>

#include "core/import/tower_files.h"

namespace belvedere::core::import {

// Whether the text begins with such a heading, or says that there is no case, after any prompts,
// notes and comments.
bool IsPrintedCases(std::string_view text);

TowerFiles ReadPrintedCases(const Source& source, const Ground& ground);

}  // namespace belvedere::core::import
