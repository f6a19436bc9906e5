// From messages to the library's types. Each function throws for a message that is not valid.
#pragma once

#include <string>

#include "belvedere/import.h"
#include "belvedere/multipoint.h"
#include "belvedere/tower.h"
#include "belvedere/v1/multipoint.pb.h"
#include "belvedere/v1/program.pb.h"
#include "belvedere/v1/tower.pb.h"
#include "server/codec/errors.h"

namespace belvedere::server {

struct Format {
  bool packed = false;
  PrintOptions print;
};

Plan Decode(v1::Plan plan);
Representation Decode(v1::Representation representation);
MultipointMethod Decode(v1::MultipointMethod method);
Dialect Decode(v1::Dialect dialect);
Solutions Decode(v1::Solutions solutions);
Workload Decode(const v1::Workload& workload);
Coefficients Decode(const v1::Coefficients& coefficients);

// These lay a refusal on the request's `format`. The second takes no other representation.
Format DecodeFormat(const v1::Format& format);
Format DecodeTriangularFormat(const v1::Format& format);

// The name of T, where empty stands for the default.
std::string DecodeVariable(const std::string& variable);

// Lays a refusal on the field `path`, or on one of its levels.
Tower DecodeTower(const v1::Tower& tower, Plan plan, const std::string& path = "session.tower");

// From "QQ" or "GF(p)".
Tower DecodeField(const std::string& name, const Field& field, Plan plan);
// The same, for a call that cannot take GF(p^n, a).
Tower DecodePrimeField(const std::string& name, const Field& field);

// These lay a refusal on the field `path`, or on a member of it.
PointSet DecodePointSet(const v1::PointSet& points, const std::string& path);
MultivariatePolynomial DecodePolynomial(const v1::MultivariatePolynomial& polynomial,
                                        const PolynomialRing& ring, const std::string& path);
// Its two forms. Without terms it is zero.
MultivariatePolynomial DecodeTerms(const v1::MultivariatePolynomial& polynomial,
                                   const PolynomialRing& ring, const std::string& path);
Source JoinText(const v1::MultivariatePolynomial& polynomial);

}  // namespace belvedere::server
