#include "core/lang/language.h"

#include <algorithm>
#include <utility>
#include <variant>

#include "core/base/context.h"
#include "core/directed/panorama.h"
#include "core/directed/presentation.h"
#include "core/lang/combination.h"
#include "core/lang/compile/compiler.h"
#include "core/lang/lineage.h"
#include "core/lang/run/interpreter.h"
#include "core/lang/syntax/expression_parser.h"
#include "core/lang/syntax/signatures.h"

namespace belvedere::core::lang {
namespace {

// The value of a tree that holds one expression, in the ring reading.
Value ValueOf(Syntax syntax, const Texts& texts, const TowerPtr& tower, const Lookup& lookup) {
  syntax.nodes.push_back({NodeKind::kReturn, syntax.nodes.back().offset, 0, 1});
  RingReading reading(tower);
  const Executable program(Compile(std::move(syntax), texts, *tower, lookup));
  return std::move(Interpret(program, texts, reading).values[0]);
}

// Reduction writes each value over the whole principal branch, where it may need more memory.
void ReduceValues(std::vector<Value>& values, const Branch& branch) {
  const Tower& tower = *branch.principal();
  const auto element_bytes =
      static_cast<double>(tower.degree() * tower.field().width() * sizeof(Word));
  double bytes = 0;
  const auto reserve = [&](std::size_t elements) {
    bytes += element_bytes * static_cast<double>(elements);
    CheckLimit(bytes, &Limits::max_memory, "the size of the values of a case in bytes");
    Poll();
  };
  for (Value& value : values) {
    value.ReplaceLeaves([&](const Value& leaf) {
      if (leaf.is(Value::Kind::kElement)) {
        reserve(1);
        return Value(branch.Reduce(leaf.element()));
      }
      if (!leaf.is(Value::Kind::kPolynomial)) return leaf;
      reserve(leaf.polynomial().length());
      return Value(branch.Reduce(leaf.polynomial()));
    });
  }
}

// Nothing if the principal branch turns out to have no solution.
std::optional<Case> RunPass(const Executable& program, const Texts& texts, Branch& branch) {
  Case found;
  try {
    SolutionsReading reading(branch);
    Outcome outcome = Interpret(program, texts, reading);
    if (!outcome.has_solutions) return std::nullopt;
    texts.Locating([&] { ReduceValues(outcome.values, branch); }, [&] { return outcome.offset; });
    found.values = std::move(outcome.values);
  } catch (const Error& error) {
    // These two are facts about the solutions of this branch. Any other is a fault of the program.
    if (error.reason() != Reason::kDivisionByZero && error.reason() != Reason::kInvalidTower) throw;
    found.undefined = error;
  }
  found.tower = branch.principal();
  found.indeterminate = program.code.declarations.indeterminate;
  return found;
}

Statistics RunRest(Scanner& scanner, Texts& texts, const TowerPtr& tower,
                   const RunOptions& options) {
  const Executable program(
      Compile(ParseProgram(scanner, texts, *tower, options.inputs), texts, *tower));
  std::vector<Element> carried;
  for (const auto& [name, input] : options.inputs) {
    if (const auto* element = std::get_if<Element>(&input)) carried.push_back(*element);
  }
  const bool holds_cases = options.combine || options.paths;
  std::vector<Case> cases;
  const auto collect = [&](Case found) { cases.push_back(std::move(found)); };
  const std::function<void(Case)> on_case = holds_cases ? collect : options.on_case;
  bool noted = !options.on_note;
  const Pass pass = [&](Branch& branch) -> Report {
    std::optional<Case> found = RunPass(program, texts, branch);
    return [&, result = std::move(found), note = PlanNote(*branch.ambient())]() mutable {
      if (note && !std::exchange(noted, true)) options.on_note(*note);
      if (result && on_case) on_case(*std::move(result));
    };
  };
  History splits;
  History* history = holds_cases ? &splits : nullptr;
  const Statistics statistics = Explore(Separate(tower, carried, history), pass,
                                        {options.on_progress, options.strategy, history});
  if (!holds_cases || !options.on_case) return statistics;
  if (options.combine) {
    options.on_case(Combine(cases, splits));
  } else {
    TracePaths(cases, splits);
    for (Case& found : cases) options.on_case(std::move(found));
  }
  return statistics;
}

}  // namespace

TowerPtr ReadField(Scanner& scanner, Plan plan) {
  std::optional<Syntax> prime = ParseField(scanner);
  TowerPtr rationals = Tower::Over(Field::Create(0), plan);
  if (!prime) return rationals;
  const Offset offset = prime->nodes.front().offset;
  const auto create = [&] {
    const Value p = ValueOf(*std::move(prime), scanner.texts(), rationals, {});
    if (!p.number().is_integer() || p.number() < 2) {
      throw Error(Reason::kInvalidField, "the p of `GF(p)` must be a prime");
    }
    return Tower::Over(Field::Create(p.number()), plan);
  };
  return scanner.texts().Locating(create, [&] { return offset; });
}

TowerPtr ReadTower(const Source& source, Plan plan) {
  Texts texts;
  Scanner scanner(texts, source);
  const TowerPtr ground = ReadField(scanner, plan);
  RingReading reading(ground);
  Interpret(Executable(Compile(ParseRoots(scanner, texts), texts, *ground)), texts, reading);
  return reading.ambient();
}

Element Calculate(const Source& expression, const TowerPtr& tower, const Lookup& lookup) {
  const auto is_function = [&](std::string_view name) {
    if (!FindBuiltin(name)) return false;
    const auto is_named = [&](const Tower* level) { return level->name() == name; };
    return std::ranges::none_of(tower->Levels(), is_named) && !(lookup && lookup(name));
  };
  Texts texts;
  Scanner scanner(texts, expression);
  const Offset begin = scanner.peek().offset;
  Syntax syntax;
  ParseWholeExpression(scanner, syntax, is_function);
  const auto calculate = [&] {
    const Value value = ValueOf(std::move(syntax), texts, tower, lookup);
    if (value.is(Value::Kind::kNumber)) return Element::Constant(*tower, value.number());
    if (value.is(Value::Kind::kElement)) return value.element();
    throw Error(Reason::kType, "the value must be an element, not " + Describe(value.kind()) +
                                   "; only a program may give a test or a list");
  };
  return texts.Locating(calculate, [&] { return begin; });
}

Statistics Run(const Source& program, Plan plan, const RunOptions& options) {
  Texts texts;
  Scanner scanner(texts, program);
  const TowerPtr ground = ReadField(scanner, plan);
  return RunRest(scanner, texts, ground, options);
}

Statistics Run(const Source& program, const TowerPtr& tower, const RunOptions& options) {
  Texts texts;
  Scanner scanner(texts, program);
  return RunRest(scanner, texts, tower, options);
}

}  // namespace belvedere::core::lang
