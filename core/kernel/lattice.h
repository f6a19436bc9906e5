// The inner loops of lattice reduction, in floating point. Matrices are stored by rows.
#pragma once

#include <cstddef>

namespace belvedere::kernel {

// Integers of less absolute value are held exactly, and so is the sum of two.
inline constexpr double kExactBound = 0x1p52;

// Runs the algorithm of Lenstra, Lenstra and Lovász on `count` independent vectors of `length`
// coordinates, and applies its row operations to `count` rows of `width` integers. `quality` is
// Lovász's constant. Writes the estimated lengths of the Gram-Schmidt vectors at the end.
//
// Rounding may leave the basis less than reduced. But the operations on the integers are exact and
// unimodular, unless it returns false: then the precision has not sufficed, and they are spoilt.
// It polls.
bool ReduceLattice(const double* vectors, std::size_t count, std::size_t length, double* integers,
                   std::size_t width, double quality, double* orthogonal_lengths);

// The count x count lower triangular L with vectors = L Q, where Q has orthonormal rows.
void Triangulate(double* lower, const double* vectors, std::size_t count, std::size_t length);

// (rows x inner) times (inner x columns). Each entry is a plain sum of products, in some order.
void MultiplyDoubles(double* out, const double* a, const double* b, std::size_t rows,
                     std::size_t inner, std::size_t columns);

}  // namespace belvedere::kernel
