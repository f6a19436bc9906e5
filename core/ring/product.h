// Products of polynomials over a ring, and a few operations on vectors of its elements. Lengths and
// indices count elements of the ring.
//
// There are two methods, and the cost model chooses for each shape of product.
//
// - Kronecker's substitution writes each coefficient in the wide layout, so that one product over K
//   holds all coefficients of the result, unreduced and without overlap. Each is then reduced once,
//   even in a sum of products. For length n that costs M(n wide) and 2n reductions ("Accelerated
//   tower arithmetic", second bound of proposition 2.4).
// - Karatsuba's method takes about n^1.6 products in the ring. It wins for short polynomials over a
//   tall chain, where `wide` is many times the dimension.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "core/field/convolver.h"
#include "core/ring/ring.h"

namespace belvedere::core {

// As Convolver, but over a ring, and by either method. It must not outlive the ring.
class RingConvolver {
 public:
  // A polynomial that is ready to be multiplied, by the convolver that made it.
  class Operand {
   private:
    friend class RingConvolver;
    Spectrum spectrum_;    // For Kronecker's substitution.
    Vector coefficients_;  // For Karatsuba's method.
  };

  RingConvolver(const Ring& ring, const ProductShape& shape);

  // The convolver over K, if it works by transforms.
  std::optional<Convolver> transforms() const {
    return convolver_ && convolver_->has_transforms() ? convolver_ : std::nullopt;
  }

  Operand Forward(ConstPtr a, std::size_t length) const;
  // The wanted coefficients of the sum of the a[k] b[k].
  void SumOfProducts(Ptr out, std::span<const Operand* const> a,
                     std::span<const Operand* const> b) const;
  void Multiply(Ptr out, const Operand& a, const Operand& b) const;

  // The entries of a matrix product, by rows, each with the wanted coefficients of its sum.
  void MultiplyMatrices(Ptr out, std::span<const Operand> a, std::span<const Operand> b,
                        std::size_t inner) const;

 private:
  // The same as SumOfProducts, left in the wide layout.
  void SumUnreduced(Ptr wide, std::span<const Operand* const> a,
                    std::span<const Operand* const> b) const;

  const Ring* ring_;
  // The wanted coefficients are those from `first_` to before `last_`.
  std::size_t first_;
  std::size_t last_;
  std::optional<Convolver> convolver_;  // Over K. Empty if the method is Karatsuba's.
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
// The same without the ring's shortcuts.
Vector MultiplyPolynomialsDirectly(const Ring& ring, ConstPtr a, std::size_t na, ConstPtr b,
                                   std::size_t nb, std::size_t first, std::size_t last);

// out = c a and out += c a, for `count` elements. They cost the less, the lower the ring that holds
// c. `out` may be `a`, but does not hold c.
void Scale(const Ring& ring, Ptr out, ConstPtr a, std::size_t count, ConstPtr c);
void AddScaled(const Ring& ring, Ptr out, ConstPtr a, std::size_t count, ConstPtr c);

// Writes one element `count` times.
void Fill(const Ring& ring, Ptr out, ConstPtr element, std::size_t count);
// In place, by one inverse and three products for each element. False, with the elements spoilt,
// unless all are units.
bool InvertEach(const Ring& ring, Vector& elements);

Vector Derivative(const Ring& ring, const Vector& f);

// The elements in the opposite order.
Vector Reverse(const Ring& ring, ConstPtr a, std::size_t count);
// The first `count` elements, with zeros where there are none.
Vector Resize(const Ring& ring, const Vector& a, std::size_t count);

}  // namespace belvedere::core
