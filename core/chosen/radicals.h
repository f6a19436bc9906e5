// Roots of unity, principal powers and trigonometric values.
//
// A radical of a rational is written in plain generators, as far as its small primes go. So is a
// power of one plain term, and a square root that the classical formula denests. Any other is a new
// Node. Nothing is factored but small integers.
#pragma once

#include "core/chosen/algebraic.h"

namespace belvedere::core::chosen {

// exp(2 pi i turns).
Algebraic RootOfUnity(const Number& turns);
Algebraic ImaginaryUnit();

// exp(exponent log a), where the imaginary part of the logarithm lies in (-pi, pi]. A negative
// power of zero throws Reason::kDivisionByZero.
Algebraic Power(const Algebraic& a, const Number& exponent);

// Of the angle pi * half_turns.
Algebraic Cosine(const Number& half_turns);
Algebraic Sine(const Number& half_turns);
// Throws Reason::kDivisionByZero at a pole.
Algebraic Tangent(const Number& half_turns);

}  // namespace belvedere::core::chosen
