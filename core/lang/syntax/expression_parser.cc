#include "core/lang/syntax/expression_parser.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/base/pieces.h"
#include "core/lang/syntax/signatures.h"
#include "core/lang/syntax/suggestion.h"

namespace belvedere::core::lang {
namespace {

enum class Precedence : std::uint8_t {
  kBracket,  // Looser than any operator, so that none is finished across a bracket.
  kOr,
  kAnd,
  kNot,
  kComparison,  // Does not group: a < b < c is an error.
  kSum,
  kProduct,
  kNegation,
  kPower,  // Groups to the right.
};

struct Infix {
  TokenKind token;
  Precedence precedence;
  NodeKind kind = NodeKind::kBinary;
  Operator operation = {};
};

constexpr Infix Binary(TokenKind token, Precedence precedence, Operator operation) {
  return {token, precedence, NodeKind::kBinary, operation};
}

constexpr Infix kTimes = Binary(TokenKind::kStar, Precedence::kProduct, Operator::kMultiply);
constexpr std::array kInfixes = {
    Binary(TokenKind::kCaret, Precedence::kPower, Operator::kPower),
    kTimes,
    Binary(TokenKind::kSlash, Precedence::kProduct, Operator::kDivide),
    Binary(TokenKind::kSlashSlash, Precedence::kProduct, Operator::kQuotient),
    Binary(TokenKind::kPercent, Precedence::kProduct, Operator::kRemainder),
    Binary(TokenKind::kPlus, Precedence::kSum, Operator::kAdd),
    Binary(TokenKind::kMinus, Precedence::kSum, Operator::kSubtract),
    Binary(TokenKind::kEqual, Precedence::kComparison, Operator::kEqual),
    Binary(TokenKind::kNotEqual, Precedence::kComparison, Operator::kNotEqual),
    Binary(TokenKind::kLess, Precedence::kComparison, Operator::kLess),
    Binary(TokenKind::kLessEqual, Precedence::kComparison, Operator::kLessEqual),
    Binary(TokenKind::kGreater, Precedence::kComparison, Operator::kGreater),
    Binary(TokenKind::kGreaterEqual, Precedence::kComparison, Operator::kGreaterEqual),
    Infix{TokenKind::kAnd, Precedence::kAnd, NodeKind::kAnd},
    Infix{TokenKind::kOr, Precedence::kOr, NodeKind::kOr},
};

// Whether such entries can pile up on the stack without end, as in `((x))`, `--x` and `x^x^x`, and
// so count against the limit on nesting. Any other finishes the one before it.
bool Nests(Precedence precedence) {
  return precedence == Precedence::kBracket || precedence == Precedence::kNot ||
         precedence >= Precedence::kNegation;
}

// What a line end means after an operand, outside the expression's own brackets.
enum class LineEnd : std::uint8_t {
  kEnds,           // It ends the expression.
  kBlank,          // It is a space.
  kNeedsOperator,  // It is a space, but does not make a product of its neighbours.
};

// Halving keeps the cost near that of one product of the whole size.
Number ReadHexadecimal(std::string_view digits) {
  constexpr int kBase = 16;
  constexpr std::size_t kDigitsPerWord = 16;
  if (digits.size() <= kDigitsPerWord) {
    std::uint64_t word = 0;
    std::from_chars(digits.data(), digits.data() + digits.size(), word, kBase);
    return Number::FromUnsigned(word);
  }
  CountStep();
  const std::size_t low = digits.size() / 2;
  const std::size_t high = digits.size() - low;
  return ReadHexadecimal(digits.substr(0, high)) * Number(kBase).Power(Number::FromUnsigned(low)) +
         ReadHexadecimal(digits.substr(high));
}

class ExpressionParser {
 public:
  ExpressionParser(Scanner& scanner, Syntax& syntax, const Lexicon& lexicon, std::size_t nesting,
                   LineEnd line_end)
      : scanner_(scanner),
        syntax_(syntax),
        lexicon_(lexicon),
        line_end_(line_end),
        nesting_(nesting) {}

