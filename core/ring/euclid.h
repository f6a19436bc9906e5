// Euclid's algorithm, over any ring that can answer zero tests as a field would: gcds, inverses
// modulo a polynomial, resultants, and shortest recurrences. It stands for the fast extended gcd in
// section 2.5 of "Accelerated tower arithmetic".
//
// It takes the form of an approximant basis: the fraction a/f is expanded at infinity, and its
// shortest recurrence is found by divide and conquer. That is the half-gcd and the Berlekamp-Massey
// algorithm in one. For degree n it costs O(M(n) log n) operations in the ring and O(n) tests: of
// the leading coefficients that the classical algorithm would test, each once.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "core/ring/ring.h"

namespace belvedere::core {

// The inverse of an element, or nothing if it counts as zero. May throw. In directed evaluation it
// may split the tower, after which the results hold on the principal branch only.
using PivotTest = std::function<std::optional<Vector>(ConstPtr)>;

// The test for a ring taken whole. It throws NonUnitPivot for an element that is neither zero nor a
// unit.
struct NonUnitPivot {
  Vector pivot;
};
PivotTest StrictPivots(const Ring& ring);

// The denominator comes with all but kResultant.
enum class Wanted { kDenominator, kInverse, kResultant, kInverseAndResultant };

// A fraction n/m in lowest terms.
struct LowestTerms {
  Vector denominator;  // m, which is monic.
  Vector inverse;      // 1/n modulo m, in as many coefficients as the degree of m.
  Vector resultant;    // For a/f: the product of the values of a at the roots of f.
};

// Of a/f, where f is monic and `a` has fewer coefficients. With g the monic gcd, the denominator is
// f/g, and inverse * a = g modulo f.
LowestTerms ReduceFraction(const Ring& ring, const Vector& a, const Vector& f,
                           const PivotTest& test, Wanted wanted = Wanted::kInverse);

// That gcd itself.
Vector Gcd(const Ring& ring, const Vector& a, const Vector& f, const PivotTest& test);

// What these are worth to the planner, in products, for polynomials of these lengths.
double EuclidWork(std::size_t a_length, std::size_t f_length);

// The lowest terms of the series sum of the sequence[k] x^(-k-1). The caller knows that its
// denominator has a degree of at most half the length of the sequence.
LowestTerms FindRecurrence(const Ring& ring, const Vector& sequence, const PivotTest& test);

}  // namespace belvedere::core
