// Prints values fully expanded, in a form that reads back, in time linear in the text.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/lang/run/chosen_printer.h"
#include "core/lang/run/value.h"

namespace belvedere::core::lang {

// For a program without `var`: the first of X, X1, X2, ... that is no root.
std::string DefaultIndeterminate(const Tower& tower, std::span<const chosen::NamedRoot> roots = {});

// Elements and polynomials lie over prefixes of `tower`, and are written in its representation that
// the options name. `indeterminate` is the name of the variable of polynomials.
std::string Print(const Value& value, const TowerPtr& tower, std::string_view indeterminate,
                  const PrintOptions& options, const CaseNames& names = {});

}  // namespace belvedere::core::lang
