#include "core/import/printed_cases.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "core/base/context.h"
#include "core/base/pieces.h"
#include "core/import/lines.h"
#include "core/lang/ring_values.h"
#include "core/lang/syntax/expression_parser.h"
#include "core/lang/syntax/signatures.h"
#include "core/lang/syntax/survey.h"

namespace belvedere::core::import {
namespace {

using lang::NodeKind;
using lang::Scanner;
using lang::Token;
using lang::TokenKind;

// The first line of what `run --tree` draws below the cases.
constexpr std::string_view kTreeTitle = "all solutions";
// What is printed where there is no case.
constexpr std::string_view kNoCase = "no solutions";
constexpr std::string_view kIfWrapped = "; if a long line was wrapped, join it";

// Removes the blanks that a line begins with, and gives their number.
std::size_t TakeIndent(std::string_view& line) {
  std::size_t blanks = 0;
  for (; lang::BlankLength(line) != 0; ++blanks) line.remove_prefix(lang::BlankLength(line));
  return blanks;
}

// What a terminal shows around the output, and the fence around it in Markdown.
bool IsAside(std::string_view line) {
  return line.empty() || StartLength(line, {"#", "```", "$ ", "belvedere: note: "});
}

// No polynomial begins so, since a number cannot follow a name.
bool IsHeading(std::string_view line) {
  constexpr std::string_view kWord = "case";
  if (!lang::Spells(line.substr(0, kWord.size()), kWord)) return false;
  line.remove_prefix(kWord.size());
  return TakeIndent(line) > 0 && !line.empty() && lang::IsDigit(line[0]);
}

// Reads one heading, and builds its tower.
class HeadingReader {
 public:
  // `offset` is the place of the line in the `whole` text.
  HeadingReader(const Texts& whole, Offset offset, std::string_view line, TowerPtr ground)
      : line_{"", std::string(line)},
        texts_([&whole, offset](Offset place) { return whole.Locate(offset + place); }),
        scanner_(texts_, line_),
        ground_(std::move(ground)) {
    for (const Tower* level : ground_->Levels()) declared_.insert(level->name());
  }

  struct Heading {
    std::string number;  // As it is written.
    TowerPtr tower;
  };

  Heading Read() && {
    scanner_.Next();
    const Token number = scanner_.Expect(TokenKind::kNumber, "the number of the case");
    scanner_.Expect(TokenKind::kLeftParenthesis, "`(`");
    if (!lang::Spells(scanner_.peek().text, "degree")) scanner_.FailExpecting("`degree`");
    scanner_.Next();
    const Token stated = scanner_.Expect(TokenKind::kNumber, "the degree");
    scanner_.Expect(TokenKind::kRightParenthesis, "`)`");
    if (scanner_.Accept(TokenKind::kColon)) {
      do {
        ReadEquation();
      } while (scanner_.Accept(TokenKind::kComma));
    }
    scanner_.Accept(TokenKind::kSemicolon);
    scanner_.Expect(TokenKind::kEnd, "`,` or the end of the line");
    const TowerPtr tower = lang::TowerInRing(std::move(roots_), texts_, ground_);
    const std::size_t degree = tower->degree() / tower->Prefix(tower->chosen_height())->degree() /
                               (has_generator_ ? 1 : ground_->degree());
    if (stated.text != std::to_string(degree)) {
      texts_.Fail(Reason::kInvalidTower,
                  "the equations on this line have degree " + std::to_string(degree) +
                      std::string(kIfWrapped),
                  stated.offset);
    }
    return {std::string(number.text), tower};
  }

 private:
  void ReadEquation() {
    const Offset begin = scanner_.peek().offset;
    if (const std::optional<Token> root = FindNewName()) {
      AddRoot(*root);
    } else if (equations_ == 0 && ground_->height() == 1) {
      CheckGenerator();
      has_generator_ = true;
    } else {
      texts_.Fail(Reason::kInvalidTower, "this equation has no new root to define", begin);
    }
    ++equations_;
  }

  bool IsDeclared(std::string_view name) const { return declared_.contains(name); }

