// Polynomials in one variable over a tower. Unlike mpoly::SparsePolynomial they are dense, as
// transforms, division and Euclid's algorithm need them to be.
#pragma once

#include <cstddef>
#include <memory>
#include <string>

#include "core/tower/element.h"

namespace belvedere::core {

// A cheap handle to an immutable value. As with elements, operands may lie over prefixes of one
// tower. Operations check the limits on degree and memory before they allocate.
class Polynomial {
 public:
  // From a whole number of triangular coefficients, the constant first. Zeros at the end are
  // dropped.
  Polynomial(TowerPtr tower, Vector coefficients);
  explicit Polynomial(const Element& constant);
  static Polynomial Variable(const Tower& tower);

  const TowerPtr& tower() const { return tower_; }
  // 0 for the zero polynomial. The leading coefficient is not zero in the ring, but may vanish at
  // some solutions.
  std::size_t length() const { return coefficients_->size() / tower_->degree(); }
  const Vector& coefficients() const { return *coefficients_; }
  // Zero from length() on.
  Element coefficient(std::size_t index) const;

  Polynomial Embed(const TowerPtr& tower) const;
  // The remainder modulo X^length.
  Polynomial Truncate(std::size_t length) const;
  Polynomial Derivative() const;

 private:
  TowerPtr tower_;
  std::shared_ptr<const Vector> coefficients_;
};

// The larger of their towers.
const TowerPtr& Higher(const Polynomial& a, const Polynomial& b);

Polynomial operator+(const Polynomial& a, const Polynomial& b);
Polynomial operator-(const Polynomial& a, const Polynomial& b);
Polynomial operator-(const Polynomial& a);
Polynomial operator*(const Polynomial& a, const Polynomial& b);

// The exponent is a natural number.
Polynomial Power(const Polynomial& a, const Number& exponent);

// Adjoins a root of a monic polynomial of degree 1 or more, over a prefix of `tower`.
TowerPtr Extend(const TowerPtr& tower, std::string name, const Polynomial& monic);
// The polynomial of the top level, over the parent.
Polynomial DefiningPolynomial(const Tower& tower);

}  // namespace belvedere::core
