// A truncated weighted product, as one dense product in a single variable. This takes the place of
// the sparse interpolation in "Contact arithmetic", section 2.3.
//
// Kronecker's substitution gives each term a cell of an array, whose index has a digit for each
// exponent and a top digit, the row, for the weight. Cells add when terms multiply. With exact
// digits, though, nearly all cells of a ramified tower would be empty: most monomials can have no
// weight at all within a narrow window. So digits are made coarse, as far as they stay unambiguous.
//
// Number the variables that occur from 0 to n - 1. Let g_k be the gcd of the weights of z and of
// the variables below k, and r_k = g_k / g_(k+1) the ramification of variable k. Then:
//
//  1. The weight of a term and its exponents above k fix its exponent e at k, modulo r_k. So the
//     digit may be floor(e / q), with the grain q = ceil(r_k / 2). A sum s of two such digits
//     leaves for the exponent of the product only sq ... sq + 2q - 2, which differ modulo r_k.
//  2. The exponents from c up fix the weight modulo g_c. Counted in steps of g_n, that is modulo
//     r = g_c / g_n, so in the same way the row may have the grain ceil(r / 2).
//
// The lowest c variables are coarse by (1), the others exact, and the row coarse by (2), for the c
// that gives the shortest array. Invariant: a cell of the product belongs to one monomial at most.
// Indeed the exact digits and the row fix the weight by (2), and then (1) fixes each coarse
// exponent, from the top down. A monomial may own several cells, since a coarse digit of a product
// has up to two possible values. Its coefficient is their sum.
//
// Example: z weighs 4 and x weighs 1, so r_0 = 4 and q = 2. With c = 1 the row is the weight. The
// cell with weight 7 and digit 1 has the exponent 2, 3 or 4, and only z x^3 weighs 7.
//
// The *frame* is the variables that take part in the product. A term of `a` may have others above
// them, which are carried along: `a` is then a *batch* of operands, with a *member* for each
// monomial in those (see product.h).
//
// Cost: one product, whose length is the number of terms in a full window times a small constant
// for each variable, and a pass over the monomials of the product to read it.
#pragma once

#include <cstddef>
#include <optional>
#include <tuple>
#include <vector>

#include "core/contact/product.h"
#include "core/field/convolver.h"

namespace belvedere::core::contact {

// The layout of one product. Its construction is cheap, so that Time may decide whether to use it.
class Kronecker {
 public:
  // For the arguments of Product, of which `a` and `b` must outlive it. Some pair of their terms is
  // below the bound. Tests give c as `coarse`.
  Kronecker(const Frame& frame, const Sum& a, const Sum& b, Weight bound,
            std::optional<std::size_t> coarse = std::nullopt);

  // An estimate for Multiply, in nanoseconds; infinite if there is no room for it.
  double Time() const;
  // The terms of a b below the bound.
  Sum Multiply() const;

 private:
  // The digit of variable k.
  struct Axis {
    Variable variable;
    std::size_t a_degree;  // The degrees of the operands in it.
    std::size_t b_degree;
    Weight step_below;       // g_k.
    std::size_t grain = 1;   // q, or 1 if the digit is exact.
    std::size_t digits = 1;  // The number of values that the digit takes in the product.
    std::size_t stride = 1;  // The cells from one value of the digit to the next.
  };
  // The weights of an operand's terms. Its rows count from the least.
  struct Range {
    explicit Range(const Sum& operand) { std::tie(least, most) = operand.WeightRange(); }
    Weight span() const { return most - least; }

    Weight least;
    Weight most;
  };
  class Reader;

  // Sets the grains and the strides for c = `coarse`. Gives the cells of the whole product.
  double Arrange(std::size_t coarse);
  // The row of a term whose weight passes the least by `excess`.
  std::size_t RowOf(Weight excess) const {
    return static_cast<std::size_t>(excess / (step_ * row_grain_));
  }
  // The lengths of the operands' arrays, and the cells of the product up to the row of the bound.
  ProductShape Shape() const;
  // Whether two terms of `a` agree above the frame, and so belong to one member of its batch.
  bool InOneMember(Term x, Term y) const { return (x.key ^ y.key) >> frame_bits_ == 0; }
  // An array of `length` cells, with the terms of an operand from `first` to before `last`.
  Vector Spread(const Sum& operand, std::size_t first, std::size_t last, Weight least,
                std::size_t length) const;

  const Sum& a_;
  const Sum& b_;
  Range a_weights_;
  Range b_weights_;
  Weight bound_;                // No more than just past the heaviest term of the product.
  Weight unit_;                 // The weight of z, which is g_0.
  unsigned frame_bits_;         // The bits of a key that the frame's variables take.
  std::vector<Axis> axes_;      // The lowest first.
  Weight step_;                 // g_n.
  Weight row_grain_ = 1;        // In steps of g_n.
  std::size_t row_stride_ = 1;  // The cells of one row.
  double cells_ = 0;            // Of the whole product. A double, since it may be vast.
};

}  // namespace belvedere::core::contact
