// The built-ins that look at an element together with its conjugates.
#include <cmath>
#include <string_view>

#include "core/algebra/invariants.h"
#include "core/algebra/irreducible.h"
#include "core/lang/run/algebra_builtins.h"
#include "core/lang/run/field_of_roots.h"
#include "core/lang/syntax/texts.h"

namespace belvedere::core::lang::builtin {
namespace {

// An invariant of an element, from a tower down to its prefix of some height.
using RelativeInvariant = Element (*)(const Tower& tower, const Element& a, std::size_t height);

// The resolver has replaced the root in the second argument by its number.
Value DownToRoot(Operators& operators, Arguments arguments, std::string_view name,
                 RelativeInvariant invariant, std::uint64_t products) {
  const auto lower_roots =
      static_cast<std::size_t>(arguments.size() == 2 ? arguments[1].number().ToInt64().value() : 0);
  const std::size_t roots =
      operators.roots().declared_levels() + operators.roots().chosen_roots().size();
  if (lower_roots > roots) {
    throw Error(Reason::kUnknownName,
                "the root that is given to " + Quote(name) + " is used before it is declared");
  }
  const bool is_algebraic = arguments[0].is(Value::Kind::kAlgebraic);
  Value argument = is_algebraic ? arguments[0] : Value(operators.ToElement(arguments[0]));
  if (lower_roots == roots && !is_algebraic && operators.roots().added_levels() == 0)
    return argument;
  const FieldOfRoots field(operators, argument, lower_roots);
  const Element x = field.argument().coefficient(0);
  operators.meter().Charge(products * ProductSteps(Words(x), Words(x)));
  if (field.lower_height() == field.tower()->height()) return field.ValueOf(x);
  return field.ValueOf(invariant(*field.tower(), x, field.lower_height()));
}

}  // namespace

Value MinimalPolynomial(Operators& operators, Arguments arguments) {
  return operators.Direct("minpoly", [&](Splitting& splitting) {
    const Element x = operators.ToElement(arguments[0]);
    operators.meter().Charge(FactoringSteps(Words(x)));
    return Value(IrreduciblePolynomial(splitting, x));
  });
}

Value Trace(Operators& operators, Arguments arguments) {
  constexpr std::uint64_t kProducts = 2;
  return DownToRoot(operators, arguments, "trace", core::Trace, kProducts);
}

Value Norm(Operators& operators, Arguments arguments) {
  constexpr std::uint64_t kProducts = 8;
  return DownToRoot(operators, arguments, "norm", core::Norm, kProducts);
}

}  // namespace belvedere::core::lang::builtin
