// Aberth's iteration in doubles, which does the many first sweeps of isolation.h at a fiftieth of
// their cost in balls. Nothing in it is trusted.
#pragma once

#include <complex>
#include <span>
#include <vector>

namespace belvedere::core::chosen {

using Complex = std::complex<double>;

// Moves the points, one for each root, until the values there are lost in rounding. The
// coefficients go from the constant up. Each point stays finite.
void ApproachRoots(std::span<const Complex> f, std::vector<Complex>& points);

}  // namespace belvedere::core::chosen
