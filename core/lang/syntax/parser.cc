#include "core/lang/syntax/parser.h"

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "core/lang/syntax/expression_parser.h"
#include "core/lang/syntax/signatures.h"
#include "core/lang/syntax/suggestion.h"

namespace belvedere::core::lang {
namespace {

using NameSet = std::unordered_set<std::string_view>;

bool AtSeparator(const Scanner& scanner) {
  return scanner.At(TokenKind::kNewline) || scanner.At(TokenKind::kSemicolon);
}

void SkipSeparators(Scanner& scanner) {
  while (AtSeparator(scanner)) scanner.Next();
}

bool AtStatementEnd(const Scanner& scanner) {
  return AtSeparator(scanner) || scanner.At(TokenKind::kRightBrace) || scanner.At(TokenKind::kEnd);
}

void ExpectStatementEnd(const Scanner& scanner) {
  if (!AtStatementEnd(scanner)) scanner.FailExpecting("the end of the statement");
}

// A function may be called above its definition.
NameSet FindFunctions(Scanner scanner) {
  NameSet functions;
  while (!scanner.At(TokenKind::kEnd)) {
    if (scanner.Next().kind == TokenKind::kFn) functions.insert(scanner.peek().text);
  }
  return functions;
}

class Parser {
 public:
  // Without inputs, the text defines a ring.
  Parser(Scanner& scanner, Texts& texts, const Inputs* inputs)
      : scanner_(scanner), texts_(texts), inputs_(inputs) {
    if (inputs == nullptr) return;
    functions_ = FindFunctions(scanner);
    for (const auto& [name, input] : *inputs) {
      if (std::holds_alternative<Element>(input)) places_.emplace(name, carried_++);
    }
  }

  void DeclareRoot(std::string_view name) { globals_.insert(name); }

  Syntax Parse() && {
    texts_.Locating([&] { ParseStatements(); }, [&] { return scanner_.peek().offset; });
    if (inputs_ != nullptr) CheckInputsAreDeclared();
    return std::move(syntax_);
  }

 private:
  enum class BlockKind : std::uint8_t { kIf, kElse, kElseIf, kLoop, kFunction };
  // The block of a kElseIf has no braces: it holds the `if` that follows, and ends with it.
  struct OpenBlock {
    BlockKind kind;
    Offset brace;
  };

  void ParseStatements() {
    for (SkipSeparators(scanner_); !scanner_.At(TokenKind::kEnd); SkipSeparators(scanner_)) {
      if (inputs_ == nullptr && !scanner_.At(TokenKind::kRoot) && !scanner_.At(TokenKind::kField)) {
        if (Spells(scanner_.peek().text, "series"))
          throw Error(Reason::kSyntax, "this is a contact tower, which is for `contact`");
        throw Error(Reason::kSyntax, "a tower has only `field` and `root` statements, not " +
                                         Describe(scanner_.peek()) +
                                         "; a program must be run, not read as a tower");
      }
      ParseStatement();
    }
    if (!blocks_.empty()) {
      texts_.Fail(Reason::kSyntax, "this `{` is not closed", blocks_.back().brace);
    }
  }

  void ParseStatement() {
    switch (scanner_.peek().kind) {
      case TokenKind::kIf:
        return ParseIf();
      case TokenKind::kWhile:
        return ParseWhile();
      case TokenKind::kFor:
        return ParseFor();
      case TokenKind::kFn:
        return ParseFunction();
      case TokenKind::kRightBrace:
        return CloseBlock();
      case TokenKind::kName:
        ParseAssignment();
        break;
      case TokenKind::kReturn:
        ParseReturn();
        break;
      case TokenKind::kBreak:
        ParseJump(NodeKind::kBreak);
        break;
      case TokenKind::kContinue:
        ParseJump(NodeKind::kContinue);
        break;
      case TokenKind::kRoot:
        ParseRoot();
        break;
      case TokenKind::kInput:
        ParseInputs();
        break;
      case TokenKind::kVar:
        PassDeclarationKeyword();
        Add(NodeKind::kVar, ExpectGlobal());
        break;
      case TokenKind::kField:
        throw Error(Reason::kSyntax, "the field is already fixed, so `field` cannot stand here");
      default:
        scanner_.FailExpecting("a statement");
    }
    ExpectStatementEnd(scanner_);
  }

  void ParseIf() {
    scanner_.Next();
    syntax_.Add({NodeKind::kIf, Expression()});
    Open(BlockKind::kIf);
  }

  void ParseWhile() {
    syntax_.Add({NodeKind::kLoop, scanner_.Next().offset});
    syntax_.Add({NodeKind::kWhile, Expression()});
    Open(BlockKind::kLoop);
  }

