// Replaces each name in a syntax tree by what it means, so that no pass looks a name up.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/lang/syntax/syntax.h"

namespace belvedere::core::lang {

struct Function {
  std::string_view name;
  std::uint32_t parameters = 0;
  std::vector<std::string_view> slots;  // The names of its variables, the parameters first.
};

struct ChosenDeclaration {
  std::string_view name;
  std::size_t levels_before;  // Those that are declared before it.
};

// Refers to the text of the sources, and to the tower in which the program starts.
struct Declarations {
  std::vector<Function> functions;              // The first is the top level.
  std::vector<std::string_view> roots;          // Those that are levels, from the lowest up.
  std::size_t given_roots = 0;                  // Those of the starting tower, which come first,
  std::size_t given_chosen_roots = 0;           // and those of them that are chosen.
  std::vector<ChosenDeclaration> chosen_roots;  // Those that are no levels, in their order.
  std::string_view indeterminate;               // Empty if there is none.
};

// Gives the value of a name that the text does not define, or nothing. May be empty.
using Lookup = std::function<std::optional<Element>(std::string_view name)>;

// Which roots are chosen: those with `near`, or also all others, for a run at one solution. The
// levels of the starting tower that are not chosen are then the first of the chosen_roots.
enum class Choosing : bool { kNear, kAll };

// A name that a function assigns is its own throughout. Any other is a root, an input, the
// indeterminate or a function; the other variables of the top level are out of its sight.
Declarations Resolve(Syntax& syntax, const Texts& texts, const Tower& tower, const Lookup& lookup,
                     Choosing choosing);

}  // namespace belvedere::core::lang
