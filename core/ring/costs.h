// The cost model of ring arithmetic. A ring uses it to choose its methods, and the planner to
// foresee them. Times are in nanoseconds, and depend on shapes alone.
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
  std::size_t gap = 1;            // From the degree down to the next term.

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

// An unreduced product is a polynomial over K by Kronecker's substitution, in which the variable of
// a level stands for X^(the `wide` of its base).
struct RingShape {
  std::size_t dimension = 1;
  std::size_t wide = 1;  // The room for one unreduced product.
  std::size_t span = 1;  // The part of it over which an element is spread.
  double fill = 1;       // Non-zero coordinates of a reduced monomial.

  ProductMethod product_method = ProductMethod::kTable;
  DivisionMethod division_method = DivisionMethod::kClassical;
  std::size_t cycle = 0;  // If not 0, Newton's remainder is taken modulo x^cycle - 1.

  bool batches_in_lanes = false;  // Many products at once go by the table, one in each vector lane.

  double product = 0;
  double reduction = 0;       // Of one unreduced product.
  double bulk_reduction = 0;  // Of each of many, where a matrix may do it.

  static RingShape Of(const Field& field);
  static RingShape Over(const Field& field, const RingShape& base, const LevelShape& level);

  double Reductions(std::size_t count) const;
  bool ReducesByMatrix(std::size_t count) const;
  // The product over K that gives a product of polynomials over this ring.
  ProductShape Substitute(const ProductShape& shape) const;
};

// The two ways to a sum of products of polynomials over a ring, with no operand shared.
double KaratsubaCost(const Field& field, const RingShape& ring, const ProductShape& shape);
double KroneckerCost(const Field& field, const RingShape& ring, const ProductShape& shape);

// The rows that a fixed matrix is expected to multiply in its life.
inline constexpr double kFixedRows = 100;

// Of a product by a fixed matrix over a ring, for `rows` vectors, and the bytes which that keeps.
struct MatrixCosts {
  double time;
  double bytes;
};
MatrixCosts FixedMatrixCosts(const Field& field, const RingShape& ring, std::size_t rows,
                             std::size_t inner, std::size_t columns);

}  // namespace belvedere::core