  void ParseFor() {
    scanner_.Next();
    const Token name = scanner_.Expect(TokenKind::kName, "a name");
    scanner_.Expect(TokenKind::kIn, "`in`");
    Expression();
    Bind(name);
    Add(NodeKind::kFor, name);
    Open(BlockKind::kLoop);
  }

  void ParseFunction() {
    PassDeclarationKeyword();
    const Token name = scanner_.Expect(TokenKind::kName, "a name");
    scanner_.Expect(TokenKind::kLeftParenthesis, "`(`");
    std::vector<Token> parameters;
    do {
      scanner_.SkipNewlines();
      if (scanner_.At(TokenKind::kRightParenthesis)) break;
      parameters.push_back(scanner_.Expect(TokenKind::kName, "a name"));
      scanner_.SkipNewlines();
    } while (scanner_.Accept(TokenKind::kComma));
    scanner_.Expect(TokenKind::kRightParenthesis, "`,` or `)`");
    Open(BlockKind::kFunction);
    Add(NodeKind::kFunction, name, NextIndex(parameters));
    for (const Token& parameter : parameters) {
      Bind(parameter);
      Add(NodeKind::kParameter, parameter);
    }
  }

  void Open(BlockKind kind) {
    scanner_.SkipNewlines();
    CheckNesting(blocks_.size() + 1);
    blocks_.push_back({kind, scanner_.Expect(TokenKind::kLeftBrace, "`{`").offset});
    if (kind == BlockKind::kLoop) ++loops_;
  }

  void CloseBlock() {
    if (blocks_.empty()) throw Error(Reason::kSyntax, "this `}` closes nothing");
    const Offset brace = scanner_.Next().offset;
    const BlockKind kind = blocks_.back().kind;
    blocks_.pop_back();
    scanner_.SkipNewlines();
    if (kind == BlockKind::kIf && scanner_.Accept(TokenKind::kElse)) {
      syntax_.Add({NodeKind::kElse, brace});
      scanner_.SkipNewlines();
      if (!scanner_.At(TokenKind::kIf)) return Open(BlockKind::kElse);
      return blocks_.push_back({BlockKind::kElseIf, brace});
    }
    if (kind == BlockKind::kLoop) --loops_;
    if (kind == BlockKind::kFunction) locals_ = NameSet();
    syntax_.Add({kind == BlockKind::kFunction ? NodeKind::kEndFunction : NodeKind::kEnd, brace});
    for (; !blocks_.empty() && blocks_.back().kind == BlockKind::kElseIf; blocks_.pop_back()) {
      syntax_.Add({NodeKind::kEnd, brace});
    }
  }

  void ParseAssignment() {
    const Token name = scanner_.Next();
    std::uint32_t indices = 0;
    for (; scanner_.Accept(TokenKind::kLeftBracket); ++indices) {
      ParseEnclosedExpression(scanner_, syntax_, is_function_, blocks_.size());
      scanner_.Expect(TokenKind::kRightBracket, "`]`");
    }
    if (!scanner_.Accept(TokenKind::kAssign)) {
      static constexpr auto kStatements = std::to_array<std::string_view>(
          {"root", "return", "input", "while", "break", "continue", "else", "for", "var"});
      texts_.Fail(Reason::kSyntax,
                  "expected `=`, found " + Describe(scanner_.peek()) +
                      Suggestion(name.text, {}, kStatements),
                  scanner_.peek().offset);
    }
    Expression();
    Bind(name);
    Add(NodeKind::kAssign, name, indices);
  }

  void ParseReturn() {
    Node node = {NodeKind::kReturn, scanner_.Next().offset};
    if (InFunction() || !AtStatementEnd(scanner_)) {
      if (AtStatementEnd(scanner_)) scanner_.FailExpecting("the value of the function");
      do {
        Expression();
        ++node.count;
      } while (scanner_.Accept(TokenKind::kComma));
    }
    syntax_.Add(node);
  }

  void ParseJump(NodeKind kind) {
    if (loops_ == 0) {
      throw Error(Reason::kSyntax, Quote(scanner_.peek().text) + " stands only in a loop");
    }
    syntax_.Add({kind, scanner_.Next().offset});
  }

  void ParseRoot() {
    PassDeclarationKeyword();
    const Token name = ExpectGlobal();
    scanner_.Expect(TokenKind::kColon, "`:`");
    Add(NodeKind::kBeginRoot, name);
    Expression();
    if (scanner_.At(TokenKind::kAssign)) {
      const Offset sign = scanner_.Next().offset;
      Expression();
      syntax_.Add({NodeKind::kBinary, sign, static_cast<std::uint32_t>(Operator::kSubtract)});
    }
    Add(NodeKind::kEndRoot, name);
  }

