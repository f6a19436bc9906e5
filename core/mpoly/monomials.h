// Monomials in several variables, as vectors of exponents, and lists of them.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/base/ledger.h"

namespace belvedere::core::mpoly {

// Below 2^31, so that the sum of two does not overflow.
using Exponent = std::uint32_t;
// An exponent for each variable. It is a view, usually into a list.
using Monomial = std::span<const Exponent>;

// The lexicographic order with the last variable greatest: 1 < x < x^2 < y < xy < y^2. Monomials
// are said to ascend when they do so in this order.
std::strong_ordering Compare(Monomial a, Monomial b);
std::uint64_t TotalDegree(Monomial a);
bool Divides(Monomial divisor, Monomial a);
// Throws Reason::kLimit unless it is an Exponent within Limits::max_degree.
void CheckExponent(double exponent);

// A list of monomials in one or more variables, in any order. It counts against the limit on
// memory, and polls as it grows.
class Monomials {
 public:
  explicit Monomials(std::size_t variables) : variables_(variables) {}

  std::size_t variables() const { return variables_; }
  std::size_t size() const { return exponents_.size() / variables_; }
  Monomial operator[](std::size_t i) const {
    return {exponents_.data() + i * variables_, variables_};
  }
  std::span<Exponent> At(std::size_t i) { return {exponents_.data() + i * variables_, variables_}; }

  // These append a monomial, and give its exponents to be changed. Earlier views of the list become
  // invalid, so `a` must not be one.
  std::span<Exponent> Add(Monomial a);
  std::span<Exponent> AddOne();  // The monomial 1.
  void Truncate(std::size_t count) { exponents_.resize(count * variables_); }

  // The indices, in ascending order of their monomials.
  std::vector<std::size_t> Order() const;
  // Whether each is greater than the one before.
  bool Ascend() const;
  // The greatest exponent of each variable, and the greatest total degree; 0 for an empty list.
  std::vector<Exponent> Degrees() const;
  std::uint64_t TotalDegree() const;

 private:
  std::size_t variables_;
  std::vector<Exponent> exponents_;  // Those of each monomial in turn.
  MemoryCharge memory_;              // For their capacity.
};

Monomials Sorted(const Monomials& monomials);
// With one variable moved before the others, which keep their order.
Monomials MoveToFront(const Monomials& monomials, std::size_t variable);
// The same monomials in this many variables, of which the new ones come last.
Monomials Widen(const Monomials& monomials, std::size_t variables);

// Every monomial of at most this total degree, in ascending order.
Monomials Simplex(std::size_t variables, std::uint64_t degree);
// Their number, binomial(degree + variables, variables), which may be vast.
double SimplexSize(std::size_t variables, double degree);

}  // namespace belvedere::core::mpoly
