// Power projection, the transpose of evaluation, and what it yields: minimal polynomials, and
// elements as polynomials in a primitive one ("Accelerated tower arithmetic", sections 6.2
// and 6.3).
//
// The paper projects by the trace. Here the form is the residue, which takes the coefficient of the
// highest monomial. Unlike the trace it is non-degenerate in every characteristic and with
// nilpotents, so every linear form is x -> residue(g x) for some g, and transposed products are
// ordinary ones.
#pragma once

#include <cstddef>
#include <optional>

#include "core/ring/baby_giant.h"

namespace belvedere::core {

// For each of `count` elements g, the values over `scalars` of x -> residue(g x) on the monomials.
Vector Duals(const Ring& ring, const Ring& scalars, ConstPtr g, std::size_t count);

// The baby steps and giant steps of one element, over a ring in the chain below.
class Powers {
 public:
  // For exponents below `bound`.
  Powers(const Ring& ring, const Ring& scalars, const Vector& x, std::size_t babies,
         std::size_t bound);

  const Vector& babies() const { return babies_; }

  // The residues of g x^k for k < count, for each of the elements g in turn.
  Vector Project(const Vector& elements, std::size_t count) const;
  // The value at x of a polynomial over the scalars.
  Vector Evaluate(const Vector& polynomial) const;
  // For polynomials of `degree` coefficients.
  Evaluator ToEvaluator(std::size_t degree) &&;

 private:
  const Ring* ring_;
  const Ring* scalars_;
  Vector babies_;
  Vector giants_;
};

// The ring as scalars[T] modulo the minimal polynomial of x, for an x that generates it.
struct Parametrization {
  Vector minimal_polynomial;
  // The sum of the residue(g x^k) T^(-k-1) is g(T) n(T) over the minimal polynomial, and this is
  // 1/n.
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
