// Arithmetic modulo several primes at once, one in each lane of a vector.
//
// A product in a small tower is too short to fill a vector. But a computation over Q repeats it
// modulo many primes, and those fill the lanes whatever the tower. A *bundle* is one residue modulo
// each of kBundleSize primes, held as the bits of doubles in [0, q). That form is unique, and zero
// has no bit set. Lengths here count bundles.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "core/base/bilinear_pattern.h"

namespace belvedere::kernel {

inline constexpr std::size_t kBundleSize = 8;

// Primes between 2^49 and 2^50.
struct BundleModulus {
  explicit BundleModulus(std::span<const std::uint64_t, kBundleSize> list);

  std::array<double, kBundleSize> primes;
  std::array<double, kBundleSize> reciprocals;
};

namespace bundle {

// In these, the output may be the same array as an input.

void Add(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b, std::size_t n,
         const BundleModulus& q);
// out = a - b, or -b if `a` is null.
void Subtract(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b, std::size_t n,
              const BundleModulus& q);
// out = c a, plus b unless that is null. Here `a` may also hold any integers from -q to q.
void MultiplyAdd(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* c,
                 const std::uint64_t* b, std::size_t n, const BundleModulus& q);
void MultiplyEach(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b, std::size_t n,
                  const BundleModulus& q);
// Of one bundle. A residue of 0 stays 0.
void Invert(std::uint64_t* out, const std::uint64_t* a, const BundleModulus& q);

// In the others, the output overlaps no input.

void Bilinear(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b,
              const core::BilinearPattern& pattern, const BundleModulus& q);
// The na + nb - 1 coefficients of a schoolbook product. Polls for cancellation.
void Convolve(std::uint64_t* out, const std::uint64_t* a, std::size_t na, const std::uint64_t* b,
              std::size_t nb, const BundleModulus& q);
// (rows x inner) times (inner x columns), stored by rows. Polls for cancellation.
void MultiplyMatrices(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b,
                      std::size_t rows, std::size_t inner, std::size_t columns,
                      const BundleModulus& q);

// Integers are reduced by their digits in base 2^kDigitBits, each of which is below every prime.
inline constexpr std::size_t kDigitBits = 48;
inline constexpr std::size_t DigitCount(std::size_t limbs) {
  return (64 * limbs + kDigitBits - 1) / kDigitBits;
}
// The first `count` powers of that base.
void PowersOfBase(std::uint64_t* out, std::size_t count, const BundleModulus& q);
// The bundle of an integer, from the limbs of its absolute value and DigitCount(size) such powers.
void ReduceInteger(std::uint64_t* out, const std::uint64_t* limbs, std::size_t size, bool negative,
                   const std::uint64_t* powers, const BundleModulus& q);

}  // namespace bundle
}  // namespace belvedere::kernel
