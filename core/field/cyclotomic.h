// Roots of unity, and the factors of the small integers that are their orders.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/field/field.h"

namespace belvedere::core {

// Of a positive integer, in rising order, each as often as it divides.
std::vector<std::uint64_t> PrimeFactors(std::uint64_t n);

// Euler's function: the degree of the n-th cyclotomic polynomial.
std::uint64_t Totient(std::uint64_t n);

// The polynomial over Q of the primitive n-th roots of unity.
Vector CyclotomicPolynomial(const Field& rationals, std::uint64_t n);

// Orders of roots of unity that are likely to be roots of a polynomial over Q, rising. Each is
// tested modulo one prime, so the caller must check it. It takes quadratic time if the polynomial
// has roots in reciprocal pairs, and finds nothing in a very long one.
std::vector<std::uint64_t> LikelyOrdersOfRoots(const Vector& f);

}  // namespace belvedere::core
