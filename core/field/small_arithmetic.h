// Ring operations in a tower of small degree, on storage that the caller provides and reuses.
//
// At degree 3 a product is some twenty multiplications of words, far less than it costs to allocate
// its result. So a loop over such a tower computes here, where nothing is allocated, locked or
// counted, and makes an Element only of a value that leaves the loop. See directed/small_tower.h.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "core/field/field.h"

namespace belvedere::core {

// Past this degree, a product by a table loses to the methods of the rings and their charts.
inline constexpr std::size_t kLargestTabledDegree = 16;

// An element of the prefix of the tower that has this degree. It does not own its words, whose
// layout is known only to the arithmetic that wrote them.
struct SmallElement {
  const Word* words;
  std::size_t degree;
};

// How the monomials of one prefix multiply. Its basis has `degree` of them. A product of two is
// again in the basis, or else an *excess* monomial, which the levels reduce.
struct MonomialTable {
  // A level of degree e has 2e - 1 powers in a product, so levels of degree 2 make the most: 3^4.
  static constexpr std::size_t kMostMonomials = 81;
  static_assert(kLargestTabledDegree == 16);

  struct Pair {
    std::uint16_t left;
    std::uint16_t right;
  };

  std::size_t degree = 0;
  // For each monomial, the pairs of indices in the basis whose product it is. The basis comes
  // first, in its own order, and then the excess monomials.
  std::vector<std::vector<Pair>> factors;
  // For each excess monomial, the `degree` coordinates to which it reduces.
  Vector reductions;
};

// Used by one thread.
//
// `out` is the storage of a Vector over the field, as long as the degree of the tower, that serves
// for nothing else. It is never an operand's. A function that returns a size gives the number of
// words that the digits of its result fill, or kDeclined, and then `out` has no meaning.
class SmallArithmetic {
 public:
  // The operation is left to the general path: over Q, because a number has grown large.
  static constexpr std::size_t kDeclined = 0;

  SmallArithmetic() = default;
  SmallArithmetic(const SmallArithmetic&) = delete;
  SmallArithmetic& operator=(const SmallArithmetic&) = delete;
  virtual ~SmallArithmetic() = default;

  // From triangular coordinates, and back to them.
  virtual std::size_t Load(Word* out, ConstPtr coordinates, std::size_t degree) = 0;
  virtual void Store(Ptr coordinates, SmallElement a) = 0;
  // The result has degree 1.
  virtual void SetInteger(Word* out, std::int64_t value) = 0;
  virtual void Copy(Word* out, SmallElement a) = 0;

  virtual bool IsZero(SmallElement a) = 0;

  // The result has the larger of the two degrees.
  virtual std::size_t Add(Word* out, SmallElement a, SmallElement b) = 0;
  virtual std::size_t Subtract(Word* out, SmallElement a, SmallElement b) = 0;
  // The degree of `high` is at least that of `low`.
  virtual std::size_t Multiply(Word* out, SmallElement high, SmallElement low) = 0;
  // It declines what is no unit, and may decline a unit.
  virtual std::size_t Invert(Word* out, SmallElement a) = 0;
};

// Each takes a table for every degree that a prefix has, in ascending order from 1.

// Over GF(p) for p < 2^64.
std::unique_ptr<SmallArithmetic> NewSmallWordArithmetic(const Field& field,
                                                        const std::vector<MonomialTable>& tables);

// Over Q. It declines a result whose denominator has more than kLargestSmallWords words, since its
// gcds would be slow. Numerators may be longer at a low degree, where a product has few terms.
inline constexpr std::size_t kLargestSmallWords = 16;
std::unique_ptr<SmallArithmetic> NewSmallRationalArithmetic(
    const std::vector<MonomialTable>& tables);

}  // namespace belvedere::core
