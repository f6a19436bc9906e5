// Flattenings of the first type (sections 5 and 7.2): a run of levels that no carry enters or
// leaves is an algebraic extension, which one primitive-valued element T generates. No precision is
// lost, since T and its powers have the valuations that their weights say.
//
// Both conversions are linear over the levels below, and are kept as tables. The way back puts the
// element for T, and is right at any precision. The way there puts a polynomial in T for each
// variable, modulo the minimal polynomial. Those are known at first in their initial forms alone,
// and are lifted by Newton's iteration. If they are right to a relative precision π, so is the map
// that they define, and applying it to their own errors makes them right to 2π. So the Jacobian of
// the paper's algorithm 5.1 is not needed.
//
// For a run of degree d, each doubling costs d products for its table, and a conversion costs d
// products of a coefficient by a row of a table.
#pragma once

#include <span>
#include <vector>

#include "core/contact/algebra.h"
#include "core/contact/initial.h"
#include "core/contact/merger.h"

namespace belvedere::core::contact {

class FirstType final : public Merger {
 public:
  // The polynomials of the levels and the initial representation are over `base`, and known to this
  // relative precision.
  FirstType(const Algebra& base, std::span<const Level> levels, PrimitiveValued initial,
            Weight precision);

  const Variable& variable() const override { return base_.variable(); }
  const Sum& modulus() const override { return modulus_; }
  Sum Flatten(Sum a, Weight bound) const override { return Apply(forward_, a, bound); }
  Sum Unflatten(Sum a, Weight bound) const override { return Apply(backward_, a, bound); }

 private:
  // A linear map over the levels below, by the images of a basis.
  struct Table {
    Frame frame = {};             // Of the images.
    std::vector<Term> monomials;  // The basis, ascending.
    std::vector<Sum> images;      // Of each monomial.
  };

  Sum Apply(const Table& table, const Sum& a, Weight bound) const;
  // Fills backward_, and gives the element to the power d, which is the first that it lacks.
  Sum TabulateBackward(const Algebra& base, std::span<const Level> levels, const Sum& element,
                       Weight precision);
  // Fills forward_ from modulus_ and the variables as polynomials in T.
  void TabulateForward(std::span<const Level> levels, const std::vector<Sum>& generators,
                       Weight precision);

  Algebra base_;    // The levels below, with T as the free variable.
  Sum modulus_;     // The minimal polynomial of T.
  Table forward_;   // From the monomials in the variables of the run.
  Table backward_;  // From the powers of T.
};

}  // namespace belvedere::core::contact
