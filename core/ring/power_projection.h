// Power projection, the transpose of evaluation, and what it yields: minimal polynomials, and
// elements as polynomials in a primitive one ("Accelerated tower arithmetic", sections 6.2 and
// 6.3).
//
// Power projection gives the values l(x^k) of a linear form l, for k < n. With P baby steps, l(x^(i
// + P j)) is the form y -> l(x^(P j) y) at x^i. So O(sqrt n) products make those forms, and one
// matrix product applies them all to all baby steps. The values satisfy the recurrence of the
// minimal polynomial of x, which Euclid's algorithm finds from twice its degree of them.
//
// The paper projects by the trace. Here the form is the *residue*, which takes the coefficient of
// the highest monomial. Unlike the trace it is non-degenerate in every characteristic and with
// nilpotents, so every linear form is y -> residue(g y) for some g, and transposed products are
// ordinary ones.
#pragma once

#include <cstddef>
#include <optional>

#include "core/ring/baby_giant.h"

namespace belvedere::core {

// For each of `count` elements g, the values over `scalars` of x -> residue(g x) on the monomials.
Vector Duals(const Ring& ring, const Ring& scalars, ConstPtr g, std::size_t count);

// The baby steps and giant steps of one element x. `scalars` is a ring in the chain below, over
// which forms are linear and polynomials have their coefficients. It must not outlive the rings.
class Powers {
 public:
  // For exponents below `bound`.
  Powers(const Ring& ring, const Ring& scalars, const Vector& x, std::size_t babies,
         std::size_t bound);

  const Vector& x() const { return x_; }
  const Vector& babies() const { return babies_; }

  // The residues of g x^k for k < count, for each of the elements g in turn.
  Vector Project(const Vector& elements, std::size_t count) const;
  // For each of the elements g, the numerator of the sum of the residue(g x^k) T^(-k-1), over a
  // monic polynomial that vanishes at x. Each has as many coefficients as that polynomial's degree.
  Vector Numerators(const Vector& elements, const Vector& denominator) const;
  // The value at x of a polynomial over the scalars.
  Vector Evaluate(const Vector& polynomial) const;
  // For polynomials of `degree` coefficients.
  Evaluator ToEvaluator(std::size_t degree) &&;

 private:
  const Ring* ring_;
  const Ring* scalars_;
  Vector x_;
  Vector babies_;  // x^0, x^1, ..., x^(P - 1).
  Vector giants_;  // x^0, x^P, x^2P, ..., below x^bound.
};

// The ring as scalars[T] modulo the minimal polynomial of x, for an x that generates it.
struct Parametrization {
  Vector minimal_polynomial;
  // Let m be the minimal polynomial. The sum of the residue(x^k) T^(-k-1) is a fraction n/m, and
  // this is 1/n modulo m. For an element g = g(x), the sum of the residue(g x^k) T^(-k-1) has the
  // numerator g(T) n(T) modulo m, so a projection and a product give g(T).
  Vector inverse_numerator;

  // `powers` reach twice the degree over the scalars. Over K the result is empty only if x
  // generates less. Over other scalars it is also empty if Euclid's algorithm meets a zero divisor.
  static std::optional<Parametrization> Find(const Ring& ring, const Ring& scalars,
                                             const Powers& powers);

  // Elements of the ring as elements of `quotient`, the scalars modulo the minimal polynomial.
  Vector Express(const Ring& quotient, const Powers& powers, const Vector& elements) const;
};

// Over K, monic. Random forms propose its factors, and evaluation proves that none is missing.
Vector MinimalPolynomial(const Ring& ring, const Vector& x);

}  // namespace belvedere::core
