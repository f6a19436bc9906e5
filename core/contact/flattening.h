// A flattening of a whole contact tower, for one relative precision (section 6, algorithm 8.1).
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

  const Blocks& blocks() const { return blocks_; }
  bool is_as_wanted() const { return as_wanted_; }
  const Algebra& algebra() const { return algebra_; }

  Sum Flatten(Sum a, Weight bound) const;
  Sum Unflatten(Sum a, Weight bound) const;

 private:
  Blocks blocks_;
  bool as_wanted_ = true;
  Algebra algebra_;
  std::vector<std::unique_ptr<const Merger>> mergers_;
};

}  // namespace belvedere::core::contact
