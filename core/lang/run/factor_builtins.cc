// factor and roots. No test splits the field of the roots so far, so each is a call of core/factor.
#include <algorithm>
#include <string_view>
#include <utility>
#include <vector>

#include "core/factor/factor.h"
#include "core/lang/run/algebra_builtins.h"
#include "core/lang/run/chosen_values.h"
#include "core/lang/run/field_of_roots.h"
#include "core/lang/syntax/texts.h"

namespace belvedere::core::lang::builtin {
namespace {

// The argument is not zero in it.
FieldOfRoots EnterFieldOfRoots(Operators& operators, const Value& argument,
                               std::string_view builtin) {
  const auto check_is_not_zero = [&](std::size_t length, const char* where) {
    if (length != 0) return;
    throw Error(Reason::kInvalidArgument, Quote(builtin) + " is given the zero polynomial" + where);
  };
  // This tests nothing. It is for the ring reading to refuse.
  operators.reading().Direct(builtin, [](Splitting&) {});
  check_is_not_zero(IsSparse(argument)
                        ? chosen::Normalize(TryChosenPolynomial(operators, argument).value()).size()
                        : operators.ToPolynomial(argument).length(),
                    "");

  FieldOfRoots field(operators, argument);
  const Polynomial& f = field.argument();
  check_is_not_zero(f.length(), ", at some solutions");
  // The factors have coefficients in the whole field, however few roots f has in its own.
  const Tower& tower = *field.tower();
  const std::uint64_t words_of_factors = f.length() * tower.degree() * tower.field().width();
  operators.meter().Charge(FactoringSteps(std::max(Words(f), words_of_factors)));
  return field;
}

}  // namespace

Value Factor(Operators& operators, Arguments arguments) {
  const FieldOfRoots field = EnterFieldOfRoots(operators, arguments[0], "factor");
  std::vector<Value> pairs;
  for (const PolynomialFactor& factor : core::Factor(field.tower(), field.argument())) {
    pairs.emplace_back(std::vector{field.ValueOf(factor.polynomial),
                                   Value(Number::FromUnsigned(factor.multiplicity))});
  }
  return Value(std::move(pairs));
}

Value Roots(Operators& operators, Arguments arguments) {
  const FieldOfRoots field = EnterFieldOfRoots(operators, arguments[0], "roots");
  std::vector<Value> roots;
  for (const Element& root : core::Roots(field.tower(), field.argument()))
    roots.push_back(field.ValueOf(root.Lower()));
  return Value(std::move(roots));
}

}  // namespace belvedere::core::lang::builtin
