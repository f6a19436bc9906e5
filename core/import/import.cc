#include "core/import/import.h"

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>

#include "core/base/context.h"
#include "core/format/printer.h"
#include "core/lang/language.h"

namespace belvedere::core::import {
namespace {

// A text that starts with one of these is in the language, and lacks only its `field` line.
constexpr auto kStatementKeywords =
    std::to_array<std::string_view>({"root", "input", "var", "fn", "if", "for", "while", "return"});

// The towers of one reading of a text, or the reason why that reading makes no sense.
using Attempt = std::variant<TowerFiles, Error>;

Attempt TryToWrite(const Texts& texts, const Field& field, const Pasted& pasted) {
  try {
    return WriteTowers(texts, field, pasted);
  } catch (const Error& error) {
    // Read as names, the monomials of the short form may be keywords, or too many.
    const bool has_too_many_names =
        error.reason() == Reason::kLimit && pasted.names.size() > CurrentLimits().max_height;
    if (error.reason() != Reason::kInvalidTower && error.reason() != Reason::kSyntax &&
        !has_too_many_names)
      throw;
    return error;
  }
}

// Reads a text both as it stands and in Singular's short form, and takes the reading that makes
// sense. Singular's labels speak for the short form: under them, the other is never taken.
TowerFiles WriteEitherWay(const Texts& texts, const Source& source, const Field& field,
                          const Pasted& as_written) {
  Attempt plain = TryToWrite(texts, field, as_written);
  Attempt brief = TryToWrite(texts, field, ReadPasted(texts, source.text, field, true));
  TowerFiles* plain_towers = std::get_if<TowerFiles>(&plain);
  TowerFiles* brief_towers = std::get_if<TowerFiles>(&brief);
  const bool has_labels = as_written.clues.has_labels();
  if (!plain_towers && !brief_towers) throw Error(std::get<Error>(has_labels ? brief : plain));
  if (!plain_towers) return std::move(*brief_towers);

  // The longest word shows the difference best.
  const auto length = [](const auto& name) { return name.first.size(); };
  const std::string word = Quote(std::ranges::max_element(as_written.names, {}, length)->first);
  if (has_labels && brief_towers) {
    brief_towers->notes.push_back(
        word +
        " is read as a monomial in Singular's short form; if it is a name, give --dialect plain");
    return std::move(*brief_towers);
  }
  if (has_labels) {
    const Error& refusal = std::get<Error>(brief);
    Error error(refusal.reason(), std::string(refusal.what()) + "; if " + word +
                                      " is a name and no monomial, give --dialect plain");
    if (refusal.position()) error.set_position(*refusal.position());
    throw std::move(error);
  }
  if (brief_towers) {
    throw Error(Reason::kSyntax,
                word +
                    " could be a name, or a monomial in Singular's short form; choose the dialect "
                    "(--dialect plain, or --dialect singular)");
  }
  plain_towers->notes.push_back(
      word + " is read as a name; in Singular's short form the list is not triangular");
  return std::move(*plain_towers);
}

// The word that the text begins with, after blank lines and comments.
std::string_view FirstWord(std::string_view text) {
  while (!text.empty() && !lang::ContinuesName(text[0])) {
    const std::size_t skipped = text[0] == '#'                     ? text.find('\n')
                                : text.find_first_of("\r\n;") == 0 ? 1
                                                                   : lang::BlankLength(text);
    if (skipped == 0) break;
    text.remove_prefix(std::min(skipped, text.size()));
  }
  return text.substr(0, std::ranges::find_if_not(text, lang::ContinuesName) - text.begin());
}

// Refuses a file in the language whose `field` line, which starts at `offset`, names another field.
void CheckFieldLine(const Source& source, const Field& field, Offset offset) {
  Texts texts;
  lang::Scanner scanner(texts, source);
  const TowerPtr named = lang::ReadField(scanner, Plan::kAuto);
  if (named->field().characteristic() == field.characteristic()) return;
  texts.Fail(Reason::kInvalidField,
             "the file is over " + format::FieldName(named->field()) + ", but the field given is " +
                 format::FieldName(field),
             offset);
}

}  // namespace

TowerFiles ImportTowers(const Source& source, const Field& field, ShortForm short_form) {
  const std::string_view first = FirstWord(source.text);
  const auto is_first = [&](std::string_view keyword) { return lang::Spells(first, keyword); };
  if (std::ranges::any_of(kStatementKeywords, is_first))
    return {{"field " + format::FieldName(field) + '\n' + source.text}, {}};
  if (is_first("field")) {
    CheckFieldLine(source, field, static_cast<Offset>(first.data() - source.text.data()));
    return {{source.text}, {}};
  }

  Texts texts;
  texts.Add(source);
  const Pasted pasted = ReadPasted(texts, source.text, field, short_form == ShortForm::kAlways);
  return short_form == ShortForm::kIfItFits && pasted.clues.MayBeShort()
             ? WriteEitherWay(texts, source, field, pasted)
             : WriteTowers(texts, field, pasted);
}

}  // namespace belvedere::core::import
