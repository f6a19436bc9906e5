// Division by monic polynomials over a ring, and trees of products and remainders. No element is
// inverted or tested, so zero divisors do no harm.
//
// Long division costs a product in the ring for each coefficient of the quotient and each term of
// the divisor. Newton's method costs two products of polynomials: reversed, the quotient is the
// reversed dividend times the inverse series of the reversed divisor, and the remainder follows
// from it.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/ring/product.h"

namespace belvedere::core {

// The first `count` coefficients of 1/f, by Newton's iteration, where f(0) = 1.
Vector InvertSeries(const Ring& ring, const Vector& f, std::size_t count);

// Counts the terms of a polynomial, for the cost model.
LevelShape ShapeOf(const Ring& ring, const Vector& monic);

// Long division, in time proportional to the terms of the divisor.
class ClassicalDivisor {
 public:
  ClassicalDivisor(const Ring& ring, const Vector& monic);

  // In place: the remainder is left in the first `degree` coefficients, the quotient in the others.
  void Divide(Ptr a, std::size_t length) const;

 private:
  enum class Kind { kOne, kMinusOne, kOther };  // Of a coefficient; the first two need no product.
  struct Term {
    std::size_t exponent;
    Kind kind;
  };

  const Ring* ring_;
  LevelShape shape_;
  Vector negated_;           // x^degree modulo the divisor: its lower coefficients, negated.
  std::vector<Term> terms_;  // The terms of `negated_` that are not zero. Empty if `dense_`.
  bool dense_;               // Over K only: each step adds a multiple of the whole of `negated_`.
};

// For any number of dividends of one length, by whichever method costs less.
class Divisor {
 public:
  Divisor(const Ring& ring, const Vector& monic, std::size_t length);

  // In place, as ClassicalDivisor::Divide.
  void Divide(Ptr a) const;

 private:
  struct Newton {
    RingConvolver quotient;
    RingConvolver remainder;
    RingConvolver::Operand inverse;  // Of the reversed divisor, as a series; for `quotient`.
    RingConvolver::Operand divisor;  // Without its leading 1; for `remainder`.
  };

  const Ring* ring_;
  std::size_t degree_;
  std::size_t length_;  // Coefficients of a dividend.
  // At most one of the two is set, and neither if there is nothing to do.
  std::optional<ClassicalDivisor> classical_;
  std::optional<Newton> newton_;
};

struct QuotientAndRemainder {
  Vector quotient;
  Vector remainder;  // Of as many coefficients as the divisor's degree.
};
QuotientAndRemainder Divide(const Ring& ring, const Vector& a, const Vector& monic);

// The remainders of polynomials of `length` coefficients each, which lie one after another.
Vector Remainders(const Ring& ring, const Vector& polynomials, std::size_t length,
                  const Vector& monic);

// The subproduct tree of one or more monic polynomials, its *factors*. For k factors of total
// degree n, making it and each operation cost O(M(n) log k).
class ProductTree {
 public:
  ProductTree(const Ring& ring, std::vector<Vector> monic);

  const Vector& product() const { return layers_.back().front(); }

  // For each factor, the Remainders of the polynomials, by a remainder tree.
  std::vector<Vector> Remainders(const Vector& polynomials, std::size_t length) const;
  // The sum of the numerators[i] product() / factor i, where each numerator has as many
  // coefficients as its factor's degree.
  Vector Combine(std::vector<Vector> numerators) const;

 private:
  const Ring* ring_;
  // Layer 0 is the factors. Entry i of a layer is the product of the entries 2i and 2i + 1 of the
  // layer below, or a copy of the first if it is the last.
  std::vector<std::vector<Vector>> layers_;
};

}  // namespace belvedere::core
