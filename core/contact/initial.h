// The initial forms of a contact tower (section 4).
//
// Modulo the initial forms of its polynomials, and with z = 1, a contact tower is an algebraic one.
// A homogeneous element is known from its image there and its weight.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/base/lazy.h"
#include "core/contact/levels.h"
#include "core/tower/tower.h"

namespace belvedere::core::contact {

// The terms of least weight.
Sum InitialForm(const Sum& a);

// An initial univariate-valued representation of a run of levels (definition 4.1). All is
// homogeneous, and over the levels below the run.
struct PrimitiveValued {
  Variable variable;       // T, whose weight is the least that is positive.
  Sum element;             // What T stands for.
  Sum minimal_polynomial;  // In T, as are the variables of the run:
  std::vector<Sum> generators;
};

// Safe to use from several threads.
class InitialAlgebra {
 public:
  // The levels must outlive it.
  InitialAlgebra(FieldPtr field, const Levels& levels)
      : field_(std::move(field)), levels_(levels), towers_(levels.size() + 1) {}

  // Of a homogeneous element of the first `height` levels.
  bool IsUnit(const Sum& a, std::size_t height) const;
  // Seeded candidates are tried, and one is proved to generate. All may fail over a small field, or
  // where the tower is not separable and regular.
  std::optional<PrimitiveValued> FindPrimitive(std::size_t first, std::size_t last) const;

 private:
  const core::TowerPtr& tower(std::size_t height) const;
  // `count` triangular elements of a prefix, for the powers of the variable above it.
  Vector Specialize(const Sum& a, std::size_t height, std::size_t count) const;
  // The inverse, with `above` for that variable. It keeps the monomials that can have this weight.
  Sum Homogenize(ConstPtr a, std::size_t height, const Variable& above, std::size_t count,
                 Weight weight) const;

  FieldPtr field_;
  const Levels& levels_;
  std::vector<Lazy<core::TowerPtr>> towers_;
};

}  // namespace belvedere::core::contact
