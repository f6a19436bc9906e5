// The tower of the generators that some numbers use, where the dense algorithms can run on them.
//
// The lowest levels generate the group of their products of radicals of primes, so sqrt(6) alone
// makes one level, not two. Then comes a cyclotomic level for each prime with roots of unity, and a
// level for each node. Further roots of one polynomial get its quotient by the earlier ones.
//
// Nothing is factored, so a level may be reducible. The tower is used as in directed evaluation,
// but where a test splits a level, balls tell which factor has the chosen root, and the other is
// dropped.
//
// Invariant: the chosen roots are a solution of the principal branch. So an element stands for its
// value at them, in whichever factor of the tower it was computed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "core/chosen/polynomial.h"
#include "core/directed/branch.h"

namespace belvedere::core::chosen {

class SubTower {
 public:
  // Throws Reason::kLimit if the degree would pass the limit.
  explicit SubTower(std::span<const Algebraic> numbers);

  // That of the tower before any split. It builds nothing, and may be far too high for radicals of
  // primes that occur only together.
  static double MostDegree(std::span<const Algebraic> numbers) { return ExtentOf(numbers).degree; }
  struct Extent {
    double degree;
    double terms;  // Of the numbers, and of the definitions that they use.
  };
  static Extent ExtentOf(std::span<const Algebraic> numbers);

  // A pass that keeps to the chosen roots.
  Branch Build() const;

  // Whether it has a level for all that the number uses.
  bool Covers(const Algebraic& a) const;
  // Of what it covers. `tower` is an ambient one of a Branch that it has built.
  Element ToElement(const Algebraic& a, const Tower& tower) const;
  core::Polynomial ToPolynomial(const Polynomial& f, const Tower& tower) const;

  Algebraic ToAlgebraic(const Element& a) const;
  Polynomial ToAlgebraic(const core::Polynomial& f) const;

 private:
  // A product of the lowest roots, which is `scale` times the monomial that it is filed under.
  struct RadicalProduct {
    std::size_t index;  // Among the triangular coordinates.
    Number scale;
  };
  struct OtherLevel {
    std::size_t level;          // From 0.
    std::uint64_t denominator;  // Its root is the generator to the power 1 over this.
  };

  void AddRadicalLevel(const Monomial& radical);
  core::Polynomial LevelOf(const Generator& generator, const Tower& below) const;
  // Of the levels of radicals and roots of unity.
  bool IsPlainPartField() const;

  std::vector<Algebraic> roots_;
  // For each level of radicals: its degree, and that power of its root.
  std::vector<std::pair<std::size_t, Algebraic>> binomials_;
  std::map<Monomial, RadicalProduct> radicals_;
  std::map<Generator, OtherLevel> others_;
  MemoryCharge memory_;
};

// Products on the accelerated path, for operands that fill enough of their tower to repay it.
// Otherwise nothing.
std::optional<Algebraic> TryDenseProduct(const Algebraic& a, const Algebraic& b);
std::optional<Polynomial> TryDenseProduct(const Polynomial& f, const Polynomial& g);

}  // namespace belvedere::core::chosen
