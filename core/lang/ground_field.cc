#include "core/lang/ground_field.h"

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/field/prime_power.h"
#include "core/format/printer.h"
#include "core/lang/ring_values.h"

namespace belvedere::core::lang {
namespace {

bool IsIntegerFrom(const Value& value, int least) {
  return value.number().is_integer() && value.number() >= least;
}

TowerPtr PrimeField(const Syntax& order, const Texts& texts, const TowerPtr& rationals) {
  const Value p = ValuesInRing(order, 1, texts, rationals).front();
  if (!IsIntegerFrom(p, 2)) throw Error(Reason::kInvalidField, "the p of `GF(p)` must be a prime");
  return Tower::Over(Field::Create(p.number()), rationals->plan());
}

// The value of the expression, with the least base. Where it is written `b^e`, that power is not
// computed, and only b is taken apart.
PerfectPower OrderAsPower(Syntax order, const Texts& texts, const TowerPtr& rationals) {
  const Node last = order.nodes.back();
  const bool is_power =
      last.kind == NodeKind::kBinary && static_cast<Operator>(last.index) == Operator::kPower;
  if (is_power) order.nodes.pop_back();
  std::vector<Value> values = ValuesInRing(std::move(order), is_power ? 2 : 1, texts, rationals);
  if (!is_power) values.emplace_back(Number(1));
  if (!IsIntegerFrom(values[0], 2) || !IsIntegerFrom(values[1], 1))
    throw Error(Reason::kInvalidField, "the q of `GF(q, a)` must be a power of a prime");

  CheckLimit(static_cast<double>(values[0].number().bits()), &Limits::max_prime_bits,
             "the size of the modulus in bits");
  PerfectPower power = AsPower(values[0].number());
  const double degree = static_cast<double>(power.exponent) *
                        static_cast<double>(values[1].number().ToInt64().value_or(INT64_MAX));
  CheckLimit(degree, &Limits::max_degree, "the degree of the field");
  power.exponent = static_cast<std::size_t>(degree);
  return power;
}

TowerPtr PrimePowerField(const Syntax& order, std::string generator, const Texts& texts,
                         const TowerPtr& rationals) {
  const PerfectPower power = OrderAsPower(order, texts, rationals);
  const TowerPtr prime_field = Tower::Over(Field::Create(power.base), rationals->plan());
  const Polynomial modulus(prime_field, StandardPolynomial(prime_field->field(), power.exponent));
  TowerPtr field = Extend(prime_field, std::move(generator), modulus);
  field->NoteField();
  return field;
}

}  // namespace

TowerPtr BuildField(const FieldSyntax& field, const Texts& texts, Plan plan) {
  TowerPtr rationals = Tower::Over(Field::Create(0), plan);
  if (!field.order) return rationals;
  const auto build = [&] {
    if (!field.generator) return PrimeField(*field.order, texts, rationals);
    return PrimePowerField(*field.order, std::string(field.generator->text), texts, rationals);
  };
  return texts.Locating(build, [&] { return field.order->nodes.front().offset; });
}

TowerPtr ReadFieldName(const Source& name, Plan plan) {
  Texts texts;
  Scanner scanner(texts, name);
  return BuildField(ParseFieldName(scanner), texts, plan);
}

std::string NameOfField(const Tower& field) {
  if (field.height() == 0) return format::FieldName(field.field());
  const auto is_standard = [&] {
    const Vector standard = StandardPolynomial(field.field(), field.degree());
    return field.field().Equal(field.tail().data(), standard.data(), field.degree());
  };
  if (field.height() > 1 || field.field().is_rational() || !is_standard())
    throw Error(Reason::kInvalidArgument, "the field must be QQ, GF(p) or GF(p^n, a)");
  return "GF(" + field.field().characteristic().ToString() + '^' + std::to_string(field.degree()) +
         ", " + field.name() + ')';
}

}  // namespace belvedere::core::lang
