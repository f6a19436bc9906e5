// Scalar arithmetic modulo any p from 2 to 2^64 - 1.
#pragma once

#include <bit>
#include <cstdint>

namespace belvedere::kernel {

using Wide = unsigned __int128;

class WordModulus {
 public:
  explicit WordModulus(std::uint64_t p)
      : p_(p),
        shift_(std::countl_zero(p)),
        normal_(p << shift_),
        reciprocal_(static_cast<std::uint64_t>(~Wide{0} / normal_)) {}

  std::uint64_t value() const { return p_; }

  std::uint64_t Subtract(std::uint64_t a, std::uint64_t b) const {
    return a - b + (p_ & -static_cast<std::uint64_t>(a < b));
  }
  std::uint64_t Add(std::uint64_t a, std::uint64_t b) const { return Subtract(a, p_ - b); }
  std::uint64_t Multiply(std::uint64_t a, std::uint64_t b) const {
    return ReduceShifted(Wide{a} * (b << shift_));
  }

  // For x < p 2^64.
  std::uint64_t ReduceShort(Wide x) const { return ReduceShifted(x << (shift_ & 63)); }
  // For carries 2^128 + x, whatever they are.
  std::uint64_t Reduce(std::uint64_t carries, Wide x) const {
    auto high = static_cast<std::uint64_t>(x >> 64);
    if (carries != 0 || high >= p_) {
      if (carries >= p_) carries %= p_;
      high = ReduceShort(Wide{carries} << 64 | high);
    }
    return ReduceShort(Wide{high} << 64 | static_cast<std::uint64_t>(x));
  }

  std::uint64_t Power(std::uint64_t a, std::uint64_t exponent) const {
    std::uint64_t result = 1;
    for (; exponent != 0; exponent /= 2, a = Multiply(a, a)) {
      if (exponent % 2 == 1) result = Multiply(result, a);
    }
    return result;
  }

 private:
  // Möller and Granlund's division by an invariant integer, of x < normal 2^64.
  std::uint64_t ReduceShifted(Wide x) const {
    const Wide estimate = Wide{reciprocal_} * static_cast<std::uint64_t>(x >> 64) + x;
    std::uint64_t r =
        static_cast<std::uint64_t>(x) - (static_cast<std::uint64_t>(estimate >> 64) + 1) * normal_;
    r += normal_ & -static_cast<std::uint64_t>(r > static_cast<std::uint64_t>(estimate));
    if (r >= normal_) [[unlikely]] {
      r -= normal_;
    }
    return r >> shift_;
  }

  std::uint64_t p_;
  int shift_;                 // The leading zeros of p.
  std::uint64_t normal_;      // p 2^shift, whose top bit is set.
  std::uint64_t reciprocal_;  // (2^128 - 1) / normal, less 2^64.
};

}  // namespace belvedere::kernel
