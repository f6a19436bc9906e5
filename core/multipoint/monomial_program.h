// A straight-line program that computes given monomials from the variables, in any ring.
//
// A monomial is built from its last variable down: y^5 z^2 is z^2 times y^5, and x y^5 z^2 is that
// times x. No monomial is computed twice, so in a dense set each costs one product. A lone one
// costs O(log e) products for each exponent e.
#pragma once

#include <cstddef>
#include <vector>

#include "core/mpoly/monomial_index.h"
#include "core/multipoint/points.h"

namespace belvedere::core::multipoint {

class MonomialProgram {
 public:
  // Gives 1, the variable `left`, or the product of the earlier steps `left` and `right`.
  struct Step {
    enum class Kind { kOne, kVariable, kProduct } kind;
    std::size_t left;
    std::size_t right;
  };

  explicit MonomialProgram(std::size_t variables) : results_(variables) {}

  // Extends the program to these monomials, and gives the number of the step that computes each.
  std::vector<std::size_t> Add(const Monomials& monomials);
  const std::vector<Step>& steps() const { return steps_; }

 private:
  // Each gives the number of the step that computes a monomial, and adds the steps that it lacks.
  std::size_t StepFor(Monomial monomial);
  std::size_t StepForPower(std::size_t variable, Exponent exponent);
  std::size_t AddStep(Monomial result, const Step& step);

  mpoly::MonomialIndex results_;  // Step i computes monomial i.
  std::vector<Step> steps_;
};

}  // namespace belvedere::core::multipoint
