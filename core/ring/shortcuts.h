// Better ways to whole algorithms, which some rings have.
//
// The algorithms of this folder work one ring operation at a time. Over Q that is right but slow,
// since the fractions on the way are far longer than the answer. So they first ask the ring for a
// shortcut, and core/modular gives rings over Q one that works modulo primes. A shortcut has the
// contract of the function that it is named after. It may decline, with nothing, where the direct
// way costs less.
#pragma once

#include <cstddef>
#include <optional>

#include "core/ring/division.h"
#include "core/ring/euclid.h"

namespace belvedere::core {

class Shortcuts {
 public:
  virtual ~Shortcuts() = default;

  // NewExtension: one that has shortcuts too. `base` is the ring that these belong to.
  virtual RingPtr Extend(const RingPtr& base, const Vector& modulus) const = 0;

  // All coefficients of the product. Neither operand is empty.
  virtual std::optional<Vector> MultiplyPolynomials(ConstPtr a, std::size_t na, ConstPtr b,
                                                    std::size_t nb) const = 0;
  virtual std::optional<Vector> MultiplyMatrices(ConstPtr a, ConstPtr b, std::size_t rows,
                                                 std::size_t inner, std::size_t columns) const = 0;
  virtual std::optional<QuotientAndRemainder> Divide(const Vector& a,
                                                     const Vector& monic) const = 0;

  // These two call the test only to hand it a zero divisor, which it must answer by throwing.
  virtual std::optional<LowestTerms> ReduceFraction(const Vector& a, const Vector& f,
                                                    const PivotTest& test, Wanted wanted) const = 0;
  virtual std::optional<Vector> Gcd(const Vector& a, const Vector& f,
                                    const PivotTest& test) const = 0;

  virtual std::optional<Vector> CharacteristicPolynomial(const Ring& scalars,
                                                         const Vector& x) const = 0;
  virtual std::optional<Vector> MinimalPolynomial(const Vector& x) const = 0;
};

}  // namespace belvedere::core
