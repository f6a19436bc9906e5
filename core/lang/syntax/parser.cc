// A loop over the statements, which appends their nodes to the tree. A `{` is pushed on a stack of
// open blocks, and a `}` is a statement that pops it, so nothing recurses. Names are resolved
// later (compile/resolver.h): here they are followed only as far as the Lexicon needs.
#include "core/lang/syntax/parser.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "core/lang/syntax/expression_parser.h"
#include "core/lang/syntax/signatures.h"
#include "core/lang/syntax/suggestion.h"
#include "core/lang/syntax/survey.h"

namespace belvedere::core::lang {
namespace {

// In shorthand, the indeterminate is the first of these that the program leaves free.
constexpr auto kIndeterminates = std::to_array<std::string_view>({"X", "Y", "Z", "T"});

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

// Whether the statement in sight, which begins with a name, goes on as `= ...` or `[i][j] = ...`.
bool IsAssignment(Scanner scanner) {
  scanner.Next();
  for (std::size_t open = 0; !scanner.At(TokenKind::kEnd); scanner.Next()) {
    if (scanner.At(TokenKind::kLeftBracket)) {
      ++open;
    } else if (open == 0) {
      return scanner.At(TokenKind::kAssign);
    } else if (scanner.At(TokenKind::kRightBracket)) {
      --open;
    }
  }
  return false;
}

bool AtExpression(const Scanner& scanner) {
  switch (scanner.peek().kind) {
    case TokenKind::kName:
      return !IsAssignment(scanner);
    case TokenKind::kNumber:
    case TokenKind::kTrue:
    case TokenKind::kFalse:
    case TokenKind::kPlus:
    case TokenKind::kMinus:
    case TokenKind::kNot:
    case TokenKind::kLeftParenthesis:
    case TokenKind::kLeftBracket:
      return true;
    default:
      return false;
  }
}

// What follows the keyword `field`.
FieldSyntax ParseFieldAfterKeyword(Scanner& scanner) {
  const std::string_view name = scanner.peek().text;
  if (!Spells(name, "qq") && !Spells(name, "q") && !Spells(name, "gf")) {
    scanner.FailExpecting("`QQ` or `GF(p)`");
  }
  scanner.Next();
  FieldSyntax field;
  if (Spells(name, "gf")) {
    scanner.Expect(TokenKind::kLeftParenthesis, "`(`");
    const Lexicon no_names = {.is_name = [](std::string_view) { return false; }};
    ParseEnclosedExpression(scanner, field.order.emplace(), no_names, 0);
    if (scanner.Accept(TokenKind::kComma)) {
      scanner.SkipNewlines();
      field.generator = scanner.Expect(TokenKind::kName, "a name, as in `GF(5^2, a)`");
      scanner.SkipNewlines();
    }
    scanner.Expect(TokenKind::kRightParenthesis, "`)`");
  }
  ExpectStatementEnd(scanner);
  return field;
}

class Parser {
 public:
  Parser(Scanner& scanner, Texts& texts, const Tower& tower, const Inputs& inputs, bool shorthand)
      : scanner_(scanner),
        start_(scanner),
        texts_(texts),
        inputs_(inputs),
        shorthand_(shorthand),
        functions_(FunctionsIn(scanner)) {
    for (const Tower* level : tower.Levels()) globals_.insert(level->name());
    for (const auto& [name, input] : inputs) {
      if (std::holds_alternative<Element>(input)) places_.emplace(name, next_place_++);
    }
  }

  Syntax Parse() && {
    if (shorthand_) DeclareOtherInputs();
    texts_.Locating([&] { ParseStatements(); }, [&] { return scanner_.peek().offset; });
    CheckInputsAreDeclared();
    if (shorthand_ && !has_indeterminate_) DeclareIndeterminate();
    return std::move(syntax_);
  }

 private:
  // `else if c { }` is read as `else { if c { } }`. A kElseIf is that outer block, which has no
  // braces of its own, and ends with the `if` within it.
  enum class BlockKind : std::uint8_t { kIf, kElse, kElseIf, kLoop, kFunction };
  struct OpenBlock {
    BlockKind kind;
    Offset brace;  // Where it opens.
  };

  void ParseStatements() {
    for (SkipSeparators(scanner_); !scanner_.At(TokenKind::kEnd); SkipSeparators(scanner_)) {
      if (shorthand_ && blocks_.empty() && AtExpression(scanner_)) return ParseLastLine();
      ParseStatement();
    }
    if (!blocks_.empty()) {
      texts_.Fail(Reason::kSyntax, "this `{` is not closed", blocks_.back().brace);
    }
  }

