// Factors over a number field from the factors at one place (Belabas, "A relative van Hoeij
// algorithm over number fields").
//
// The factors modulo p are lifted to p-adic ones, the *local* factors, and each true factor is a
// product of some of them. For F with algebraic integers as coefficients and a local factor g, take
// F g'/g. That is additive in g. For a true factor it is a sum of the F / (X - z), and so has small
// algebraic integers as coefficients (heights.h). The ideal's lattice turns each such coefficient
// into fractions that are nearly integers, and the knapsack finds the subsets for which they are.
//
// The knapsack's classes bound the number of true factors. So if all are true factors, which an
// exact division proves, they are irreducible. The precision grows until that happens, and so
// follows the size of the factors. The largest one is never reconstructed.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/factor/degree_patterns.h"
#include "core/factor/heights.h"

namespace belvedere::core::factor {

// A squarefree polynomial that is not constant.
struct Piece {
  Vector polynomial;
  std::optional<RootSize> roots;  // If this is set, the polynomial is monic.
};

// The monic irreducible factors of each piece, which has its factors modulo p at the same index in
// the place. Nothing if floating point does not suffice.
std::optional<std::vector<std::vector<Vector>>> RecombineAtPlace(const Ring& field,
                                                                 Heights& heights,
                                                                 std::span<const Piece> pieces,
                                                                 const Place& place);

}  // namespace belvedere::core::factor
