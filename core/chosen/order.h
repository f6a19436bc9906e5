// Conjugates, signs and floors. Each is exact: balls are refined until they decide, once a zero
// test has shown that they will.
#pragma once

#include "core/chosen/algebraic.h"

namespace belvedere::core::chosen {

// Names a part of a complex number.
enum class Axis { kReal, kImaginary };

Algebraic Conjugate(const Algebraic& a);
Algebraic PartOf(const Algebraic& a, Axis axis);
Algebraic AbsoluteValue(const Algebraic& a);

bool IsReal(const Algebraic& a);
// -1, 0 or 1.
int Sign(const Algebraic& a, Axis axis);

struct Floored {
  Number floor;
  bool is_exact;  // Whether the part is that integer.
};
Floored Floor(const Algebraic& a, Axis axis);

}  // namespace belvedere::core::chosen
