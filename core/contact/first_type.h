// Flattenings of the first type (sections 5 and 7.2): a run of levels that no carry enters or
// leaves is an algebraic extension, which one primitive-valued element generates.
//
// Evaluation at that element is the way back, at any precision. The way there is lifted by Newton's
// iteration. If the variables and the minimal polynomial are right to a relative precision π, so is
// the map that they define, and applying it to their own errors makes them right to 2π. So the
// Jacobian of the paper's algorithm 5.1 is not needed.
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
  // A linear map over the base.
  struct Table {
    Frame frame = {};             // Of the images.
    std::vector<Term> monomials;  // Ascending.
    std::vector<Sum> images;
  };

  Sum Apply(const Table& table, const Sum& a, Weight bound) const;
  void TabulateForward(std::span<const Level> levels, const std::vector<Sum>& generators,
                       Weight precision);

  Algebra base_;
  Sum modulus_;
  Table forward_;
  Table backward_;
};

}  // namespace belvedere::core::contact
