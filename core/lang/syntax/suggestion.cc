#include "core/lang/syntax/suggestion.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "core/base/spelling.h"
#include "core/lang/syntax/texts.h"

namespace belvedere::core::lang {
namespace {

// "a*b" for `ab`, if those are values. The longest value that fits is taken at each step.
std::optional<std::string> AsProduct(std::string_view name,
                                     std::span<const std::string_view> values) {
  constexpr std::size_t kLongest = 12;  // In characters. A longer name is no likely product.
  if (name.size() > kLongest) return std::nullopt;
  std::string product;
  while (!name.empty()) {
    std::string_view factor;
    for (const std::string_view value : values) {
      if (value.size() > factor.size() && name.starts_with(value)) factor = value;
    }
    if (factor.empty()) return std::nullopt;
    product.append(product.empty() ? "" : "*").append(factor);
    name.remove_prefix(factor.size());
  }
  return product;
}

// "x1" or "x_1" for `x`, if that is a value.
std::optional<std::string> WithIndex(std::string_view name,
                                     std::span<const std::string_view> values) {
  const auto found = std::ranges::find_if(values, [&](std::string_view value) {
    return value.starts_with(name) &&
           value.find_first_not_of("0123456789_", name.size()) == std::string_view::npos;
  });
  return found == values.end() ? std::nullopt : std::optional<std::string>(*found);
}

}  // namespace

std::string Suggestion(std::string_view name, std::span<const std::string_view> values,
                       std::span<const std::string_view> functions) {
  std::optional<std::string> meant = AsProduct(name, values);
  if (!meant) meant = Nearest(name, values);
  if (!meant) meant = Nearest(name, functions);
  if (!meant) meant = WithIndex(name, values);
  return meant && *meant != name ? "; did you mean " + Quote(*meant) + '?' : "";
}

}  // namespace belvedere::core::lang
