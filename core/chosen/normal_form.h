// The unique form of a number that is made of roots of unity and radicals of rationals.
//
// Take coprime integers, of which none is a perfect power. The products of their powers with
// exponents in [0, 1) are linearly independent over Q (Besicovitch). Over a cyclotomic field they
// stay so, but for the square roots that lie in it (Mordell, Siegel): a real radical in an abelian
// field is a square root. And the reduced roots of unity are a basis of that field.
//
// So two steps make the form unique. The large radicands are refined by gcds, until they are
// coprime to each other and to all the primes in the number. Then the square root of each prime
// whose roots of unity occur is replaced by its Gauss sum.
#pragma once

#include <optional>

#include "core/chosen/algebraic.h"

namespace belvedere::core::chosen {

// The same number, which has terms only if it is not zero. Nothing if it has other generators.
std::optional<Algebraic> NormalForm(const Algebraic& a);

}  // namespace belvedere::core::chosen
