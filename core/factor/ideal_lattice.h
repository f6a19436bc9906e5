// From a p-adic number back to an element with small integer coordinates (Lenstra, "Factoring
// polynomials over algebraic number fields"; Belabas, "A relative van Hoeij algorithm over number
// fields").
//
// The coordinates of the elements that vanish modulo p^k at a place form a lattice of determinant
// p^k. Take a basis b_l of it, and the integers u_l with the sum of the u_l b_l equal to p^k. An
// element with the image c is then the sum of the b_l (u_l c / p^k), where each fraction is known
// modulo 1. If the basis is reduced and the element is small, the fractions are near 0, and so are
// known outright.
//
// The precision grows by about one word at a time. Each step passes to a sublattice of small index,
// and reduces that in floating point, so nothing is lost when more precision is wanted. Rounding
// can only make the basis worse: the basis itself and the bounds are exact. For d coordinates of b
// bits each it takes about d^2 b exchanges, of O(d) operations on vectors.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/factor/embedding.h"

namespace belvedere::core::factor {

class IdealLattice {
 public:
  // The coordinates that are sought have sizes in the proportions of the box. It must not outlive
  // the ring, which is Q.
  IdealLattice(const Ring& rationals, std::vector<double> box);

  // Follows the embedding to a higher precision. False, with the lattice spoilt, if floating point
  // does not suffice: in high dimension, or at a prime to which the tower is special.
  bool Refine(const Embedding& embedding);

  // The rest take the embedding as it was then.
  //
  // The small coordinates that have these images, if all of them seem to have any. They are a
  // guess.
  std::optional<Vector> Recognize(const Embedding& embedding, const Vector& images) const;

  // For the images c of any elements, the numerators of the u_l c / p^k modulo 1, in [-1/2, 1/2].
  std::vector<Number> Numerators(const Embedding& embedding, std::size_t l,
                                 const Vector& images) const;
  // That fraction is at most 2^-(this), for any element whose coordinates lie in the box.
  double CertainBits(const Embedding& embedding, std::size_t l) const;

 private:
  class Stage;

  // The box in which a lattice of this determinant is balanced.
  std::vector<double> BoxFor(double determinant_bits) const;

  const Ring& rationals_;
  std::vector<double> box_;
  std::vector<double> descending_;  // The same sizes, sorted.
  std::size_t exponent_ = 0;        // k.
  Vector basis_;                    // The b_l, by rows.
  Vector multipliers_;              // The u_l.
  mutable std::vector<std::optional<double>> certain_bits_;
};

}  // namespace belvedere::core::factor
