// Products of powers of *generators*: the chosen roots in which algebraic numbers are written.
//
// | generator | its power with the exponent t | reduced if |
// | unity, of a prime p | exp(2 pi i t), where the denominator of t is a power of p | t < 1 - 1/p |
// | prime, a small one | the positive p^t | t < 1 |
// | a Node (node.h) | a radical, a reciprocal or a root of a polynomial, to the power t | see there
// |
//
// The first two are *plain*: they need no memory, and have no relations but the known ones
// (normal_form.h). Generators have one order, in which a Node follows all that its definition uses.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "core/field/number.h"

namespace belvedere::core::chosen {

// A fraction in lowest terms, not negative. Its terms are bounded by Limits::max_degree.
class Exponent {
 public:
  Exponent() = default;
  Exponent(std::uint64_t numerator, std::uint64_t denominator);
  explicit Exponent(const Number& value);

  std::uint64_t numerator() const { return numerator_; }
  std::uint64_t denominator() const { return denominator_; }
  Number value() const;
  bool is_zero() const { return numerator_ == 0; }
  // The numerator over a multiple of the denominator.
  std::uint64_t Over(std::uint64_t multiple) const {
    return numerator_ * (multiple / denominator_);
  }

  friend Exponent operator+(Exponent a, Exponent b);
  friend Exponent operator-(Exponent a, Exponent b);
  friend bool operator==(Exponent a, Exponent b) = default;
  friend std::strong_ordering operator<=>(Exponent a, Exponent b) {
    return a.numerator() * b.denominator() <=> b.numerator() * a.denominator();
  }

 private:
  std::uint32_t numerator_ = 0;
  std::uint32_t denominator_ = 1;
};

// The least common multiple, checked as a denominator is.
std::uint64_t CommonDenominator(std::uint64_t a, std::uint64_t b);

class Node;

class Generator {
 public:
  static Generator Unity(std::uint64_t prime) { return Generator(prime); }
  static Generator Prime(std::uint64_t prime) { return Generator(kFirstPrime + prime); }
  explicit Generator(std::shared_ptr<const Node> node);

  bool is_unity() const { return rank_ < kFirstPrime; }
  bool is_prime() const { return !is_unity() && node_ == nullptr; }
  std::uint64_t prime() const { return rank_ % kFirstPrime; }  // Of a plain one.
  const Node* node() const { return node_.get(); }             // Null for a plain one.
  // A function of its definition alone, so that the order is the same in every run.
  std::uint64_t rank() const { return rank_; }

  // Two nodes have one rank only if their hashes collide.
  friend std::strong_ordering operator<=>(const Generator&, const Generator&) = default;

 private:
  static constexpr std::uint64_t kFirstPrime = std::uint64_t{1} << 60;
  static constexpr std::uint64_t kFirstNode = std::uint64_t{1} << 62;

  explicit Generator(std::uint64_t rank) : rank_(rank) {}

  std::uint64_t rank_;
  std::shared_ptr<const Node> node_;
};

struct GeneratorPower {
  Generator generator = Generator::Unity(0);
  Exponent exponent;

  friend std::strong_ordering operator<=>(const GeneratorPower&, const GeneratorPower&) = default;
};

// Immutable, and cheap to copy. Its factors have exponents above 0, and rising generators.
class Monomial {
 public:
  Monomial() = default;  // 1.
  explicit Monomial(std::span<const GeneratorPower> factors);

  std::span<const GeneratorPower> factors() const { return {factors_.get(), size_}; }
  std::uint64_t hash() const { return hash_; }
  // 0 if it has no such factor.
  Exponent ExponentOf(const Generator& generator) const;

  // An order that is quick to test, and means nothing.
  friend std::strong_ordering operator<=>(const Monomial& a, const Monomial& b) {
    if (a.hash_ != b.hash_ || a.factors_ == b.factors_) return a.hash_ <=> b.hash_;
    return CompareFactors(a, b);
  }
  friend bool operator==(const Monomial& a, const Monomial& b) { return (a <=> b) == 0; }

 private:
  static std::strong_ordering CompareFactors(const Monomial& a, const Monomial& b);

  std::uint64_t hash_ = 0;
  std::shared_ptr<const GeneratorPower[]> factors_;
  std::size_t size_ = 0;
};

// Adds a word to a hash.
std::uint64_t Mix(std::uint64_t hash, std::uint64_t word);

}  // namespace belvedere::core::chosen
