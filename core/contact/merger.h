// One level of a flattening (definition 6.1): what FirstType and SecondType have in common.
#pragma once

#include "core/contact/levels.h"

namespace belvedere::core::contact {

// It replaces the variables of a run of levels by one, whose field in a key covers all of theirs.
// The levels below are flattened already, and the variables above are left as they are.
class Merger {
 public:
  virtual ~Merger() = default;

  // The new variable, and the monic polynomial in it that stands for the relations of the run.
  virtual const Variable& variable() const = 0;
  virtual const Sum& modulus() const = 0;
  // From the variables of the run to the new one, and back, for canonical forms. The bound is on
  // the valuation in the contact tower. The weights of a flattened element may be less than that,
  // by the defect at most, and never more.
  virtual Sum Flatten(Sum a, Weight bound) const = 0;
  virtual Sum Unflatten(Sum a, Weight bound) const = 0;
};

}  // namespace belvedere::core::contact
