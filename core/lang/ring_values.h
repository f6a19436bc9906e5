// Runs a tree once, in a tower read as a ring.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "core/lang/compile/compiler.h"
#include "core/lang/run/interpreter.h"

namespace belvedere::core::lang {

// The values of a tree that holds `count` expressions, one after another, and no statement. They
// lie in the tower, or else this throws Reason::kType.
std::vector<Value> ValuesInRing(Syntax syntax, std::uint32_t count, const Texts& texts,
                                const TowerPtr& tower, const Lookup& lookup = {});

// The value of a text that is one expression, as an element. Unlike the function above, it may
// throw FieldTooSmall. The `indeterminate`, if there is one, serves within the expression.
Element ElementInRing(const Source& expression, const TowerPtr& tower, const Lookup& lookup,
                      std::string_view indeterminate = {});

// What those who cannot make the tower larger throw in place of FieldTooSmall.
[[noreturn]] void FailOutsideTower();

// The tower that a tree of `root` statements makes of the given one. Its chosen roots come first.
TowerPtr TowerInRing(Syntax roots, const Texts& texts, const TowerPtr& tower);

// Whether the top level of a program has that name. It refers to the declarations.
chosen::NameTest DeclaredIn(const Declarations& declarations);

}  // namespace belvedere::core::lang
