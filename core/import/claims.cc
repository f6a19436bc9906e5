#include "core/import/claims.h"

#include <algorithm>
#include <array>

#include "core/format/multivariate.h"
#include "core/format/printer.h"

namespace belvedere::core::import {
namespace {

constexpr std::string_view kArithmeticSigns = "+-*^()";
// What an entry of the map of numbers holds, with its node.
constexpr std::size_t kBytesPerNumber = 80;

// Whether the arguments in sight give a prime and a degree, as in `GF(7^2)` and `GF(7, 2)`.
bool IsPrimePower(Cursor argument) {
  return argument.AcceptAny({"9", "w"}) && argument.AcceptAny({"^", "* *", ","}) &&
         !argument.Accept("1") && argument.Accept("9") && argument.peek().IsOneOf("),");
}

}  // namespace

void Claims::CheckCharacteristic(std::string_view digits, Offset offset) const {
  if (digits == "0" || digits == field_.characteristic().ToString()) return;
  texts_.Fail(
      Reason::kInvalidField,
      "the text is modulo " + Quote(digits) + ", but the field is " + format::FieldName(field_),
      offset);
}

void Claims::CheckModulus(Cursor argument) {
  const Cursor start = argument;
  const Offset offset = start.peek().offset;
  if (IsPrimePower(start)) {
    const std::string_view line = start.RestOfLine();
    Refuse(Foreign::kOther, line.substr(0, line.find(')')), offset);
  }
  std::string arithmetic;
  for (int open = 0; !argument.AtLineEnd() && (open > 0 || !argument.peek().IsOneOf(",;)[]}"));) {
    const Piece& piece = argument.Next();
    if (!IsNumber(piece) && !piece.IsOneOf(kArithmeticSigns)) return CheckUnknownModulus(start);
    open += static_cast<int>(piece.IsOpener()) - static_cast<int>(piece.IsCloser());
    const std::string_view text =
        piece.kind == Piece::Kind::kWord ? numbers_.at(piece.text) : piece.text;
    CheckRoom(2 * static_cast<double>(arithmetic.size() + text.size()));
    arithmetic += text;
  }
  if (arithmetic.empty()) return CheckUnknownModulus(start);
  CheckCharacteristic(
      std::ranges::all_of(arithmetic, IsDigit) ? arithmetic : Evaluate(arithmetic, offset), offset);
}

void Claims::CheckLastArgument(const Cursor& call) {
  const std::ptrdiff_t closer = 1 + call.peek(1).to_closer;
  std::ptrdiff_t before = closer - 1;
  while (before > 1 && (IsNumber(call.peek(before)) || call.peek(before).IsOneOf("+-*^"))) --before;
  if (before > 1 && call.Sees(",", before)) CheckModulus(call.Ahead(before + 1));
}

// A modulus that cannot be worked out still tells that the text is not over Q.
void Claims::CheckUnknownModulus(const Cursor& argument) {
  if (field_.is_rational()) {
    texts_.Fail(Reason::kInvalidField,
                "the text is modulo the number that stands here, but the field is QQ",
                argument.peek().offset);
  }
  has_unchecked_modulus_ = true;
}

// The digits of the value of an expression in integers.
std::string Claims::Evaluate(const std::string& arithmetic, Offset offset) const {
  const auto rationals = Field::Create(Number());
  const std::array<std::string, 1> unused_variable = {"x"};
  try {
    const auto value = format::ReadMultivariate(*rationals, unused_variable, {"", arithmetic});
    return format::Print(*rationals, value, unused_variable, true);
  } catch (Error& error) {
    error.set_position(texts_.Locate(offset));
    throw;
  }
}

void Claims::Refuse(Foreign kind, std::string_view name, Offset offset) const {
  const std::string rule = ", but the field must be QQ or GF(p); ";
  std::string message;
  if (kind == Foreign::kOther) {
    message = "the text is over " + Quote(name) + rule +
              "for an extension, leave out this description, and list the polynomial of its "
              "generator with the others";
  } else {
    message = std::string("the text is over ") +
              (kind == Foreign::kReal ? "real or complex" : "p-adic") + " numbers (" + Quote(name) +
              ")" + rule + "such numbers are rounded, so compute the list over an exact field";
  }
  texts_.Fail(Reason::kInvalidField, message, offset);
}

void Claims::ReadAssignment(const Cursor& typed) {
  Cursor value = typed;
  if (!value.AcceptAny({"w : =", "w ="}) || value.Sees("=")) return;
  const std::string_view name = typed.peek().text;
  if (value.Sees("9 ;") || (value.Sees("9") && value.Ahead(1).AtEnd())) {
    numbers_[name] = value.peek().text;
  } else {
    numbers_.erase(name);
  }
  memory_.Set(numbers_.size() * kBytesPerNumber);
}

bool Claims::IsNumber(const Piece& piece) const {
  return piece.kind == Piece::Kind::kDigits || numbers_.contains(piece.text);
}

}  // namespace belvedere::core::import
