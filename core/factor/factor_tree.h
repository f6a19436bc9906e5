// The irreducible tree factorization of a separable tower, with multi-modular reduction and Chinese
// remaindering ("Accelerated tower arithmetic", section 5).
//
// The tree is built from the bottom. Each field of a prefix is a node, and its children are the
// irreducible factors of the next level over it. Invariant: the fields of layer k are disjoint, and
// their product is the prefix of height k.
//
// An element goes down the tree by a remainder tree at each node, and comes back by Chinese
// remaindering, both in O(log d) products (propositions 5.1 and 5.2). Building the tree costs the
// factorizations, which the paper takes as given. Here FactorLevel finds them.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/factor/factor.h"

namespace belvedere::core {

class FactorTree {
 public:
  // Algorithm 5.3.
  explicit FactorTree(const TowerPtr& separable);

  // Towers of fields, whose product is the tower.
  const std::vector<TowerPtr>& fields() const { return layers_.back().fields; }

  // Algorithm 5.1: the images of any number of triangular elements in each field.
  std::vector<Vector> Reduce(const Vector& elements) const;
  // Algorithm 5.2: the elements with these images.
  Vector Recombine(std::vector<Vector> images) const;

 private:
  // The factorization of a prefix. Each field of the layer below has a run of children here.
  struct Layer {
    std::size_t level_degree = 1;  // Of its top level, before factoring.
    std::vector<TowerPtr> fields;
    // For each field below, an index into `fields`; and the end.
    std::vector<std::size_t> first_child;
  };

  // The fields of layer `height` over field `parent` of the layer below.
  std::span<const TowerPtr> Children(std::size_t height, std::size_t parent) const;

  std::vector<Layer> layers_;  // By height; layer 0 is K.
};

// Chinese remaindering at one level: from any number of elements in each of these towers, which
// differ only in their top levels, to polynomials modulo the product of those, which is separable.
Vector RecombineLevel(std::span<const TowerPtr> siblings, std::vector<Vector> images);

}  // namespace belvedere::core
