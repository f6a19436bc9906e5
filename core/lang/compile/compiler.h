// Turns a syntax tree into code.
#pragma once

#include "core/lang/compile/code.h"
#include "core/lang/compile/resolver.h"
#include "core/lang/syntax/syntax.h"

namespace belvedere::core::lang {

// Resolves names, gathers expansions and lays out the jumps, for a program that starts in the tower
// or in a factor of it. The code refers to the texts and to the tower.
Code Compile(Syntax syntax, const Texts& texts, const Tower& tower, const Lookup& lookup = {},
             Choosing choosing = Choosing::kNear);

}  // namespace belvedere::core::lang
