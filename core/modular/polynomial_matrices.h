// Characteristic polynomials of matrices, and determinants of polynomials, over Q.
//
// They have the contracts of the functions in core/ring/hessenberg.h and polynomial_determinant.h.
// Each returns nothing where the direct method is faster, or if the driver gives up.
#pragma once

#include <optional>

#include "core/modular/model.h"
#include "core/ring/matrix.h"
#include "core/ring/polynomial_determinant.h"

namespace belvedere::core::modular {

std::optional<Vector> CharacteristicOfMatrix(const Model& model, const RingMatrix& a,
                                             const PivotTest& test);
std::optional<Vector> PolynomialDeterminant(const Model& model, const PolynomialSquare& a,
                                            const PivotTest& test);

}  // namespace belvedere::core::modular
