#include "core/field/transform.h"

#include <algorithm>
#include <cmath>
#include <mutex>

#include "core/field/flint.h"
#include "core/kernel/root_table.h"

namespace belvedere::core {

std::vector<std::uint64_t> TransformPrimeList(std::size_t count) {
  static std::mutex mutex;
  static std::vector<std::uint64_t> primes;
  // The lock is let go after each few primes, so that all who want them can be cancelled.
  constexpr std::size_t kPrimesAtATime = 256;
  for (;; Poll()) {
    const std::lock_guard lock(mutex);
    const std::size_t goal = std::min(count, primes.size() + kPrimesAtATime);
    while (primes.size() < goal) {
      std::uint64_t q = primes.empty() ? kernel::kTransformPrimeBound + 1 : primes.back();
      do {
        q -= kLargestTransform;
      } while (n_is_prime(q) == 0);
      primes.push_back(q);
    }
    if (goal == count) return {primes.begin(), primes.begin() + static_cast<std::ptrdiff_t>(count)};
  }
}

std::size_t PrimesForSum(double residue_bits, std::size_t terms) {
  // The first thousand primes exceed 2^49.99. The margins dwarf the error of the logarithms.
  const double bits = 2 * residue_bits + std::log2(static_cast<double>(terms)) + 2.001;
  return static_cast<std::size_t>(std::ceil(bits / (bits < 49'000 ? 49.99 : 49)));
}

Transform::Transform(std::span<const std::uint64_t> primes, std::size_t size) : size_(size) {
  for (const std::uint64_t q : primes) tables_.push_back(kernel::RootTable::For(q, size));
}

}  // namespace belvedere::core
