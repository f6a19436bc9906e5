#include "core/lang/polynomial_text.h"

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "core/base/pieces.h"
#include "core/lang/ring_values.h"
#include "core/lang/syntax/expression_parser.h"
#include "core/lang/syntax/survey.h"

namespace belvedere::core::lang {
namespace {

// `x(x + 1)` and `x1(x1 + 1)` are products. A longer unknown name before a bracket is a call, so
// that `polcyclo(5)` is refused, and not read as 5 times an indeterminate.
constexpr std::size_t kLongestFactorName = 2;

bool IsEquation(Scanner scanner) {
  if (scanner.rest().find('=') == std::string_view::npos) return false;
  for (; !scanner.At(TokenKind::kEnd); scanner.Next()) {
    CountStep();
    if (scanner.At(TokenKind::kAssign)) return true;
  }
  return false;
}

Syntax ParsePolynomial(Scanner& scanner, const Lexicon& lexicon) {
  Syntax syntax;
  if (!IsEquation(scanner)) {
    ParseLoneExpression(scanner, syntax, lexicon);
    return syntax;
  }
  ParseEquation(scanner, syntax, lexicon);
  scanner.Accept(TokenKind::kSemicolon);
  scanner.SkipNewlines();
  scanner.Expect(TokenKind::kEnd, "the end of the equation");
  return syntax;
}

// The first use of the one name that has no value, if there is one.
std::optional<Node> FindIndeterminate(const Syntax& syntax, const Texts& texts,
                                      const Lexicon::Test& has_value) {
  std::optional<Node> found;
  std::vector<bool> seen(syntax.names().size());
  for (const Node& node : syntax.nodes) {
    if (node.kind != NodeKind::kName || seen[node.index]) continue;
    seen[node.index] = true;
    const std::string_view name = syntax.names()[node.index];
    if (has_value(name)) continue;
    if (found) {
      texts.Fail(Reason::kUnknownName,
                 "the polynomial may have one indeterminate, but neither " +
                     Quote(syntax.names()[found->index]) + " nor " + Quote(name) +
                     " is a root of the tower",
                 node.offset);
    }
    found = node;
  }
  return found;
}

}  // namespace

PolynomialText ReadPolynomial(const Source& source, const TowerPtr& tower, const Lookup& lookup) {
  const std::vector<const Tower*> levels = tower->Levels();
  const auto has_value = [&](std::string_view name) {
    return std::ranges::count(levels, name, &Tower::name) != 0 || (lookup && lookup(name));
  };
  const auto is_function = [&](std::string_view name) {
    return name.size() > kLongestFactorName && !has_value(name);
  };
  Texts texts;
  Scanner scanner(texts, source);
  scanner.SkipNewlines();
  const Offset begin = scanner.peek().offset;
  const auto read = [&]() -> PolynomialText {
    // In `e^2 + 2e-7`, the indeterminate is e.
    std::optional<NameSet> names;
    const auto is_name = [&, start = scanner](std::string_view name) {
      if (!names) names = NamesIn(start);
      return has_value(name) || names->contains(name);
    };
    Syntax syntax = ParsePolynomial(scanner, {is_function, is_name});
    std::string indeterminate;
    if (const std::optional<Node> use = FindIndeterminate(syntax, texts, has_value)) {
      indeterminate = syntax.names()[use->index];
      syntax.nodes.insert(syntax.nodes.begin(), {NodeKind::kVar, use->offset, use->index});
    }
    const Value value = ValuesInRing(std::move(syntax), 1, texts, tower, lookup).front();
    if (value.is(Value::Kind::kPolynomial)) return {value.polynomial(), indeterminate};
    if (value.is(Value::Kind::kElement)) return {Polynomial(value.element()), indeterminate};
    if (value.is(Value::Kind::kNumber))
      return {Polynomial(Element::Constant(*tower, value.number())), indeterminate};
    throw Error(Reason::kType, "the value must be a polynomial, not " + Describe(value.kind()));
  };
  return texts.Locating(read, [&] { return begin; });
}

}  // namespace belvedere::core::lang
