#include "core/lang/contact_file.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/format/multivariate.h"
#include "core/format/printer.h"
#include "core/lang/language.h"
#include "core/lang/syntax/expression_parser.h"

namespace belvedere::core::lang {
namespace {

struct Expression {
  Offset offset = 0;
  Syntax syntax;
};

Number ValueOf(const Syntax& syntax, const Texts& texts) {
  for (const Node& node : syntax.nodes) {
    if (node.kind == NodeKind::kName) texts.Fail(Reason::kType, "expected a number", node.offset);
  }
  const FieldPtr rationals = Field::Create(0);
  const mpoly::SparsePolynomial constant =
      format::Expand(*rationals, std::vector<std::string>(1), texts, syntax);
  return constant.size() == 0 ? Number() : rationals->Get(constant.coefficients.data());
}

// Its words are not keywords, so they stay free as names.
class ContactParser {
 public:
  explicit ContactParser(const Source& source) : scanner_(texts_, source) {}

  contact::Definition Parse() && {
    const TowerPtr ground = ReadField(scanner_, Plan::kAuto);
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
      slopes_.push_back(ParseOne());
      if (!scanner_.Accept(TokenKind::kColon)) continue;
      Expression& polynomial = polynomials_.emplace_back(ParseOne());
      if (!scanner_.At(TokenKind::kAssign)) continue;
      const Offset sign = scanner_.Next().offset;
      ParseExpression(scanner_, polynomial.syntax, IsNoFunction, 0);
      polynomial.syntax.Add(
          {NodeKind::kBinary, sign, static_cast<std::uint32_t>(Operator::kSubtract)});
    }
    if (!scanner_.At(TokenKind::kEnd))
      scanner_.FailExpecting(
          "the end of the file, since only the last coordinate has no polynomial");
  }

  static bool IsNoFunction(std::string_view /*name*/) { return false; }

  Expression ParseOne() {
    Expression expression = {scanner_.peek().offset, {}};
    ParseExpression(scanner_, expression.syntax, IsNoFunction, 0);
    return expression;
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
  contact::Definition tower_;
  std::vector<Expression> slopes_;
  std::vector<Expression> polynomials_;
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
