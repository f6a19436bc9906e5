// Matrices over a ring, stored by rows. Each entry is transformed once, and each entry of a product
// reduced once ("Directed evaluation", proposition 7.15).
#pragma once

#include <cstddef>
#include <optional>

#include "core/field/residue_matrix.h"
#include "core/ring/product.h"

namespace belvedere::core {

// (rows x inner) times (inner x columns), with inner >= 1. `out` overlaps no operand.
void MultiplyMatrices(const Ring& ring, Ptr out, ConstPtr a, ConstPtr b, std::size_t rows,
                      std::size_t inner, std::size_t columns);

void Transpose(const Ring& ring, Ptr out, ConstPtr a, std::size_t rows, std::size_t columns);
Vector Transpose(const Ring& ring, ConstPtr a, std::size_t rows, std::size_t columns);

// A right operand for many products, which keeps its transforms if they fit in `most_bytes`.
class FixedMatrix {
 public:
  FixedMatrix(const Ring& ring, Vector entries, std::size_t inner, double most_bytes);

  void Multiply(Ptr out, ConstPtr a, std::size_t rows) const;

 private:
  const Ring* ring_;
  std::size_t inner_;
  std::size_t columns_;
  Vector entries_;
  std::optional<ResidueMatrix> residues_;
  std::optional<Convolver> convolver_;
  SpectrumMatrix spectra_;
};

}  // namespace belvedere::core
