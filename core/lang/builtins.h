// The functions that every program has.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "core/lang/operators.h"

namespace belvedere::core::lang {

using Arguments = std::span<const Value>;

// A built-in charges the meter for its work, and tests and inverts through the reading, so that one
// definition serves both readings. The errors that it throws get the position of the call.
struct Builtin {
  std::string_view name;
  std::uint32_t least;  // The number of arguments, which is checked before the program runs.
  std::uint32_t most;
  Value (*call)(Operators& operators, Arguments arguments);
};

std::span<const Builtin> Builtins();
std::optional<std::uint32_t> FindBuiltin(std::string_view name);

// The first integer of a call of `range`, and the bound that it excludes.
std::pair<Value, Value> RangeBounds(Arguments arguments);
std::vector<std::string_view> BuiltinNames();

}  // namespace belvedere::core::lang
