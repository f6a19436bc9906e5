// Splits a product of r distinct irreducible polynomials of one degree over a finite field.
//
// Modulo such an f the ring is a product of r equal fields. The sum of the conjugates of a random
// element has in each of them a random value of GF(p), its trace. Those values are the roots of a
// polynomial over GF(p) of degree at most r, which power projection finds, and gcds with f then
// tell the factors apart by their values. For p much above r^2 one trace separates them all. Parts
// that it leaves together get another.
//
// A trace costs O(log(degree of a field)) modular compositions, and no power as large as the field
// is ever taken. Only roots in GF(p) itself are split as by Cantor and Zassenhaus, by whether root
// + c is a square.
#pragma once

#include <cstddef>
#include <vector>

#include "core/ring/ring.h"

namespace belvedere::core::factor {

// The factors, in any order. f is monic.
std::vector<Vector> SplitEqualDegree(const Ring& field, const Vector& f, std::size_t degree,
                                     Random& random);

// For an element whose values in the `count` fields of a ring lie in GF(p): X - v for some of those
// values v, and mostly for all.
std::vector<Vector> ValuesOfTrace(const Ring& ring, const Vector& trace, std::size_t count,
                                  Random& random);

}  // namespace belvedere::core::factor
