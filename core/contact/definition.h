// A contact tower as it is given, and the conditions on it (definition 1.1).
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "core/mpoly/polynomial.h"

namespace belvedere::core::contact {

// Coordinates and levels count from 0. Coordinate i is variable i + 1 of the polynomials, after z.
struct Definition {
  // Of a level's polynomial, in its own coordinate.
  std::size_t Degree(std::size_t level) const;

  // Each throws Reason::kInvalidTower, and presumes that the earlier checks have passed, in the
  // order of a file: slope 0, polynomial 0, slope 1, and so on.
  void CheckSlope(std::size_t coordinate) const;
  void CheckPolynomial(std::size_t level) const;

  FieldPtr field;
  std::vector<std::string> names;  // Of z, and then of the coordinates.
  std::vector<Number> slopes;      // The weight γ of each coordinate, where z weighs 1.
  std::vector<mpoly::SparsePolynomial> polynomials;  // Φ, for all coordinates but the last.
};

Number Denominator(const Number& fraction);

}  // namespace belvedere::core::contact
