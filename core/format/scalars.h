// Reads lists of plain numbers, such as the cells of a table, without the language's parser.
#pragma once

#include <span>
#include <string_view>

#include "core/field/field.h"

namespace belvedere::core::format {

// See Scalars::Parse.
Vector ReadScalars(const Field& field, std::span<const std::string_view> numbers);

}  // namespace belvedere::core::format
