// Division by a clustered polynomial, through its pre-inverse (sections 3.4, 3.5 and 3.7).
#pragma once

#include <cstddef>

#include "core/base/lazy.h"
#include "core/contact/algebra.h"

namespace belvedere::core::contact {

// F is a polynomial in the free variable φ of an algebra. Safe to use from several threads.
class Divisor {
 public:
  // F is known to this relative precision. Quotients will have at most `length` coefficients.
  Divisor(Algebra algebra, const Sum& f, Weight precision, std::size_t length);

  std::size_t degree() const { return degree_; }
  const Sum& polynomial() const { return f_; }
  // The quotient of φ^(degree + length) by F. It is computed on first use.
  const Sum& inverse() const;

  struct Division {
    Sum quotient;  // Its bound is less by the valuation of F.
    Sum remainder;
  };
  // The coefficients of the dividend may be unreduced.
  Division Divide(Sum a, Weight bound) const;

 private:
  const Variable& variable() const { return algebra_.variable(); }
  // From the quotient of the dividend by φ^degree, and to the bound of the result.
  Sum Quotient(Sum high, Weight bound) const;
  // F, cut or padded at its low end to this degree.
  Sum Top(std::size_t degree) const;
  Sum LinearInverse() const;
  Sum InverseOfLength(std::size_t length) const;

  Algebra algebra_;
  std::size_t degree_;
  Weight precision_;
  std::size_t length_;
  Sum f_;
  Sum negated_tail_;
  Lazy<Sum> inverse_;
};

}  // namespace belvedere::core::contact
