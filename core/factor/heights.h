// Bounds on algebraic numbers in a tower over Q that is a field: their denominators, and their
// absolute values in every complex embedding. Sizes are logarithms to base 2, rounded up.
//
// What they are for: let T_i be the levels, each times an integer that makes its coefficients
// algebraic integers, and let J be the product of their derivatives. By Lagrange's formula, J c is
// the sum over all solutions z of c(z) times the product of the T_i(z, x_i) / (x_i - z_i). If c is
// an algebraic integer then so is each coefficient of that sum, which is also rational. So J c has
// small integer coordinates, however large the denominators of the tower are (Dahan and Schost,
// "Sharp estimates for triangular sets"), and no maximal order is needed.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "core/ring/ring.h"

namespace belvedere::core::factor {

// Of all roots of a polynomial, and of their conjugates.
struct RootSize {
  Number denominator;  // Its product with any of them is an algebraic integer.
  double bits;
};

// Of x + multiple y.
RootSize SizeOfSum(const RootSize& x, std::int64_t multiple, const RootSize& y);

// A multiple of a polynomial whose coefficients are algebraic integers.
struct IntegralMultiple {
  Number multiplier;
  std::vector<double> bits;  // Of the coefficients of the multiple.
};

// For F of degree n with coefficients of these sizes, and any root z: the sizes of the n
// coefficients of F / (X - z), which are algebraic integers if those of F are. None is negative.
std::vector<double> QuotientBits(std::span<const double> bits);

// Remembers what it has found for each level. It must not outlive the rings.
class Heights {
 public:
  // What is known of the roots of f, which is then monic, may shorten the multiple.
  IntegralMultiple Measure(const Ring& field, const Vector& f, const RootSize* roots);
  RootSize SizeOfRoots(const Ring& field, const Vector& monic);

  // Of the variable of a level. If the caller knows it, it may say so first.
  const RootSize& SizeOfVariable(const Ring& level);
  void Note(const Ring& level, RootSize size) { variables_.emplace(&level, std::move(size)); }

  // J is this multiple of the ring's Jacobian. For an algebraic integer c of size b, each
  // coordinate of J c has a size of at most b plus the corresponding entry of the box.
  struct Denominator {
    Number multiplier;
    std::vector<double> box;
  };
  Denominator UniversalDenominator(const Ring& field);

 private:
  struct Monomials {
    std::vector<double> bits;
    Vector denominators;
  };
  Monomials SizesOfMonomials(const Ring& field);

  std::map<const Ring*, RootSize> variables_;
};

}  // namespace belvedere::core::factor
