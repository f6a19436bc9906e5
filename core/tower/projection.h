// Maps between a tower and its *factors*: towers of the same height, each of whose levels divides
// the tower's ("Directed evaluation", sections 5.1 and 5.4).
//
// An element is a polynomial in the top root. It is projected by projecting its coefficients, and
// then taking the remainder by the factor's top level. That costs a few products in the tower, and
// nothing at a level whose degree stays the same.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/tower/polynomial.h"

namespace belvedere::core {

// Any number of triangular elements, from one tower to another of the same height. To a factor this
// is the projection (lemma 5.1), and from a factor it is the lift with the same polynomial.
Vector Transfer(Vector elements, const Tower& source, const Tower& target);
// To the prefix of `target` that has the height of the argument's tower.
Element Transfer(const Element& a, const Tower& target);
Polynomial Transfer(const Polynomial& f, const Tower& target);

// A tower with elements of it, in triangular coordinates, one after another.
struct Part {
  TowerPtr tower;
  Vector elements;
};

// The tails of the levels above a height, from the lowest, and then the elements. All are vectors
// of elements of the prefix of that height, so they can be projected or recombined as one.
Vector TailsAndElements(const Part& part, std::size_t height);
// The converse, over another tower of that height. `above` gives the names and the degrees of the
// levels.
Part Rebuild(TowerPtr tower, std::span<const Tower* const> above, const Vector& tails_and_elements);

// The same levels and elements, with more levels put in. `base` extends a prefix of the tower,
// which has the given height.
Part Rebase(const Part& part, std::size_t height, const TowerPtr& base);

// One part for each of the monic factors of the level just above `base`, which equals the tower's
// prefix of that height. The levels above and the elements reach the parts by one remainder tree
// (lemma 5.4).
std::vector<Part> SplitLevel(const Part& whole, const TowerPtr& base,
                             const std::vector<Polynomial>& factors);

}  // namespace belvedere::core
