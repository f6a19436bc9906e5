// Amortized evaluation ("Faster multi-point evaluation over any field", section 3.5), over finite
// fields: a remainder tree in several variables.
//
// At a node with m points, no one polynomial can leave a remainder of about m terms: division by
// the simplest for a weight w leaves strips along the axes. But that polynomial has a w-degree of
// about (m w_1 ... w_n)^(1/n), so its leading monomial divides any monomial whose exponents are in
// proportion to the 1/w_i, and whose box holds several times m monomials. So each term belongs to
// the weight, in powers of two, that suits its shape. The weights are taken from the balanced one
// outwards. Each divides the terms up to the highest degree of its own, which pushes them into
// strips that belong to later weights. What is left lies near the hyperbola (e_1 + 1) ... (e_n + 1)
// = m, and goes on to both halves of the points. Every step subtracts a polynomial that vanishes,
// so the values are right whichever steps are taken, and one that would add terms is skipped.
//
// The paper computes a heterogeneous basis at each node beforehand (section 3.4). Here each of its
// polynomials is computed when a division first needs it. After that an evaluation is quasi-linear,
// with a logarithmic factor for each variable (theorem 3.8).
#pragma once

#include <cstddef>
#include <map>
#include <mutex>
#include <tuple>

#include "core/base/lazy.h"
#include "core/multipoint/kernel_basis.h"

namespace belvedere::core::multipoint {

// It keeps each vanishing polynomial that an evaluation has needed. Safe to use from several
// threads.
class AmortizedTree {
 public:
  // The points must outlive it.
  AmortizedTree(const Ring& ground, const Points& points) : ground_(ground), points_(points) {}

  Vector Evaluate(const SparsePolynomial& f) const;

  // One node: a polynomial with the values of f at `count` points from `first` on, and no more
  // terms.
  SparsePolynomial Reduce(SparsePolynomial f, std::size_t first, std::size_t count) const;

 private:
  // Writes the values at those points.
  void Descend(const SparsePolynomial& f, std::size_t first, std::size_t count,
               Vector& values) const;
  const Vanishing& Simplest(std::size_t first, std::size_t count, const WeightedOrder& order) const;

  const Ring& ground_;
  const Points& points_;
  // Guards the map, but not the computation of an entry.
  mutable std::mutex mutex_;
  // By the first point of a node, its number of points, and the order.
  mutable std::map<std::tuple<std::size_t, std::size_t, WeightedOrder>, Lazy<Vanishing>> simplest_;
};

}  // namespace belvedere::core::multipoint
