// Polynomials between a ring and the rings below and above it in its chain.
#pragma once

#include "core/ring/ring.h"

namespace belvedere::core::factor {

inline std::size_t Degree(const Ring& ring, const Vector& f) { return ring.Count(f) - 1; }

// The lowest ring in the chain that holds all coefficients of f.
const Ring& RingOfCoefficients(const Ring& ring, const Vector& f);

// The same polynomial over another ring of the chain, which holds its coefficients.
Vector Carry(const Ring& from, const Ring& to, const Vector& f);

// ring[X]/(f), for a monic f of degree 2 or more. It must not outlive the ring.
RingPtr Quotient(const Ring& ring, const Vector& f);

// The variable of the top level, as an element.
Vector Generator(const Ring& ring);

Vector RandomElement(const Ring& ring, Random& random);

// X - root.
Vector LinearFactor(const Ring& ring, ConstPtr root);

// Over a field. The leading coefficient is not zero.
Vector MakeMonic(const Ring& field, Vector f);

// Over a field, of any polynomial and a monic one.
Vector MonicGcd(const Ring& field, const Vector& a, const Vector& monic);

}  // namespace belvedere::core::factor
