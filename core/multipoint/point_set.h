// Points of K^n, with all that has been precomputed for evaluating polynomials at them.
#pragma once

#include <memory>

#include "core/base/vocabulary.h"
#include "core/multipoint/kernel_basis.h"

namespace belvedere::core::multipoint {

// Safe to use from several threads.
class PointSet {
 public:
  virtual ~PointSet() = default;

  virtual const Points& points() const = 0;

  // The value at each point, in order. The method changes only the time.
  virtual Vector Evaluate(const SparsePolynomial& f, MultipointMethod method) const = 0;
  // Does now the precomputation for many polynomials with the monomials of `model`.
  virtual void Prepare(const SparsePolynomial& model, MultipointMethod method) const = 0;
  // See SimplestVanishing.
  virtual Vanishing Simplest(const WeightedOrder& order) const = 0;
};

// Over GF(p) and over Q, of any number of points, in any position. A set keeps a set-up only within
// a quarter of Limits::max_memory, or its `share` of that.
std::unique_ptr<const PointSet> NewFiniteSet(FieldPtr field, Points points, double share = 1);
std::unique_ptr<const PointSet> NewRationalSet(FieldPtr field, Points points);

}  // namespace belvedere::core::multipoint
