// A paste does not say which system printed it. So there is one reader, and a System for each
// program, which the reader asks at every line and every piece whether it knows what stands there.
// What no System knows is an error: nothing is skipped in silence. The text is read in two passes.
#include "core/import/pasted.h"

#include <algorithm>
#include <array>
#include <iterator>

#include "core/import/layout.h"
#include "core/import/lines.h"
#include "core/import/list_reader.h"

namespace belvedere::core::import {

void Rewritten::Append(std::string_view text, const Piece& origin) {
  if (origin.spaced) expression.text += ' ';
  origins.emplace_back(expression.text.size(), origin.offset);
  expression.text += text;
  memory.Set(sizeof(*this) + 2 * (expression.text.size() + origins.size() * sizeof(origins[0])));
}

Offset Rewritten::Origin(Offset place) const {
  const auto after =
      std::ranges::upper_bound(origins, place, {}, &std::pair<Offset, Offset>::first);
  return (after == origins.begin() ? after : std::prev(after))->second;
}

Pasted ReadPasted(const Texts& texts, std::string_view text, const Field& field, bool short_form) {
  const std::array systems = {MakeMagma(), MakeMathematica(),   MakeMsolve(texts), MakePari(),
                              MakeSage(),  MakeSingular(texts), MakeSympy()};
  // Collects what the text says of its field, such as a `GF(7)` on a prompt line, and throws at
  // what contradicts the caller's.
  Claims claims(texts, field);
  // The first pass goes by lines. It drops banners, prompts and timings, and leaves the tokens of
  // what the system printed.
  const Pieces output = CutOutput(texts, text, systems, claims);
  const Cursor start(texts, output);
  // Exponents on the line above would otherwise be read as numbers of their own.
  RefuseTwoDimensions(start);
  // The second pass reads those tokens as lists of polynomials.
  Pasted pasted = ListReader(start, systems, claims, short_form).ReadAll();
  // Some faults show only in the whole text, such as a ring's parameter whose polynomial never
  // came.
  for (const auto& system : systems) system->Finish(claims);
  if (claims.has_unchecked_modulus()) {
    pasted.notes["modulus"] =
        "the text does not show the value of its modulus, which is taken to be that of the field";
  }
  return pasted;
}

}  // namespace belvedere::core::import
