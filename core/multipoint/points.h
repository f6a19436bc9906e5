// Lists of points of K^n, and the ways in which they are selected and grouped.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/base/ledger.h"
#include "core/mpoly/order.h"
#include "core/mpoly/polynomial.h"

namespace belvedere::core::multipoint {

using mpoly::Exponent;
using mpoly::Monomial;
using mpoly::Monomials;
using mpoly::SparsePolynomial;
using mpoly::WeightedOrder;

// Column v has coordinate v of each point. There is one variable at least.
struct Points {
  std::size_t size() const { return columns.front().size(); }
  std::size_t variables() const { return columns.size(); }

  std::vector<Vector> columns;
};

// The entries with these indices, where an entry is `dimension` coefficients.
Vector Gather(const Field& field, const Vector& a, std::span<const std::size_t> indices,
              std::size_t dimension = 1);
Points Gather(const Field& field, const Points& points, std::span<const std::size_t> indices);
Vector Concatenate(const Field& field, std::span<const Vector> parts);
// The inverse of Gather: entry i goes to place indices[i].
void Scatter(const Field& field, Vector& out, ConstPtr entries,
             std::span<const std::size_t> indices);
// A run of the points, from `first` on.
Points Slice(const Field& field, const Points& points, std::size_t first, std::size_t count);

// The points, grouped by the values of some functions on them, over a finite field. A fibre is all
// the points at which the functions have the same values. It costs a sort.
struct Fibres {
  // A column has the values of one function, each of `dimension` coefficients.
  Fibres(std::span<const Vector> columns, std::size_t dimension);

  // The most points in one fibre.
  std::size_t Largest() const;

  std::vector<std::size_t> order;   // The points, fibre by fibre, ascending in each.
  std::vector<std::size_t> starts;  // In `order`, of each fibre, and then of the end.
};

// Some points without their repetitions, over a finite field.
struct DistinctPoints {
  DistinctPoints(const Field& field, const Points& given);

  Points points;                    // In the order in which each first appears.
  std::vector<std::size_t> places;  // Of each given point among them.
  MemoryCharge memory;              // For the places.
};

}  // namespace belvedere::core::multipoint
