// Evaluation in time proportional to the terms and the points, over any field.
#pragma once

#include "core/multipoint/points.h"

namespace belvedere::core::multipoint {

// The polynomial is a matrix (see Cut). For a block of points, it multiplies the table of its inner
// monomials: by the field's matrix product where its rows are dense, and term by term elsewhere.
Vector EvaluateDirectly(const Field& field, const SparsePolynomial& f, const Points& points);

// Nanoseconds, for monomials that ascend.
double DirectCost(const Field& field, const Monomials& monomials, std::size_t points);

}  // namespace belvedere::core::multipoint
