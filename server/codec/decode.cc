#include "server/codec/decode.h"

#include <string_view>
#include <vector>

#include "server/codec/errors.h"

namespace belvedere::server {
namespace {

std::vector<Scalars> DecodeRuns(const google::protobuf::RepeatedPtrField<v1::Scalars>& runs,
                                const Tower& field, const std::string& path) {
  std::vector<Scalars> decoded;
  for (const v1::Scalars& run : runs) {
    decoded.push_back(At({path, decoded.size()}, [&] {
      if (!run.has_packed())
        return Scalars::Parse(field,
                              std::vector<std::string_view>(run.text().begin(), run.text().end()));
      if (!run.text().empty()) throw Refusal::Invalid("give a run either as text or packed");
      return Scalars::Unpack(field, Decode(run.packed()));
    }));
  }
  return decoded;
}

Algebraic CentreOf(const v1::Choice& choice) {
  const auto read = [](const std::string& decimal) {
    if (decimal.find_first_not_of("0123456789.e+-") != std::string::npos)
      throw Refusal::Invalid("a part of the centre of a choice is a decimal, such as -1.5e-7");
    return decimal.empty() ? Algebraic() : Algebraic::Parse({"", decimal});
  };
  return read(choice.real()) + read(choice.imaginary()) * Algebraic(-1).Power(1, 2);
}

}  // namespace

Plan Decode(v1::Plan plan) {
  switch (plan) {
    case v1::PLAN_UNSPECIFIED:
    case v1::PLAN_AUTO:
      return Plan::kAuto;
    case v1::PLAN_PLAIN:
      return Plan::kPlain;
    case v1::PLAN_ACCELERATED:
      return Plan::kAccelerated;
    case v1::PLAN_PRIMITIVE:
      return Plan::kPrimitive;
    default:
      throw Refusal::Invalid("this server knows no plan " + std::to_string(plan));
  }
}

Representation Decode(v1::Representation representation) {
  switch (representation) {
    case v1::REPRESENTATION_UNSPECIFIED:
    case v1::REPRESENTATION_TRIANGULAR:
      return Representation::kTriangular;
    case v1::REPRESENTATION_ACCELERATED:
      return Representation::kAccelerated;
    case v1::REPRESENTATION_PRIMITIVE:
      return Representation::kPrimitive;
    default:
      throw Refusal::Invalid("this server knows no representation " +
                             std::to_string(representation));
  }
}

MultipointMethod Decode(v1::MultipointMethod method) {
  switch (method) {
    case v1::MULTIPOINT_METHOD_UNSPECIFIED:
    case v1::MULTIPOINT_METHOD_AUTO:
      return MultipointMethod::kAuto;
    case v1::MULTIPOINT_METHOD_DIRECT:
      return MultipointMethod::kDirect;
    case v1::MULTIPOINT_METHOD_NUSKEN_ZIEGLER:
      return MultipointMethod::kNuskenZiegler;
    case v1::MULTIPOINT_METHOD_AMORTIZED:
      return MultipointMethod::kAmortized;
    default:
      throw Refusal::Invalid("this server knows no method " + std::to_string(method));
  }
}

Dialect Decode(v1::Dialect dialect) {
  switch (dialect) {
    case v1::DIALECT_UNSPECIFIED:
    case v1::DIALECT_AUTO:
      return Dialect::kAuto;
    case v1::DIALECT_PLAIN:
      return Dialect::kPlain;
    case v1::DIALECT_SINGULAR:
      return Dialect::kSingular;
    default:
      throw Refusal::Invalid("this server knows no dialect " + std::to_string(dialect));
  }
}

Solutions Decode(v1::Solutions solutions) {
  switch (solutions) {
    case v1::SOLUTIONS_UNSPECIFIED:
    case v1::SOLUTIONS_ALL:
      return Solutions::kAll;
    case v1::SOLUTIONS_REAL:
      return Solutions::kReal;
    case v1::SOLUTIONS_COMPLEX:
      return Solutions::kComplex;
    default:
      throw Refusal::Invalid("this server knows no solutions " + std::to_string(solutions));
  }
}

Workload Decode(const v1::Workload& workload) {
  return {.one_shot_products = workload.one_shot_products(),
          .stored_products = workload.stored_products()};
}

Coefficients Decode(const v1::Coefficients& coefficients) {
  return {.width = coefficients.width(),
          .data = coefficients.data(),
          .denominator = coefficients.denominator()};
}

Format DecodeFormat(const v1::Format& format) {
  return At({"format"}, [&] {
    if (!v1::Encoding_IsValid(format.encoding())) {
      throw Refusal::Invalid("this server knows no encoding " + std::to_string(format.encoding()));
    }
    if (format.digits() != 0 && format.encoding() == v1::ENCODING_PACKED)
      throw Refusal::Invalid("decimals are text, and cannot be packed");
    return Format{.packed = format.encoding() == v1::ENCODING_PACKED,
                  .print = {.representation = Decode(format.representation()),
                            .signed_residues = format.signed_residues(),
                            .variable = DecodeVariable(format.variable()),
                            .digits = format.digits()}};
  });
}

Format DecodeTriangularFormat(const v1::Format& format) {
  Format decoded = DecodeFormat(format);
  if (decoded.print.representation != Representation::kTriangular) {
    throw Refusal::Invalid("this call answers in the triangular representation only", {"format"});
  }
  return decoded;
}

std::string DecodeVariable(const std::string& variable) {
  return variable.empty() ? PrintOptions().variable : variable;
}

Tower DecodeTower(const v1::Tower& tower, Plan plan, const std::string& path) {
  return At({path}, [&] {
    const bool structured = !tower.characteristic().empty() || !tower.levels().empty();
    if (tower.has_text() == structured) {
      throw Refusal::Invalid("give a tower either as text, or as a characteristic and levels");
    }
    if (tower.has_text()) return Tower::Parse({.name = "", .text = tower.text()}, plan);

    Tower built = Tower::Over(tower.characteristic(), plan);
    const std::string levels = path + ".levels";
    for (const v1::Level& level : tower.levels()) {
      built = At({levels, built.height()}, [&] {
        if (!level.has_packed()) throw Refusal::Invalid("a level needs a packed polynomial");
        const Coefficients polynomial = Decode(level.packed());
        if (!level.has_choice()) return built.Extend(level.root(), level.degree(), polynomial);
        return built.ExtendNear(level.root(), level.degree(), polynomial, CentreOf(level.choice()));
      });
    }
    return built;
  });
}

Tower DecodeField(const std::string& name, const Field& field, Plan plan) {
  return At(field, [&] {
    if (name.empty()) throw Refusal::Invalid("name the field, as QQ or GF(p)");
    try {
      return Tower::ParseField({.name = "", .text = name}, plan);
    } catch (const Error& error) {
      // A name is too short to need a position.
      Error bare(error.reason(), error.what());
      bare.set_limit(error.limit());
      throw Error(bare);
    }
  });
}

Tower DecodePrimeField(const std::string& name, const Field& field) {
  Tower named = DecodeField(name, field, Plan::kAuto);
  if (named.height() != 0) throw Refusal::Invalid("the field is QQ or GF(p), without roots", field);
  return named;
}

PointSet DecodePointSet(const v1::PointSet& points, const std::string& path) {
  At({path, {}, "method"}, [&] { Decode(points.method()); });
  const Tower field = DecodePrimeField(points.field(), {path, {}, "field"});
  const PolynomialRing ring = At({path, {}, "variables"}, [&] {
    return PolynomialRing(field, {points.variables().begin(), points.variables().end()});
  });
  return At({path, {}, "coordinates"}, [&] {
    return PointSet(ring, DecodeRuns(points.coordinates(), field, path + ".coordinates"));
  });
}

MultivariatePolynomial DecodePolynomial(const v1::MultivariatePolynomial& polynomial,
                                        const PolynomialRing& ring, const std::string& path) {
  return At({path}, [&] {
    if (polynomial.text().empty() ==
        (polynomial.coefficients().empty() && polynomial.exponents().empty())) {
      throw Refusal::Invalid("give a polynomial either as text, or as exponents and coefficients");
    }
    return polynomial.text().empty() ? DecodeTerms(polynomial, ring, path)
                                     : MultivariatePolynomial::Parse(ring, JoinText(polynomial));
  });
}

MultivariatePolynomial DecodeTerms(const v1::MultivariatePolynomial& polynomial,
                                   const PolynomialRing& ring, const std::string& path) {
  return MultivariatePolynomial::FromTerms(
      ring, {polynomial.exponents().data(), static_cast<std::size_t>(polynomial.exponents_size())},
      DecodeRuns(polynomial.coefficients(), ring.field(), path + ".coefficients"));
}

Source JoinText(const v1::MultivariatePolynomial& polynomial) {
  Source source;
  for (const std::string& piece : polynomial.text()) source.text += piece;
  return source;
}

}  // namespace belvedere::server
