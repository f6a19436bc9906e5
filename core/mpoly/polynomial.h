// The one type of sparse polynomial in several variables, with coefficients in any Ring.
//
// Three other types hold a polynomial, and each says why at its definition: the dense
// core::Polynomial in one variable, contact::Sum, and lang::Expansion. The public classes are
// handles to these types.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>

#include "core/mpoly/monomials.h"
#include "core/ring/ring.h"

namespace belvedere::core::mpoly {

// A list of terms. The monomials ascend, and no coefficient is zero in the ring, though one may be
// a zero divisor. So equal polynomials have equal lists, and zero has no terms.
//
// As with a Vector, the ring is not stored, but is an argument of each operation. The operands of
// one have the same ring and the same variables.
struct SparsePolynomial {
  std::size_t size() const { return monomials.size(); }  // The number of terms.
  std::size_t variables() const { return monomials.variables(); }

  Monomials monomials;
  Vector coefficients;  // An element of the ring for each monomial.
};

// A polynomial times a power of its first variable, which may be negative.
struct Laurent {
  SparsePolynomial polynomial;
  std::int64_t shift = 0;  // The exponent of that power.
};

// K as a ring of coefficients, for a caller that has only the field. It must not outlive that.
inline Ring GroundRing(const Field& field) { return Ring(FieldPtr(FieldPtr(), &field)); }

// Whether f has the invariant of its type. For assertions.
bool IsWellFormed(const Ring& ring, const SparsePolynomial& f);

// One term, with the coefficient 1.
SparsePolynomial FromMonomial(const Ring& ring, Monomial monomial);
// From terms in any order, with repetitions and zeros. It costs a sort.
SparsePolynomial Collect(const Ring& ring, const Monomials& monomials, ConstPtr coefficients);

// The terms whose monomials pass a test, and the others.
std::pair<SparsePolynomial, SparsePolynomial> Partition(const Ring& ring, const SparsePolynomial& f,
                                                        const std::function<bool(Monomial)>& test);

SparsePolynomial Add(const Ring& ring, const SparsePolynomial& a, const SparsePolynomial& b);
// These throw Reason::kLimit if the degrees of the factors add up to more than the limit.
SparsePolynomial Multiply(const Ring& ring, const SparsePolynomial& a, const SparsePolynomial& b);
SparsePolynomial Power(const Ring& ring, const SparsePolynomial& a, std::uint64_t exponent);

}  // namespace belvedere::core::mpoly
