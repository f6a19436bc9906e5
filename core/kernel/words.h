// Vectors of residues modulo a word p, and their passage to and from the transform primes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/kernel/word_modulus.h"

namespace belvedere::kernel {

// A residue with value / p as a sum of two doubles.
struct Weight {
  Weight(std::uint64_t residue, std::uint64_t p);

  std::uint64_t value;
  double ratio;
  double ratio_low;
};

// Outputs may be the same arrays as inputs.
void Add(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b, std::size_t n,
         std::uint64_t p);
void Subtract(std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b, std::size_t n,
              std::uint64_t p);
// out = c a, plus b unless that is null.
void MultiplyAdd(std::uint64_t* out, const std::uint64_t* a, std::uint64_t c,
                 const std::uint64_t* b, std::size_t n, const WordModulus& p);

// Words modulo q, at most q in absolute value. Either q > 2^40, or the words are below q.
// Writes zeros up to a whole vector.
void ToResidues(double* out, const std::uint64_t* a, std::size_t n, std::uint64_t q);

// The explicit Chinese remainder theorem. With M the product of the primes q_k, and y_k the residue
// of x (M/q_k)^-1 modulo q_k, an integer |x| <= M/4 is the sum of the y_k M/q_k, less M round(sum
// y_k/q_k).
struct Remaindering {
  static constexpr std::size_t kMostPrimes = 4;

  // For residues that are `scale` times too large.
  Remaindering(std::span<const std::uint64_t> transform_primes, std::uint64_t scale,
               std::uint64_t p);

  WordModulus modulus;
  std::vector<std::uint64_t> primes;
  std::vector<double> factors;  // (scale M/q_k)^-1 modulo q_k.
  std::vector<Weight> weights;  // Each M/q_k, then -M, modulo p.
};

// The inverses of scale M/q_k modulo q_k, reduced.
std::vector<double> RemainderingFactors(std::span<const std::uint64_t> primes, std::uint64_t scale);

// out[i] = x_i modulo p, from its residues[k * stride + i], which are at most q_k in absolute
// value. Reads up to a whole vector past the end.
void FromResidues(std::uint64_t* out, const double* residues, std::size_t stride, std::size_t n,
                  const Remaindering& remaindering);

}  // namespace belvedere::kernel
