// The cost model of ring arithmetic. A ring uses it to choose its methods, and the planner to
// foresee them. Times are in nanoseconds, and depend on shapes alone, so a choice is the same on
// every run. A wrong estimate costs time, and never changes a result.
//
// Each formula counts the steps of one algorithm of this folder, and prices them by FieldCosts.
#pragma once

#include <cstddef>

#include "core/field/convolver.h"
#include "core/field/field.h"

namespace belvedere::core {

// A monic polynomial over a ring, as far as costs go.
struct LevelShape {
  std::size_t degree = 0;
  std::size_t scalar_terms = 0;   // Lower coefficients in K, other than zero.
  std::size_t general_terms = 0;  // Those outside K.
  std::size_t gap = 1;            // The degree, less that of the next term.

  // Every lower coefficient is a general one.
  static LevelShape Dense(std::size_t degree) { return {degree, 0, degree, 1}; }
};

enum class ProductMethod {
  kTable,      // Schoolbook over K, then a table of the monomials that overflow.
  kKaratsuba,  // By products in the base, then classical division.
  kKronecker,  // One product over K, then Ring::Reduce.
};

enum class DivisionMethod {
  kClassical,  // Term by term, which suits small and sparse levels.
  kNewton,     // By the inverse of the reversed modulus.
};

// The layout, the methods and the costs of a ring.
//
// In the *wide layout*, an element or an unreduced product is a polynomial in X over K. By
// Kronecker's substitution the variable of a level stands for X^(the `wide` of its base). For
// example, two levels of degree 2 have dimension 4, wide 9 and span 5: the monomials 1, x, y, x y
// lie at the places 0, 1, 3, 4.
struct RingShape {
  std::size_t dimension = 1;  // Over K.
  std::size_t wide = 1;       // Coefficients in K that one unreduced product is given.
  std::size_t span = 1;       // An element lies within this many of them.
  double fill = 1;            // An estimate of the non-zero coordinates of a reduced monomial.

  ProductMethod product_method = ProductMethod::kTable;
  DivisionMethod division_method = DivisionMethod::kClassical;
  std::size_t cycle = 0;  // If not 0, Newton's remainder is taken modulo x^cycle - 1.

  bool batches_in_lanes = false;  // Many products at once go by the table, one in each vector lane.

  double product = 0;         // Nanoseconds for a product of two elements, with its reduction.
  double reduction = 0;       // Nanoseconds to reduce one unreduced product.
  double bulk_reduction = 0;  // The same for each of many, where a matrix may do it.

  // Of K, and of one more level over a base. The second chooses the cheapest methods.
  static RingShape Of(const Field& field);
  static RingShape Over(const Field& field, const RingShape& base, const LevelShape& level);

  // Nanoseconds for `count` reductions at once, and whether Ring::Reduce does them by a matrix.
  double Reductions(std::size_t count) const;
  bool ReducesByMatrix(std::size_t count) const;
  // The product over K that gives a product of polynomials over this ring.
  ProductShape Substitute(const ProductShape& shape) const;
};

// The two ways to a sum of products of polynomials over a ring, with no operand shared.
double KaratsubaCost(const Field& field, const RingShape& ring, const ProductShape& shape);
double KroneckerCost(const Field& field, const RingShape& ring, const ProductShape& shape);

// The rows that a fixed matrix is expected to multiply in its life. A guess.
inline constexpr double kFixedRows = 100;

// Nanoseconds for FixedMatrix::Multiply on `rows` rows, and the bytes that the matrix keeps.
struct MatrixCosts {
  double time;
  double bytes;
};
MatrixCosts FixedMatrixCosts(const Field& field, const RingShape& ring, std::size_t rows,
                             std::size_t inner, std::size_t columns);

}  // namespace belvedere::core
