// Lists of points of K^n.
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

// A column for each variable, of which there is one at least.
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
Points Slice(const Field& field, const Points& points, std::size_t first, std::size_t count);

// The rows of some columns over a finite field, sorted so that equal ones are together.
struct Fibres {
  Fibres(std::span<const Vector> columns, std::size_t dimension);

  std::size_t Largest() const;

  std::vector<std::size_t> order;
  std::vector<std::size_t> starts;  // In `order`, of each run of equal rows, and then of the end.
};

// Over a finite field.
struct DistinctPoints {
  DistinctPoints(const Field& field, const Points& given);

  Points points;                    // In the order in which each first appears.
  std::vector<std::size_t> places;  // Of each given point among them.
  MemoryCharge memory;
};

}  // namespace belvedere::core::multipoint
