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
#include "core/lang/ring_values.h"
#include "core/lang/run/interpreter.h"
#include "core/lang/syntax/expression_parser.h"
#include "core/lang/syntax/signatures.h"
#include "core/lang/syntax/survey.h"

namespace belvedere::core::lang {
namespace {

// Reduces the values modulo the principal branch. Each element is then written over that whole
// tower, and not over a prefix, so the limit on memory is checked as they grow.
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

void CheckConditionsNameRoots(const RunOptions& options, const Declarations& declarations) {
  for (const auto& [root, condition] : options.conditions) {
    if (std::ranges::count(declarations.roots, root) == 0) {
      throw Error(Reason::kUnknownName,
                  "there is a condition on " + Quote(root) + ", which is no root of the program");
    }
  }
}

// Whether the root of a level, counted from 1, meets its condition on the principal branch. It is a
// zero test, and splits the tower as any other does.
bool MeetsCondition(const RunOptions& options, Branch& branch, std::size_t level) {
  if (options.conditions.empty()) return true;
  const TowerPtr prefix = branch.ambient()->Prefix(level);
  const auto condition = options.conditions.find(prefix->name());
  return condition == options.conditions.end() ||
         branch.IsZero(Calculate(condition->second, prefix));
}

// Nothing if the principal branch turns out to have no solution that meets the conditions.
std::optional<Case> RunPass(const Executable& program, const Texts& texts,
                            const RunOptions& options, Branch& branch) {
  // The roots that the pass starts with are tested here, and each later one as it is adjoined.
  for (std::size_t level = 1; level <= branch.ambient()->height(); ++level) {
    if (!MeetsCondition(options, branch, level)) return std::nullopt;
  }
  Case found;
  try {
    SolutionsReading reading(
        branch, [&] { return MeetsCondition(options, branch, branch.ambient()->height()); });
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

// Runs passes until every solution of the tower is covered, and reports their cases.
Statistics RunPasses(const Executable& program, const Texts& texts, const TowerPtr& tower,
                     const Inputs& inputs, const RunOptions& options) {
  CheckConditionsNameRoots(options, program.code.declarations);
  std::vector<Element> carried;
  for (const auto& [name, input] : inputs) {
    if (const auto* element = std::get_if<Element>(&input)) carried.push_back(*element);
  }
  // Both need every case and every split, so the cases are then held back until the end.
  const bool holds_cases = options.combine || options.paths;
  std::vector<Case> cases;
  const auto collect = [&](Case found) { cases.push_back(std::move(found)); };
  const std::function<void(Case)> on_case = holds_cases ? collect : options.on_case;
  bool noted = !options.on_note;  // Whether no note on the plan is due any more.
  const Pass pass = [&](Branch& branch) -> Report {
    std::optional<Case> found = RunPass(program, texts, options, branch);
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

// The inputs of the options, and what their lookup gives for the names that the text leaves open.
Inputs InputsOf(const Scanner& scanner, const Tower& tower, const RunOptions& options) {
  Inputs inputs = options.inputs;
  if (!options.shorthand || !options.lookup) return inputs;
  NameSet taken = DeclarationsIn(scanner);
  for (const Tower* level : tower.Levels()) taken.insert(level->name());
  for (const std::string_view name : NamesIn(scanner)) {
    Poll();
    if (taken.contains(name) || inputs.contains(name)) continue;
    if (std::optional<Element> value = options.lookup(name))
      inputs.emplace(name, *std::move(value));
  }
  return inputs;
}

// Runs the statements from the scanner on.
Statistics RunRest(Scanner& scanner, Texts& texts, const TowerPtr& tower,
                   const RunOptions& options) {
  const Inputs inputs = InputsOf(scanner, *tower, options);
  const Executable program(
      Compile(ParseProgram(scanner, texts, *tower, inputs, options.shorthand), texts, *tower));
  return RunPasses(program, texts, tower, inputs, options);
}

// The tower of the one case of a program. The run stops at a second case.
TowerPtr TowerOfOnlyCase(const Executable& program, const Texts& texts, const TowerPtr& ground) {
  std::optional<Case> only;
  RunOptions options;
  options.on_case = [&](Case found) {
    if (only) {
      throw Error(Reason::kInvalidTower,
                  "the program has several cases, and a tower is one: `run` lists them, and "
                  "--component N chooses one");
    }
    only = std::move(found);
  };
  RunPasses(program, texts, ground, {}, options);
  if (!only) throw Error(Reason::kInvalidTower, "the program has no solution, and so no tower");
  if (only->undefined) throw Error(*only->undefined);
  return only->tower;
}

}  // namespace

TowerPtr ReadTower(const Source& source, Plan plan) {
  Texts texts;
  Scanner scanner(texts, source);
  const TowerPtr ground = BuildField(ParseField(scanner), texts, plan);
  Syntax syntax = ParseProgram(scanner, texts, *ground, {});
  if (HasOnlyRoots(syntax)) return TowerInRing(std::move(syntax), texts, ground);
  return TowerOfOnlyCase(Executable(Compile(std::move(syntax), texts, *ground)), texts, ground);
}

bool DefinesRing(const Source& source, const TowerPtr& ground) {
  Texts texts;
  Scanner scanner(texts, source);
  if (SeekField(scanner)) ParseField(scanner);
  Syntax syntax = ParseProgram(scanner, texts, *ground, {});
  if (!HasOnlyRoots(syntax)) return false;
  try {
    TowerInRing(std::move(syntax), texts, ground);
    return true;
  } catch (const Error& error) {
    // The solutions reading makes cases of these, or calls a built-in that the ring reading
    // refuses.
    if (error.reason() == Reason::kZeroDivisor || error.reason() == Reason::kInvalidTower ||
        error.reason() == Reason::kDivisionByZero || error.reason() == Reason::kType)
      return false;
    throw;
  }
}

Element Calculate(const Source& expression, const TowerPtr& tower, const Lookup& lookup) {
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
  ParseWholeExpression(scanner, syntax, {is_function, is_name});
  const auto calculate = [&] {
    const Value value = ValuesInRing(std::move(syntax), 1, texts, tower, lookup).front();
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
  const bool is_implicit = options.shorthand && !SeekField(scanner);
  const FieldSyntax field = is_implicit ? FieldSyntax() : ParseField(scanner);
  return RunRest(scanner, texts, BuildField(field, texts, plan), options);
}

Statistics Run(const Source& program, const TowerPtr& tower, const RunOptions& options) {
  Texts texts;
  Scanner scanner(texts, program);
  return RunRest(scanner, texts, tower, options);
}

}  // namespace belvedere::core::lang
