// Prints what depends on chosen roots: as decimals, or with radicals in place of implicit levels.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "core/chosen/expression.h"
#include "core/chosen/levels.h"
#include "core/lang/run/value.h"

namespace belvedere::core::lang {

// The indeterminate of `root_of` in a condition.
inline constexpr const char* kConditionIndeterminate = "_x";

bool HasImplicitLevels(const Tower& tower);

// With the names of the tower's levels that are not implicit, and of the roots.
chosen::Spelling SpellingOf(const Tower& tower, std::span<const chosen::NamedRoot> roots,
                            std::string indeterminate);

// The value is no list and no boolean. This one throws Reason::kType if it depends on a root that
// is not chosen. Its field is Q.
std::string PrintDecimals(const Value& value, const std::string& indeterminate,
                          std::uint64_t digits);
std::string PrintExpression(const Value& value, const chosen::Spelling& spelling);

// The polynomial of the top level, as a `root` statement reads it.
std::string PrintLevel(const Tower& tower, bool signed_residues);
// Likewise, of a root that is no level. It may name the levels of the tower, and the earlier roots.
std::string PrintPolynomialOf(const chosen::NamedRoot& root, const Tower& tower,
                              std::span<const chosen::NamedRoot> earlier);
// That of a level again, but it names no chosen root, and so serves as a condition in any run.
std::string PrintCondition(const Tower& tower);

}  // namespace belvedere::core::lang
