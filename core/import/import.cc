#include "core/import/import.h"

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "core/base/context.h"
#include "core/base/pieces.h"
#include "core/import/lines.h"
#include "core/import/printed_cases.h"
#include "core/lang/language.h"

namespace belvedere::core::import {
namespace {

// A text that starts with one of these is in the language, and lacks only its `field` line.
constexpr auto kStatementKeywords =
    std::to_array<std::string_view>({"root", "input", "var", "fn", "if", "for", "while", "return"});

// The towers of one reading of a text, or the reason why that reading makes no sense.
using Attempt = std::variant<TowerFiles, Error>;

Attempt TryToWrite(const Texts& texts, const Ground& ground, const Pasted& pasted) {
  try {
    return WriteTowers(texts, ground, pasted);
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
TowerFiles WriteEitherWay(const Texts& texts, const Source& source, const Ground& ground,
                          const Pasted& as_written) {
  Attempt plain = TryToWrite(texts, ground, as_written);
  Attempt brief =
      TryToWrite(texts, ground, ReadPasted(texts, source.text, ground.tower->field(), true));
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

bool StartsWithField(std::string_view text) { return lang::Spells(FirstWord(text), "field"); }

bool StartsWithOtherStatement(std::string_view text) {
  const auto is_first = [first = FirstWord(text)](std::string_view keyword) {
    return lang::Spells(first, keyword);
  };
  return std::ranges::any_of(kStatementKeywords, is_first);
}

// Cuts tower files that stand one after another, as `import` prints them, before each `field` that
// begins a line. The comments between two files are left out, but a lone file stays whole.
std::vector<std::string_view> CutFiles(std::string_view text) {
  std::vector<std::string_view> files;
  for (std::string_view rest = text; !rest.empty();) {
    CountStep();
    const std::string_view line = TakeLine(rest);
    if (StartsWithField(line)) files.push_back(line);
    const std::size_t first = line.find_first_not_of(" \t");
    if (files.empty() || first == std::string_view::npos || line[first] == '#') continue;
    files.back() = std::string_view(files.back().begin(), line.end());
  }
  return files.size() > 1 ? files : std::vector{text};
}

// The field that a file, which is a part of the source, begins by naming. It must agree with the
// `given` one, if there is one. GF(p^n, a) agrees with GF(p), which it only extends by a root.
Ground FieldOfFile(const Source& source, std::string_view file,
                   const std::optional<Ground>& given) {
  Texts whole;
  whole.Add(source);
  const auto begin = static_cast<Offset>(file.data() - source.text.data());
  Texts texts([&](Offset place) { return whole.Locate(begin + place); });
  const Source part = {source.name, std::string(file)};
  lang::Scanner scanner(texts, part);
  lang::SeekField(scanner);
  const Offset keyword = scanner.peek().offset;
  Ground named(lang::BuildField(lang::ParseField(scanner), texts, Plan::kAuto));
  if (!given || named.name == given->name ||
      (given->tower->height() == 0 &&
       named.tower->field().characteristic() == given->tower->field().characteristic()))
    return named;
  texts.Fail(Reason::kInvalidField,
             "the file is over " + named.name + ", but the field given is " + given->name, keyword);
}

// For a text that begins with a `field` statement.
TowerFiles PassFilesThrough(const Source& source, const std::optional<Ground>& given) {
  TowerFiles towers;
  const std::vector<std::string_view> files = CutFiles(source.text);
  for (const std::string_view file : files) {
    Poll();
    FieldOfFile(source, file, given);
    towers.Add(std::string(file) + (files.size() > 1 ? "\n" : ""));
  }
  return towers;
}

TowerFiles FilesOfCases(const Source& program, const Ground& ground) {
  TowerFiles towers;
  lang::RunOptions options;
  options.on_case = [&](const lang::Case& found) {
    towers.Add(ground.FileOf(*lang::TowerOf(found)));
  };
  if (StartsWithField(program.text)) {
    lang::Run(program, Plan::kAuto, options);
  } else {
    lang::Run(program, ground.tower, options);
  }
  if (towers.files.empty())
    throw Error(Reason::kInvalidTower, "the program has no solution, and so no tower");
  return towers;
}

}  // namespace

TowerFiles ImportTowers(const Source& source, const Ground& ground, ShortForm short_form) {
  if (StartsWithField(source.text)) return PassFilesThrough(source, ground);
  if (StartsWithOtherStatement(source.text)) {
    TowerFiles towers;
    towers.Add(ground.FieldStatement() + source.text);
    return towers;
  }
  if (IsPrintedCases(source.text)) return ReadPrintedCases(source, ground);

  Texts texts;
  texts.Add(source);
  const Pasted pasted =
      ReadPasted(texts, source.text, ground.tower->field(), short_form == ShortForm::kAlways);
  return short_form == ShortForm::kIfItFits && pasted.clues.MayBeShort()
             ? WriteEitherWay(texts, source, ground, pasted)
             : WriteTowers(texts, ground, pasted);
}

TowerFiles ImportCases(const Source& source, const std::optional<Ground>& ground,
                       ShortForm short_form) {
  if (ground && !StartsWithField(source.text)) {
    const bool is_program =
        StartsWithOtherStatement(source.text) && !lang::DefinesRing(source, ground->tower);
    return is_program ? FilesOfCases(source, *ground) : ImportTowers(source, *ground, short_form);
  }
  const Ground named = FieldOfFile(source, source.text, ground);
  TowerFiles towers = PassFilesThrough(source, ground);
  if (towers.files.size() > 1 || lang::DefinesRing(source, named.tower)) return towers;
  return FilesOfCases(source, named);
}

}  // namespace belvedere::core::import
