// The contact tower of a branch of a plane curve, from the approximate roots of its polynomial,
// with Abhyankar's test of irreducibility.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/contact/tower.h"

namespace belvedere::core::contact {

struct AnalyzedCurve {
  TowerPtr tower;
  std::vector<std::uint64_t> characteristic_exponents;
  std::vector<Number> puiseux_exponents;
};

// See CurveBranch. `names` are those of z and x, the variables of f.
AnalyzedCurve AnalyzeCurve(const FieldPtr& field, const std::vector<std::string>& names,
                           mpoly::SparsePolynomial f, Plan plan);

}  // namespace belvedere::core::contact
