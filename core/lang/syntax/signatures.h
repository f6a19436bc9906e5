// The names of the built-in functions, and how many arguments each takes. The parser needs the
// names to tell a call from a product, as in `gcd(f, g)` and `a(b + 1)`. run/builtins.cc gives each
// its meaning.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace belvedere::core::lang {

struct Signature {
  std::string_view name;
  // The bounds on the number of arguments, which is checked before the program runs.
  std::uint32_t least;
  std::uint32_t most;
  // Whether a second argument is the name of a root. The built-in then receives its number.
  bool takes_root = false;

  // Such as `pi`, which is written with no brackets.
  constexpr bool is_constant() const { return most == 0; }
};

inline constexpr std::array kBuiltinSignatures = {
    Signature{"element", 1, 1},       Signature{"len", 1, 1},         Signature{"range", 1, 2},
    Signature{"degree", 1, 1},        Signature{"coefficient", 2, 2}, Signature{"derivative", 1, 1},
    Signature{"evaluate", 2, 2},      Signature{"gcd", 2, 2},         Signature{"xgcd", 2, 2},
    Signature{"resultant", 2, 2},     Signature{"squarefree", 1, 1},  Signature{"matmul", 2, 2},
    Signature{"det", 1, 1},           Signature{"rank", 1, 1},        Signature{"inverse", 1, 1},
    Signature{"solve", 2, 2},         Signature{"element_of", 1, 1},  Signature{"integer_of", 1, 1},
    Signature{"charpoly", 1, 1},      Signature{"kernel", 1, 1},      Signature{"minpoly", 1, 1},
    Signature{"trace", 1, 2, true},   Signature{"norm", 1, 2, true},  Signature{"factor", 1, 1},
    Signature{"roots", 1, 1},         Signature{"sqrt", 1, 1},        Signature{"zeta", 1, 1},
    Signature{"cos", 1, 1},           Signature{"sin", 1, 1},         Signature{"tan", 1, 1},
    Signature{"sign", 1, 1},          Signature{"floor", 1, 1},       Signature{"ceil", 1, 1},
    Signature{"abs", 1, 1},           Signature{"re", 1, 1},          Signature{"im", 1, 1},
    Signature{"conj", 1, 1},          Signature{"root_of", 2, 2},     Signature{"real_roots", 1, 1},
    Signature{"complex_roots", 1, 1}, Signature{"I", 0, 0},           Signature{"pi", 0, 0},
};

// So many at the start of that table were in the first release.
inline constexpr std::uint32_t kFirstBuiltins = 16;

// The index in that table of a function, or of a constant.
inline std::optional<std::uint32_t> FindSignature(std::string_view name, bool is_constant) {
  const auto* found = std::ranges::find(kBuiltinSignatures, name, &Signature::name);
  if (found == kBuiltinSignatures.end() || found->is_constant() != is_constant) return std::nullopt;
  return static_cast<std::uint32_t>(found - kBuiltinSignatures.begin());
}
inline std::optional<std::uint32_t> FindBuiltin(std::string_view name) {
  return FindSignature(name, false);
}
inline std::optional<std::uint32_t> FindConstant(std::string_view name) {
  return FindSignature(name, true);
}

// Whether the name is that of a built-in which came after the first release.
inline bool IsLaterBuiltin(std::string_view name) {
  return FindBuiltin(name).value_or(0) >= kFirstBuiltins;
}

inline std::vector<std::string_view> BuiltinNames() {
  std::vector<std::string_view> names;
  for (const Signature& signature : kBuiltinSignatures) {
    if (!signature.is_constant()) names.push_back(signature.name);
  }
  return names;
}

}  // namespace belvedere::core::lang
