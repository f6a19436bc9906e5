// Shorter forms of algebraic numbers, for printing.
#pragma once

#include "core/chosen/algebraic.h"

namespace belvedere::core::chosen {

// The same number: as a rational if it is a fairly short one, and otherwise in a form that is no
// longer. It leaves alone a number whose test could take long.
Algebraic Simplify(const Algebraic& given);

}  // namespace belvedere::core::chosen
