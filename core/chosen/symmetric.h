// Sums over all the roots of a polynomial, such as a trace or a determinant from its eigenvalues.
//
// The field of n roots has a degree of up to n!, which no test could afford. But a sum of the k-th
// powers of all of them, or of all their products k at a time, is known from the coefficients.
#pragma once

#include "core/chosen/algebraic.h"

namespace belvedere::core::chosen {

// The same number, with those values for such sums in it. The cost is about that of sorting its
// terms.
Algebraic ReduceSymmetricSums(const Algebraic& a);

}  // namespace belvedere::core::chosen
