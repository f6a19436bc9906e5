// Chinese remaindering of a panoramic value into one value over the whole tower ("Directed
// evaluation", lemma 5.4 and theorem 7.14).
//
// The splits are undone from the last to the first. The parts of a split differ in the factor that
// they have of one level. Their levels above it and their elements are polynomials in that level's
// root, and are recombined all together by RecombineLevel. So each split costs one Chinese
// remaindering at one level.
#pragma once

#include <optional>
#include <vector>

#include "core/directed/splitting.h"

namespace belvedere::core {

// Each part is the principal branch of a pass, with equally many elements; `history` has every
// split of the run. Nothing if the parts do not make up one tower: their heights differ, or a root
// that was adjoined after a split has fewer solutions on one side.
std::optional<Part> Recombine(const History& history, std::vector<Part> parts);

}  // namespace belvedere::core
