// Polynomials over number fields whose form gives their factors away, wholly or in part. They are
// common in practice, and among the hardest for lattices, since they have many factors modulo every
// prime.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/ring/ring.h"

namespace belvedere::core::factor {

// Divides a squarefree polynomial over Q by cyclotomic factors, and gives them. It may miss some.
std::vector<Vector> RemoveCyclotomicFactors(const Ring& rationals, Vector& f);

// The linear factors of f, if the field is Q with a root of a cyclotomic polynomial, and f is a
// monic cyclotomic polynomial that has its roots there.
std::optional<std::vector<Vector>> SplitCyclotomic(const Ring& field, const Vector& f);

// The largest k such that f = g(X^k), or 0 for a constant, and that g.
std::size_t Stride(const Ring& ring, const Vector& f);
Vector Deflate(const Ring& ring, const Vector& f, std::size_t stride);
// g(X^stride).
Vector Inflate(const Ring& rationals, const Vector& g, std::size_t stride);

}  // namespace belvedere::core::factor
