// Between integers and their residues modulo many image primes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "core/field/image_field.h"

namespace belvedere::core {

// Reduction and Chinese remaindering for a list of primes. Residues come in *rows*: for each prime,
// n words in [0, q). The rows are given by pointers, or lie one after another.
class ImageBasis {
 public:
  using Rows = std::span<const Word* const>;

  explicit ImageBasis(std::span<const std::uint64_t> primes);
  ImageBasis(const ImageBasis&) = delete;
  ImageBasis& operator=(const ImageBasis&) = delete;
  ~ImageBasis();

  // It reads the first word of each coefficient alone, so an array of fmpz may pass with width 1.
  void Reduce(Word* residues, ConstPtr integers, std::size_t n) const;

  // The integers of least absolute value. It shares the work among the threads of the Scope.
  void Lift(Ptr integers, Rows rows, std::size_t n) const;
  void Lift(Ptr integers, const Word* residues, std::size_t n) const;

  // Fractions with these residues and small terms, if there are any. They are a guess, to be
  // proved. It tries the coefficient at `hardest` first, and leaves there the one at which it
  // fails. So a caller that adds primes and tries again pays little for each failure.
  bool Guess(Ptr fractions, Rows rows, std::size_t n, std::size_t& hardest) const;
  bool Guess(Ptr fractions, const Word* residues, std::size_t n) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace belvedere::core
