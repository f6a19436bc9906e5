// Towers from lists of polynomials, as other systems and the command print them. docs/input.md
// lists the forms.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "belvedere/tower.h"

namespace belvedere {

struct Imported {
  // A tower file for each list or case in the text, of which there is one at least. Its levels are
  // in an order in which each has one new variable.
  std::vector<std::string> files;
  // Sentences for a person, on what was renamed or assumed.
  std::vector<std::string> notes;
};

// `field` is one that Tower::ParseField gives. A text that begins with a keyword of the language,
// with that field or none, is passed through. A list that has no such order throws
// Reason::kInvalidTower.
Imported Import(const Source& text, const Tower& field, Dialect dialect = Dialect::kAuto);

// The same, but a text in the language that is no tower as it stands is run, and gives a file for
// each of its cases. A text that has a `field` statement needs no `field`.
Imported ImportCases(const Source& text, const std::optional<Tower>& field = std::nullopt,
                     Dialect dialect = Dialect::kAuto);

}  // namespace belvedere
