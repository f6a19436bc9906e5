// Division by an algebraic number.
//
// The inverse of a sum of n square roots has 2^n terms. So an inverse is written out only where it
// is short, or where the number fills much of its tower anyway. Otherwise it is a new generator.
#pragma once

#include "core/chosen/algebraic.h"

namespace belvedere::core::chosen {

// These throw Reason::kDivisionByZero.
Algebraic Invert(const Algebraic& a);
Algebraic Divide(const Algebraic& a, const Algebraic& b);

}  // namespace belvedere::core::chosen
