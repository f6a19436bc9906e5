// From a list of polynomials to a tower file.
#pragma once

#include "belvedere/import.h"
#include "core/field/field.h"

namespace belvedere::core::lang {

// See belvedere::Import.
Imported ImportTowers(const Source& source, const Field& field, Dialect dialect);

}  // namespace belvedere::core::lang