  // Expressions between commas, which are returned.
  void ParseLastLine() {
    const Offset begin = scanner_.peek().offset;
    const std::uint32_t count = Expressions();
    syntax_.Add({NodeKind::kReturn, begin, 0, count});
    if (scanner_.At(TokenKind::kAssign))
      throw Error(Reason::kSyntax, "only a name can be assigned with `=`; to compare, write `==`");
    if (!AtSeparator(scanner_) && !scanner_.At(TokenKind::kEnd))
      scanner_.FailExpecting("an operator, `,` or the end of the text");
    SkipSeparators(scanner_);
    if (scanner_.At(TokenKind::kEnd)) return;
    texts_.Fail(Reason::kSyntax,
                "this value is not used: only the last statement may be an expression, or several "
                "between commas",
                begin);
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
        has_indeterminate_ = true;
        break;
      case TokenKind::kField:
        throw Error(Reason::kSyntax,
                    "the field is already fixed, so `field` cannot stand here; if a second tower "
                    "begins, choose one with --component N");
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
    EnterLoop();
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
    EnterLoop();
    Open(BlockKind::kLoop);
  }

  // At the first token that a loop repeats.
  void EnterLoop() {
    if (loops_ == 0) bound_in_loop_ = BuiltinsBoundInBlock(scanner_);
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
    if (kind == BlockKind::kLoop && --loops_ == 0) bound_in_loop_.clear();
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
      ParseEnclosedExpression(scanner_, syntax_, lexicon_, blocks_.size());
      scanner_.Expect(TokenKind::kRightBracket, "`]`");
    }
    if (!scanner_.Accept(TokenKind::kAssign)) {
      if (Spells(name.text, "series"))
        texts_.Fail(Reason::kSyntax, "this is a contact tower, which is for `contact`",
                    name.offset);
      static constexpr auto kStatements = std::to_array<std::string_view>(
          {"root", "return", "input", "while", "break", "continue", "else", "for", "var"});
      texts_.Fail(Reason::kSyntax,
                  "expected `=`, found " + Describe(scanner_.peek()) +
                      Suggestion(name.text, {}, kStatements),
                  scanner_.peek().offset);
    }
    // A statement's own assignment does not hide a built-in from its value: `norm = norm(x)`.
    if (const auto bound = bound_in_loop_.find(name.text);
        bound != bound_in_loop_.end() && bound->second == 1) {
      bound_in_loop_.erase(bound);
    }
    Expression();
    Bind(name);
    Add(NodeKind::kAssign, name, indices);
  }

