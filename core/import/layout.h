// Refuses output that was laid out in two dimensions, as by Mathematica in a terminal or by SymPy's
// `pprint`:
//
//                  2                  3
//   Out[1]= {-2 + a , -1 - 6 a b + 2 b }
//
// People often copy the lower line alone, which reads as other polynomials, and pasting may shift
// the columns. So such a text is never pieced together. It is known by a line of exponents, by the
// gaps that lie under exponents, or by the bars of fractions.
#pragma once

#include "core/import/cursor.h"

namespace belvedere::core::import {

// The cursor is at the start of the output.
void RefuseTwoDimensions(Cursor output);

// Whether a power or a product is written with a sign, between the cursor and the next `Out[`. A
// layout in two dimensions has no such sign.
bool HasLinearSigns(Cursor output);

}  // namespace belvedere::core::import
