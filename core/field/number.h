// Exact rational numbers of any size.
#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace belvedere::core {

// In lowest terms; small values allocate nothing. Arithmetic checks Limits::max_coefficient_bits
// before it computes, and a zero divisor throws Reason::kDivisionByZero.
class Number {
 public:
  Number() = default;
  Number(std::int64_t value);  // NOLINT(google-explicit-constructor): integers are numbers.
  Number(const Number& other);
  Number(Number&& other) noexcept;
  Number& operator=(Number other) noexcept;
  ~Number();

  static Number FromUnsigned(std::uint64_t value);
  // From one or more decimal digits; anything else throws Reason::kInvalidArgument.
  static Number FromDigits(std::string_view digits);

  std::string ToString() const;  // Such as "-3/4" or "5".
  std::optional<std::int64_t> ToInt64() const;

  int sign() const;
  bool is_integer() const;
  std::size_t bits() const;           // Of the numerator or the denominator, whichever is longer.
  bool Bit(std::size_t index) const;  // Of a natural number.

  Number Floor() const;
  // The exponent is an integer.
  Number Power(const Number& exponent) const;

  friend Number operator+(const Number& a, const Number& b);
  friend Number operator-(const Number& a, const Number& b);
  friend Number operator-(const Number& a);
  friend Number operator*(const Number& a, const Number& b);
  friend Number operator/(const Number& a, const Number& b);
  friend bool operator==(const Number& a, const Number& b);
  friend std::strong_ordering operator<=>(const Number& a, const Number& b);

  // The fmpq within, for the fields.
  std::uint64_t* words() { return words_.data(); }
  const std::uint64_t* words() const { return words_.data(); }

 private:
  std::array<std::uint64_t, 2> words_ = {0, 1};  // Numerator and denominator, as FLINT's fmpz.
};

}  // namespace belvedere::core
