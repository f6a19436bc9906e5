// The complex roots of polynomials with algebraic coefficients.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "core/chosen/node.h"
#include "core/chosen/polynomial.h"

namespace belvedere::core::chosen {

// The distinct roots of a polynomial, each a generator of its own unless there is only one.
struct RootSet {
  Polynomial polynomial;  // Monic and squarefree.
  std::vector<Algebraic> roots;
};
// Of a polynomial that is not zero. Nothing is factored.
RootSet FindRootSet(const Polynomial& f);
// Those roots, of a polynomial that is known to be squarefree.
std::vector<Algebraic> RootsOfSquarefree(const Polynomial& f);
// The one of them that equals a given root.
Algebraic SameRoot(const Polynomial& f, const Algebraic& root);

// The same roots, in simpler forms: over a small field the polynomial is factored first, and a
// quadratic or a binomial is solved by radicals.
std::vector<Algebraic> SimpleRoots(const Polynomial& f);

// Those that are real, ascending. The numbers are distinct.
std::vector<Algebraic> RealOnes(const std::vector<Algebraic>& numbers);
// The real ones as above, and then the others by their real parts and their imaginary parts. Real
// parts that agree to about 30 digits count as equal.
std::vector<Algebraic> InOrder(const std::vector<Algebraic>& numbers);

// The index of the one nearest to the target. The numbers are distinct, and at least one. Throws
// Reason::kInvalidArgument if two are equally near.
std::size_t Nearest(const std::vector<Algebraic>& numbers, const Algebraic& target);

// A square with decimal corners, which has one root of a polynomial. That root is also the nearest
// to its centre.
struct Location {
  Number real;       // Of the centre.
  Number imaginary;  // 0 for a real root.
  Number radius;     // Half its side.
};
// Of a root of a monic squarefree polynomial. The centre has four significant digits, or as many
// more as it needs.
Location Locate(const Polynomial& f, const Algebraic& root);

}  // namespace belvedere::core::chosen
