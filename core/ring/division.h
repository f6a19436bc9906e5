// Division by monic polynomials over a ring.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/ring/product.h"

namespace belvedere::core {

// The first `count` coefficients of 1/f, by Newton's iteration, where f(0) = 1.
Vector InvertSeries(const Ring& ring, const Vector& f, std::size_t count);

LevelShape ShapeOf(const Ring& ring, const Vector& monic);

// Long division, in time proportional to the terms of the divisor.
class ClassicalDivisor {
 public:
  ClassicalDivisor(const Ring& ring, const Vector& monic);

  // In place: the remainder is left in the first `degree` coefficients, the quotient in the others.
  void Divide(Ptr a, std::size_t length) const;

 private:
  enum class Kind { kOne, kMinusOne, kOther };
  struct Term {
    std::size_t exponent;
    Kind kind;
  };

  const Ring* ring_;
  LevelShape shape_;
  Vector negated_;           // x^degree, reduced.
  std::vector<Term> terms_;  // Its terms; none are listed if it is dense over K.
  bool dense_;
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
    RingConvolver::Operand inverse;
    RingConvolver::Operand divisor;
  };

  const Ring* ring_;
  std::size_t degree_;
  std::size_t length_;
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

// The products of ever larger runs of monic polynomials.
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
  std::vector<std::vector<Vector>> layers_;
};

}  // namespace belvedere::core
