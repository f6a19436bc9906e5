// Evaluation and interpolation in one variable, by a subproduct tree.
//
// A node has some of the points, and the product χ of their x - point. Evaluation goes down the
// tree with the expansion of f/χ at infinity, rather than with f mod χ (Bernstein's scaled
// remainder tree). Invariant: a node of m points gets the coefficients of x^-m ... x^-1 in f/χ,
// which determine f mod χ. Those for one half are a middle product by the χ of the other, so no
// node divides. Interpolation goes up, and adds the fractions of Lagrange's formula. Each costs
// O(M(n) log n).
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/ring/product.h"

namespace belvedere::core::multipoint {

// Convolver::Costs for polynomials over an extension of K of this degree, in one level.
ConvolutionCosts CostsOverExtension(const Field& field, std::size_t dimension,
                                    const ProductShape& shape);

// Over a finite field, or an extension that is a field, which must outlive it. Immutable.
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
  // The `size` points from `first` on.
  struct Node {
    std::size_t first;
    std::size_t size;
    // Of a leaf: the square matrix whose entry (k, j) is the coefficient of x^k in χ/(x - point j).
    Vector quotients = {};
    // Of any other node: its two halves, their χ without the leading 1, and the same transformed.
    std::vector<Node> halves = {};
    std::vector<Vector> tails = {};
    std::vector<RingConvolver::Operand> factors = {};
  };

  // These fill in a node, and give its χ without the leading 1.
  Vector Build(Node& node, const Vector& points) const;
  Vector BuildLeaf(Node& node, ConstPtr points) const;
  // `expansion` has the coefficients of x^-size up to x^-1 in f/χ.
  void Descend(const Node& node, ConstPtr expansion, Vector& values) const;
  // The sum of numerators[j] χ/(x - point j), over the node's points.
  Vector Ascend(const Node& node, const Vector& numerators) const;

  const Ring* ring_;
  std::size_t size_;
  std::size_t length_;  // The most coefficients of f, and no less than size_.
  Node root_;
  Vector product_;
  std::optional<RingConvolver> expander_;  // For the product that gives the root its expansion.
  RingConvolver::Operand reciprocal_;      // The first length_ coefficients of 1/χ at infinity.
};

}  // namespace belvedere::core::multipoint
