// A matrix over a big prime field, kept modulo the transform primes, where products by it are
// vector operations on words. For p of n limbs a term then costs O(n) in place of O(n^2). Only the
// entries of the other operand and of the result are converted, once each.
#pragma once

#include <cstddef>

#include "core/field/field.h"

namespace belvedere::core {

class ResidueMatrix {
 public:
  // Nanoseconds to make one, and for each row that it multiplies; and its size.
  struct Costs {
    double setup;
    double row;
    double bytes;
  };
  static Costs CostsFor(const Field& field, std::size_t inner, std::size_t columns);
  // Whether it beats sums of products in the field, for this many rows in all.
  static bool Pays(const Field& field, double rows, std::size_t inner, std::size_t columns);

  // Stored by rows. The field must outlive it.
  ResidueMatrix(const Field& field, ConstPtr entries, std::size_t inner, std::size_t columns);

  // (rows x inner) times this matrix.
  void Multiply(Ptr out, ConstPtr a, std::size_t rows) const;

 private:
  const Transform* transform_;
  std::size_t inner_;
  std::size_t columns_;
  // Doubles, by strip of columns, then prime, then row, then column within the strip.
  Buffer residues_;
};

}  // namespace belvedere::core
