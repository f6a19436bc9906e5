// A number field in the p-adic numbers, at a place, to a precision that can be raised.
//
// Each level's root is lifted by Newton's iteration, over the roots below it. An element then goes
// to the sum of its coordinates times the values of the monomials: d products modulo p^k.
#pragma once

#include <cstddef>
#include <vector>

#include "core/factor/degree_patterns.h"
#include "core/field/padic.h"

namespace belvedere::core::factor {

// It must not outlive the field.
class Embedding {
 public:
  // Modulo p at first.
  Embedding(const Ring& field, const Place& place);

  void Lift(std::size_t exponent);

  const PrimePowerRing& residues() const { return residues_; }
  const Vector& monomials() const { return monomials_; }

  // Of any number of elements whose denominators p does not divide.
  Vector Image(const Vector& elements) const;

 private:
  // Extends monomials_ to this ring of the chain, and gives its number of levels.
  std::size_t LiftLevels(const Ring& level);

  const Ring& field_;
  PrimePowerRing residues_;
  std::vector<Number> roots_;
  Vector monomials_;
};

}  // namespace belvedere::core::factor
