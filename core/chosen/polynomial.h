// Polynomials and matrices of algebraic numbers, as far as they need no division. Whatever needs
// Euclid's algorithm goes to a tower (sub_tower.h), where core/algebra has it.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/chosen/algebraic.h"

namespace belvedere::core::chosen {

// The coefficients, from the constant up. The last has terms, but may still be zero.
using Polynomial = std::vector<Algebraic>;

// Drops the leading coefficients that have no terms, or in the second case that are zero.
Polynomial Trim(Polynomial f);
Polynomial Normalize(Polynomial f);

Polynomial operator+(const Polynomial& f, const Polynomial& g);
Polynomial operator-(const Polynomial& f, const Polynomial& g);
Polynomial operator*(const Polynomial& f, const Polynomial& g);
// The exponent is a natural number.
Polynomial NaturalPower(const Polynomial& f, const Number& exponent);

Polynomial Derivative(const Polynomial& f);
Polynomial Compose(const Polynomial& f, const Polynomial& g);
// At the precision of the point.
Ball EncloseValue(const Polynomial& f, const Ball& point);

Polynomial Remainder(Polynomial f, const Polynomial& monic);
// The quotient by X - root.
Polynomial DivideByRoot(const Polynomial& f, const Algebraic& root);

// Of an n x n matrix, given by rows, in O(n^4) products (Berkowitz).
Polynomial CharacteristicPolynomial(std::span<const Algebraic> entries, std::size_t n);
// Of multiplication by f modulo a monic polynomial.
Polynomial CharacteristicPolynomial(const Polynomial& f, const Polynomial& monic);

}  // namespace belvedere::core::chosen
