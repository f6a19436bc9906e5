// Vectors over Q: their sizes, and their denominators.
#pragma once

#include <cstddef>
#include <optional>

#include "core/field/image_field.h"

namespace belvedere::core {

// Of the longest numerator or denominator.
std::size_t Bits(ConstPtr a, std::size_t n);
// Checks `count` numbers of this size against the limits on coefficients and on memory.
void CheckVectorBits(double bits, std::size_t count);

// Refuses a power over Q that will pass those limits, from one squaring on the way to it and the
// number still to come. Lengths grow in proportion to the exponent, once that is past twice the
// dimension of the ring; before, nilpotents may yet vanish, and this must not be called.
void CheckGrowthOfPower(const Field& field, const Vector& power, const Vector& square,
                        std::size_t squarings_left);

Number CommonDenominator(ConstPtr a, std::size_t n);
// An integer a has |a| <= 2^Log2Bound(a), and nearly equality; minus infinity for 0.
double Log2Bound(ConstPtr a);

// out[i] = a[i] / b[i].
void DivideEntries(Ptr out, ConstPtr a, ConstPtr b, std::size_t n);

// Turns integers into their quotients by a positive integer, in lowest terms.
void DivideIntegers(Ptr integers, std::size_t n, const Number& denominator);
// Integers with the same residues modulo a positive integer, and no longer than it.
Vector RemaindersOf(const Vector& integers, const Number& modulus);

// In place.
void ScaleByNumber(const Field& field, Ptr a, std::size_t n, const Number& factor);

// A vector as integers over their least common denominator.
struct Cleared {
  Cleared(const Field& rationals, Vector fractions);

  // The fractions in an image field; nothing if the denominator is zero there. In a bundle,
  // it throws UnluckyPrime if that is so for some primes only.
  std::optional<Vector> Image(const Field& field) const;

  Vector integers;
  Number denominator;
};

}  // namespace belvedere::core
