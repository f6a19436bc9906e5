// Gcds over Q, by FLINT's modular algorithms: Euclid's would pass through far larger coefficients.
#pragma once

#include "core/field/field.h"

namespace belvedere::core {

// In all of these f is monic, of degree 1 or more, and g is the monic gcd of a and f.

// f/g.
Vector RationalDenominator(const Field& field, const Vector& a, const Vector& f);
// The u of least degree with u a = g modulo f, as `length` coefficients.
Vector RationalCofactor(const Field& field, const Vector& a, const Vector& f, std::size_t length);
// The product of the values of a at the roots of f.
Vector RationalResultant(const Field& field, const Vector& a, const Vector& f);

}  // namespace belvedere::core
