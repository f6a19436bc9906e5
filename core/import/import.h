// Towers from the text of other systems. A text goes through these steps:
//
//   lines.h          sets aside prompts, comments and remarks, and cuts the output into pieces
//   layout.h         refuses output in two dimensions
//   list_reader.h    gathers the polynomials into lists, and rewrites them in the language
//   triangular.h     expands each list, and orders it as the levels of a tower
//
// The first and the third ask each system about its own forms (system.h), and bring whatever the
// text says of its field to claims.h.
//
// The cases that the command prints are exact, and take a shorter way: printed_cases.h.
#pragma once

#include <cstdint>
#include <optional>

#include "core/import/triangular.h"

namespace belvedere::core::import {

// Whether `b3` is a monomial in Singular's short form, or a name.
enum class ShortForm : std::uint8_t { kIfItFits, kNever, kAlways };

// See belvedere::Import.
TowerFiles ImportTowers(const Source& source, const Ground& ground, ShortForm short_form);

// See belvedere::ImportCases.
TowerFiles ImportCases(const Source& source, const std::optional<Ground>& ground,
                       ShortForm short_form);

}  // namespace belvedere::core::import
