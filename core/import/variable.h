// Reads the name of a variable, which other systems may give indices:
//
//   in the text      a    x(1)    x[0, 1]    x(-1)    x(2)(3)    $.1    K.2
//   in the tower     a    x1      x0_1       xm1      x2_3       x1     K2
#pragma once

#include <string>

#include "core/import/cursor.h"

namespace belvedere::core::import {

struct Variable {
  std::string name;      // In the tower.
  std::string spelling;  // In the text.
};

bool SeesVariable(const Cursor& cursor);

// Passes the variable in sight. Refuses a word that only looks like one: a function, a field, the
// `O` of a series, or the `e` of a floating-point number.
Variable ReadVariable(Cursor& cursor);

[[noreturn]] void RefuseFloatingPoint(const Cursor& cursor);

}  // namespace belvedere::core::import
