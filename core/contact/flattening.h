// A flattening of a whole contact tower, for one relative precision (section 6, algorithm 8.1).
//
// It is an Algebra with one level for each block, and the maps to and from it. The blocks are
// merged from the lowest up: the polynomials of a block are first flattened by the mergers below,
// so that its own merger already computes in the flattened algebra.
//
// Bounds always refer to the valuation in the contact tower. A flattened element may have terms
// that are lighter than its valuation there, by the defect at most. But Unflatten never makes a
// term lighter, so a term that reaches a bound may be dropped in either form.
#pragma once

#include <memory>
#include <vector>

#include "core/contact/algebra.h"
#include "core/contact/initial.h"
#include "core/contact/merger.h"

namespace belvedere::core::contact {

// Immutable. With trivial blocks alone, its algebra is the elementary arithmetic of section 3, and
// the precision may be kExact.
class Flattening {
 public:
  // A block of the first type for which no element is found gives way to blocks of the other types.
  Flattening(const Levels& levels, const InitialAlgebra& initial, const Blocks& wanted,
             Weight precision);

  // The blocks that it has, and whether they are those that were asked for.
  const Blocks& blocks() const { return blocks_; }
  bool is_as_wanted() const { return as_wanted_; }
  const Algebra& algebra() const { return algebra_; }

  // From a canonical form of the tower to one of the algebra, and back.
  Sum Flatten(Sum a, Weight bound) const;
  Sum Unflatten(Sum a, Weight bound) const;

 private:
  Blocks blocks_;
  bool as_wanted_ = true;
  Algebra algebra_;
  std::vector<std::unique_ptr<const Merger>> mergers_;  // One for each block.
};

}  // namespace belvedere::core::contact
