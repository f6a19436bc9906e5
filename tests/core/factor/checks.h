// Polynomials to factor, and checks of the answers that share no code with core/factor.
#pragma once

#include <gtest/gtest.h>

#include <cstdint>
#include <initializer_list>
#include <vector>

#include "core/accel/atlas.h"
#include "core/factor/factor.h"
#include "core/field/factor.h"
#include "core/ring/power_projection.h"
#include "tests/core/support/towers.h"

namespace belvedere::core::testing {

inline const Ring& RingOf(const TowerPtr& tower) { return tower->atlas().plain().ring(); }

inline Polynomial ConstantOver(const TowerPtr& tower, const Number& value) {
  return Polynomial(Element::Constant(*tower, value));
}

// From the leading coefficient down.
inline Polynomial PolynomialOver(const TowerPtr& tower,
                                 std::initializer_list<Number> coefficients) {
  Polynomial f = ConstantOver(tower, 0);
  for (const Number& c : coefficients)
    f = f * Polynomial::Variable(*tower) + ConstantOver(tower, c);
  return f;
}

inline Polynomial Binomial(const TowerPtr& tower, std::int64_t exponent, const Number& radicand) {
  return Power(Polynomial::Variable(*tower), exponent) - ConstantOver(tower, radicand);
}

inline TowerPtr WithRadical(const TowerPtr& tower, std::int64_t exponent, const Number& radicand) {
  return Extend(tower, "r", Binomial(tower, exponent, radicand));
}

inline Polynomial RandomMonicOver(const TowerPtr& tower, std::size_t degree, Random& random) {
  return {tower, RandomMonic(RingOf(tower), degree, random)};
}

// A monic f is irreducible exactly when most elements of the ring modulo f have a minimal
// polynomial over K that has full degree, and that FLINT finds irreducible.
inline bool IsIrreducibleByMinimalPolynomial(const TowerPtr& field, const Polynomial& f) {
  const TowerPtr quotient = Extend(field, "x", f);
  Random random(5);
  for (int attempt = 0; attempt < 60; ++attempt) {
    Vector x = RandomVector(field->field(), quotient->degree(), random);
    if (field->field().is_rational()) {
      // A small linear form keeps the polynomial short.
      Element form = Element::Constant(*quotient, 0);
      for (const Tower* level : quotient->Levels()) {
        form = form + Element::Root(level->shared_from_this()) *
                          Element::Constant(*quotient, Number::FromUnsigned(1 + random() % 9));
      }
      x = form.Embed(quotient).Triangular();
    }
    const Vector minimal = MinimalPolynomial(RingOf(quotient), x);
    const std::vector<IrreducibleFactor> factors = Factor(field->field(), minimal);
    if (factors.size() > 1 || factors.front().multiplicity > 1) return false;
    if (minimal.size() == quotient->degree() + 1) return true;
  }
  return false;
}

inline TowerPtr RandomField(TowerPtr tower, const Degrees& degrees, Random& random) {
  for (const std::size_t degree : degrees) {
    Polynomial f = RandomMonicOver(tower, degree, random);
    while (!IsIrreducibleByMinimalPolynomial(tower, f)) f = RandomMonicOver(tower, degree, random);
    tower = Extend(tower, "a", f);
  }
  return tower;
}

// Factors f, and checks all that Factor and Roots promise. Gives the degrees of the factors.
inline Degrees CheckFactors(const TowerPtr& field, const Polynomial& f) {
  const std::vector<PolynomialFactor> factors = Factor(field, f);
  Polynomial product(f.coefficient(f.length() - 1));
  Degrees degrees;
  std::vector<Polynomial> linear;
  for (std::size_t i = 0; i < factors.size(); ++i) {
    const Polynomial& g = factors[i].polynomial;
    EXPECT_EQ(g.tower(), field);
    EXPECT_TRUE((g.coefficient(g.length() - 1) - Element::Constant(*field, 1)).IsZero());
    EXPECT_TRUE(g.length() == 2 || IsIrreducibleByMinimalPolynomial(field, g));
    EXPECT_TRUE(i == 0 || Precedes(field->field(), factors[i - 1].polynomial.coefficients(),
                                   g.coefficients()));
    product = product * Power(g, Number::FromUnsigned(factors[i].multiplicity));
    degrees.push_back(g.length() - 1);
    if (g.length() == 2) linear.push_back(g);
  }
  EXPECT_EQ(Digits(product.Embed(field)), Digits(f.Embed(field)));
  const std::vector<Element> roots = Roots(field, f);
  const std::vector<Element> expected = RootsOfLinear(linear);
  EXPECT_EQ(roots.size(), expected.size());
  for (std::size_t i = 0; i < std::min(roots.size(), expected.size()); ++i)
    EXPECT_EQ(Digits(roots[i]), Digits(expected[i]));
  return degrees;
}

}  // namespace belvedere::core::testing
