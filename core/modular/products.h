// Products over Q, and division by a monic polynomial. Each declines where direct arithmetic is
// faster.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "core/modular/model.h"
#include "core/ring/division.h"

namespace belvedere::core::modular {

// As the functions of Shortcuts.
std::optional<Vector> MultiplyPolynomials(const Model& model, ConstPtr a, std::size_t na,
                                          ConstPtr b, std::size_t nb);
std::optional<Vector> MultiplyMatrices(const Model& model, ConstPtr a, ConstPtr b, std::size_t rows,
                                       std::size_t inner, std::size_t columns);
std::optional<QuotientAndRemainder> Divide(const Model& model, const Vector& a,
                                           const Vector& monic);

// Of two elements. `directly` multiplies any two without images.
using DirectProduct = std::function<void(Ptr out, ConstPtr a, ConstPtr b)>;
std::optional<Vector> MultiplyElements(const Model& model, ConstPtr a, ConstPtr b,
                                       const DirectProduct& directly);

// For tasks: a polynomial divided by its leading coefficient, which is a unit over Q.
Vector MonicImage(const Ring& ring, Vector f);

}  // namespace belvedere::core::modular
