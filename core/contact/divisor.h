// Division by a clustered polynomial, through its pre-inverse (sections 3.4, 3.5 and 3.7).
//
// F is clustered of degree l if it is monic of degree l in the free variable φ, and no term weighs
// less than φ^l. Then a division by it loses no relative precision. As for ordinary polynomials,
// let G be the quotient of φ^(l + n) by F. If H = A quo φ^l has at most n coefficients, the
// quotient of A by F is H G quo φ^n, and one more product gives the remainder. G comes from
// Newton's iteration, in O(log n) products.
//
// What is new is the carry: a product of two coefficients may have degree 1 in φ. So wherever the
// coefficients of a product from some index up are wanted, the one below must be reduced too.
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
  // G for n = length, which is the pre-inverse if that is the degree. It is computed on first use.
  const Sum& inverse() const;

  struct Division {
    Sum quotient;  // Its bound is less by the valuation of F.
    Sum remainder;
  };
  // The dividend may be a batch, and its coefficients may be unreduced. The results are reduced.
  Division Divide(Sum a, Weight bound) const;

 private:
  const Variable& variable() const { return algebra_.variable(); }
  // 1 if the coefficients carry into φ, and 0 if not.
  std::size_t carry() const { return algebra_.carries() ? 1 : 0; }
  // From `high`, which is H and is reduced. The bound is that of the result.
  Sum Quotient(Sum high, Weight bound) const;
  // F, cut or padded with zeros at its low end to this degree. G for n depends on Top(n) alone.
  Sum Top(std::size_t degree) const;
  // G for n = 1, and for any n.
  Sum LinearInverse() const;
  Sum InverseOfLength(std::size_t length) const;

  Algebra algebra_;
  std::size_t degree_;  // l.
  Weight precision_;
  std::size_t length_;  // The n of inverse_.
  Sum f_;
  Sum negated_tail_;  // φ^l - F.
  Lazy<Sum> inverse_;
};

}  // namespace belvedere::core::contact
