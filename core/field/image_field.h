// The fields in which computations over Q take their images: GF(q) for the transform primes q >
// 2^49, which need no further primes for their own transforms, one at a time or in bundles.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/field/field.h"

namespace belvedere::core {

inline constexpr std::size_t kImageFieldCount = 100'000;
inline constexpr double kImageFieldBits = 49;  // Each prime has more.

// So many primes share the lanes of a vector; see kernel/bundle.h.
inline constexpr std::size_t kBundleSize = 8;

// Consecutive primes in the list of transform primes: one, or a bundle that begins at a multiple of
// its size.
struct PrimeRun {
  std::size_t first = 0;
  std::size_t count = 1;

  auto operator<=>(const PrimeRun&) const = default;
};

// Thrown where a prime divides something that is not zero over Q, and so its image is of no use.
struct UnluckyPrime {};

// The prime with this index.
std::uint64_t ImagePrime(std::size_t index);
// The integers modulo the primes of a run. Its width is their number. Fields are shared while
// anyone holds them.
FieldPtr ImageField(PrimeRun run);
inline FieldPtr ImageField(std::size_t index) { return ImageField(PrimeRun{index, 1}); }
// The same, but shared with no one.
FieldPtr NewImageField(PrimeRun run);

// The residues in such a field of integers, which are coefficients over Q.
Vector Image(const Field& field, ConstPtr integers, std::size_t n);
// Writes coefficients of such a field as n words in [0, q) for each of its primes in turn.
void WriteResidues(Word* rows, ConstPtr a, std::size_t n);

Number ProductOfPrimes(std::span<const std::uint64_t> primes);

}  // namespace belvedere::core
