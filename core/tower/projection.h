// Maps between a tower and its factor towers ("Directed evaluation", sections 5.1 and 5.4).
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

// The tails of the levels above a height, and then the elements: all are polynomials in the level
// there.
Vector TailsAndElements(const Part& part, std::size_t height);
// The converse, over another tower of that height. The levels give the names and the degrees.
Part Rebuild(TowerPtr tower, std::span<const Tower* const> above, const Vector& tails_and_elements);

// Splits the level just above `base` into monic factors over `base`, which has the levels that the
// tower has there. The levels above and the elements reach the parts by one remainder tree
// (lemma 5.4).
std::vector<Part> SplitLevel(const Part& whole, const TowerPtr& base,
                             const std::vector<Polynomial>& factors);

}  // namespace belvedere::core
