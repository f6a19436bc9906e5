#include "belvedere/algebraic.h"

#include "access.h"
#include "core/chosen/decimal.h"
#include "core/chosen/expression.h"
#include "core/chosen/inverse.h"
#include "core/chosen/order.h"
#include "core/chosen/radicals.h"
#include "core/chosen/roots.h"
#include "core/chosen/simplification.h"
#include "core/chosen/zero_test.h"
#include "core/lang/language.h"

namespace belvedere {
namespace {

using core::Access;
namespace chosen = core::chosen;

const chosen::Algebraic& Real(const Algebraic& a) {
  if (!a.IsReal())
    throw Error(Reason::kType, "a number that is not real has no order and no floor");
  return Access::Unwrap(a);
}

}  // namespace

Algebraic::Algebraic(std::int64_t integer)
    : value_(std::make_shared<const chosen::Algebraic>(core::Number(integer))) {}

Algebraic Algebraic::Parse(const Source& source) {
  return Access::Wrap(core::lang::CalculateNumber(source));
}

std::string Algebraic::Print(const PrintOptions& options) const {
  if (options.digits != 0) return chosen::PrintDecimal(*value_, options.digits);
  return chosen::Print(chosen::Simplify(*value_), {});
}

Algebraic Algebraic::Power(std::int64_t numerator, std::int64_t denominator) const {
  return Access::Wrap(chosen::Power(*value_, core::Number(numerator) / denominator));
}

Algebraic Algebraic::Conjugate() const { return Access::Wrap(chosen::Conjugate(*value_)); }

bool Algebraic::IsReal() const { return chosen::IsReal(*value_); }

Algebraic Algebraic::Floor() const {
  return Access::Wrap(chosen::Algebraic(chosen::Floor(Real(*this), chosen::Axis::kReal).floor));
}

Algebraic operator+(const Algebraic& a, const Algebraic& b) {
  return Access::Wrap(Access::Unwrap(a) + Access::Unwrap(b));
}

Algebraic operator-(const Algebraic& a, const Algebraic& b) {
  return Access::Wrap(Access::Unwrap(a) - Access::Unwrap(b));
}

Algebraic operator-(const Algebraic& a) { return Access::Wrap(-Access::Unwrap(a)); }

Algebraic operator*(const Algebraic& a, const Algebraic& b) {
  return Access::Wrap(Access::Unwrap(a) * Access::Unwrap(b));
}

Algebraic operator/(const Algebraic& a, const Algebraic& b) {
  return Access::Wrap(chosen::Divide(Access::Unwrap(a), Access::Unwrap(b)));
}

bool operator==(const Algebraic& a, const Algebraic& b) {
  return chosen::IsZero(Access::Unwrap(a) - Access::Unwrap(b));
}

std::strong_ordering operator<=>(const Algebraic& a, const Algebraic& b) {
  return chosen::Sign(Real(a) - Real(b), chosen::Axis::kReal) <=> 0;
}

std::vector<Algebraic> ComplexRoots(std::span<const Algebraic> coefficients) {
  chosen::Polynomial f;
  for (const Algebraic& c : coefficients) f.push_back(Access::Unwrap(c));
  f = chosen::Normalize(std::move(f));
  if (f.empty())
    throw Error(Reason::kInvalidArgument, "every value is a root of the zero polynomial");
  std::vector<Algebraic> roots;
  for (const chosen::Algebraic& root : chosen::InOrder(chosen::SimpleRoots(f)))
    roots.push_back(Access::Wrap(root));
  return roots;
}

ChosenRoot core::Access::Wrap(const chosen::NamedRoot& root, std::string polynomial) {
  const chosen::Location at = chosen::Locate(root.polynomial, root.value);
  std::vector<belvedere::Algebraic> coefficients;
  coefficients.reserve(root.polynomial.size());
  for (const chosen::Algebraic& c : root.polynomial) coefficients.push_back(Wrap(c));
  return {root.name,
          std::move(polynomial),
          std::move(coefficients),
          Wrap(root.value),
          chosen::PrintExactDecimal(at.real),
          chosen::PrintExactDecimal(at.imaginary),
          chosen::PrintExactDecimal(at.radius)};
}

}  // namespace belvedere
