// Flattenings of the second type (section 7.3): each level of a run is substituted into the next,
// so that only the lowest variable is left. The plain coordinates are the case of the whole tower.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/contact/divisor.h"
#include "core/contact/merger.h"

namespace belvedere::core::contact {

// One level alone is the trivial flattening.
class SecondType final : public Merger {
 public:
  // The polynomials of the levels are over `base`, and known to this relative precision. The last
  // may be zero, and the first may have degree 1 in a field of no bits.
  SecondType(const Algebra& base, std::span<const Level> levels, Weight precision);

  const Variable& variable() const override { return variable_; }
  const Sum& modulus() const override { return modulus_; }
  Sum Flatten(Sum a, Weight bound) const override;
  Sum Unflatten(Sum a, Weight bound) const override;

 private:
  // Between polynomials in the variable and their expansions in powers of one of them, by halves.
  struct Radix {
    Sum Substitute(Sum a, std::size_t height, Weight bound) const;
    Sum Expand(Sum a, std::size_t height, Weight bound) const;

    Algebra algebra;
    Variable digit;
    std::vector<std::unique_ptr<const Divisor>> powers;  // With exponents 1, 2, 4, ...
  };

  Variable variable_;
  Sum modulus_;
  std::vector<Radix> radices_;
};

}  // namespace belvedere::core::contact
