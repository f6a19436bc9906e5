// Vectors over Q: their sizes, and their images modulo word primes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "core/field/field.h"

namespace belvedere::core {

// Of the longest numerator or denominator.
std::size_t Bits(ConstPtr a, std::size_t n);
// Checks `count` numbers of this size against the limits on coefficients and on memory.
void CheckVectorBits(double bits, std::size_t count);

Number CommonDenominator(ConstPtr a, std::size_t n);
// An integer a has |a| <= 2^Log2Bound(a), and nearly equality; minus infinity for 0.
double Log2Bound(ConstPtr a);

// out[i] = a[i] / b[i].
void DivideEntries(Ptr out, ConstPtr a, ConstPtr b, std::size_t n);

// The fields in which computations over Q take their images: GF(q) for the transform primes q >
// 2^49, which need no further primes for their own transforms.
inline constexpr std::size_t kImageFieldCount = 100'000;
inline constexpr double kImageFieldBits = 49;
FieldPtr ImageField(std::size_t index);

// The residues of integers modulo the characteristic of one such field.
Vector Image(const Field& field, ConstPtr integers, std::size_t n);

// In place.
void ScaleByNumber(const Field& field, Ptr a, std::size_t n, const Number& factor);

// A vector as integers over their least common denominator.
struct Cleared {
  Cleared(const Field& rationals, Vector fractions);

  // The fractions in an image field; nothing if its characteristic divides the denominator.
  std::optional<Vector> Image(const Field& field) const;

  Vector integers;
  Number denominator;
};

// Reduction and Chinese remaindering for several such primes, by product trees. Residues lie in one
// array of n words for each prime.
class ImageBasis {
 public:
  explicit ImageBasis(std::span<const std::uint64_t> primes);
  ImageBasis(const ImageBasis&) = delete;
  ImageBasis& operator=(const ImageBasis&) = delete;
  ~ImageBasis();

  // It reads the first word of each coefficient alone, so an array of fmpz may pass with width 1.
  void Reduce(Word* residues, ConstPtr integers, std::size_t n) const;
  // The integers of least absolute value.
  void Lift(Ptr integers, const Word* residues, std::size_t n) const;
  // Rational reconstruction: fractions with these residues and small terms, if there are any. They
  // are a guess, which the caller must prove.
  bool Guess(Ptr fractions, const Word* residues, std::size_t n) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace belvedere::core
