// What to say of a name that has no meaning.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace belvedere::core::lang {

// "; did you mean ...?", or nothing. It may be a product of values, a near miss, or a name without
// its index.
std::string Suggestion(std::string_view name, std::span<const std::string_view> values,
                       std::span<const std::string_view> functions = {});

}  // namespace belvedere::core::lang
