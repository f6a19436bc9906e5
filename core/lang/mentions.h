// What the output of another system says of its field.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "core/lang/pieces.h"
#include "core/lang/texts.h"

namespace belvedere::core::lang {

struct Mention {
  std::string characteristic;  // Its digits.
  Offset offset = 0;
};

// Each adds to `mentions`, and refuses a field that is not QQ or GF(p).

// In the comments that msolve and Singular print.
void ReadHeaders(const Texts& texts, std::string_view text, std::vector<Mention>& mentions);
// At one piece of the description of a ring.
void ReadMention(const Texts& texts, const Pieces& pieces, std::size_t at,
                 std::vector<Mention>& mentions);

}  // namespace belvedere::core::lang
