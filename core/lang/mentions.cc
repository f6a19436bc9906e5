#include "core/lang/mentions.h"

#include <algorithm>
#include <array>

namespace belvedere::core::lang {
namespace {

// Each stands before the characteristic.
constexpr auto kHeaders = std::to_array<std::string_view>(
    {"#field characteristic: ", "for input in characteristic ", "// coefficients: ZZ/",
     "// coefficients: QQ", "//   characteristic : "});
constexpr auto kPrimeFields =
    std::to_array<std::string_view>({"modulus =", "GF (", "FF (", "Field of size", "field of size",
                                     "integers modulo", "IntegerRing (", "Integers ("});

constexpr auto kOtherFields = std::to_array<std::string_view>(
    {"Field in w of size", "Number Field", "Cyclotomic Field", "Quadratic Field"});

[[noreturn]] void RefuseField(const Texts& texts, Offset offset) {
  texts.Fail(
      Reason::kInvalidField,
      "the field must be QQ or GF(p); leave out this description, and list the polynomial of "
      "its generator with the others",
      offset);
}

}  // namespace

void ReadHeaders(const Texts& texts, std::string_view text, std::vector<Mention>& mentions) {
  for (const std::string_view header : kHeaders) {
    for (std::size_t at = text.find(header); at != std::string_view::npos;
         at = text.find(header, at + 1)) {
      const std::string_view rest = text.substr(at + header.size());
      const std::string_view digits = rest.substr(0, rest.find_first_not_of("0123456789"));
      if (rest.substr(digits.size(), 1).find_first_of("[(") == 0)
        RefuseField(texts, static_cast<Offset>(at));
      mentions.push_back({std::string(digits), static_cast<Offset>(at)});
    }
  }
}

void ReadMention(const Texts& texts, const Pieces& pieces, std::size_t at,
                 std::vector<Mention>& mentions) {
  const auto sees = [&](std::string_view pattern) { return pieces.Match(at, pattern); };
  if (std::ranges::any_of(kOtherFields, sees)) RefuseField(texts, pieces[at].offset);
  for (const std::string_view field : kPrimeFields) {
    const std::size_t number = at + Pieces::Length(field);
    if (!sees(field) || !pieces.Match(number, "9")) continue;
    if (pieces.Match(number, "9 ^") || pieces.Match(number, "9 , 9"))
      RefuseField(texts, pieces[at].offset);
    mentions.push_back({std::string(pieces[number].text), pieces[number].offset});
  }
}

}  // namespace belvedere::core::lang
