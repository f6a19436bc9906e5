// The structure of a tower over K: the invariants of its elements, and its factorization into
// fields.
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
class TowerFactorization;
class Polynomial;
}  // namespace core

// A monic polynomial over K. Immutable, and cheap to copy.
class MonicPolynomial {
 public:
  std::size_t degree() const;
  // In options.variable.
  std::string Print(const PrintOptions& options = {}) const;
  // From the constant up, with the leading 1.
  Coefficients Pack() const;

 private:
  friend struct core::Access;
  explicit MonicPolynomial(std::shared_ptr<const core::Polynomial> polynomial)
      : polynomial_(std::move(polynomial)) {}

  std::shared_ptr<const core::Polynomial> polynomial_;
};

// Of multiplication by the element, as a linear map over K of the whole tower, nilpotents included.
// The trace and the norm are elements of the tower with no levels.
Element Trace(const Element& a);
Element Norm(const Element& a);
MonicPolynomial CharacteristicPolynomial(const Element& a);
MonicPolynomial MinimalPolynomial(const Element& a);

// The irreducible components of the solutions of a tower, each once. Immutable, cheap to copy, and
// safe to use from any number of threads.
class Factorization {
 public:
  // Factors the tower.
  explicit Factorization(const Tower& tower);

  // Towers of fields with the same roots, in an order that depends on the levels alone.
  const std::vector<Tower>& fields() const { return *fields_; }

  // The image of an element of the tower in each field.
  std::vector<Element> Reduce(const Element& a) const;
  // The element with these images, one from each field in turn. Throws Reason::kInvalidArgument if
  // the tower has repeated roots.
  Element Recombine(std::span<const Element> images) const;

 private:
  Tower tower_;
  std::shared_ptr<const core::TowerFactorization> factorization_;
  std::shared_ptr<const std::vector<Tower>> fields_;
};

}  // namespace belvedere
