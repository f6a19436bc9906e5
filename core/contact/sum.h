// Weighted polynomials over K((z)), as lists of terms ("Contact arithmetic", section 2). Throughout
// this folder, the numbers of sections and algorithms are that paper's.
//
// Weights are integers: the paper's rational weights times the common denominator of the slopes,
// which is the weight of z and is called the `unit`. The valuation of a polynomial is the least
// weight of its terms. A `bound` is an absolute weight: an operation that takes one is right up to
// an error whose valuation is at least that. A `precision` is relative: a bound less a valuation.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/base/buffer.h"
#include "core/base/context.h"
#include "core/field/field.h"

namespace belvedere::core::contact {

using Weight = std::int64_t;
// A bound that no term reaches, even after the weights of a few terms are taken from it.
inline constexpr Weight kExact = Weight{1} << 61;
// Throws Reason::kInvalidArgument unless the absolute value is below kExact / 16.
void CheckWeight(double weight);

// The exponents of all variables but z, in fields of bits, the last variable highest.
using Key = std::uint64_t;
inline constexpr unsigned kKeyBits = 63;

// The field of a key that holds the exponent of a variable, and the weight of that variable.
struct Variable {
  unsigned shift = 0;  // The lowest bit of the field.
  unsigned bits = 0;
  Weight weight = 0;

  unsigned end() const { return shift + bits; }
  std::size_t ExponentIn(Key key) const { return (key >> shift) & ((Key{1} << bits) - 1); }
  Weight WeightOf(std::size_t exponent) const { return static_cast<Weight>(exponent) * weight; }
};

// The monomial of a term. The exponent of z is not stored: it is what the weight leaves over, once
// the other variables have had theirs. Monomials compare by key, and then by weight.
struct Term {
  Key key = 0;
  Weight weight = 0;

  static Term Power(const Variable& variable, std::size_t exponent) {
    return {Key{exponent} << variable.shift, variable.WeightOf(exponent)};
  }

  auto operator<=>(const Term&) const = default;
  friend Term operator*(Term a, Term b) { return {a.key + b.key, a.weight + b.weight}; }
  friend Term operator/(Term a, Term b) { return {a.key - b.key, a.weight - b.weight}; }
};

// A polynomial over K((z)). The terms ascend, and no coefficient is zero. It must not outlive its
// field.
//
// It is not an mpoly::SparsePolynomial, because every operation here compares, multiplies and
// truncates monomials by the million. A Term does each in an instruction or two, whatever the
// height; it lets z have negative powers, and lets a flattening put one variable in the place of
// several without rewriting the others. Tower::Pack and Tower::Unpack convert.
class Sum {
 public:
  // Zero, with room for some terms.
  explicit Sum(const Field& field, std::size_t capacity = 0);
  // One term, with the coefficient 1.
  static Sum Of(const Field& field, Term monomial);
  // From terms in any order, with repetitions and zeros.
  static Sum Collect(const Field& field, std::span<const Term> terms, ConstPtr coefficients);

  Sum(const Sum& other);
  Sum(Sum&& other) noexcept;
  Sum& operator=(Sum other) noexcept;
  ~Sum() = default;

  const Field& field() const { return *field_; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  std::span<const Term> terms() const { return {terms_.as<Term>(), size_}; }
  const Term& operator[](std::size_t i) const { return terms_.as<Term>()[i]; }
  ConstPtr coefficient(std::size_t i) const { return coefficients_ + i; }

  // Whether it has the invariant above, within its capacity. For assertions.
  bool IsWellFormed() const;
  // The least and the greatest weight, of a sum that is not zero.
  std::pair<Weight, Weight> WeightRange() const;
  std::size_t Degree(const Variable& variable) const;

  // Adds a term above those that it has, within its capacity. The coefficient is not zero.
  void Push(Term term, ConstPtr c) {
    if (size_ % kTermsBetweenPolls == kTermsBetweenPolls - 1) Poll();
    terms_.as<Term>()[size_] = term;
    const Ptr place = coefficients_ + size_++;
    if (IsOneWord(c)) {
      *place.words = *c.words;
    } else {
      field_->Copy(place, c, 1);
    }
  }
  // Likewise, but the coefficient may be zero, and the monomial that of the last term.
  void Accumulate(Term term, ConstPtr c) {
    if (size_ == 0 || (*this)[size_ - 1] != term) {
      if (!IsZero(c)) Push(term, c);
      return;
    }
    const Ptr last = coefficients_ + (size_ - 1);
    field_->Add(last, last, c, 1);
    if (IsZero(last)) --size_;
  }

  // The terms for which `keep` is true, each times a monomial and divided by another.
  template <typename Keep>
  Sum Select(const Keep& keep, Term factor = {}, Term divisor = {}) const {
    std::size_t count = 0;
    for (const Term& term : terms()) count += keep(term) ? 1 : 0;
    Sum selected(*field_, count);
    for (std::size_t i = 0; selected.size_ < count; ++i) {
      if (keep((*this)[i])) selected.Push((*this)[i] * factor / divisor, coefficient(i));
    }
    return selected;
  }

  // The terms that weigh less than the bound.
  Sum Below(Weight bound) const;
  // The terms whose exponent of a variable is at least `first` and less than `last`, unchanged.
  Sum Digits(const Variable& variable, std::size_t first, std::size_t last = SIZE_MAX) const;
  // The quotient by a power of a variable. The remainder is Digits(variable, 0, exponent).
  Sum Lower(const Variable& variable, std::size_t exponent) const;
  // The terms of the product by a monomial that weigh less than the bound.
  Sum Times(Term monomial, Weight bound = kExact) const;

  // By a scalar that is not zero.
  void Scale(ConstPtr c) { field_->Scale(coefficients_.data(), coefficients_.data(), size_, c); }
  friend Sum operator-(Sum a);

 private:
  static constexpr std::size_t kTermsBetweenPolls = 1 << 16;

  // Such a coefficient is copied and tested here, which spares a virtual call for each term.
  bool IsOneWord(ConstPtr c) const { return c.width == 1 && !field_->is_rational(); }
  bool IsZero(ConstPtr c) const { return IsOneWord(c) ? *c.words == 0 : field_->IsZero(c, 1); }

  const Field* field_;
  Buffer terms_;  // Both have the length of the capacity,
  Vector coefficients_;
  std::size_t size_ = 0;  // of which this much is in use.
};

Sum operator+(Sum a, Sum b);
Sum operator-(Sum a, Sum b);

// Adds many sums in pairs of like size, so that n terms in all take O(n log n) time.
class Total {
 public:
  explicit Total(const Field& field) : field_(&field) {}

  void Add(Sum part);
  Sum Finish() &&;

 private:
  const Field* field_;
  std::vector<Sum> parts_;  // Each has at least twice the terms of the next.
};

}  // namespace belvedere::core::contact
