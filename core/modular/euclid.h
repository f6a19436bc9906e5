// Gcds, Bezout's cofactors and resultants over Q.
//
// In all of them `a` is any polynomial, and the leading coefficient of f is a unit. Neither is made
// monic, which would lengthen its coefficients d-fold. Nothing is returned if the driver gives up.
#pragma once

#include <optional>

#include "core/modular/model.h"
#include "core/ring/euclid.h"

namespace belvedere::core::modular {

struct CommonFactor {
  Vector gcd;         // Monic.
  Vector a_cofactor;  // a / gcd.
  Vector f_cofactor;  // f / gcd.
};
std::optional<CommonFactor> Gcd(const Model& model, const Vector& a, const Vector& f,
                                const PivotTest& test);

// For coprime a and f, the u and v with u a + v f = 1. They have as many coefficients as the
// degrees of f and of `a`; v has none unless it is wanted.
struct Cofactors {
  Vector u;
  Vector v;
};
std::optional<Cofactors> BezoutCofactors(const Model& model, const Vector& a, const Vector& f,
                                         const PivotTest& test, bool wants_v);

// Sylvester's determinant of f and then `a`, for the degrees that their lengths give.
std::optional<Vector> Resultant(const Model& model, const Vector& a, const Vector& f,
                                const PivotTest& test);

}  // namespace belvedere::core::modular
