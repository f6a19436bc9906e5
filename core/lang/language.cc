#include "core/lang/language.h"

#include <algorithm>
#include <utility>
#include <variant>

#include "core/base/context.h"
#include "core/chosen/coordinates.h"
#include "core/lang/compile/compiler.h"
#include "core/lang/passes.h"
#include "core/lang/ring_values.h"
#include "core/lang/run/interpreter.h"
#include "core/lang/syntax/survey.h"

namespace belvedere::core::lang {
namespace {

// The inputs of the options, and what their lookup gives for the names that the text leaves open.
Inputs InputsOf(const Scanner& scanner, const Tower& tower, const RunOptions& options) {
  Inputs inputs = options.inputs;
  if (!options.shorthand || !options.lookup) return inputs;
  NameSet taken = DeclarationsIn(scanner);
  for (const Tower* level : tower.Levels()) taken.insert(level->name());
  for (const std::string_view name : NamesIn(scanner, Tails::kCounted)) {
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
  const bool chooses_all = options.solutions != Solutions::kAll;
  const Executable executable(
      Compile(ParseProgram(scanner, texts, *tower, inputs, options.shorthand), texts, *tower, {},
              chooses_all ? Choosing::kAll : Choosing::kNear));
  Start start{tower, {}};
  for (const auto& [name, input] : inputs) {
    if (const auto* element = std::get_if<Element>(&input)) start.carried.push_back(*element);
  }
  Program program{executable, texts, options};
  if (tower->field().is_rational()) {
    const chosen::NameTest is_declared = DeclaredIn(executable.code.declarations);
    program.hidden_names = chosen::HiddenNames([&](const std::string& name) {
      return is_declared(name) || (options.shorthand && options.lookup && options.lookup(name));
    });
  }
  return chooses_all ? RunAtEachSolution(program, start) : RunPasses(program, std::move(start));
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
  RunPasses({program, texts, options}, {ground, {}});
  if (!only) throw Error(Reason::kInvalidTower, "the program has no solution, and so no tower");
  if (only->undefined) throw Error(*only->undefined);
  return TowerOf(*only);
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
  try {
    return ElementInRing(expression, tower, lookup);
  } catch (const FieldTooSmall&) {
    FailOutsideTower();
  }
}

TowerPtr TowerOf(const Case& found) {
  return chosen::KeepRoots(found.tower, found.names.roots,
                           [&](const std::string& name) { return name == found.indeterminate; });
}

chosen::Algebraic CalculateNumber(const Source& expression) {
  const TowerPtr rationals = chosen::NewRationals();
  std::vector<Value> values;
  RunOptions options;
  options.shorthand = true;
  options.on_case = [&](Case found) {
    if (found.undefined) throw Error(*found.undefined);
    if (found.tower->height() > found.tower->chosen_height())
      throw Error(Reason::kType, "a number cannot have a root with no `near`");
    values = std::move(found.values);
  };
  Run(expression, rationals, options);
  if (values.size() != 1) throw Error(Reason::kType, "the text must give one number");
  return AlgebraicOf(values.front());
}

chosen::Algebraic AlgebraicOf(const Value& value) {
  if (value.is(Value::Kind::kNumber)) return value.number();
  if (!value.is(Value::Kind::kElement)) return value.algebraic();
  if (!value.element().tower()->field().is_rational())
    throw Error(Reason::kType, "GF(p) has no real or complex roots");
  std::optional<chosen::Algebraic> a = chosen::ValueOf(value.element());
  if (!a) throw Error(Reason::kType, "the element depends on a root with no `near`");
  return *std::move(a);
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
