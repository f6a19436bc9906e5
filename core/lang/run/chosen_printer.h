// Prints what depends on chosen roots: as decimals, or with radicals in place of implicit levels.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/chosen/expression.h"
#include "core/chosen/levels.h"
#include "core/lang/run/value.h"

namespace belvedere::core::lang {

// The indeterminate of `root_of` in a condition.
inline constexpr const char* kConditionIndeterminate = "_x";

bool HasImplicitLevels(const Tower& tower);

// What the text of a case must know beside its tower.
struct CaseNames {
  std::vector<chosen::NamedRoot> roots;  // The chosen ones that are no levels, in their order.
  chosen::Names hidden;                  // By any name of the program's.
};

// With the names of the tower's levels that are not implicit, and of the first so many roots.
chosen::Spelling SpellingOf(const Tower& tower, const CaseNames& names, std::size_t roots,
                            std::string indeterminate);

// The value is no list and no boolean. This one throws Reason::kType if it depends on a root that
// is not chosen. Its field is Q.
std::string PrintDecimals(const Value& value, const std::string& indeterminate,
                          std::uint64_t digits);
std::string PrintExpression(const Value& value, const chosen::Spelling& spelling);

// The polynomial of the top level, as a `root` statement reads it.
std::string PrintLevel(const Tower& tower, bool signed_residues);
// Likewise, of one of the roots. It may name the levels of the tower, and the earlier roots.
std::string PrintPolynomialOf(std::size_t root, const Tower& tower, const CaseNames& names);
// That of a level again, but with no chosen root or built-in by name but `root_of`. So it serves as
// a condition in any run.
std::string PrintCondition(const Tower& tower);

}  // namespace belvedere::core::lang
