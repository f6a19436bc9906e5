// Traces, norms and characteristic polynomials over K ("Accelerated tower arithmetic", section 6).
//
// A trace costs a few products: where lemma 6.1 builds the trace form level by level, here it is
// the residue of a product with the Jacobian. A norm costs a resultant for each level. The
// characteristic polynomial of x costs one power projection, for the traces of x, ..., x^d, and
// Newton's identities (formula 1.1) in O(M(d)).
#pragma once

#include <optional>

#include "core/ring/power_projection.h"

namespace belvedere::core {

// The product of the derivatives of the moduli. The trace of x is the residue of Jacobian * x, in
// every characteristic and with nilpotents.
Vector Jacobian(const Ring& ring);

Vector Trace(const Ring& ring, const Vector& x);

// By resultants, level by level. Nothing if Euclid's algorithm meets a zero divisor.
std::optional<Vector> NormByResultants(const Ring& ring, const Vector& x);

// Whether 1, 2, ..., d are invertible in K, as Newton's identities need.
bool AllowsNewtonIdentities(const Ring& ring);

// Theorem 6.2, where Newton's identities are allowed. The powers are over K, and reach beyond d.
Vector CharacteristicByTraces(const Ring& ring, const Powers& powers);

}  // namespace belvedere::core
