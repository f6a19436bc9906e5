// Traces, norms and characteristic polynomials ("Accelerated tower arithmetic", section 6).
//
// A trace costs a few products: where lemma 6.1 builds the trace form level by level, here it is
// the residue of a product with the Jacobian. A norm costs a resultant for each level. The
// characteristic polynomial of x costs one power projection, for the traces of x, ..., x^d, and
// Newton's identities (formula 1.1) in O(M(d)).
#pragma once

#include <optional>

#include "core/ring/power_projection.h"

namespace belvedere::core {

// All of these are relative to `scalars`, a ring in the chain below `ring`, or that ring itself.

// The product of the derivatives of the moduli. The trace of x is the residue of Jacobian * x, in
// every characteristic and with nilpotents.
Vector Jacobian(const Ring& ring, const Ring& scalars);

Vector Trace(const Ring& ring, const Ring& scalars, const Vector& x);

// By resultants, level by level. Nothing if Euclid's algorithm meets a zero divisor.
std::optional<Vector> NormByResultants(const Ring& ring, const Ring& scalars, const Vector& x);
// The slow way, which nothing can stop: at each level of degree e, a determinant without division,
// in e matrix products.
Vector NormWithoutDivision(const Ring& ring, const Ring& scalars, const Vector& x);

// Whether 1, 2, ..., d are invertible in K, as Newton's identities need. The rest requires it.
bool AllowsNewtonIdentities(const Ring& ring);

// Theorem 6.2.
Vector CharacteristicPolynomial(const Ring& ring, const Ring& scalars, const Vector& x);

// The norm down to the base of a monic polynomial over the ring, which is the product of its
// conjugates. The power sums of its roots are the traces of those of the polynomial's.
Vector NormOfPolynomial(const Ring& ring, const Vector& monic);

}  // namespace belvedere::core
