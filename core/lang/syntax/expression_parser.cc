#include "core/lang/syntax/expression_parser.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/base/context.h"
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

// These can follow themselves without end, as brackets can.
bool Nests(Precedence precedence) {
  return precedence == Precedence::kBracket || precedence == Precedence::kNot ||
         precedence >= Precedence::kNegation;
}

class ExpressionParser {
 public:
  ExpressionParser(Scanner& scanner, Syntax& syntax, const IsFunction& is_function,
                   std::size_t nesting, bool enclosed, bool joins_lines = true)
      : scanner_(scanner),
        syntax_(syntax),
        is_function_(is_function),
        nesting_(nesting),
        enclosed_(enclosed),
        joins_lines_(joins_lines) {}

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
    Token opener = {};         // Of a bracket.
    Token factor = {};         // The name before such parentheses, if there is one.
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
      if (is_function_(name.text)) {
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
    if (token.kind == TokenKind::kNumber) {
      syntax_.AddConstant(ReadNumber(token.text), token.offset);
    } else if (token.kind == TokenKind::kTrue || token.kind == TokenKind::kFalse) {
      syntax_.AddConstant(token.kind == TokenKind::kTrue, token.offset);
    } else if (AtCloser() && TakesCommas()) {
      return Close(/*operands=*/0);  // The brackets are empty, or end with a comma.
    } else {
      scanner_.FailExpecting("a value");
    }
    scanner_.Next();
  }

  // Reads closing brackets, and then what calls for another operand. False at the end.
  bool ParseToNextOperand() {
    while (true) {
      SkipEnclosedNewlines();
      const bool after_break = std::exchange(skipped_, false);
      const Token token = scanner_.peek();
      if (const auto* infix = std::ranges::find(kInfixes, token.kind, &Infix::token);
          infix != kInfixes.end()) {
        PushInfix(*infix);
        scanner_.Next();
        return true;
      }
      if (token.kind == TokenKind::kName || token.kind == TokenKind::kLeftParenthesis) {
        if (after_break && brackets_ == 0 && !joins_lines_) scanner_.FailExpecting("an operator");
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

  // Of the bracket on top. Throws where the text shows that a call was meant.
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
    if (!enclosed_ && brackets_ == 0) return;
    skipped_ = skipped_ || scanner_.At(TokenKind::kNewline);
    scanner_.SkipNewlines();
  }

  Precedence Top() const {
    return pending_.empty() ? Precedence::kBracket : pending_.back().precedence;
  }

  void Push(const Pending& pending) {
    if (Nests(pending.precedence)) CheckNesting(++nesting_);
    pending_.push_back(pending);
  }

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
  const IsFunction& is_function_;
  std::vector<Pending> pending_;
  std::size_t nesting_;
  bool enclosed_;
  bool joins_lines_;      // Whether neighbours on two lines are a product.
  bool skipped_ = false;  // A line has ended since the last operand.
  std::size_t brackets_ = 0;
  Token factor_;
};

void ExpectEnd(Scanner& scanner) {
  scanner.Accept(TokenKind::kSemicolon);
  scanner.SkipNewlines();
  scanner.Expect(TokenKind::kEnd, "the end of the expression");
}

}  // namespace

void ParseExpression(Scanner& scanner, Syntax& syntax, const IsFunction& is_function,
                     std::size_t nesting) {
  ExpressionParser(scanner, syntax, is_function, nesting, /*enclosed=*/false).Parse();
}

void ParseEnclosedExpression(Scanner& scanner, Syntax& syntax, const IsFunction& is_function,
                             std::size_t nesting) {
  ExpressionParser(scanner, syntax, is_function, nesting, /*enclosed=*/true).Parse();
}

void ParseWholeExpression(Scanner& scanner, Syntax& syntax, const IsFunction& is_function) {
  ParseExpression(scanner, syntax, is_function, 0);
  ExpectEnd(scanner);
}

void ParseLoneExpression(Scanner& scanner, Syntax& syntax) {
  const IsFunction none = [](std::string_view) { return false; };
  ExpressionParser(scanner, syntax, none, 0, /*enclosed=*/true, /*joins_lines=*/false).Parse();
  ExpectEnd(scanner);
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
