// The contact tower of a branch of a plane curve, from the approximate roots of its polynomial,
// with Abhyankar's test of irreducibility. "Branch" has its geometric sense here, as in the public
// CurveBranch, and not that of directed evaluation.
//
// Let f in K[z][x] be monic of degree n. For m dividing n, its approximate root of degree m is the
// monic r for which f - r^(n/m) has degree below n - m. The tower grows a level at a time. Write f
// in the coordinates so far: its Newton polygon in the last one must be a single edge, which gives
// that coordinate its slope. The new denominator of the slope gives the degree of the level, and
// the approximate root of the tower's new degree is the next coordinate. It ends when f is itself
// the last coordinate. That takes at most log2 n + 1 levels, each with two exact conversions.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/contact/tower.h"

namespace belvedere::core::contact {

// The members of CurveBranch.
struct AnalyzedCurve {
  TowerPtr tower;
  std::vector<std::uint64_t> characteristic_exponents;
  std::vector<Number> puiseux_exponents;
};

// See CurveBranch. `names` are those of z and x, the variables of f.
AnalyzedCurve AnalyzeCurve(const FieldPtr& field, const std::vector<std::string>& names,
                           mpoly::SparsePolynomial f, Plan plan);

}  // namespace belvedere::core::contact