  void Parse() {
    const auto parse = [&] {
      do {
        ParseOperand();
      } while (ParseToNextOperand());
    };
    scanner_.texts().Locating(parse, [&] { return scanner_.peek().offset; });
  }

 private:
  // An operator that lacks its last operand, or an open bracket.
  struct Pending {
    Precedence precedence;
    std::optional<Node> node;  // To follow the operands. Parentheses that only group have none.
    Token opener = {};         // For a bracket: its `(` or `[`.
    Token factor = {};         // For the `(` of `a(...)`, where `a` is no function: that name.
  };

  // Reads prefixes and opening brackets up to an atom.
  void ParseOperand() {
    while (true) {
      scanner_.SkipNewlines();
      const Token token = scanner_.peek();
      switch (token.kind) {
        case TokenKind::kPlus:
          scanner_.Next();
          scanner_.SkipNewlines();
          if (AtCloser()) scanner_.FailExpecting("a value");
          continue;
        case TokenKind::kMinus:
          Push({Precedence::kNegation, Node{NodeKind::kNegate, token.offset}});
          break;
        case TokenKind::kNot:
          if (Top() > Precedence::kNot) scanner_.FailExpecting("a value");
          Push({Precedence::kNot, Node{NodeKind::kNot, token.offset}});
          break;
        case TokenKind::kLeftParenthesis:
          Open(std::nullopt);
          continue;
        case TokenKind::kLeftBracket:
          Open(Node{NodeKind::kList, token.offset});
          continue;
        case TokenKind::kName:
          if (ParseName()) return;
          continue;
        default:
          return ParseLiteralOrClose();
      }
      scanner_.Next();
    }
  }

  // False if the name begins a call, whose arguments are still to come.
  bool ParseName() {
    const Token name = scanner_.Next();
    const std::uint32_t number = syntax_.Intern(name.text);
    SkipEnclosedNewlines();
    if (scanner_.At(TokenKind::kLeftParenthesis)) {
      if (lexicon_.is_function(name.text)) {
        Open(Node{NodeKind::kCall, name.offset, number});
        return false;
      }
      factor_ = name;
    }
    syntax_.Add({NodeKind::kName, name.offset, number});
    return true;
  }

  void ParseLiteralOrClose() {
    const Token token = scanner_.peek();
    if (token.kind == TokenKind::kNumber) return ParseNumber();
    if (token.kind == TokenKind::kTrue || token.kind == TokenKind::kFalse) {
      syntax_.AddConstant(token.kind == TokenKind::kTrue, token.offset);
    } else if (AtCloser() && TakesCommas()) {
      return Close(/*operands=*/0);  // The brackets are empty, or end with a comma.
    } else {
      scanner_.FailExpecting("a value");
    }
    scanner_.Next();
  }

  void ParseNumber() {
    const Token digits = scanner_.Next();
    const bool hexadecimal =
        SpellHexadecimal(digits, scanner_.peek()) && !lexicon_.is_name(scanner_.peek().text);
    const bool has_exponent = scanner_.At(TokenKind::kName) &&
                              AtDecimalExponent(digits, scanner_) &&
                              !lexicon_.is_name(scanner_.peek().text);
    const auto read = [&] {
      if (hexadecimal) return ReadHexadecimal(scanner_.Next().text.substr(1));
      if (!has_exponent) return ReadNumber(digits.text);
      return ReadNumber(digits.text) * Number(10).Power(ParseDecimalExponent());
    };
    syntax_.AddConstant(scanner_.texts().Locating(read, [&] { return digits.offset; }),
                        digits.offset);
  }

  Number ParseDecimalExponent() {
    const Token name = scanner_.Next();
    if (name.text.size() > 1) return Number::FromDigits(name.text.substr(1));
    const bool is_negative = scanner_.Next().kind == TokenKind::kMinus;
    const Number size = Number::FromDigits(scanner_.Next().text);
    return is_negative ? -size : size;
  }

