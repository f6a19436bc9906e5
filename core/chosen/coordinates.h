// Elements of a tower over Q whose roots stand for given algebraic numbers, one for each level.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/chosen/polynomial.h"
#include "core/tower/polynomial.h"

namespace belvedere::core::chosen {

// The argument lies over a tower that has no more levels than there are roots.
Algebraic ValueAt(const Element& a, std::span<const Algebraic> roots);
Polynomial ValueAt(const core::Polynomial& f, std::span<const Algebraic> roots);

// The index of the polynomial that vanishes at the point. Exactly one does.
std::size_t WhichVanishes(std::span<const core::Polynomial> polynomials,
                          std::span<const Algebraic> roots, const Algebraic& point);

// The tower of height 0 over Q.
TowerPtr NewRationals();

}  // namespace belvedere::core::chosen
