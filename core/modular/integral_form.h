// A ring over Q in variables that make its moduli integral, with a norm that bounds coefficients.
//
// Each variable is scaled until its modulus has integer coefficients. Then sums and products of
// elements with integer coordinates have integer coordinates, and Chinese remainders recover them
// from as many primes as their size needs.
//
// Cauchy's bound, level by level, gives each scaled variable a *weight* of 1 or more, such that its
// leading power outweighs the rest of its modulus. The *norm* of an element is the sum of its
// |coefficient| times the weight of the monomial. Reducing by a modulus never raises that sum, so
// the norm of a product is at most the product of the norms. No coefficient exceeds the norm.
//
// Sizes here are logarithms to base 2, rounded up; that of 0 is minus infinity.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "core/field/multimodular.h"
#include "core/ring/ring.h"

namespace belvedere::core::modular {

// The size of a sum, and of the Euclidean length of a vector, from those of the terms.
double LogSum(std::span<const double> terms);
double LogLength(std::span<const double> entries);

// The size w >= 0 of a weight such that 2^(w e) is at least the sum of the 2^(norms[k] + w k),
// where there are e norms. It is within 1/200 of the least.
double CauchyBound(std::span<const double> norms);

class IntegralForm {
 public:
  // `below` is the form of the ring's base, or null for Q. The ring must outlive the form. Nothing
  // if the scaled monomials would be too long to be of use: x^n = 1/3 needs the powers of 3 up to
  // the n-th.
  static std::optional<IntegralForm> Of(const Ring& ring, const IntegralForm* below);

  // In the scaled variables.
  const Vector& modulus() const { return modulus_; }

  // Elements, as integers in the scaled variables over one denominator.
  Cleared Clear(ConstPtr a, std::size_t count) const;
  Cleared Clear(const Vector& a) const { return Clear(a.data(), ring_.Count(a)); }
  // Elements in the scaled variables, back in the ring's own.
  Vector Unscale(Vector elements) const;
  // The converse of Clear.
  Vector Restore(Vector integers, const Number& denominator) const;

  // The size of the norm of each element that Clear gave.
  std::vector<double> LogNorms(const Vector& integers) const;

  // Bounds the coefficients of a product of any element of `a` and any of `b`, which Clear gave.
  //
  // The norms are one bound. Another counts steps of long division, from the top level down: each
  // multiplies the plain sum of |coefficients| by at most that of the level's tail, and raises the
  // degrees below. In a dense tower that is the smaller.
  double ProductBits(const Vector& a, const Vector& b) const;

  // Hadamard's bound holds for the norm too, with this much added for a determinant of order n.
  //
  // Before reduction the determinant is a polynomial in the variables. On the torus where each
  // variable has its weight as absolute value, an entry is at most its norm, so Hadamard's bound
  // holds for the polynomial's values. By Parseval it holds for the Euclidean length of its
  // weighted coefficients, and their sum is at most that times the square root of their number.
  double HadamardExcess(std::size_t n) const;

 private:
  explicit IntegralForm(const Ring& ring) : ring_(ring) {}

  // Scales the ring's variable; false if that is refused.
  bool ScaleModulus(const IntegralForm& below);

  const Ring& ring_;
  Vector modulus_;
  Vector scales_;  // A scaled monomial is its own one times this integer. Empty if all are 1.
  std::vector<double> log_weights_;  // Of the scaled monomials.
  // For each level from the top, the size of the sum of |coefficients| in its tail, or 0 if less.
  std::vector<double> log_tails_;
};

}  // namespace belvedere::core::modular
