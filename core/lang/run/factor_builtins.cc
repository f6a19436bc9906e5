// factor and roots. The principal branch first shrinks until the roots so far generate a field. No
// test splits a field, so the rest is a call of core/factor.
#include <algorithm>
#include <string_view>
#include <utility>
#include <vector>

#include "core/algebra/polynomials.h"
#include "core/factor/factor.h"
#include "core/lang/run/algebra_builtins.h"
#include "core/lang/syntax/texts.h"

namespace belvedere::core::lang::builtin {
namespace {

struct OverField {
  TowerPtr field;
  Polynomial f;  // Over a prefix of it, and not zero.
};

// In a later pass the ambient tower may have roots that the program has yet to declare. A value
// does not depend on them, but may be written over them.
Polynomial WithoutLaterRoots(const Polynomial& f, std::size_t height) {
  if (f.tower()->height() <= height) return f;
  std::vector<Element> coefficients;
  coefficients.reserve(f.length());
  for (std::size_t i = 0; i < f.length(); ++i) coefficients.push_back(f.coefficient(i));
  return FromCoefficients(*f.tower(), coefficients);
}

OverField EnterFieldOfRoots(Operators& operators, const Value& argument, std::string_view builtin) {
  const auto check_is_not_zero = [&](const Polynomial& f, const char* where) {
    if (f.length() != 0) return;
    throw Error(Reason::kInvalidArgument, Quote(builtin) + " is given the zero polynomial" + where);
  };
  const std::size_t height = operators.declared_roots();
  // This tests nothing yet. It is for the ring reading to refuse.
  const Value given = operators.Direct(builtin, [&](Splitting&) {
    return Value(WithoutLaterRoots(operators.ToPolynomial(argument), height));
  });
  check_is_not_zero(given.polynomial(), "");

  TowerPtr field = operators.reading().TowerForInvariants(height, operators.meter());
  Polynomial f = Transfer(given.polynomial(), *field);
  check_is_not_zero(f, ", at some solutions");
  // The factors have coefficients in the whole field, however few roots f has in its own.
  const std::uint64_t words_of_factors = f.length() * field->degree() * field->field().width();
  operators.meter().Charge(FactoringSteps(std::max(Words(f), words_of_factors)));
  return {std::move(field), std::move(f)};
}

}  // namespace

Value Factor(Operators& operators, Arguments arguments) {
  const auto [field, f] = EnterFieldOfRoots(operators, arguments[0], "factor");
  std::vector<Value> pairs;
  for (const PolynomialFactor& factor : core::Factor(field, f)) {
    pairs.emplace_back(std::vector{Value(operators.reading().Import(factor.polynomial)),
                                   Value(Number::FromUnsigned(factor.multiplicity))});
  }
  return Value(std::move(pairs));
}

Value Roots(Operators& operators, Arguments arguments) {
  const auto [field, f] = EnterFieldOfRoots(operators, arguments[0], "roots");
  std::vector<Value> roots;
  for (const Element& root : core::Roots(field, f))
    roots.emplace_back(operators.reading().Import(root.Lower()));
  return Value(std::move(roots));
}

}  // namespace belvedere::core::lang::builtin
