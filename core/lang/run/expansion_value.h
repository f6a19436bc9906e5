// The value of an expansion in a running program.
#pragma once

#include "core/lang/compile/expansion.h"
#include "core/lang/run/operators.h"

namespace belvedere::core::lang {

// An element or a polynomial, over the smallest prefix of the ambient tower that has its monomials.
//
// Exponents may reach the degrees of their levels, as they do in a residual branch. Then terms are
// grouped by the quotients of their exponents, and each group costs one product by a monomial.
Value Evaluate(const Expansion& expansion, Operators& operators);

}  // namespace belvedere::core::lang
