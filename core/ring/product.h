// Products of polynomials over a ring. Lengths and indices count elements of the ring.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "core/field/convolver.h"
#include "core/ring/ring.h"

namespace belvedere::core {

// As Convolver, but over a ring: by Kronecker's substitution, with one reduction for each
// coefficient of a sum, or by Karatsuba's method on products in the ring, whichever costs less.
class RingConvolver {
 public:
  class Operand {
   private:
    friend class RingConvolver;
    Spectrum spectrum_;
    Vector coefficients_;
  };

  RingConvolver(const Ring& ring, const ProductShape& shape);

  // The convolver over K, if it works by transforms.
  std::optional<Convolver> transforms() const {
    return convolver_ && convolver_->has_transforms() ? convolver_ : std::nullopt;
  }

  Operand Forward(ConstPtr a, std::size_t length) const;
  void SumOfProducts(Ptr out, std::span<const Operand* const> a,
                     std::span<const Operand* const> b) const;
  void Multiply(Ptr out, const Operand& a, const Operand& b) const;

  // The entries of a matrix product, by rows, each with the wanted coefficients of its sum.
  void MultiplyMatrices(Ptr out, std::span<const Operand> a, std::span<const Operand> b,
                        std::size_t inner) const;

 private:
  void SumUnreduced(Ptr wide, std::span<const Operand* const> a,
                    std::span<const Operand* const> b) const;

  const Ring* ring_;
  std::size_t first_;
  std::size_t last_;
  std::optional<Convolver> convolver_;
};

// The transform of a polynomial over a ring, after Kronecker's substitution.
Spectrum Substitute(const Convolver& convolver, const Ring& ring, ConstPtr a, std::size_t length);

// All na + nb - 1 coefficients, by products in the ring. `out` overlaps no operand.
void MultiplyByKaratsuba(const Ring& ring, Ptr out, ConstPtr a, std::size_t na, ConstPtr b,
                         std::size_t nb);

// The coefficients from `first` to before `last`. Either operand may be empty.
Vector MultiplyPolynomials(const Ring& ring, ConstPtr a, std::size_t na, ConstPtr b, std::size_t nb,
                           std::size_t first, std::size_t last);
Vector MultiplyPolynomials(const Ring& ring, const Vector& a, const Vector& b);

// out = c a and out += c a, for `count` elements. They cost the less, the lower the ring that holds
// c. `out` may be `a`, but does not hold c.
void Scale(const Ring& ring, Ptr out, ConstPtr a, std::size_t count, ConstPtr c);
void AddScaled(const Ring& ring, Ptr out, ConstPtr a, std::size_t count, ConstPtr c);

// Writes one element `count` times.
void Fill(const Ring& ring, Ptr out, ConstPtr element, std::size_t count);
// In place, by one inverse in all. False, with the elements spoilt, unless all are units.
bool InvertEach(const Ring& ring, Vector& elements);

Vector Derivative(const Ring& ring, const Vector& f);

// The elements in the opposite order.
Vector Reverse(const Ring& ring, ConstPtr a, std::size_t count);
// The first `count` elements, with zeros where there are none.
Vector Resize(const Ring& ring, const Vector& a, std::size_t count);

}  // namespace belvedere::core
