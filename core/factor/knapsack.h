// Finds which of r items belong together, from sums that are nearly integers on each true group
// (van Hoeij, "Factoring polynomials and the knapsack problem", with the gradual feeding of van
// Hoeij and Novocin).
//
// A group is a vector of zeros and ones. Each piece of evidence adds a coordinate to a lattice,
// which is small on the true groups and random on most other vectors. Its digits come in a few at a
// time. After reduction, a last basis vector whose Gram-Schmidt length exceeds that of every true
// group cannot occur in one, and is dropped.
//
// Invariant: every true group lies in the lattice. The basis is exact, and each length for which a
// vector is dropped is proved with bounds on the rounding. So items that are equal in all basis
// vectors lie in one group. About r^2 / 20 + r log2(r) / 2 bits of evidence settle the groups.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/factor/doubles.h"
#include "core/field/number.h"

namespace belvedere::core::factor {

// Lower bounds on the Gram-Schmidt lengths of the rows, which are zero if rounding is too coarse.
std::vector<double> ProveOrthogonalLengths(const Doubles& basis);

class Knapsack {
 public:
  explicit Knapsack(std::size_t items);

  // Evidence with fewer bits is not worth a coordinate.
  double least_bits() const;

  enum class Outcome {
    kNothingNew,
    kRefined,
    kFailed,  // Floating point did not suffice, and the knapsack is spoilt.
  };
  // There is a fraction for each item, whose numerator is at most half the denominator in absolute
  // value. Their sum over each true group lies within 2^-bits of an integer.
  Outcome Feed(std::vector<Number> numerators, const Number& denominator, double bits);

  // Sets of items, of which each true group is a union. None unless they are as few as the rank of
  // the lattice allows, and so are likely to be the groups themselves.
  using Classes = std::vector<std::vector<std::size_t>>;
  Classes Candidates() const;

 private:
  // Multiplies the last coordinate by 2^step, and adds the next digit of each fraction. False, with
  // the basis spoilt, if all basis vectors look like true groups there.
  bool AddDigits(Doubles& basis, std::span<Number> numerators, const Number& denominator,
                 int step) const;
  // Makes that basis the knapsack's, reduced and without the vectors that are too long.
  bool Adopt(const Doubles& basis);

  std::size_t items_;
  double weight_;  // Of an item's own coordinate.
  Doubles basis_;  // The coordinates of the items, and then those of the evidence.
};

}  // namespace belvedere::core::factor
