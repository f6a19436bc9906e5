// The factors, the roots and the splitting field of a polynomial over a tower that is a field.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "belvedere/tower.h"

namespace belvedere {

namespace core {
class Polynomial;
}  // namespace core

// In one indeterminate, over a tower. Immutable, cheap to copy, and safe to share among threads.
class Polynomial {
 public:
  // Reads an expression, or an equation `f = g` as f - g. The indeterminate is the one name in it
  // that is neither a root nor known to `names`.
  static Polynomial Parse(const Tower& tower, const Source& source, const Names& names = {});
  // From elements of the tower, the constant first.
  static Polynomial FromCoefficients(const Tower& tower, std::span<const Element> coefficients);

  const Tower& tower() const { return tower_; }
  // The name of the indeterminate. If no text gave one, the first of X, X1, X2, ... that is no
  // root.
  const std::string& variable() const { return variable_; }
  // From the constant up to the last that is not zero.
  std::vector<Element> coefficients() const;
  std::string Print(const PrintOptions& options = {}) const;

 private:
  friend struct core::Access;
  Polynomial(Tower tower, std::shared_ptr<const core::Polynomial> polynomial, std::string variable)
      : tower_(std::move(tower)),
        polynomial_(std::move(polynomial)),
        variable_(std::move(variable)) {}

  Tower tower_;
  std::shared_ptr<const core::Polynomial> polynomial_;
  std::string variable_;
};

// It factors the levels as far as it must. A tower and its copies remember that they are a field,
// however that was found, and then skip the work that only reducible towers need.
bool IsField(const Tower& tower);

// The functions below throw Reason::kInvalidArgument for the zero polynomial, and
// Reason::kInvalidField unless its tower is a field; Factorization gives the fields of any tower.
// The order of their results depends on the tower and the polynomial alone.

// The polynomial is the unit times the powers of the factors.
struct PolynomialFactors {
  struct Factor {
    Polynomial polynomial;  // Monic and irreducible.
    std::size_t multiplicity = 0;
  };

  Element unit;
  std::vector<Factor> factors;  // By rising degree.
};
PolynomialFactors FactorPolynomial(const Polynomial& f);

// Those in its tower, each once.
std::vector<Element> FindRoots(const Polynomial& f);

struct SplittingField {
  Tower tower;                 // That of the polynomial, with some of its roots as further levels.
  std::vector<Element> roots;  // All of them, each once, in that tower.
};
// New levels are named a to z, then a1 to z1, and so on, without the names of the roots, of the
// indeterminate, and those that `taken` knows. A degree past Limits::max_degree is refused as soon
// as it is certain.
SplittingField FindSplittingField(const Polynomial& f, const Names& taken = {});

}  // namespace belvedere
