// Evaluation in time proportional to the terms times the points, over any field.
//
// A Cut makes the polynomial a matrix C, with f = the sum of outer_r C[r][c] inner_c. For a block
// of points, the inner and outer monomials are tabulated, at one product each. C then multiplies
// the table of the inner ones, and each row of the result is weighted by its outer monomial. So
// nearly all the work is a product of matrices, on the kernel.
//
// C is seldom full: a total degree makes it a triangle. So columns are sorted by their use and rows
// by their length, and the rows go in *panels*, each only as wide as its longest. A panel that is
// still mostly zeros is summed term by term.
#pragma once

#include "core/multipoint/points.h"

namespace belvedere::core::multipoint {

Vector EvaluateDirectly(const Field& field, const SparsePolynomial& f, const Points& points);

// An estimate for that in nanoseconds, for monomials that ascend and a number of points.
double DirectCost(const Field& field, const Monomials& monomials, std::size_t points);

}  // namespace belvedere::core::multipoint