  // The first name in the equation in sight that is no root yet. The equation must be whole.
  std::optional<Token> FindNewName() const {
    std::optional<Token> found;
    Scanner ahead = scanner_;
    for (std::size_t brackets = 0; !ahead.Accept(TokenKind::kAssign);) {
      CountStep();
      if (ahead.At(TokenKind::kLeftParenthesis)) ++brackets;
      if (ahead.At(TokenKind::kRightParenthesis) && brackets > 0) --brackets;
      if (ahead.At(TokenKind::kEnd) || (ahead.At(TokenKind::kComma) && brackets == 0)) {
        texts_.Fail(Reason::kSyntax, "this equation lacks its `= 0`" + std::string(kIfWrapped),
                    ahead.peek().offset);
      }
      const Token token = ahead.Next();
      if (!found && token.kind == TokenKind::kName && !IsDeclared(token.text)) found = token;
    }
    return found;
  }

  void ParseLeftSide(lang::Syntax& syntax) {
    const auto is_function = [&](std::string_view name) {
      return lang::FindBuiltin(name) && !IsDeclared(name);
    };
    lang::ParseExpression(scanner_, syntax, {is_function}, 0);
    scanner_.Expect(TokenKind::kAssign, "`= 0`");
    if (scanner_.peek().text != "0") scanner_.FailExpecting("`0`");
    scanner_.Next();
  }

  // As the statement `root NAME: ...` does.
  void AddRoot(const Token& root) {
    const std::uint32_t name = roots_.Intern(root.text);
    const std::size_t begin = roots_.nodes.size();
    roots_.Add({NodeKind::kBeginRoot, root.offset, name});
    declared_.insert(root.text);
    ParseLeftSide(roots_);
    if (lang::Spells(scanner_.peek().text, "near")) {
      scanner_.Next();
      lang::ParsePoint(scanner_, roots_, {.is_name = [](std::string_view) { return false; }});
      roots_.nodes[begin].count = 1;
    }
    roots_.Add({NodeKind::kEndRoot, root.offset, name, roots_.nodes[begin].count});
  }

  // A case over GF(p^n, a) begins with the equation of a, which the field has already.
  void CheckGenerator() {
    const Offset begin = scanner_.peek().offset;
    lang::Syntax syntax;
    ParseLeftSide(syntax);
    const lang::Value value = lang::ValuesInRing(std::move(syntax), 1, texts_, ground_).front();
    if (value.is(lang::Value::Kind::kElement) && value.element().IsZero()) return;
    texts_.Fail(
        Reason::kInvalidField,
        "this is not the equation that " + Quote(ground_->name()) + " has in the field given",
        begin);
  }

  const Source line_;
  Texts texts_;
  Scanner scanner_;
  const TowerPtr ground_;
  lang::Syntax roots_;  // A statement for each equation so far.
  lang::NameSet declared_;
  std::size_t equations_ = 0;
  bool has_generator_ = false;  // Whether the first was that of the field's own root.
};

}  // namespace

bool IsPrintedCases(std::string_view text) {
  while (!text.empty()) {
    CountStep();
    std::string_view line = TakeLine(text);
    TakeIndent(line);
    if (!IsAside(line)) return IsHeading(line) || Trim(line) == kNoCase;
  }
  return false;
}

TowerFiles ReadPrintedCases(const Source& source, const Ground& ground) {
  Texts texts;
  texts.Add(source);
  TowerFiles towers;
  bool counts_from_one = true;
  std::size_t heading_indent = 0;
  for (std::string_view rest = source.text; !rest.empty();) {
    Poll();
    std::string_view line = TakeLine(rest);
    const std::size_t indent = TakeIndent(line);
    const auto offset = static_cast<Offset>(line.data() - source.text.data());
    if (line.starts_with(kTreeTitle)) break;
    if (towers.files.empty() && Trim(line) == kNoCase)
      texts.Fail(Reason::kInvalidTower, "there is no case, and so no tower", offset);
    if (IsHeading(line)) {
      const auto [number, tower] = HeadingReader(texts, offset, line, ground.tower).Read();
      towers.Add(ground.FileOf(*tower));
      counts_from_one = counts_from_one && number == std::to_string(towers.files.size());
      heading_indent = indent;
    } else if (!IsAside(line) && indent <= heading_indent) {
      texts.Fail(Reason::kSyntax, "expected a case, or an indented value" + std::string(kIfWrapped),
                 offset);
    }
  }
  if (towers.files.size() > 1 && !counts_from_one)
    towers.notes.emplace_back("components count from 1, whatever numbers the cases here have");
  return towers;
}

}  // namespace belvedere::core::import
