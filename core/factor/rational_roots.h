// The rational roots of a polynomial, without its other factors.
//
// Let f have integer coefficients, with c the leading one and e the lowest. For a rational root r,
// c r is an integer that divides c e. So each simple root modulo a prime is lifted by Newton's
// iteration until that shows, and is then tried. Each costs a few values of f, at the size of c e.
#pragma once

#include <optional>
#include <vector>

#include "core/ring/ring.h"

namespace belvedere::core::factor {

// The monic linear factors of a squarefree polynomial over Q. Nothing if it has so many roots
// modulo primes that factoring is the quicker.
std::optional<std::vector<Vector>> FewLinearFactors(const Ring& rationals, const Vector& f);

}  // namespace belvedere::core::factor
