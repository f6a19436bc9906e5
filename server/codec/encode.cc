#include "server/codec/encode.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "server/codec/errors.h"

namespace belvedere::server {
namespace {

// A list takes two of the 100 levels that protobuf readers allow by default.
constexpr int kDeepestList = 32;

// What each part of a response takes beside its content: at most on the wire, and as a message.
constexpr std::size_t kFramingBytes = 32;
constexpr std::size_t kBytesPerPart = 192;

}  // namespace

v1::Plan Encode(Plan plan) {
  switch (plan) {
    case Plan::kAuto:
      return v1::PLAN_AUTO;
    case Plan::kPlain:
      return v1::PLAN_PLAIN;
    case Plan::kAccelerated:
      return v1::PLAN_ACCELERATED;
    case Plan::kPrimitive:
      return v1::PLAN_PRIMITIVE;
  }
  return v1::PLAN_UNSPECIFIED;
}

v1::Representation Encode(Representation representation) {
  switch (representation) {
    case Representation::kTriangular:
      return v1::REPRESENTATION_TRIANGULAR;
    case Representation::kAccelerated:
      return v1::REPRESENTATION_ACCELERATED;
    case Representation::kPrimitive:
      return v1::REPRESENTATION_PRIMITIVE;
  }
  return v1::REPRESENTATION_UNSPECIFIED;
}

v1::Workload Encode(const Workload& workload) {
  v1::Workload out;
  out.set_one_shot_products(workload.one_shot_products);
  out.set_stored_products(workload.stored_products);
  return out;
}

v1::Block Encode(const Block& block) {
  v1::Block out;
  out.set_first_level(block.first_level);
  out.set_level_count(block.level_count);
  out.set_degree(block.degree);
  return out;
}

v1::Statistics Encode(const Statistics& statistics) {
  v1::Statistics out;
  out.set_passes(statistics.passes);
  out.set_depth(statistics.depth);
  return out;
}

std::string FieldName(const Tower& field) {
  const std::string characteristic = field.characteristic();
  return characteristic == "0" ? "QQ" : "GF(" + characteristic + ")";
}

v1::Tower Outline(const Tower& tower) {
  v1::Tower out;
  out.set_characteristic(tower.characteristic());
  out.set_degree(tower.degree());
  for (std::size_t i = 0; i < tower.height(); ++i) {
    v1::Level& level = *out.add_levels();
    level.set_root(tower.root(i));
    level.set_degree(tower.degree(i));
  }
  return out;
}

Encoder::Encoder(Format format, std::uint64_t max_bytes)
    : format_(std::move(format)), max_bytes_(max_bytes) {}

v1::Element Encoder::Encode(const Element& element, Representation representation) {
  return Write(element, representation, representation);
}

v1::Element Encoder::EncodePresented(const Element& element) {
  return Write(element, Representation::kTriangular, representation());
}

v1::Tower Encoder::Encode(const Tower& tower) {
  PrintOptions print = format_.print;
  print.representation = Representation::kTriangular;
  v1::Tower out = Outline(tower);
  for (int i = 0; i < out.levels_size(); ++i) {
    v1::Level& level = *out.mutable_levels(i);
    if (format_.packed) {
      *level.mutable_packed() = Count(tower.PackLevel(i));
    } else {
      level.set_text(Count(tower.PrintLevel(i, print)));
    }
    if (std::cmp_less(i, tower.chosen_height()))
      *level.mutable_choice() = EncodeChoice(tower.chosen_root(i));
  }
  return out;
}

v1::Choice Encoder::EncodeChoice(const ChosenRoot& root) {
  v1::Choice out;
  out.set_real(Count(root.real));
  out.set_imaginary(Count(root.imaginary));
  out.set_radius(Count(root.radius));
  if (format_.print.digits != 0) out.set_decimal(Count(root.value.Print(format_.print)));
  out.set_implicit(root.is_implicit);
  return out;
}

v1::Case Encoder::Encode(const Case& found) {
  v1::Case out;
  *out.mutable_tower() = Encode(found.tower);
  const bool has_radicals = std::ranges::any_of(
      out.tower().levels(), [](const v1::Level& level) { return level.choice().implicit(); });
  for (const Value& value : found.values) *out.add_values() = Encode(value, 0, has_radicals);
  for (const Tower& part : found.path)
    out.add_path(Count(part.PrintLevel(part.height() - 1, format_.print)));
  for (const ChosenRoot& root : found.chosen_roots) {
    v1::Level& level = *out.add_chosen_roots();
    level.set_root(root.name);
    level.set_degree(root.coefficients.size() - 1);
    level.set_text(Count(root.polynomial));
    *level.mutable_choice() = EncodeChoice(root);
  }
  const Tower& tower = found.tower;
  for (std::size_t i = tower.chosen_height(); i > 0 && i < tower.height(); ++i)
    (*out.mutable_conditions())[tower.root(i)] = Count(tower.PrintCondition(i));
  if (found.undefined) *out.mutable_undefined() = Refusal(*found.undefined).error();
  return out;
}

template <class OverTower>
v1::Polynomial Encoder::WritePolynomial(const OverTower& f) {
  v1::Polynomial out;
  if (format_.packed) {
    for (const Element& c : f.coefficients()) *out.add_coefficients() = Count(c.Pack());
  } else {
    out.set_text(Count(f.Print(format_.print)));
  }
  return out;
}

v1::Polynomial Encoder::Encode(const Polynomial& f) { return WritePolynomial(f); }

v1::MultivariatePolynomial Encoder::Encode(const MultivariatePolynomial& f) {
  v1::MultivariatePolynomial out;
  if (!format_.packed) {
    out.add_text(Count(f.Print(format_.print)));
    return out;
  }
  const std::vector<std::uint32_t> exponents = f.exponents();
  Charge(exponents.size() * sizeof(std::uint32_t));
  out.mutable_exponents()->Assign(exponents.begin(), exponents.end());
  const Scalars coefficients = f.coefficients();
  for (std::size_t next = 0; next < coefficients.size();)
    *out.add_coefficients() = EncodeRun(coefficients, next);
  return out;
}

v1::Scalars Encoder::EncodeRun(const Scalars& scalars, std::size_t& next, std::size_t unit) {
  const std::uint64_t wanted = std::min<std::uint64_t>(1 << 20, max_bytes_ / 4);
  v1::Scalars out;
  if (next == scalars.size()) return out;
  if (format_.packed && scalars.field().characteristic() != "0") {
    const std::size_t units =
        std::max<std::size_t>(1, wanted / scalars.Pack(next, unit).data.size());
    const std::size_t count = std::min(units * unit, scalars.size() - next);
    *out.mutable_packed() = Count(scalars.Pack(std::exchange(next, next + count), count));
    return out;
  }
  const std::uint64_t start = bytes_;
  do {
    out.add_text(Count(scalars.Print(next++, format_.print)));
  } while (next < scalars.size() && (next % unit != 0 || bytes_ - start < wanted));
  return out;
}

v1::Element Encoder::Write(const Element& element, Representation basis, Representation label) {
  v1::Element out;
  out.set_representation(server::Encode(label));
  if (format_.packed) {
    *out.mutable_packed() = Count(element.Pack(basis));
    return out;
  }
  PrintOptions print = format_.print;
  print.representation = basis;
  out.set_text(Count(element.Print(print)));
  if (label != Representation::kTriangular) out.set_variable(Count(print.variable));
  return out;
}

v1::Polynomial Encoder::EncodePolynomial(const Value& f, bool has_radicals) {
  const bool is_in_tower = f.kind() == Value::Kind::kPolynomial;
  if (is_in_tower && (format_.packed || (!has_radicals && format_.print.digits == 0)))
    return WritePolynomial(f);
  v1::Polynomial out;
  out.set_text(Count(f.Print(format_.print)));
  v1::ValueList& values = *out.mutable_values();
  for (const Value& c : f.coefficient_values()) *values.add_items() = Encode(c, 0, has_radicals);
  return out;
}

v1::Value Encoder::Encode(const Value& value, int depth, bool has_radicals) {
  v1::Value out;
  Charge(0);
  const bool is_scalar = value.kind() == Value::Kind::kNumber ||
                         value.kind() == Value::Kind::kElement ||
                         value.kind() == Value::Kind::kAlgebraic;
  if (is_scalar && format_.print.digits != 0) {
    out.set_decimal(Count(value.Print(format_.print)));
    return out;
  }
  switch (value.kind()) {
    case Value::Kind::kBoolean:
      out.set_boolean(value.boolean());
      break;
    case Value::Kind::kNumber:
      out.set_number(Count(value.Print()));
      break;
    case Value::Kind::kElement:
      if (has_radicals && !format_.packed) {
        // The value knows the names of its program, and its element does not.
        out.mutable_element()->set_representation(v1::REPRESENTATION_TRIANGULAR);
        out.mutable_element()->set_text(Count(value.Print()));
      } else {
        *out.mutable_element() = Encode(value.element());
      }
      break;
    case Value::Kind::kList:
      if (depth == kDeepestList) {
        out.set_deep_list(Count(value.Print(format_.print)));
      } else {
        v1::ValueList& list = *out.mutable_list();
        for (const Value& item : value.items())
          *list.add_items() = Encode(item, depth + 1, has_radicals);
      }
      break;
    case Value::Kind::kPolynomial:
    case Value::Kind::kAlgebraicPolynomial:
      *out.mutable_polynomial() = EncodePolynomial(value, has_radicals);
      break;
    case Value::Kind::kAlgebraic:
      out.set_algebraic(Count(value.Print()));
      break;
  }
  return out;
}

std::string Encoder::Count(std::string text) {
  Charge(text.size());
  return text;
}

v1::Coefficients Encoder::Count(Coefficients coefficients) {
  Charge(coefficients.data.size() + coefficients.denominator.size());
  v1::Coefficients out;
  out.set_width(static_cast<std::uint32_t>(coefficients.width));
  out.set_data(std::move(coefficients.data));
  out.set_denominator(std::move(coefficients.denominator));
  return out;
}

void Encoder::Charge(std::size_t bytes) {
  bytes_ += kFramingBytes + bytes;
  if (bytes_ > max_bytes_) {
    throw Refusal::Limit("the size of the response in bytes", "max_message_bytes", max_bytes_);
  }
  // The content is held twice while the response is serialized.
  memory_.Set(2 * bytes_ + kBytesPerPart * ++parts_);
}

}  // namespace belvedere::server
