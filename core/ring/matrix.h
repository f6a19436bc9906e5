// Matrices over a ring, stored by rows. Each entry is transformed once, and each entry of a product
// reduced once ("Directed evaluation", proposition 7.15). So a product of n x n matrices costs
// O(n^2) transforms and reductions, and only its n^3 pointwise products are cubic.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "core/field/residue_matrix.h"
#include "core/ring/product.h"

namespace belvedere::core {

// (rows x inner) times (inner x columns), with inner >= 1. `out` overlaps no operand.
void MultiplyMatrices(const Ring& ring, Ptr out, ConstPtr a, ConstPtr b, std::size_t rows,
                      std::size_t inner, std::size_t columns);

// The same without the ring's shortcuts.
void MultiplyMatricesDirectly(const Ring& ring, Ptr out, ConstPtr a, ConstPtr b, std::size_t rows,
                              std::size_t inner, std::size_t columns);
// What it is worth to the planner, in products.
double MatrixProductWork(std::size_t rows, std::size_t inner, std::size_t columns);

void Transpose(const Ring& ring, Ptr out, ConstPtr a, std::size_t rows, std::size_t columns);
Vector Transpose(const Ring& ring, ConstPtr a, std::size_t rows, std::size_t columns);

// A matrix that knows its shape, of which either side may be 0.
struct RingMatrix {
  std::size_t rows = 0;
  std::size_t columns = 0;
  Vector entries;
};

RingMatrix Identity(const Ring& ring, std::size_t n);
RingMatrix Multiply(const Ring& ring, const RingMatrix& a, const RingMatrix& b);
RingMatrix Transpose(const Ring& ring, const RingMatrix& a);
// The given rows and columns, in the given order.
RingMatrix Submatrix(const Ring& ring, const RingMatrix& a, std::span<const std::size_t> rows,
                     std::span<const std::size_t> columns);

// A right operand of `inner` rows for many products, which keeps its transforms if they fit in
// `most_bytes`. It must not outlive the ring.
class FixedMatrix {
 public:
  FixedMatrix(const Ring& ring, Vector entries, std::size_t inner, double most_bytes);

  // (rows x inner) times this matrix.
  void Multiply(Ptr out, ConstPtr a, std::size_t rows) const;

 private:
  const Ring* ring_;
  std::size_t inner_;
  std::size_t columns_;
  // The matrix is held in one of three forms: as it was given;
  Vector entries_;
  // over a big prime field, modulo the transform primes;
  std::optional<ResidueMatrix> residues_;
  // or over an extension, as the transforms that this convolver made.
  std::optional<Convolver> convolver_;
  SpectrumMatrix spectra_;
};

}  // namespace belvedere::core
