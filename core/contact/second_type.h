// Flattenings of the second type (section 7.3): each level of a run is substituted into the next,
// so that only the lowest variable x is left. The plain coordinates are the case of the whole
// tower.
//
// Once the levels below it are merged, a variable φ of the run equals their modulus M(x). So a
// polynomial in x and φ is the expansion of one in x alone, in the radix M. Both directions go by
// halves, as for the digits of an integer, with M, M^2, M^4, ... at hand: a level of degree d takes
// log2 d rounds of products one way, and of divisions the other. M weighs less than φ, by the gap,
// which is where the defect comes from.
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
  // may be zero, and the first may have degree 1 in a field of no bits: plain.cc needs both.
  SecondType(const Algebra& base, std::span<const Level> levels, Weight precision);

  const Variable& variable() const override { return variable_; }
  const Sum& modulus() const override { return modulus_; }
  Sum Flatten(Sum a, Weight bound) const override;
  Sum Unflatten(Sum a, Weight bound) const override;

 private:
  // The conversions for one variable φ of the run, other than x.
  struct Radix {
    // Puts M for φ, whose exponents are below 2^height.
    Sum Substitute(Sum a, std::size_t height, Weight bound) const;
    // The inverse, for a polynomial of lower degree in x than M^(2^height).
    Sum Expand(Sum a, std::size_t height, Weight bound) const;

    Algebra algebra;  // With x as the free variable, in the bits up to the end of φ's.
    Variable digit;   // φ.
    std::vector<std::unique_ptr<const Divisor>> powers;  // M, M^2, M^4, ...
  };

  Variable variable_;           // x, in the bits of the whole run.
  Sum modulus_;                 // The polynomial of the last level, in x.
  std::vector<Radix> radices_;  // From the second level up.
};

}  // namespace belvedere::core::contact
