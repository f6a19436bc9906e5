// As access.h, for the handles of belvedere/multipoint.h.
#pragma once

#include <memory>
#include <utility>

#include "access.h"
#include "belvedere/multipoint.h"
#include "core/mpoly/polynomial.h"

namespace belvedere::core {

struct MultipointAccess {
  static const Field& FieldOf(const belvedere::Tower& field) {
    if (field.height() != 0)
      throw Error(Reason::kInvalidArgument, "the field must be QQ or GF(p), without roots");
    return Access::Unwrap(field)->field();
  }

  static Scalars Wrap(const belvedere::Tower& field, Vector vector) {
    return {field, std::make_shared<const Vector>(std::move(vector))};
  }
  static MultivariatePolynomial Wrap(const PolynomialRing& ring, mpoly::SparsePolynomial terms) {
    return {ring, std::make_shared<const mpoly::SparsePolynomial>(std::move(terms))};
  }

  static const Vector& Unwrap(const Scalars& scalars, const PolynomialRing& ring) {
    CheckSameField(scalars.field_, ring);
    return *scalars.vector_;
  }
  static const mpoly::SparsePolynomial& Unwrap(const MultivariatePolynomial& f,
                                               const PolynomialRing& ring) {
    CheckSameField(f.ring_.field(), ring);
    if (f.ring_.variables() != ring.variables())
      throw Error(Reason::kInvalidArgument, "the polynomial is in other variables");
    return *f.terms_;
  }

  static void CheckSameField(const belvedere::Tower& field, const PolynomialRing& ring) {
    if (FieldOf(field).characteristic() != FieldOf(ring.field()).characteristic()) {
      throw Error(Reason::kInvalidArgument, "the operands lie over different fields");
    }
  }
};

}  // namespace belvedere::core
