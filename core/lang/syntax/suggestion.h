// What to say of a name that has no meaning.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace belvedere::core::lang {

// "; did you mean ...?", or nothing. It offers the first of these that there is: a product of
// values that lacks its `*`, a value or a function spelt nearly so, or a value whose index was left
// out.
std::string Suggestion(std::string_view name, std::span<const std::string_view> values,
                       std::span<const std::string_view> functions = {});

}  // namespace belvedere::core::lang
