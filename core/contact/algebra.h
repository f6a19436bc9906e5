// Generalized contact towers (section 3.1), flattened or not, as rings of polynomials in one free
// variable over the levels below it.
#pragma once

#include <cstddef>
#include <memory>

#include "core/contact/product.h"

namespace belvedere::core::contact {

class Divisor;

// Immutable. Operands may have variables above the free one, which are carried along.
class Algebra {
 public:
  // K((z))[variable].
  Algebra(Weight unit, Variable variable) : frame_{unit, {variable}} {}

  // Adds the relation modulus = next if it `carries` (the paper's ε = 1), and modulus = 0 if not.
  // The modulus is clustered, of degree 2 or more, and known to this relative precision. The field
  // of its variable has room for twice its degree, less one.
  Algebra Extend(const Sum& modulus, Weight precision, bool carries, Variable next) const;
  // With another free variable, which has the same weight if the top level carries.
  Algebra With(Variable variable) const;

  const Frame& frame() const { return frame_; }
  const Variable& variable() const { return frame_.variables.back(); }
  bool carries() const { return carries_; }
  // The modulus of the top level, if there is one.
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
  // A key plus the first has a bit of the second if and only if some exponent is too high.
  Key bias_ = 0;
  Key overflow_ = 0;
};

}  // namespace belvedere::core::contact
