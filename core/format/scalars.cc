#include "core/format/scalars.h"

#include "core/base/pieces.h"
#include "core/lang/syntax/expression_parser.h"

namespace belvedere::core::format {
namespace {

bool IsDigits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

// An optional sign, digits, and optionally `/` or `.` with more digits.
Number ReadScalar(std::string_view text) {
  const std::string_view magnitude =
      text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
  const std::size_t mark = magnitude.find_first_of("/.");
  const bool is_integer = mark == std::string_view::npos;
  const std::string_view before = magnitude.substr(0, mark);
  const std::string_view after = is_integer ? "" : magnitude.substr(mark + 1);
  if (!IsDigits(before) || (!is_integer && !IsDigits(after)))
    throw Error(Reason::kSyntax, lang::Quote(text) + " is not an integer, a decimal or a fraction");
  const Number value = !is_integer && magnitude[mark] == '/'
                           ? Number::FromDigits(before) / Number::FromDigits(after)
                           : lang::ReadNumber(magnitude);
  return text.starts_with('-') ? -value : value;
}

}  // namespace

Vector ReadScalars(const Field& field, std::span<const std::string_view> numbers) {
  Vector scalars = Vector::Unset(field, numbers.size());
  Poll();
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    PollAtStep(i);
    try {
      field.Set(scalars + i, ReadScalar(numbers[i]));
    } catch (Error& error) {
      error.set_position({.source = "", .line = i + 1, .column = 1, .excerpt = ""});
      throw;
    }
  }
  return scalars;
}

}  // namespace belvedere::core::format
