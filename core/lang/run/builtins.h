// The functions that every program has.
#pragma once

#include <span>
#include <string_view>
#include <utility>

#include "core/lang/run/operators.h"

namespace belvedere::core::lang {

using Arguments = std::span<const Value>;

// A built-in charges the meter for its work, and tests and inverts through the reading, so that one
// definition serves both readings. The errors that it throws get the position of the call.
struct Builtin {
  using Function = Value (*)(Operators& operators, Arguments arguments);

  // Picks one of the two functions.
  Value Call(Operators& operators, Arguments arguments) const;

  std::string_view name;
  Function function;
  // If there is one, `function` never meets an algebraic number: either that enters the ambient
  // tower, or no argument depends on a root that is not chosen, and this is called in its place.
  Function at_chosen_roots = nullptr;
};

// In the order of kBuiltinSignatures.
std::span<const Builtin> Builtins();

// The first integer of a call of `range`, and the bound that it excludes.
std::pair<Value, Value> RangeBounds(Arguments arguments);

}  // namespace belvedere::core::lang
