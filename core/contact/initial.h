// The initial forms of a contact tower (section 4): tests for units, and primitive-valued elements.
//
// Modulo the initial forms of its polynomials, and with z = 1, a contact tower is an algebraic one,
// the *initial tower*. A homogeneous element is known from its image there and its weight, since
// the weight gives back the power of z in each term. So both questions go to the algebraic layers.
// The paper first separates the ramified part of a run from the rest, which is not needed here: a
// random homogeneous element of the least positive weight is specialized, and tested by power
// projection. That costs O(√d) products in the initial tower, for a run of degree d.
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

// An initial univariate-valued representation of a run of levels (definition 4.1). Each polynomial
// is homogeneous, with coefficients in the levels below the run.
struct PrimitiveValued {
  // T, in the bits of the run. Its weight is the least positive one of a monomial in z and the
  // variables up to the end of the run.
  Variable variable;
  Sum element;                  // T, as a polynomial in the variables of the run.
  Sum minimal_polynomial;       // Of that element, in T.
  std::vector<Sum> generators;  // Each variable of the run, as a polynomial in T.
};

// Safe to use from several threads.
class InitialAlgebra {
 public:
  // The levels must outlive it.
  InitialAlgebra(FieldPtr field, const Levels& levels)
      : field_(std::move(field)), levels_(levels), towers_(levels.size() + 1) {}

  // Of a homogeneous element of the first `height` levels.
  bool IsUnit(const Sum& a, std::size_t height) const;
  // For the levels from `first` to before `last`. Seeded candidates are tried, and one is proved to
  // generate. All may fail over a small field, or where the tower is not separable and regular.
  std::optional<PrimitiveValued> FindPrimitive(std::size_t first, std::size_t last) const;

 private:
  // The initial tower of the first `height` levels.
  const core::TowerPtr& tower(std::size_t height) const;
  // Sets z = 1 in a homogeneous polynomial in variable `height`, with `count` coefficients. Gives
  // those, as triangular elements of tower(height).
  Vector Specialize(const Sum& a, std::size_t height, std::size_t count) const;
  // The inverse, with `above` in the place of that variable. A monomial that no power of z brings
  // to this weight is dropped.
  Sum Homogenize(ConstPtr a, std::size_t height, const Variable& above, std::size_t count,
                 Weight weight) const;

  FieldPtr field_;
  const Levels& levels_;
  std::vector<Lazy<core::TowerPtr>> towers_;  // By height.
};

}  // namespace belvedere::core::contact
