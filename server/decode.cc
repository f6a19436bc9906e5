#include "server/decode.h"

#include "server/errors.h"

namespace belvedere::server {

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
    return Format{.packed = format.encoding() == v1::ENCODING_PACKED,
                  .print = {.representation = Decode(format.representation()),
                            .signed_residues = format.signed_residues(),
                            .variable = DecodeVariable(format.variable())}};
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

Tower DecodeTower(const v1::Tower& tower, Plan plan) {
  return At({"session.tower"}, [&] {
    const bool structured = !tower.characteristic().empty() || !tower.levels().empty();
    if (tower.has_text() == structured) {
      throw Refusal::Invalid("give a tower either as text, or as a characteristic and levels");
    }
    if (tower.has_text()) return Tower::Parse({.name = "", .text = tower.text()}, plan);

    Tower built = Tower::Over(tower.characteristic(), plan);
    for (const v1::Level& level : tower.levels()) {
      built = At({"session.tower.levels", built.height()}, [&] {
        if (!level.has_packed()) throw Refusal::Invalid("a level needs a packed polynomial");
        return built.Extend(level.root(), level.degree(), Decode(level.packed()));
      });
    }
    return built;
  });
}

}  // namespace belvedere::server
