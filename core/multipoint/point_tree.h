// Evaluation and interpolation in one variable, by a subproduct tree.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/ring/product.h"

namespace belvedere::core::multipoint {

// Over a finite field, or an extension that is a field. It descends with the expansion of f/χ at
// infinity rather than with remainders, so each node takes two middle products and no division
// (Bernstein's scaled remainder tree). Immutable.
class PointTree {
 public:
  // One point or more. It can evaluate polynomials of up to `length` coefficients.
  PointTree(const Ring& ring, const Vector& points, std::size_t length);

  std::size_t size() const { return size_; }
  // χ, the product of the x - point.
  const Vector& product() const { return product_; }

  Vector Evaluate(const Vector& f) const;

  // For points that are distinct: 1/χ' at each, and with that the polynomial that takes some
  // values.
  Vector Weights() const;
  Vector Interpolate(const Vector& values, const Vector& weights) const;

  // Nanoseconds and bytes, where the ring has this dimension.
  struct Costs {
    double build;
    double evaluate;
    double bytes;
  };
  static Costs CostsFor(const Field& field, std::size_t dimension, std::size_t points,
                        std::size_t length);

 private:
  // A leaf has a matrix, whose entry (k, j) is the coefficient of x^k in its product over x - point
  // j. Any other node has the products of its halves, without their leading 1, ready to multiply.
  struct Node {
    std::size_t first;
    std::size_t size;
    Vector quotients = {};
    std::vector<Node> halves = {};
    std::vector<Vector> tails = {};
    std::vector<RingConvolver::Operand> factors = {};
  };

  // These give the product without its leading 1.
  Vector Build(Node& node, const Vector& points) const;
  Vector BuildLeaf(Node& node, ConstPtr points) const;
  // `expansion` has the coefficients of x^-size up to x^-1 in f over the node's product.
  void Descend(const Node& node, ConstPtr expansion, Vector& values) const;
  Vector Ascend(const Node& node, const Vector& numerators) const;

  const Ring* ring_;
  std::size_t size_;
  std::size_t length_;
  Node root_;
  Vector product_;
  std::optional<RingConvolver> expander_;
  RingConvolver::Operand reciprocal_;
};

}  // namespace belvedere::core::multipoint
