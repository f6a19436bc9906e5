// Reads and prints the files of contact towers.
#pragma once

#include <string>
#include <string_view>

#include "core/base/vocabulary.h"
#include "core/contact/definition.h"

namespace belvedere::core::lang {

// A condition that fails is refused at its statement.
contact::Definition ReadContactTower(const Source& source);
std::string Print(const contact::Definition& tower, bool signed_residues);

// From an expression in numbers. `what` names it in a refusal, as in "the precision".
Number ReadRational(std::string_view text, const std::string& what);

}  // namespace belvedere::core::lang
