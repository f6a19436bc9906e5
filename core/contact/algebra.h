// Generalized contact towers (section 3.1), flattened or not, as rings of polynomials in one free
// variable over the levels below it.
//
// A product is taken with no regard to the relations, and reduced afterwards (algorithms 6.2 and
// 6.1). Reduction divides by the modulus of the top level: the remainder stays, and the quotient is
// the carry into the free variable. That division reduces three times one level down, each time
// all its coefficients as one batch. So with t levels a product costs that of the unreduced
// polynomials times a factor exponential in t, and flattenings are there to make t small.
#pragma once

#include <cstddef>
#include <memory>

#include "core/contact/product.h"

namespace belvedere::core::contact {

class Divisor;

// Immutable. Operands may have variables above the free one, which make them batches.
class Algebra {
 public:
  // K((z))[variable].
  Algebra(Weight unit, Variable variable) : frame_{unit, {variable}} {}

  // Makes the free variable a level, and `next` the free variable. The relation is modulus = next
  // if it `carries` (the paper's ε = 1), and modulus = 0 if not. The modulus is clustered, of
  // degree d >= 2, and known to this relative precision. The field of its variable can hold 2d - 1.
  Algebra Extend(const Sum& modulus, Weight precision, bool carries, Variable next) const;
  // With another free variable, which has the same weight if the top level carries.
  Algebra With(Variable variable) const;

  const Frame& frame() const { return frame_; }
  // The free variable, and whether the top level carries into it.
  const Variable& variable() const { return frame_.variables.back(); }
  bool carries() const { return carries_; }
  // The modulus of the top level, or null if there are no levels.
  const Divisor* relation() const { return relation_.get(); }

  // The canonical form of a sum of products of two canonical forms (algorithm 6.1).
  Sum Reduce(Sum a, Weight bound) const;
  // Only `a` may have variables above the free one.
  Sum Multiply(const Sum& a, const Sum& b, Weight bound) const {
    return Reduce(Product(frame_, a, b, bound), bound);
  }

 private:
  Frame frame_;
  std::shared_ptr<const Divisor> relation_;
  bool carries_ = false;
  // These test all the exponents of a key at once. For a level of degree d, let 2^b be the least
  // power of two from d up. In the level's field, bias_ has 2^b - d and overflow_ has 2^b. So key +
  // bias_ shares a bit with overflow_ if and only if some exponent reaches its degree.
  Key bias_ = 0;
  Key overflow_ = 0;
};

}  // namespace belvedere::core::contact
