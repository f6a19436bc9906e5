#include "core/lang/contact_file.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/format/multivariate.h"
#include "core/format/printer.h"
#include "core/lang/ground_field.h"
#include "core/lang/syntax/expression_parser.h"
#include "core/lang/syntax/survey.h"

namespace belvedere::core::lang {
namespace {

// It is parsed with its statement, and expanded once all the variables are known.
struct Expression {
  Offset offset = 0;  // Where it begins.
  Syntax syntax;
};

// Of an expression without names.
Number ValueOf(const Syntax& syntax, const Texts& texts) {
  for (const Node& node : syntax.nodes) {
    if (node.kind == NodeKind::kName) texts.Fail(Reason::kType, "expected a number", node.offset);
  }
  const FieldPtr rationals = Field::Create(0);
  const mpoly::SparsePolynomial constant =
      format::Expand(*rationals, std::vector<std::string>(1), texts, syntax);
  return constant.size() == 0 ? Number() : rationals->Get(constant.coefficients.data());
}

// Reads a `field` statement, `series z`, any number of `contact x slope s: f`, and a last
// `contact x slope s`. Those three words are no keywords, so they stay free as names.
class ContactParser {
 public:
  explicit ContactParser(const Source& source) : scanner_(texts_, source) {}

  contact::Definition Parse() && {
    const FieldSyntax field = ParseField(scanner_);
    if (field.generator) {
      texts_.Fail(Reason::kInvalidField, "the field of a contact tower is QQ or GF(p)",
                  field.generator->offset);
    }
    const TowerPtr ground = BuildField(field, texts_, Plan::kAuto);
    tower_.field = FieldPtr(ground, &ground->field());
    texts_.Locating([&] { ParseStatements(); }, [&] { return scanner_.peek().offset; });
    for (std::size_t i = 0; i < slopes_.size(); ++i) {
      tower_.slopes.push_back(ValueOf(slopes_[i].syntax, texts_));
      texts_.Locating([&] { tower_.CheckSlope(i); }, [&] { return slopes_[i].offset; });
      if (i == polynomials_.size()) break;
      tower_.polynomials.push_back(
          format::Expand(*tower_.field, tower_.names, texts_, polynomials_[i].syntax));
      texts_.Locating([&] { tower_.CheckPolynomial(i); }, [&] { return polynomials_[i].offset; });
    }
    return std::move(tower_);
  }

 private:
  void ParseStatements() {
    SkipSeparators();
    PassWord("series", "the variable of the series, as in `series z`");
    ParseName();
    for (EndStatement(); polynomials_.size() == slopes_.size(); EndStatement()) {
      PassWord("contact", slopes_.empty()
                              ? "a coordinate, as in `contact x slope 1/2: x^2 - z`"
                              : "a last coordinate, which has a slope and no polynomial");
      ParseName();
      PassWord("slope", "`slope`");
      ParseExpression(scanner_, Begin(slopes_), lexicon_, 0);
      if (!scanner_.Accept(TokenKind::kColon)) continue;
      ParseEquation(scanner_, Begin(polynomials_), lexicon_);
    }
    if (!scanner_.At(TokenKind::kEnd))
      scanner_.FailExpecting(
          "the end of the file, since only the last coordinate has no polynomial");
  }

  // Adds to the list an expression that begins at the token in sight, and gives its empty tree.
  Syntax& Begin(std::vector<Expression>& list) const {
    return list.emplace_back(Expression{scanner_.peek().offset, {}}).syntax;
  }

  // A variable may be written in any letter case.
  bool IsName(std::string_view name) {
    if (!names_) names_ = NamesIn(start_);
    return std::ranges::any_of(*names_, [&](auto other) { return EqualButForCase(name, other); });
  }

  void ParseName() {
    CheckLimit(static_cast<double>(tower_.names.size() + 1), &Limits::max_height,
               "the number of variables");
    if (std::ranges::count(tower_.names, scanner_.peek().text) != 0)
      throw Error(Reason::kInvalidTower,
                  "the name " + Quote(scanner_.peek().text) + " is already in use");
    tower_.names.emplace_back(scanner_.Expect(TokenKind::kName, "a name").text);
  }

  void PassWord(std::string_view word, std::string_view what) {
    if (!Spells(scanner_.peek().text, word)) scanner_.FailExpecting(what);
    scanner_.Next();
  }

  bool SkipSeparators() {
    bool any = false;
    while (scanner_.Accept(TokenKind::kNewline) || scanner_.Accept(TokenKind::kSemicolon))
      any = true;
    return any;
  }

  void EndStatement() {
    if (!SkipSeparators() && !scanner_.At(TokenKind::kEnd))
      scanner_.FailExpecting("the end of the statement");
  }

  Texts texts_;
  Scanner scanner_;
  const Scanner start_ = scanner_;
  contact::Definition tower_;
  std::vector<Expression> slopes_;
  std::vector<Expression> polynomials_;  // One fewer than the slopes, in the end.
  std::optional<NameSet> names_;         // Of the text, once a hexadecimal integer calls for them.
  const Lexicon lexicon_ = {.is_name = [this](std::string_view name) { return IsName(name); }};
};

}  // namespace

contact::Definition ReadContactTower(const Source& source) { return ContactParser(source).Parse(); }

std::string Print(const contact::Definition& tower, bool signed_residues) {
  const Field& field = *tower.field;
  std::string text = "field " + format::FieldName(field) + "\nseries " + tower.names[0] + '\n';
  for (std::size_t i = 0; i < tower.slopes.size(); ++i) {
    text += "contact " + tower.names[i + 1] + " slope " + tower.slopes[i].ToString();
    if (i < tower.polynomials.size())
      text += ": " + format::Print(field, tower.polynomials[i], tower.names, signed_residues);
    text += '\n';
  }
  return text;
}

Number ReadRational(std::string_view text, const std::string& what) try {
  const Source source = {"", std::string(text)};
  Texts texts;
  Scanner scanner(texts, source);
  Syntax syntax;
  ParseLoneExpression(scanner, syntax);
  return ValueOf(syntax, texts);
} catch (const Error& error) {
  if (error.reason() == Reason::kCancelled || error.reason() == Reason::kLimit) throw;
  throw Error(Reason::kInvalidArgument, what + " must be a rational number, not " + Quote(text));
}

}  // namespace belvedere::core::lang
