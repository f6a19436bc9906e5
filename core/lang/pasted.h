// Finds the lists of polynomials in the output of another system, and rewrites each polynomial as
// an expression of the language.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "core/base/ledger.h"
#include "core/lang/mentions.h"
#include "core/lang/texts.h"

namespace belvedere::core::lang {

struct Rewritten {
  // Where a place in the expression was in the text.
  Offset Origin(Offset place) const;

  Source expression;
  std::vector<std::pair<Offset, Offset>> origins;  // Of each of its pieces.
  std::vector<std::size_t> moduli;                 // Those of each Mod in it, however deep.
  Lien lien;
};

struct PastedList {
  std::vector<Rewritten> polynomials;
  // Each spelling once, and after those within it.
  std::vector<Rewritten> moduli;
};

struct Pasted {
  std::vector<PastedList> lists;
  // From each name in the expressions to its spelling in the text.
  std::map<std::string, std::string> names;
  std::vector<Mention> mentions;
  bool has_singular_labels = false;
  // Whether Singular could have printed it in its short form, and that would mean something else.
  bool may_be_short = false;
};

// The text is the first of `texts`.
Pasted ReadPasted(const Texts& texts, std::string_view text, bool short_form);

}  // namespace belvedere::core::lang
