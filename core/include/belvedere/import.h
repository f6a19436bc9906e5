// Towers from lists of polynomials, as other systems print them. docs/input.md lists the forms.
#pragma once

#include <string>
#include <vector>

#include "belvedere/tower.h"

namespace belvedere {

struct Imported {
  // A tower file for each list in the text, of which there is one at least. Its levels are in an
  // order in which each has one new variable.
  std::vector<std::string> files;
  // Sentences for a person, on what was renamed or assumed.
  std::vector<std::string> notes;
};

// `field` is a tower with no levels. A text that begins with a keyword of the language, with that
// field or none, is passed through. A list that has no such order throws Reason::kInvalidTower.
Imported Import(const Source& text, const Tower& field, Dialect dialect = Dialect::kAuto);

}  // namespace belvedere
