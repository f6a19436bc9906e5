// Isolates the complex roots of a squarefree polynomial whose coefficients are known as balls.
//
// Aberth's iteration moves n points towards the n roots, from circles that the Newton polygon of
// the coefficients suggests (Bini, "Numerical computation of polynomial zeros by means of Aberth's
// method"). Nothing in it is trusted. The proof is that the disc of radius n |f(z) / f'(z)| about
// any point z has a root. So if the n discs are disjoint, each has exactly one.
//
// A sweep over all points costs n^2 operations, and a few dozen are usual. Arb's own root finder is
// not used, since it cannot poll, and converges slowly in high degree.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/chosen/ball/ball.h"

namespace belvedere::core::chosen {

struct IsolatedRoot {
  // Exactly real if the polynomial and the root are real. It is small enough for Newton's
  // iteration.
  Ball enclosure;
  // Exact and real. The midpoint of the enclosure is at most an eighth of it from the root, and
  // over three halves of it from any other.
  Ball reach;
};

// The coefficients, from the constant up, at any precision. One that is zero must be exactly zero.
using BallPolynomial = std::function<std::vector<Ball>(Precision)>;

// Of a monic polynomial of degree 2 or more. The real roots of a real one come first, and ascend.
// The others follow by their real parts, and then their imaginary parts, as far as balls tell.
std::vector<IsolatedRoot> Isolate(const BallPolynomial& coefficients, bool is_real);

// True only if the roots of a monic polynomial are distinct. It gives up at a modest precision.
bool HasDistinctRoots(const BallPolynomial& coefficients);

// An enclosure of the same root, as small as the coefficients allow, and no larger than `from`.
Ball Tighten(const IsolatedRoot& root, const Ball& from, std::span<const Ball> coefficients);

}  // namespace belvedere::core::chosen
