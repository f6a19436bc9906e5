#include "core/lang/ring_values.h"

#include <algorithm>
#include <utility>

#include "core/lang/syntax/expression_parser.h"
#include "core/lang/syntax/signatures.h"

namespace belvedere::core::lang {
namespace {

std::vector<Value> RunExpressions(Syntax syntax, std::uint32_t count, const Texts& texts,
                                  const TowerPtr& tower, const Lookup& lookup) {
  syntax.nodes.push_back({NodeKind::kReturn, syntax.nodes.back().offset, 0, count});
  RingReading reading(tower);
  Choices choices;
  choices.embeds_values = true;
  const Executable program(Compile(std::move(syntax), texts, *tower, lookup));
  return Interpret(program, texts, reading, choices).values;
}

}  // namespace

std::vector<Value> ValuesInRing(Syntax syntax, std::uint32_t count, const Texts& texts,
                                const TowerPtr& tower, const Lookup& lookup) {
  try {
    return RunExpressions(std::move(syntax), count, texts, tower, lookup);
  } catch (const FieldTooSmall&) {
    FailOutsideTower();
  }
}

Element ElementInRing(const Source& expression, const TowerPtr& tower, const Lookup& lookup,
                      std::string_view indeterminate) {
  const auto is_name = [&](std::string_view name) {
    const auto is_named = [&](const Tower* level) { return level->name() == name; };
    return std::ranges::any_of(tower->Levels(), is_named) || (lookup && lookup(name));
  };
  const auto is_function = [&](std::string_view name) {
    return FindBuiltin(name) && !is_name(name);
  };
  Texts texts;
  Scanner scanner(texts, expression);
  const Offset begin = scanner.peek().offset;
  Syntax syntax;
  if (!indeterminate.empty() && !is_name(indeterminate))
    syntax.Add({NodeKind::kVar, begin, syntax.Intern(indeterminate)});
  ParseWholeExpression(scanner, syntax, {is_function, is_name});
  const auto calculate = [&] {
    const Value value = RunExpressions(std::move(syntax), 1, texts, tower, lookup).front();
    if (value.is(Value::Kind::kNumber)) return Element::Constant(*tower, value.number());
    if (value.is(Value::Kind::kElement)) return value.element();
    throw Error(Reason::kType, "the value must be an element, not " + Describe(value.kind()) +
                                   "; only a program may give a test or a list");
  };
  return texts.Locating(calculate, [&] { return begin; });
}

void FailOutsideTower() {
  throw Error(Reason::kType,
              "an algebraic number here lies outside the field of the tower's roots with `near`; "
              "only a program, such as that of `eval`, may go beyond it");
}

TowerPtr TowerInRing(Syntax roots, const Texts& texts, const TowerPtr& tower) {
  const Executable program(Compile(std::move(roots), texts, *tower));
  for (Start start{tower, {}};;) {
    RingReading reading(start.tower);
    Choices choices;
    try {
      const Outcome outcome = Interpret(program, texts, reading, choices);
      if (!outcome.has_solutions)
        texts.Fail(Reason::kInvalidTower, "the polynomial of this root is constant",
                   outcome.offset);
      return chosen::KeepRoots(reading.ambient(), choices.roots,
                               DeclaredIn(program.code.declarations));
    } catch (const FieldTooSmall& need) {
      start = Rebase(start, need.field);
    }
  }
}

chosen::NameTest DeclaredIn(const Declarations& declarations) {
  return [&declarations](const std::string& name) {
    return std::ranges::count(declarations.functions, name, &Function::name) != 0 ||
           std::ranges::count(declarations.functions[0].slots, name) != 0 ||
           name == declarations.indeterminate ||
           std::ranges::count(declarations.roots, name) != 0 ||
           std::ranges::count(declarations.chosen_roots, name, &ChosenDeclaration::name) != 0;
  };
}

}  // namespace belvedere::core::lang
