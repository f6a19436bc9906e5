// Euclid's algorithm, over any ring that can answer zero tests as a field would.
//
// It takes the form of an approximant basis: the fraction a/f is expanded at infinity, and its
// shortest recurrence is found by divide and conquer. That is the half-gcd and the Berlekamp-Massey
// algorithm in one, in O(M(n) log n). It tests the coefficients that long division would, each
// once.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "core/ring/ring.h"

namespace belvedere::core {

// The inverse of an element, or nothing if it counts as zero. May throw. In directed evaluation it
// shrinks the part of the ring on which the results hold.
using PivotTest = std::function<std::optional<Vector>(ConstPtr)>;

// The test for a ring taken whole. It throws NonUnitPivot for an element that is neither.
struct NonUnitPivot {};
PivotTest StrictPivots(const Ring& ring);

// What is wanted besides the denominator.
enum class Wanted { kDenominator, kInverse, kResultant };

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

// Of the sum of the sequence[k] x^(-k-1), whose denominator has a degree of at most half the
// length.
LowestTerms FindRecurrence(const Ring& ring, const Vector& sequence, const PivotTest& test);

}  // namespace belvedere::core
