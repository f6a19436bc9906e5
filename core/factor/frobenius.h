// Powers of the Frobenius map x -> x^p, in a finite field or a quotient of polynomials over one
// (von zur Gathen and Shoup, "Computing Frobenius maps and factoring polynomials"; Kaltofen and
// Shoup, "Fast polynomial factorization over high algebraic extensions of finite fields").
//
// The map respects sums and products. So it takes a polynomial in the ring's variable x to the
// polynomial with mapped coefficients, at the image of x: a modular composition. That costs about
// sqrt(degree) products whatever the power of the map, where squaring costs log2(p) for each unit
// of it. Each level takes the cheaper way. The k-th power of a map needs O(log k) compositions.
//
// Invariant: every ring below the top one is a field.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>

#include "core/ring/baby_giant.h"

namespace belvedere::core::factor {

// The map x -> x^(p^exponent). Copies share what they precompute, so all belong to one thread. It
// must not outlive its ring.
class Frobenius {
 public:
  // With the exponent 1.
  explicit Frobenius(const Ring& ring);

  // The image of the ring's variable.
  const Vector& image() const;

  // This map, taken `count` >= 1 times.
  Frobenius Repeated(std::size_t count) const;
  // The same map in a quotient of the ring by a factor of its modulus.
  Frobenius In(const Ring& quotient) const;

  // The images of any number of elements. `calls` is how many such calls are expected in all.
  Vector Apply(Vector elements, std::size_t calls = 1) const;
  // x, and its first `count` - 1 successive images.
  Vector Orbit(const Vector& x, std::size_t count) const;
  // The sum of those, in O(log count) compositions.
  Vector SumOfOrbit(const Vector& x, std::size_t count) const;
  // The Orbit of the ring's variable, and this map Repeated, which then costs one more step. The
  // map must fix the base.
  std::pair<Vector, Frobenius> StepsOfVariable(std::size_t count) const;

 private:
  struct Level;
  using LevelPtr = std::shared_ptr<Level>;  // Null where the map is the identity.

  Frobenius(const Ring& ring, LevelPtr top) : ring_(&ring), top_(std::move(top)) {}

  // This map after the other.
  Frobenius After(const Frobenius& other) const;

  const Ring* ring_;
  LevelPtr top_;
};

}  // namespace belvedere::core::factor
