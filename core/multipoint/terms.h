// Polynomials over K in any number of variables, as lists of terms.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/base/ledger.h"
#include "core/field/field.h"

namespace belvedere::core::multipoint {

using Exponent = std::uint32_t;
using Monomial = std::span<const Exponent>;

// Lexicographically, with the last variable greatest.
std::strong_ordering Compare(Monomial a, Monomial b);
std::uint64_t TotalDegree(Monomial a);
// Throws Reason::kLimit unless it is an exponent within Limits::max_degree.
void CheckExponent(double exponent);

// A list of monomials in one or more variables.
class Monomials {
 public:
  explicit Monomials(std::size_t variables) : variables_(variables) {}

  std::size_t variables() const { return variables_; }
  std::size_t size() const { return exponents_.size() / variables_; }
  Monomial operator[](std::size_t i) const {
    return {exponents_.data() + i * variables_, variables_};
  }

  // Adds a monomial, which is not one of this list, and gives its exponents to be changed.
  std::span<Exponent> Add(Monomial a);
  std::span<Exponent> AddOne();
  std::span<Exponent> At(std::size_t i) { return {exponents_.data() + i * variables_, variables_}; }
  void Truncate(std::size_t count) { exponents_.resize(count * variables_); }

  // The indices, in ascending order of their monomials.
  std::vector<std::size_t> Order() const;
  // The greatest exponent of each variable.
  std::vector<Exponent> Degrees() const;
  std::uint64_t TotalDegree() const;

 private:
  std::size_t variables_;
  std::vector<Exponent> exponents_;
  MemoryCharge memory_;
};

// With one variable moved before the others.
Monomials MoveToFront(const Monomials& monomials, std::size_t variable);
Monomials Sorted(const Monomials& monomials);

// The monomials ascend, and no coefficient is zero. A coefficient may also be an element of an
// extension, as that many coefficients of K.
struct Terms {
  std::size_t size() const { return monomials.size(); }
  std::size_t variables() const { return monomials.variables(); }

  Monomials monomials;
  Vector coefficients;
};

// From terms in any order, with repetitions and zeros.
Terms Collect(const Field& field, const Monomials& monomials, ConstPtr coefficients,
              std::size_t dimension = 1);

Terms Add(const Field& field, const Terms& a, const Terms& b);
Terms Multiply(const Field& field, const Terms& a, const Terms& b);
Terms Power(const Field& field, const Terms& a, std::uint64_t exponent);

// The same function on GF(p)^n, with exponents below p.
Terms ReduceExponents(const Field& field, const Terms& a);

// Every monomial of at most this total degree, in ascending order.
Monomials Simplex(std::size_t variables, std::uint64_t degree);
// Their number, which may be vast.
double SimplexSize(std::size_t variables, double degree);

}  // namespace belvedere::core::multipoint
