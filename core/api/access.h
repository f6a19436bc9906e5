// The passage between the public handles and the values of the core that they hold.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "belvedere/factoring.h"
#include "belvedere/program.h"
#include "belvedere/structure.h"
#include "belvedere/tower.h"
#include "core/lang/compile/resolver.h"
#include "core/lang/run/chosen_printer.h"
#include "core/lang/run/value.h"
#include "core/tower/element.h"

namespace belvedere::core {

struct ValueState {
  lang::Value value;
  TowerPtr tower;                                // Of its case.
  std::string indeterminate;                     // The name that polynomials print with.
  std::shared_ptr<const lang::CaseNames> names;  // Of its case.
};

struct Access {
  static belvedere::Tower Wrap(TowerPtr tower) { return belvedere::Tower(std::move(tower)); }
  static const TowerPtr& Unwrap(const belvedere::Tower& tower) { return tower.tower_; }

  // The element may lie in a prefix of the tower, and stays there.
  static belvedere::Element Wrap(belvedere::Tower tower, const Element& a) {
    return {std::move(tower), a.state()};
  }
  static Element Unwrap(const belvedere::Element& a) { return Element(a.state_); }

  // Likewise, for an operand that must belong to the given tower.
  static Element Unwrap(const belvedere::Element& a, const belvedere::Tower& tower) {
    if (Unwrap(a.tower()) != Unwrap(tower)) {
      throw Error(Reason::kInvalidArgument, "an element belongs to a different tower");
    }
    return Unwrap(a);
  }

  // The result refers to both arguments, and is empty if `names` is.
  static lang::Lookup Unwrap(const Names& names, const belvedere::Tower& tower) {
    if (!names) return nullptr;
    return [&names, &tower](std::string_view name) -> std::optional<Element> {
      const std::optional<belvedere::Element> value = names(name);
      if (!value) return std::nullopt;
      return Unwrap(*value, tower);
    };
  }

  static MonicPolynomial Wrap(Polynomial monic) {
    return MonicPolynomial(std::make_shared<const Polynomial>(std::move(monic)));
  }

  // The polynomial may lie over a prefix of the tower.
  static belvedere::Polynomial Wrap(belvedere::Tower tower, Polynomial f, std::string variable) {
    return {std::move(tower), std::make_shared<const Polynomial>(std::move(f)),
            std::move(variable)};
  }
  static const Polynomial& Unwrap(const belvedere::Polynomial& f) { return *f.polynomial_; }

  static belvedere::Algebraic Wrap(chosen::Algebraic a) {
    return belvedere::Algebraic(std::make_shared<const chosen::Algebraic>(std::move(a)));
  }
  static const chosen::Algebraic& Unwrap(const belvedere::Algebraic& a) { return *a.value_; }
  static ChosenRoot Wrap(const chosen::NamedRoot& root, std::string polynomial);

  static belvedere::Value Wrap(ValueState state) {
    return belvedere::Value(std::make_shared<const ValueState>(std::move(state)));
  }
};

}  // namespace belvedere::core
