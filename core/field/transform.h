// How the coefficients of a finite field pass to and from the *transform primes*, the primes below
// 2^50 modulo which the kernel multiplies polynomials.
//
// Coefficients are read as integers in [0, p). A sum of products of them is computed modulo enough
// primes to determine it over Z, and Chinese remaindering then gives it modulo p. If p is itself a
// prime of that kind, it is the only one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/field/field.h"

namespace belvedere::kernel {
struct RootTable;
}

namespace belvedere::core {

inline constexpr std::size_t kLargestTransform = std::size_t{1} << 28;
inline constexpr std::size_t kTransformPrimeCount = 100'000;

// The first `count` primes below 2^50, from the top, that are 1 modulo kLargestTransform. All
// kTransformPrimeCount of them exceed 2^49.
std::vector<std::uint64_t> TransformPrimeList(std::size_t count);

// How many of them have a product of at least 4 terms (p - 1)^2, given log2(p - 1). The factor 4 is
// what kernel::Remaindering needs.
std::size_t PrimesForSum(double residue_bits, std::size_t terms);

// Transforms of one size. Residues lie in one array of that size for each prime.
class Transform {
 public:
  Transform(std::span<const std::uint64_t> primes, std::size_t size);
  Transform(const Transform&) = delete;
  Transform& operator=(const Transform&) = delete;
  virtual ~Transform() = default;

  std::size_t size() const { return size_; }
  const std::vector<std::shared_ptr<const kernel::RootTable>>& tables() const { return tables_; }

  // Fills the first n entries of each array, with residues that kernel::Forward accepts.
  virtual void ToResidues(double* residues, ConstPtr a, std::size_t n) const = 0;
  // The n coefficients from `first` on. The arrays hold size() times their residues, as
  // kernel::Inverse leaves them, and may be overwritten. The last array is followed by a granule of
  // zeros.
  virtual void FromResidues(Ptr out, double* residues, std::size_t first, std::size_t n) const = 0;

 private:
  std::size_t size_;
  std::vector<std::shared_ptr<const kernel::RootTable>> tables_;  // One for each prime.
};

}  // namespace belvedere::core
