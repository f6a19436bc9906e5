// A large block over Q, which converts through Kronecker's form.
//
// Let x be a primitive element of a block of degree e, with the minimal polynomial m. An element g
// is a polynomial g(x) whose coefficients are about e times as long as those of m. Tables of such
// polynomials, which serve a finite field, would be enormous. But g(x) is a fraction n_g(x) /
// n_1(x) whose terms are no longer than m (see Parametrization), and a power projection gives them
// with short numbers only. So the block keeps the powers of x, and one long element, 1/n_1. Even
// that waits for the first conversion, and a block on the way to a larger one never has any.
#pragma once

#include "core/accel/atlas.h"

namespace belvedere::core {

// As Merge.
ChartPtr KroneckerBlock(const Atlas& atlas, const ChartPtr& parent, const Vector& element);

}  // namespace belvedere::core
