// Algebraic numbers in the complex plane, as sparse polynomials over Q in chosen roots.
//
// A number knows the generators that it uses (monomial.h), and each of those knows its own
// definition. There is no common tower. So an operation costs what its operands do, whatever else
// has been made, and numbers from any threads or runs may meet.
//
// Invariant: each monomial is reduced. That does not make the form unique, since generators may be
// related: a number with terms may still be zero. zero_test.h decides that.
//
// This is no mpoly::SparsePolynomial, which has a fixed list of variables and whole exponents.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/base/ledger.h"
#include "core/chosen/ball/ball.h"
#include "core/chosen/monomial.h"

namespace belvedere::core::chosen {

struct Term {
  Monomial monomial;
  Number coefficient;

  friend bool operator==(const Term&, const Term&) = default;
};

class DenseRing;

// A cheap handle to an immutable value, safe to share among threads.
class Algebraic {
 public:
  Algebraic() = default;           // 0.
  Algebraic(const Number& value);  // NOLINT(google-explicit-constructor): rationals are algebraic.
  // The monomials are reduced, and rise. No coefficient is zero. `ring` is kept for later products.
  explicit Algebraic(std::vector<Term> terms, std::shared_ptr<const DenseRing> ring = nullptr);

  std::span<const Term> terms() const {
    return state_ ? std::span<const Term>(state_->terms) : std::span<const Term>();
  }
  // These look at the form alone.
  bool has_terms() const { return state_ != nullptr; }
  std::optional<Number> rational() const;
  bool HasFormOf(const Algebraic& other) const;
  // The greatest generator in it. Nothing for a rational.
  std::optional<Generator> Top() const;

  // The machine words that it fills.
  std::uint64_t words() const { return state_ ? state_->words : 0; }
  std::uint64_t Hash() const;
  // That in which it was computed, or null.
  std::shared_ptr<const DenseRing> ring() const { return state_ ? state_->ring : nullptr; }

 private:
  struct State {
    std::vector<Term> terms;
    std::shared_ptr<const DenseRing> ring;
    std::uint64_t words;
    MemoryCharge memory;
  };

  std::shared_ptr<const State> state_;
};

Algebraic operator+(const Algebraic& a, const Algebraic& b);
Algebraic operator-(const Algebraic& a, const Algebraic& b);
Algebraic operator-(const Algebraic& a);
// Term by term, or in a tower if the operands fill enough of one.
Algebraic operator*(const Algebraic& a, const Algebraic& b);

// The exponent is a natural number; 0^0 is 1.
Algebraic NaturalPower(const Algebraic& a, const Number& exponent);

// The result depends on the form and the precision alone. It shrinks to the number as the precision
// grows. It is exactly real if all the generators are real.
Ball Enclose(const Algebraic& a, Precision precision);

}  // namespace belvedere::core::chosen
