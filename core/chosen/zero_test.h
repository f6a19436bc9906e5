// Decides whether an algebraic number is zero. Precision never decides that it is, and nothing is
// factored.
//
// A ball that excludes zero settles most tests. Otherwise the number is a polynomial a(x) in its
// top generator x, and one of these applies.
//
// - It has only roots of unity and radicals of rationals, and so has a normal form.
// - It has sums over all the roots of a polynomial, which are known (symmetric.h).
// - It is linear in x. Then the value that x would have is put in the polynomial of x.
// - x is 1/b. Then b^k a(x) is a polynomial in lesser generators.
// - The generators make a small tower. The directed zero test runs there, and where it splits a
//   level, balls tell which factor has the chosen root (sub_tower.h).
// - x is eliminated. The number is a root of its characteristic polynomial over the lesser
//   generators, which tests on those write as T^m g(T), with g(0) not zero. Exactly one of the
//   number and its value under g is zero, so a ball will exclude zero from the other.
//
// Elimination takes no inverse, and keeps a sparse number sparse. But each square root doubles the
// size of what is left, so the worst case is exponential in the number of nodes.
#pragma once

#include "core/chosen/algebraic.h"

namespace belvedere::core::chosen {

// For tests, a method that is taken wherever it applies, after one ball.
enum class ZeroTest { kAuto, kDirected, kElimination };

bool IsZero(const Algebraic& a, ZeroTest method = ZeroTest::kAuto);

// Before an exact test, balls are tried up to this precision, which follows what the test may cost.
Precision PrecisionWorthTrying(const Algebraic& a);

}  // namespace belvedere::core::chosen
