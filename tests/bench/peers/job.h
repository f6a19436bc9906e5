// A whole job over Q, as every side receives it.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace belvedere::bench {

// An element of a tower, by its triangular coordinates: the first root varies fastest.
using Coordinates = std::vector<int>;

struct Job {
  enum class Kind {
    kDeterminant,        // The operands are n rows of n entries.
    kSolve,              // The same, and then the n entries of the right side.
    kResultant,          // Two polynomials f and g of n coefficients each, from the constant up.
    kGcd,                // Three such: the monic gcd of f h and g h.
    kXgcd,               // Two such, coprime: u and then v, where u f + v g = 1.
    kMinimalPolynomial,  // Of the one operand, which generates the tower.
    kSquareRoots,        // The minimal polynomial of the sum of the roots, each a square root.
    kLoop,               // For the one operand x, the sum of (x + i)(x x - i) for i below n.
  };

  Kind kind;
  std::size_t n;
  // For each level, the coordinates of each coefficient of its polynomial but the leading 1. The
  // tower is a field, which its top root generates. For kSquareRoots: only the constant of each.
  std::vector<Coordinates> levels;
  std::vector<Coordinates> operands;
};

// A peer reads its operands from decimal text and writes its answer as such, within its time.
struct Answer {
  std::string method;
  double seconds;  // Of processor time.
  // The coordinates of each element of the result in turn, or the coefficients of a minimal
  // polynomial from the constant up, as in "-1/2".
  std::vector<std::string> numbers;
};

// Nothing if PARI/GP is not installed.
std::optional<Answer> PariAnswer(const Job& job);
// Nothing for a gcd, for which FLINT has no modular method over a number field.
std::optional<Answer> FlintAnswer(const Job& job);

}  // namespace belvedere::bench
