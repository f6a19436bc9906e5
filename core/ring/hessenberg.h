// The characteristic polynomial of a matrix, over any ring that can answer zero tests as a field
// would, and in any characteristic.
#pragma once

#include <cstddef>

#include "core/ring/euclid.h"
#include "core/ring/matrix.h"

namespace belvedere::core {

// The n + 1 coefficients of det(X - a), for an n by n matrix. It takes O(n^3) products, and inverts
// at most n - 1 pivots.
Vector CharacteristicByHessenberg(const Ring& ring, RingMatrix a, const PivotTest& test);

// What that is worth to the planner, in products.
double HessenbergWork(std::size_t n);

}  // namespace belvedere::core
