// A polynomial as a matrix. A cut writes each monomial as the product of an inner one, which names
// its column, and an outer one, which names its row. A dense polynomial of s terms then needs only
// about √s of each, so their values cost little beside the product by the matrix. These are the
// baby steps and the giant steps of "Faster multi-point evaluation over any field", equation 2.1.
// The paper cuts every exponent; here one is cut, and the others go whole to one side.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/multipoint/points.h"

namespace belvedere::core::multipoint {

// The inner part has the variables before `variable`, and the lowest `bits` of its exponent. So
// x^3 y^13 z, cut at y with 2 bits, is x^3 y times y^12 z. If monomials ascend, those with one
// outer part are neighbours.
struct Cut {
  void Split(Monomial whole, std::span<Exponent> inner, std::span<Exponent> outer) const;

  std::size_t variable;
  unsigned bits;
};

// The numbers of distinct parts that a cut gives.
struct CutCounts {
  Cut cut;
  double inner;  // An upper bound.
  double outer;
};

// Every cut that gives other parts than the one before, for monomials that ascend, in one pass over
// them. The first `skipped` variables are left out of the counts, and are never outer.
std::vector<CutCounts> CountCuts(const Monomials& monomials, std::size_t skipped = 0);

}  // namespace belvedere::core::multipoint
