// A substitution that takes a truncated weighted product to one in a single variable, of a length
// proportional to its number of terms. The paper uses sparse interpolation for this.
//
// A term's weight and its higher exponents fix the exponent of a variable modulo its ramification
// r. So it is enough to record that exponent in steps of q = ceil(r/2): a sum of two such records
// places the exponent of a product among 2q - 1 <= r values. That is done for the lowest variables.
// The others are recorded exactly, and then they fix the weight modulo some step, so that the
// weight may be recorded coarsely in the same way.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/contact/product.h"
#include "core/field/convolver.h"

namespace belvedere::core::contact {

// For the arguments of Product, which must outlive it. Some pair of terms is below the bound.
class Kronecker {
 public:
  // `coarse` counts the variables that are recorded in steps. By default the length decides.
  Kronecker(const Frame& frame, const Sum& a, const Sum& b, Weight bound,
            std::optional<std::size_t> coarse = std::nullopt);

  // Nanoseconds; infinite if there is no room.
  double Time() const;
  Sum Multiply() const;

 private:
  struct Axis {
    Variable variable;
    std::size_t left;  // The degrees of the operands.
    std::size_t right;
    Weight below;  // Divides the weight of any monomial in the variables below.
    std::size_t grain = 1;
    std::size_t places = 1;
    std::size_t stride = 1;
  };
  class Reader;

  // Gives the length of the product.
  double Arrange(std::size_t coarse);
  ProductShape Shape() const;
  Vector Spread(const Sum& operand, std::size_t first, std::size_t last, Weight least,
                std::size_t length) const;

  const Sum& a_;
  const Sum& b_;
  std::pair<Weight, Weight> a_weights_;
  std::pair<Weight, Weight> b_weights_;
  Weight bound_;
  Weight unit_;
  unsigned frame_bits_;
  std::vector<Axis> axes_;  // The variables that occur.
  Weight step_;             // Divides the weight of any monomial in them.
  Weight grain_ = 1;        // Of weights, in such steps.
  std::size_t stride_ = 1;  // Of weights.
  double length_ = 0;
};

}  // namespace belvedere::core::contact
