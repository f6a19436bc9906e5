// Products in base[x] modulo a monic polynomial of degree e (van der Hoeven and Lecerf,
// "Accelerated tower arithmetic", section 2.4).
//
// The cost model gives each ring one of three methods (RingShape::Over).
//
// - Kronecker: one product over K gives the unreduced product, in the wide layout, and Reduce
//   brings it back. With Newton's division that is Lebreton's reduction, as in the proof of
//   proposition 2.4: three rounds of e reductions in the base, around two products. For t levels
//   and dimension d it costs O(M(3^t d)).
// - Karatsuba: about e^1.6 products in the base, then long division.
// - Table, for small d: the d^2 products in K, and then each monomial outside the basis is replaced
//   by its reduction, which was computed beforehand.
//
// Invariant: operands and results are reduced, that is, of degree below that of each level in its
// variable. So an element has one form, and is zero only if all its coefficients are.
#pragma once

#include <atomic>
#include <cstddef>
#include <optional>
#include <vector>

#include "core/base/lazy.h"
#include "core/ring/division.h"
#include "core/ring/ring.h"

namespace belvedere::core {

class Extension : public Ring {
 public:
  // The modulus is monic, of degree 2 or more. Construction takes linear time.
  Extension(const RingPtr& base, const Vector& modulus);
  // With the methods that `shape` names, which is how tests reach each of them.
  Extension(const RingPtr& base, const Vector& modulus, const RingShape& shape);

  void Multiply(Ptr out, ConstPtr a, ConstPtr b) const override;
  void MultiplyEach(Ptr out, ConstPtr a, ConstPtr b, std::size_t count) const override;
  std::optional<Vector> Invert(ConstPtr a) const override;
  void Reduce(Ptr out, Ptr wide, std::size_t count) const override;
  void Expand(Ptr out, ConstPtr a, std::size_t count) const override;
  const Vector* MonomialProducts(double products) const override;

 private:
  // Reduction as a linear map. A place of the wide layout is *inside* if its monomial belongs to
  // the basis, and *outside* otherwise.
  struct Overflow {
    struct Run {  // Consecutive places.
      std::size_t first;
      std::size_t count;
    };
    std::vector<Run> inside;
    std::vector<Run> outside;
    Vector matrix;  // A row for each place outside, in order: its monomial, reduced.
  };
  // A whole product, as two calls of Field::Bilinear.
  struct Table {
    // From two elements to their unreduced product: the places inside, and then those outside.
    BilinearPattern product;
    BilinearPattern reduction;  // From that and `constants` to the element.
    Vector constants;           // Overflow::matrix, and then the element 1.
    Vector matrix;              // The transpose of Overflow::matrix, for products in vector lanes.
  };
  // The two products of Newton's division, each with its fixed operand transformed.
  struct Newton {
    Convolver quotient;
    Convolver remainder;
    Spectrum inverse;  // For `quotient`: the quotient of x^(2e - 2) by the modulus.
    Spectrum modulus;  // For `remainder`.
  };

  const ClassicalDivisor& classical() const;
  const Vector& reversed_inverse() const;  // Modulo x^e: the paper's S.
  const Overflow& overflow() const;
  Overflow MakeOverflow() const;
  Table MakeTable() const;
  Newton MakeNewton() const;

  void MultiplyByKaratsuba(Ptr out, ConstPtr a, ConstPtr b) const;
  void MultiplyByKronecker(Ptr out, ConstPtr a, ConstPtr b) const;
  void ReduceOne(Ptr out, Ptr wide) const;
  void ReduceByNewton(Ptr out, Ptr wide) const;
  void ReduceByMatrix(Ptr out, ConstPtr wide, std::size_t count) const;

  // Counts further uses, and says whether there have been enough to repay Overflow and Table. Most
  // of the rings that splits create are dropped before that.
  bool HasEarnedTables(std::size_t uses) const;

  // Products and reductions, until the tables are earned.
  mutable std::atomic<std::size_t> uses_ = 0;
  Lazy<ClassicalDivisor> classical_;
  Lazy<Vector> reversed_inverse_;
  Lazy<Overflow> overflow_;
  Lazy<Table> table_;
  Lazy<Newton> newton_;
  mutable std::atomic<std::size_t> products_by_monomials_ = 0;  // Asked of MonomialProducts.
  Lazy<Vector> monomial_products_;
  Lazy<Convolver> convolver_;  // For the unreduced product.
};

// The kind of extension that suits the base.
RingPtr NewExtension(const RingPtr& base, const Vector& modulus);

}  // namespace belvedere::core
