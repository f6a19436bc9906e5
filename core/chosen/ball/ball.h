// Enclosures of complex numbers, by Arb: a midpoint and a radius for each of the two parts.
//
// Invariant: the result of an operation contains that of any points of its operands. A ball may be
// the whole plane, as the inverse of one that contains zero is. Then nothing is known of its
// number, and each test below gives the answer that claims nothing.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <type_traits>
#include <vector>

#include "core/base/invariant.h"
#include "core/field/number.h"

namespace belvedere::core::chosen {

// The bits to which midpoints are rounded.
using Precision = std::int64_t;
inline constexpr Precision kFirstPrecision = 64;

// Polls, and throws Reason::kLimit past Limits::max_coefficient_bits.
void CheckPrecision(Precision precision);

// Calls `attempt` at twice the precision each time, until it gives a result.
template <typename Attempt>
auto Refine(const Attempt& attempt) {
  for (Precision precision = kFirstPrecision;; precision *= 2) {
    CheckPrecision(precision);
    if (auto result = attempt(precision)) return *std::move(result);
  }
}

// Lets `narrow` drop candidates, at ever higher precision, until one is left.
template <typename Narrow>
std::size_t OnlyCandidate(std::size_t count, const Narrow& narrow) {
  std::vector<std::size_t> candidates(count);
  std::iota(candidates.begin(), candidates.end(), 0);
  return Refine([&](Precision precision) {
    narrow(candidates, precision);
    BELVEDERE_ASSERT(!candidates.empty());
    return candidates.size() == 1 ? std::optional(candidates.front()) : std::nullopt;
  });
}

struct Interval {
  Number lower;
  Number upper;
};

// An operation rounds to the larger precision of its operands.
class Ball {
 public:
  explicit Ball(Precision precision = kFirstPrecision);  // Exactly zero.
  Ball(const Number& value, Precision precision);
  // exp(2 pi i turns).
  static Ball RootOfUnity(const Number& turns, Precision precision);

  Ball(const Ball& other);
  Ball(Ball&& other) noexcept;
  Ball& operator=(Ball other) noexcept;
  ~Ball();

  Precision precision() const { return precision_; }

  friend Ball operator+(const Ball& a, const Ball& b);
  friend Ball operator-(const Ball& a, const Ball& b);
  friend Ball operator*(const Ball& a, const Ball& b);
  void AddMultiple(const Ball& a, const Number& c);
  Ball Inverse() const;
  Ball Power(std::uint64_t exponent) const;
  // The principal root.
  Ball Root(std::uint64_t index) const;

  Ball Conjugate() const;
  // These three are exactly real.
  Ball RealPart() const;
  Ball ImaginaryPart() const;
  Ball Modulus() const;

  bool MayBeZero() const;
  bool IsExactlyZero() const;
  bool IsExactlyReal() const;
  bool MayEqual(const Ball& other) const;
  // That of the real part: 1 or -1 if it is certain, and otherwise 0.
  int RealSign() const;
  // Of the real part. Nothing for the whole plane.
  std::optional<Interval> RealBounds() const;

  // The acb_struct within.
  static constexpr std::size_t kWords = 12;
  std::uint64_t* words() { return words_.data(); }
  const std::uint64_t* words() const { return words_.data(); }

 private:
  std::array<std::uint64_t, kWords> words_;
  Precision precision_;
};

}  // namespace belvedere::core::chosen
