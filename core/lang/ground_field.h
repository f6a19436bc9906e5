// The tower that a program starts from, by the name of its field.
#pragma once

#include <string>

#include "core/base/vocabulary.h"
#include "core/lang/syntax/parser.h"

namespace belvedere::core::lang {

// For `QQ` and `GF(p)`, a tower with no levels. For `GF(p^n, a)`, GF(p) with one root a of the
// standard polynomial of degree n (field/prime_power.h).
TowerPtr BuildField(const FieldSyntax& field, const Texts& texts, Plan plan);

// The same, from a text that is such a name and nothing else.
TowerPtr ReadFieldName(const Source& name, Plan plan);

// The name that gives this tower. Throws Reason::kInvalidArgument if none does.
std::string NameOfField(const Tower& field);

}  // namespace belvedere::core::lang
