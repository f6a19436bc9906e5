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
  Claims claims(texts, field);
  const Pieces output = CutOutput(texts, text, systems, claims);
  const Cursor start(texts, output);
  RefuseTwoDimensions(start);
  Pasted pasted = ListReader(start, systems, claims, short_form).ReadAll();
  for (const auto& system : systems) system->Finish(claims);
  if (claims.has_unchecked_modulus()) {
    pasted.notes["modulus"] =
        "the text does not show the value of its modulus, which is taken to be that of the field";
  }
  return pasted;
}

}  // namespace belvedere::core::import
