// The arithmetic of integers that radicals need. Each argument is an integer, unless it is said
// otherwise.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/field/number.h"

namespace belvedere::core {

// Of any number.
Number Numerator(const Number& a);
Number Denominator(const Number& a);
std::uint64_t Hash(const Number& a);

// The fraction of least denominator from one number up to another.
Number SimplestBetween(const Number& lower, const Number& upper);

struct IntegerPower {
  Number base;
  std::uint64_t exponent;
};

// A base of up to this many bits that SplitIntoPowers gives is a prime.
inline constexpr std::size_t kMostFactoredBits = 48;

// Writes a positive integer as a product of powers of coprime bases, of which none is a perfect
// power. It finds small primes, and leaves what is hard to factor as one base.
std::vector<IntegerPower> SplitIntoPowers(const Number& n);

// Coprime integers above 1, such that each of the positive arguments is a product of their powers.
// It takes a number of gcds that is quadratic in the arguments.
std::vector<Number> CoprimeBasis(std::vector<Number> integers);

// A small s such that each denominator of index k divides s^(n - k), where there are n. If they are
// those of a monic polynomial, then s times any root of it is integral. It divides their least
// common multiple.
Number ScaleOfRoots(std::span<const Number> denominators);

// Divides n by the factor, which is above 1, as often as it can, and tells how often.
std::uint64_t RemoveFactor(Number& n, const Number& factor);

}  // namespace belvedere::core