  // Reads closing brackets, and then what calls for another operand. False at the end.
  bool ParseToNextOperand() {
    while (true) {
      SkipEnclosedNewlines();
      const bool on_new_line = std::exchange(passed_line_end_, false);
      const Token token = scanner_.peek();
      if (const auto* infix = std::ranges::find(kInfixes, token.kind, &Infix::token);
          infix != kInfixes.end()) {
        PushInfix(*infix);
        scanner_.Next();
        return true;
      }
      const bool is_factor =
          token.kind == TokenKind::kName && (brackets_ > 0 || !lexicon_.is_ending(token.text));
      if (is_factor || token.kind == TokenKind::kLeftParenthesis) {
        if (on_new_line && brackets_ == 0 && line_end_ == LineEnd::kNeedsOperator)
          scanner_.FailExpecting("an operator");
        PushInfix(kTimes);
        return true;
      }
      if (token.kind == TokenKind::kLeftBracket) {
        Open(Node{NodeKind::kItem, token.offset});
        return true;
      }
      if (token.kind == TokenKind::kNumber) scanner_.FailExpecting("an operator");

      FinishTighterThan(Precedence::kBracket);
      if (brackets_ == 0) return false;
      if (token.kind == TokenKind::kComma && TakesCommas()) {
        CountOperands(1);
        scanner_.Next();
        return true;
      }
      if (!AtCloser()) FailUnclosed();
      Close(/*operands=*/1);
    }
  }

  void PushInfix(const Infix& infix) {
    const Offset offset = scanner_.peek().offset;
    FinishTighterThan(infix.precedence);
    if (Top() == infix.precedence && infix.precedence != Precedence::kPower) {
      if (infix.precedence == Precedence::kComparison) {
        throw Error(Reason::kSyntax, "comparisons do not chain: join them with `and`");
      }
      Finish();
    }
    Node node = {infix.kind, offset, static_cast<std::uint32_t>(infix.operation)};
    if (infix.kind != NodeKind::kBinary) {
      // `and` and `or` may skip their right operand, so they have a node before it too.
      syntax_.Add(node);
      node.kind = NodeKind::kLogical;
    }
    Push({infix.precedence, node});
  }

  void Open(const std::optional<Node>& node) {
    Push({Precedence::kBracket, node, scanner_.peek(), std::exchange(factor_, {})});
    ++brackets_;
    scanner_.Next();
  }

  void Close(std::uint32_t operands) {
    CountOperands(operands);
    Finish();
    --brackets_;
    scanner_.Next();
  }

  void CountOperands(std::uint32_t operands) {
    if (std::optional<Node>& node = pending_.back().node) node->count += operands;
  }

  bool AtCloser() const {
    if (pending_.empty() || Top() != Precedence::kBracket) return false;
    return scanner_.At(pending_.back().opener.kind == TokenKind::kLeftBracket
                           ? TokenKind::kRightBracket
                           : TokenKind::kRightParenthesis);
  }

  // Whether the bracket on top holds a list or arguments. It is asked at a comma or an empty pair,
  // so after a name that is no function it shows that a call was meant, and throws.
  bool TakesCommas() const {
    const Pending& bracket = pending_.back();
    if (bracket.factor.kind == TokenKind::kName) {
      scanner_.texts().Fail(Reason::kUnknownName,
                            Quote(bracket.factor.text) + " is not a function" +
                                Suggestion(bracket.factor.text, {}, BuiltinNames()),
                            bracket.factor.offset);
    }
    return bracket.node && bracket.node->kind != NodeKind::kItem;
  }

  [[noreturn]] void FailUnclosed() const {
    const Token& opener = pending_.back().opener;
    scanner_.texts().Fail(
        Reason::kSyntax,
        "this " + Quote(opener.text) + " is not closed before " + Describe(scanner_.peek()),
        opener.offset);
  }

  void SkipEnclosedNewlines() {
    if (line_end_ == LineEnd::kEnds && brackets_ == 0) return;
    passed_line_end_ = passed_line_end_ || scanner_.At(TokenKind::kNewline);
    scanner_.SkipNewlines();
  }

