// A polynomial over a field as a product of powers of squarefree ones (Yun's algorithm).
//
// With g = gcd(f, f'), the logarithmic derivative f'/f is (f'/g) / (f/g) in lowest terms, and its
// residue at a root is that root's multiplicity. So gcds with (f'/g) - k (f/g)' pick out the roots
// of each multiplicity k, at the cost of a few gcds of the degree of f in all.
//
// In characteristic p that finds the multiplicities modulo p only. What is left of f is a p-th
// power. Its p-th root is treated in the same way, and gcds join the two answers.
#pragma once

#include <cstddef>
#include <vector>

#include "core/ring/ring.h"

namespace belvedere::core::factor {

struct SquarefreePower {
  Vector polynomial;  // Monic, and not constant.
  std::size_t exponent;
};

// Of a monic polynomial. The polynomials are coprime in pairs.
std::vector<SquarefreePower> SquarefreePowers(const Ring& field, const Vector& f);

}  // namespace belvedere::core::factor
