// Finds the lists of polynomials in the text of another system, and rewrites each polynomial as an
// expression of the language. So `%4 = [x(1)^2 = Mod(2, 7), y]~` gives one list, of
//
//   x1^2 - ((2))    and    y
//
// Nothing is expanded here, and the lists need not be triangular.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/field/field.h"
#include "core/import/pieces.h"
#include "core/import/short_form.h"

namespace belvedere::core::import {

// A polynomial, as an expression that remembers where its parts stood in the text.
struct Rewritten {
  // Adds to the expression what stands for a piece.
  void Append(std::string_view text, const Piece& origin);
  // Where a place in the expression was in the text.
  Offset Origin(Offset place) const;

  Source expression;
  std::vector<std::pair<Offset, Offset>> origins;  // Places in the expression, and in the text.
  // For each `Mod(f, g)` in it, however deep, the index of g among the moduli of its list.
  std::vector<std::size_t> moduli;
  MemoryCharge memory;
};

struct PastedList {
  std::vector<Rewritten> polynomials;
  // The polynomials g of PARI's `Mod(f, g)`: each spelling once, and after those within it.
  std::vector<Rewritten> moduli;
  // The spellings of the variables of its ring, if the text names them.
  std::vector<std::string> ring_variables;
};

struct Pasted {
  std::vector<PastedList> lists;  // One at least.
  // From each name in the expressions to its spelling in the text.
  std::map<std::string, std::string> names;
  // Sentences on what was assumed, by their topic, so that each is said once.
  std::map<std::string_view, std::string> notes;
  ShortFormClues clues;
  MemoryCharge memory;  // For the names and the variables of rings.
};

// `texts` turns places into the positions of errors, and `text` must be the first that it holds.
// The text is refused if it claims another field than `field`. With `short_form`, its words are
// monomials in Singular's short form.
Pasted ReadPasted(const Texts& texts, std::string_view text, const Field& field, bool short_form);

}  // namespace belvedere::core::import
