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
  // Whether a second argument is the name of a root. The built-in then receives its level.
  bool takes_root = false;
};

inline constexpr std::array kBuiltinSignatures = {
    Signature{"element", 1, 1},     Signature{"len", 1, 1},         Signature{"range", 1, 2},
    Signature{"degree", 1, 1},      Signature{"coefficient", 2, 2}, Signature{"derivative", 1, 1},
    Signature{"evaluate", 2, 2},    Signature{"gcd", 2, 2},         Signature{"xgcd", 2, 2},
    Signature{"resultant", 2, 2},   Signature{"squarefree", 1, 1},  Signature{"matmul", 2, 2},
    Signature{"det", 1, 1},         Signature{"rank", 1, 1},        Signature{"inverse", 1, 1},
    Signature{"solve", 2, 2},       Signature{"element_of", 1, 1},  Signature{"integer_of", 1, 1},
    Signature{"charpoly", 1, 1},    Signature{"kernel", 1, 1},      Signature{"minpoly", 1, 1},
    Signature{"trace", 1, 2, true}, Signature{"norm", 1, 2, true},  Signature{"factor", 1, 1},
    Signature{"roots", 1, 1},
};

// So many at the start of that table were in the first release.
inline constexpr std::uint32_t kFirstBuiltins = 16;

// Its index in that table.
inline std::optional<std::uint32_t> FindBuiltin(std::string_view name) {
  const auto* found = std::ranges::find(kBuiltinSignatures, name, &Signature::name);
  if (found == kBuiltinSignatures.end()) return std::nullopt;
  return static_cast<std::uint32_t>(found - kBuiltinSignatures.begin());
}

// Whether the name is that of a built-in which came after the first release.
inline bool IsLaterBuiltin(std::string_view name) {
  return FindBuiltin(name).value_or(0) >= kFirstBuiltins;
}

inline std::vector<std::string_view> BuiltinNames() {
  std::vector<std::string_view> names(kBuiltinSignatures.size());
  std::ranges::transform(kBuiltinSignatures, names.begin(), &Signature::name);
  return names;
}

}  // namespace belvedere::core::lang
