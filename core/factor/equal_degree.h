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

#include "core/factor/frobenius.h"

namespace belvedere::core::factor {

// The factors, in any order. f is monic.
std::vector<Vector> SplitEqualDegree(const Ring& field, const Vector& f, std::size_t degree,
                                     Random& random);

// The factors over `field` of a monic g that is irreducible over a subfield in its chain.
// `frobenius` is the field's, with the exponent 1.
//
// There are gcd(degree of g, degree over the subfield) of them, and they are conjugate. So only one
// is split off. Its traces need no composition over the large field: that of a product c u, for c
// in the field and u a polynomial over the subfield, is a matrix product of the conjugates of each.
std::vector<Vector> SplitIntoConjugates(const Ring& field, const Frobenius& frobenius,
                                        const Ring& subfield, const Vector& g, Random& random);

}  // namespace belvedere::core::factor
