// The built-ins that look at an element together with its conjugates.
#include <cmath>
#include <string_view>

#include "core/algebra/invariants.h"
#include "core/algebra/irreducible.h"
#include "core/lang/run/algebra_builtins.h"
#include "core/lang/syntax/texts.h"

namespace belvedere::core::lang::builtin {
namespace {

// An invariant of an element, from a tower down to its prefix of some height.
using RelativeInvariant = Element (*)(const Tower& tower, const Element& a, std::size_t height);

// The resolver has replaced the root in the second argument by its level.
Value DownToLevel(Operators& operators, Arguments arguments, std::string_view name,
                  RelativeInvariant invariant, std::uint64_t products) {
  const auto level =
      static_cast<std::size_t>(arguments.size() == 2 ? arguments[1].number().ToInt64().value() : 0);
  const std::size_t height = operators.declared_roots();
  if (level > height) {
    throw Error(Reason::kUnknownName,
                "the root that is given to " + Quote(name) + " is used before it is declared");
  }
  Element x = operators.ToElement(arguments[0]);
  if (level == height) return Value(std::move(x));
  if (x.tower()->height() > height) x = x.Lower();
  operators.meter().Charge(products * ProductSteps(Words(x), Words(x)));
  const TowerPtr tower = operators.reading().TowerForInvariants(height, operators.meter());
  return Value(invariant(*tower, Transfer(x, *tower), level));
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
  return DownToLevel(operators, arguments, "trace", core::Trace, kProducts);
}

Value Norm(Operators& operators, Arguments arguments) {
  constexpr std::uint64_t kProducts = 8;
  return DownToLevel(operators, arguments, "norm", core::Norm, kProducts);
}

}  // namespace belvedere::core::lang::builtin