  void ParseReturn() {
    Node node = {NodeKind::kReturn, scanner_.Next().offset};
    if (InFunction() || !AtStatementEnd(scanner_)) {
      if (AtStatementEnd(scanner_)) scanner_.FailExpecting("the value of the function");
      node.count = Expressions();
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
    const std::size_t begin = syntax_.nodes.size();
    Add(NodeKind::kBeginRoot, name);
    Lexicon lexicon = lexicon_;
    // A name of the user's is a factor, as it was before `near` had a meaning.
    lexicon.is_ending = [this](std::string_view word) {
      return Spells(word, "near") && !globals_.contains(word) && !variables_.contains(word) &&
             !functions_.contains(word);
    };
    ParseEquation(scanner_, syntax_, lexicon);
    if (scanner_.Accept(TokenKind::kName)) {
      ParsePoint(scanner_, syntax_, lexicon_);
      syntax_.nodes[begin].count = 1;
    }
    Add(NodeKind::kEndRoot, name, syntax_.nodes[begin].count);
  }

  void ParseInputs() {
    PassDeclarationKeyword();
    DeclareInput(scanner_.Expect(TokenKind::kName, "a name"));
    while (scanner_.Accept(TokenKind::kComma)) {
      scanner_.SkipNewlines();
      DeclareInput(scanner_.Expect(TokenKind::kName, "a name"));
    }
  }

  // Adds the nodes that assign an input its value.
  void DeclareInput(const Token& name) {
    const auto input = inputs_.find(name.text);
    if (input == inputs_.end()) {
      texts_.Fail(Reason::kInvalidArgument, "no value was given for the input " + Quote(name.text),
                  name.offset);
    }
    if (const auto* source = std::get_if<const Source*>(&input->second)) {
      Scanner expression(texts_, **source);
      const Offset begin = expression.peek().offset;
      syntax_.Add({NodeKind::kBeginInput, name.offset, next_place_++});
      ParseWholeExpression(expression, syntax_, lexicon_);
      syntax_.Add({NodeKind::kEndInput, begin, 0, 1});
    } else {
      syntax_.Add({NodeKind::kBeginInput, name.offset, places_.at(name.text)});
      syntax_.Add({NodeKind::kEndInput, name.offset});
    }
    Add(NodeKind::kAssign, name);
    globals_.insert(name.text);
    declared_inputs_.insert(name.text);
  }

  // Those whose names the text does not declare, as if by a first statement.
  void DeclareOtherInputs() {
    if (inputs_.empty()) return;
    const NameSet declared = DeclarationsIn(start_);
    for (const auto& [name, input] : inputs_) {
      if (declared.contains(name)) continue;
      CheckName(name);
      DeclareInput({TokenKind::kName, start_.peek().offset, name});
    }
  }

  // As if by a first statement. Only now is it known which names the program has taken.
  void DeclareIndeterminate() {
    const auto* name = std::ranges::find_if(kIndeterminates, [&](std::string_view candidate) {
      return !globals_.contains(candidate) && !variables_.contains(candidate) &&
             !functions_.contains(candidate);
    });
    if (name == kIndeterminates.end()) return;
    syntax_.nodes.insert(syntax_.nodes.begin(),
                         {NodeKind::kVar, start_.peek().offset, syntax_.Intern(*name)});
  }

  void CheckInputsAreDeclared() const {
    for (const auto& [name, input] : inputs_) {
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
    ParseExpression(scanner_, syntax_, lexicon_, blocks_.size());
    return begin;
  }

  // One or more, between commas. Gives their number.
  std::uint32_t Expressions() {
    std::uint32_t count = 0;
    do {
      Expression();
      ++count;
    } while (scanner_.Accept(TokenKind::kComma));
    return count;
  }

  void Add(NodeKind kind, const Token& name, std::uint32_t count = 0) {
    syntax_.Add({kind, name.offset, syntax_.Intern(name.text), count});
  }

  bool InFunction() const { return !blocks_.empty() && blocks_[0].kind == BlockKind::kFunction; }
  void Bind(const Token& name) { (InFunction() ? locals_ : variables_).insert(name.text); }

  // A name hides a function from the place where it is first bound.
  bool IsFunctionHere(std::string_view name) {
    if ((InFunction() ? locals_ : variables_).contains(name) || globals_.contains(name))
      return false;
    return functions_.contains(name) || (FindBuiltin(name) && !IsHiddenFromBelow(name));
  }

  // A loop or a function can use a name above the place where it is bound. There `norm(x + 1)` was
  // a product before `norm` was a built-in, and it stays one.
  bool IsHiddenFromBelow(std::string_view name) {
    if (!IsLaterBuiltin(name)) return false;
    if (bound_in_loop_.contains(name)) return true;
    if (!InFunction()) return false;
    if (!declarations_) declarations_ = DeclarationsIn(start_);
    return declarations_->contains(name);
  }

  // Any name of the user's is a root of the tower, or stands by itself somewhere in the text.
  bool IsName(std::string_view name) {
    if (!names_) names_ = NamesIn(start_);
    return names_->contains(name) || globals_.contains(name);
  }

  Scanner& scanner_;
  const Scanner start_;  // At the first statement.
  Texts& texts_;
  const Inputs& inputs_;
  const bool shorthand_;

  Syntax syntax_;
  std::vector<OpenBlock> blocks_;   // With the innermost last.
  std::size_t loops_ = 0;           // The loops among them.
  bool has_indeterminate_ = false;  // Whether there has been a `var`.

  const NameSet functions_;       // Of the whole text, since a call may precede its definition.
  std::optional<NameSet> names_;  // Of the whole text, once the tail of a number calls for them.
  NameSet globals_;               // The roots, the inputs and the indeterminate so far.
  NameSet variables_;             // What the top level has assigned so far.
  NameSet locals_;                // The parameters of the open function, and what it has assigned.
  std::optional<NameSet>
      declarations_;             // Of the whole text, once IsHiddenFromBelow calls for them.
  BindingCounts bound_in_loop_;  // By the outermost open loop.
  const Lexicon lexicon_ = {
      .is_function = [this](std::string_view name) { return IsFunctionHere(name); },
      .is_name = [this](std::string_view name) { return IsName(name); }};

  NameSet declared_inputs_;
  // Places in the list of carried values (see Inputs): those of the elements, and the next free
  // one.
  std::unordered_map<std::string_view, std::uint32_t> places_;
  std::uint32_t next_place_ = 0;
};

}  // namespace

bool SeekField(Scanner& scanner) {
  SkipSeparators(scanner);
  return scanner.At(TokenKind::kField);
}

FieldSyntax ParseField(Scanner& scanner) {
  if (!SeekField(scanner)) {
    scanner.FailExpecting(
        "a first statement such as `field QQ` or `field GF(101)` (a list of polynomials or a "
        "printed case needs --field)");
  }
  scanner.Next();
  return ParseFieldAfterKeyword(scanner);
}

FieldSyntax ParseFieldName(Scanner& scanner) {
  FieldSyntax field = ParseFieldAfterKeyword(scanner);
  SkipSeparators(scanner);
  if (!scanner.At(TokenKind::kEnd)) {
    scanner.texts().Fail(Reason::kInvalidArgument,
                         "a field is QQ, GF(p) or GF(p^n, a), with no statement after it",
                         scanner.peek().offset);
  }
  return field;
}

Syntax ParseProgram(Scanner& scanner, Texts& texts, const Tower& tower, const Inputs& inputs,
                    bool shorthand) {
  return Parser(scanner, texts, tower, inputs, shorthand).Parse();
}

bool HasOnlyRoots(const Syntax& program) {
  return std::ranges::all_of(program.nodes, [](const Node& node) {
    return !IsStatement(node.kind) || node.kind == NodeKind::kBeginRoot ||
           node.kind == NodeKind::kEndRoot;
  });
}

}  // namespace belvedere::core::lang