  void ParseInputs() {
    PassDeclarationKeyword();
    ParseInput();
    while (scanner_.Accept(TokenKind::kComma)) {
      scanner_.SkipNewlines();
      ParseInput();
    }
  }

  void ParseInput() {
    const Token name = scanner_.Expect(TokenKind::kName, "a name");
    const auto input = inputs_->find(name.text);
    if (input == inputs_->end()) {
      texts_.Fail(Reason::kInvalidArgument, "no value was given for the input " + Quote(name.text),
                  name.offset);
    }
    if (const auto* source = std::get_if<const Source*>(&input->second)) {
      Scanner expression(texts_, **source);
      const Offset begin = expression.peek().offset;
      syntax_.Add({NodeKind::kBeginInput, name.offset, carried_++});
      ParseWholeExpression(expression, syntax_, is_function_);
      syntax_.Add({NodeKind::kEndInput, begin, 0, 1});
    } else {
      syntax_.Add({NodeKind::kBeginInput, name.offset, places_.at(name.text)});
      syntax_.Add({NodeKind::kEndInput, name.offset});
    }
    Add(NodeKind::kAssign, name);
    globals_.insert(name.text);
    declared_inputs_.insert(name.text);
  }

  void CheckInputsAreDeclared() const {
    for (const auto& [name, input] : *inputs_) {
      if (declared_inputs_.contains(name)) continue;
      throw Error(Reason::kUnknownName, "the program has no input named " + Quote(name));
    }
  }

  void PassDeclarationKeyword() {
    if (!blocks_.empty()) {
      throw Error(Reason::kSyntax, Quote(scanner_.peek().text) + " stands only at top level");
    }
    scanner_.Next();
  }

  Token ExpectGlobal() {
    const Token name = scanner_.Expect(TokenKind::kName, "a name");
    globals_.insert(name.text);
    return name;
  }

  // Gives the offset at which it begins.
  Offset Expression() {
    const Offset begin = scanner_.peek().offset;
    ParseExpression(scanner_, syntax_, is_function_, blocks_.size());
    return begin;
  }

  void Add(NodeKind kind, const Token& name, std::uint32_t count = 0) {
    syntax_.Add({kind, name.offset, syntax_.Intern(name.text), count});
  }

  bool InFunction() const { return !blocks_.empty() && blocks_[0].kind == BlockKind::kFunction; }
  void Bind(const Token& name) { (InFunction() ? locals_ : variables_).insert(name.text); }

  // A name hides a function from the place where it is first bound.
  bool IsFunctionHere(std::string_view name) const {
    if ((InFunction() ? locals_ : variables_).contains(name)) return false;
    return !globals_.contains(name) && (functions_.contains(name) || FindBuiltin(name));
  }

  Scanner& scanner_;
  Texts& texts_;
  const Inputs* inputs_;
  Syntax syntax_;
  std::vector<OpenBlock> blocks_;
  std::size_t loops_ = 0;

  NameSet functions_;
  NameSet globals_;
  NameSet variables_;  // Of the top level.
  NameSet locals_;
  IsFunction is_function_ = [this](std::string_view name) { return IsFunctionHere(name); };

  NameSet declared_inputs_;
  std::unordered_map<std::string_view, std::uint32_t> places_;  // Of the inputs that are elements.
  std::uint32_t carried_ = 0;
};

}  // namespace

std::optional<Syntax> ParseField(Scanner& scanner) {
  SkipSeparators(scanner);
  scanner.Expect(TokenKind::kField,
                 "a first statement such as `field QQ` or `field GF(101)` (a list of polynomials "
                 "needs --field)");
  const std::string_view name = scanner.peek().text;
  if (!Spells(name, "qq") && !Spells(name, "q") && !Spells(name, "gf")) {
    scanner.FailExpecting("`QQ` or `GF(p)`");
  }
  scanner.Next();
  std::optional<Syntax> prime;
  if (Spells(name, "gf")) {
    scanner.Expect(TokenKind::kLeftParenthesis, "`(`");
    ParseEnclosedExpression(scanner, prime.emplace(), [](std::string_view) { return false; }, 0);
    scanner.Expect(TokenKind::kRightParenthesis, "`)`");
  }
  ExpectStatementEnd(scanner);
  return prime;
}

Syntax ParseRoots(Scanner& scanner, Texts& texts) {
  return Parser(scanner, texts, nullptr).Parse();
}

Syntax ParseProgram(Scanner& scanner, Texts& texts, const Tower& tower, const Inputs& inputs) {
  Parser parser(scanner, texts, &inputs);
  for (const Tower* level : tower.Levels()) parser.DeclareRoot(level->name());
  return std::move(parser).Parse();
}

}  // namespace belvedere::core::lang
