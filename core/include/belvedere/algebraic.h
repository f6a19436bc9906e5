// Real and complex algebraic numbers: radicals, roots of unity and chosen roots of polynomials.
//
// Every comparison is exact, and every printed digit is proved. Numbers need no common tower: any
// two may meet, and an operation costs what the roots in its operands do.
#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "belvedere/error.h"
#include "belvedere/types.h"

namespace belvedere {

namespace core {
struct Access;
namespace chosen {
class Algebraic;
}  // namespace chosen
}  // namespace core

// A cheap handle to an immutable value, safe to share among threads.
class Algebraic {
 public:
  explicit Algebraic(std::int64_t integer = 0);
  // Reads what `belvedere eval` does, such as "sqrt(2) + zeta(5)" or "root_of(X^5 - X - 1, 1.2)".
  static Algebraic Parse(const Source& source);

  // An expression that Parse reads as the same number, or else decimals: see PrintOptions::digits.
  std::string Print(const PrintOptions& options = {}) const;

  // The principal value of the power numerator / denominator.
  Algebraic Power(std::int64_t numerator, std::int64_t denominator = 1) const;
  Algebraic Conjugate() const;
  bool IsReal() const;
  // Throws Reason::kType unless it is real, as does an order.
  Algebraic Floor() const;

  friend Algebraic operator+(const Algebraic& a, const Algebraic& b);
  friend Algebraic operator-(const Algebraic& a, const Algebraic& b);
  friend Algebraic operator-(const Algebraic& a);
  friend Algebraic operator*(const Algebraic& a, const Algebraic& b);
  friend Algebraic operator/(const Algebraic& a, const Algebraic& b);
  friend bool operator==(const Algebraic& a, const Algebraic& b);
  friend std::strong_ordering operator<=>(const Algebraic& a, const Algebraic& b);

 private:
  friend struct core::Access;
  explicit Algebraic(std::shared_ptr<const core::chosen::Algebraic> value)
      : value_(std::move(value)) {}

  std::shared_ptr<const core::chosen::Algebraic> value_;
};

// The distinct roots of a polynomial, which is given from its constant up. The real ones come
// first, and ascend. The zero polynomial throws Reason::kInvalidArgument.
std::vector<Algebraic> ComplexRoots(std::span<const Algebraic> coefficients);

// One root of a polynomial, and a square in the complex plane that holds no other.
struct ChosenRoot {
  std::string name;
  std::string polynomial;               // Monic and squarefree, in that name.
  std::vector<Algebraic> coefficients;  // Its own, from the constant up.
  Algebraic value;
  // Exact decimals: the centre of the square, to which no other root is as near, and half its side.
  std::string real;
  std::string imaginary;
  std::string radius;
  // Whether it is a level that no one declared, with a name that is made up. Text shows its value.
  bool is_implicit = false;
};

}  // namespace belvedere
