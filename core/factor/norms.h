// Trager's method, for one level ("Algebraic factoring and rational function integration").
//
// Let x be the level's root, and g(X) = f(X - c x) for an integer c at which the norm of g down to
// the field below is squarefree; all but a few serve. Then each irreducible factor of that norm is
// the norm of one irreducible factor of g, which is their gcd.
//
// So factoring in degree n over a level of degree e becomes factoring in degree n e below it. Taken
// all the way down to Q it is the plain method, whose polynomials are as long as the whole algebra.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/ring/ring.h"

namespace belvedere::core::factor {

// It must not outlive the field.
class SquarefreeNorm {
 public:
  // Of a monic squarefree polynomial, over an extension of Q that is a field.
  SquarefreeNorm(const Ring& field, const Vector& f);

  const Vector& norm() const { return norm_; }
  std::int64_t shift() const { return shift_; }  // c.

  // The factors of f, from all monic irreducible factors of the norm.
  std::vector<Vector> Factors(std::vector<Vector> of_norm) const;

 private:
  const Ring& field_;
  Vector f_;
  std::int64_t shift_ = 0;
  Vector shifted_;  // g.
  Vector norm_;
};

}  // namespace belvedere::core::factor