  Precedence Top() const {
    return pending_.empty() ? Precedence::kBracket : pending_.back().precedence;
  }

  void Push(const Pending& pending) {
    if (Nests(pending.precedence)) CheckNesting(++nesting_);
    pending_.push_back(pending);
  }

  // Moves the top of the stack to the tree.
  void Finish() {
    if (const std::optional<Node>& node = pending_.back().node) syntax_.Add(*node);
    if (Nests(Top())) --nesting_;
    pending_.pop_back();
  }

  void FinishTighterThan(Precedence precedence) {
    while (Top() > precedence) Finish();
  }

  Scanner& scanner_;
  Syntax& syntax_;
  const Lexicon& lexicon_;
  LineEnd line_end_;

  std::vector<Pending> pending_;  // The stack, with the innermost last.
  std::size_t brackets_ = 0;      // The brackets on the stack.
  std::size_t nesting_;           // The blocks around the expression, and the entries that nest.
  bool passed_line_end_ = false;  // Whether a line has ended since the last operand.
  Token factor_;                  // A name that is no function, while the `(` after it is in sight.
};

void ExpectEnd(Scanner& scanner) {
  scanner.Accept(TokenKind::kSemicolon);
  scanner.SkipNewlines();
  scanner.Expect(TokenKind::kEnd, "the end of the expression");
}

}  // namespace

void ParseExpression(Scanner& scanner, Syntax& syntax, const Lexicon& lexicon,
                     std::size_t nesting) {
  ExpressionParser(scanner, syntax, lexicon, nesting, LineEnd::kEnds).Parse();
}

void ParseEnclosedExpression(Scanner& scanner, Syntax& syntax, const Lexicon& lexicon,
                             std::size_t nesting) {
  ExpressionParser(scanner, syntax, lexicon, nesting, LineEnd::kBlank).Parse();
}

void ParseWholeExpression(Scanner& scanner, Syntax& syntax, const Lexicon& lexicon) {
  ParseExpression(scanner, syntax, lexicon, 0);
  ExpectEnd(scanner);
}

void ParseLoneExpression(Scanner& scanner, Syntax& syntax, const Lexicon& lexicon) {
  ExpressionParser(scanner, syntax, lexicon, 0, LineEnd::kNeedsOperator).Parse();
  ExpectEnd(scanner);
}

void ParseEquation(Scanner& scanner, Syntax& syntax, const Lexicon& lexicon) {
  ParseExpression(scanner, syntax, lexicon, 0);
  if (!scanner.At(TokenKind::kAssign)) return;
  const Offset sign = scanner.Next().offset;
  ParseExpression(scanner, syntax, lexicon, 0);
  syntax.Add({NodeKind::kBinary, sign, static_cast<std::uint32_t>(Operator::kSubtract)});
}

void ParsePoint(Scanner& scanner, Syntax& syntax, const Lexicon& lexicon) {
  const std::size_t begin = syntax.nodes.size();
  ParseExpression(scanner, syntax, lexicon, 0);
  for (Node& node : std::span(syntax.nodes).subspan(begin)) {
    if (node.kind == NodeKind::kName && syntax.names()[node.index] == "I")
      node = {NodeKind::kBuiltin, node.offset, FindConstant("I").value()};
  }
}

Number ReadNumber(std::string_view text) {
  if (Superscript(text).second != 0) {
    std::string digits;
    for (; !text.empty(); text.remove_prefix(Superscript(text).second))
      digits += Superscript(text).first;
    return Number::FromDigits(digits);
  }
  const std::size_t point = text.find('.');
  if (point == std::string_view::npos) return Number::FromDigits(text);
  const std::string_view decimals = text.substr(point + 1);
  return Number::FromDigits(std::string(text.substr(0, point)).append(decimals)) /
         Number(10).Power(Number::FromUnsigned(decimals.size()));
}

void CheckNesting(std::size_t nesting) {
  CheckLimit(static_cast<double>(nesting), &Limits::max_nesting, "the nesting");
}

}  // namespace belvedere::core::lang
