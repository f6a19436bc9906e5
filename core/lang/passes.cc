#include "core/lang/passes.h"

#include <algorithm>
#include <utility>

#include "core/base/context.h"
#include "core/directed/panorama.h"
#include "core/directed/presentation.h"
#include "core/lang/combination.h"
#include "core/lang/lineage.h"
#include "core/lang/ring_values.h"
#include "core/lang/run/chosen_printer.h"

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
  if (condition == options.conditions.end()) return true;
  if (prefix->choice()) return Calculate(condition->second, prefix).IsZero();
  return branch.IsZero(ElementInRing(condition->second, prefix, {}, kConditionIndeterminate));
}

// Gives names to the levels that the pass has added for chosen roots. Coordinates stay as they are.
void NameChosenLevels(Case& found, const Declarations& declarations) {
  if (!HasImplicitLevels(*found.tower)) return;
  const chosen::NameTest is_taken = [&, is_declared =
                                            DeclaredIn(declarations)](const std::string& name) {
    return is_declared(name) || found.names.hidden.contains(name);
  };
  found.tower = chosen::NameLevels(found.tower, found.names.roots, is_taken);
  for (TowerPtr& part : found.path) part = chosen::NameLevels(part, found.names.roots, is_taken);
  for (Value& value : found.values) {
    value.ReplaceLeaves([&](const Value& leaf) {
      if (leaf.is(Value::Kind::kElement))
        return Value(Element(found.tower, leaf.element().Triangular()));
      if (!leaf.is(Value::Kind::kPolynomial)) return leaf;
      return Value(Polynomial(found.tower, leaf.polynomial().coefficients()));
    });
  }
  const std::vector<const Tower*> levels = found.tower->Levels();
  std::erase_if(found.names.roots, [&](const chosen::NamedRoot& root) {
    return std::ranges::count(levels, root.name, &Tower::name) != 0;
  });
}

std::optional<Case> RunPlainPass(const Program& program, Branch& branch) {
  Choices choices;
  choices.embeds_values = program.options.combine;
  return RunPass(program, branch, choices);
}

// Starts again over a larger field, as often as the program needs.
std::optional<Case> RunGrowingPass(const Program& program, Branch& branch) {
  if (!branch.ambient()->field().is_rational()) return RunPlainPass(program, branch);
  for (Start start{branch.ambient(), branch.carried()};;) {
    try {
      return RunPlainPass(program, branch);
    } catch (const FieldTooSmall& need) {
      start = Rebase(start, need.field);
      branch = Branch(start, program.options.strategy);
    }
  }
}

// With a history, all cases must lie over one field, so FieldTooSmall ends the run.
Statistics ExploreCases(const Program& program, const Start& start, History* history,
                        const std::function<void(Case)>& on_case) {
  const RunOptions& options = program.options;
  bool noted = !options.on_note;  // Whether no note on the plan is due any more.
  const Pass pass = [&](Branch& branch) -> Report {
    std::optional<Case> found;
    try {
      found = history != nullptr ? RunPlainPass(program, branch) : RunGrowingPass(program, branch);
    } catch (const FieldTooSmall& need) {
      // Reports come in order, so the field does not depend on which pass is the quickest.
      return [need] { throw FieldTooSmall{need.field}; };
    }
    return [&, result = std::move(found), note = PlanNote(*branch.ambient())]() mutable {
      if (note && !std::exchange(noted, true)) options.on_note(*note);
      if (result) on_case(*std::move(result));
    };
  };
  return Explore(Separate(start.tower, start.carried, history), pass,
                 {options.on_progress, options.strategy, history});
}

}  // namespace

std::optional<Case> RunPass(const Program& program, Branch& branch, Choices& choices) {
  const auto& [executable, texts, options, hidden_names] = program;
  // The roots that the pass starts with are tested here, and each later one as it is adjoined.
  for (std::size_t level = 1; level <= branch.ambient()->height(); ++level) {
    if (!MeetsCondition(options, branch, level)) return std::nullopt;
  }
  Case found;
  try {
    SolutionsReading reading(branch, [&] {
      return MeetsCondition(program.options, branch, branch.ambient()->height());
    });
    Outcome outcome = Interpret(executable, texts, reading, choices);
    if (!outcome.has_solutions) return std::nullopt;
    texts.Locating([&] { ReduceValues(outcome.values, branch); }, [&] { return outcome.offset; });
    found.values = std::move(outcome.values);
  } catch (const Error& error) {
    // These two are facts about the solutions of this branch. Any other is a fault of the program.
    if (error.reason() != Reason::kDivisionByZero && error.reason() != Reason::kInvalidTower) throw;
    found.undefined = error;
  }
  found.tower = branch.principal();
  found.names = {std::move(choices.roots), hidden_names};
  found.indeterminate = executable.code.declarations.indeterminate;
  return found;
}

Statistics RunPasses(const Program& program, Start start) {
  const RunOptions& options = program.options;
  const Declarations& declarations = program.executable.code.declarations;
  CheckConditionsNameRoots(options, declarations);
  const auto report = [&](Case found) {
    if (!options.on_case) return;
    NameChosenLevels(found, declarations);
    options.on_case(std::move(found));
  };
  if (!options.combine && !options.paths) return ExploreCases(program, start, nullptr, report);

  // Both need every case and every split, so the cases are held back until the end.
  while (true) {
    std::vector<Case> cases;
    History splits;
    Statistics statistics;
    try {
      statistics = ExploreCases(program, start, &splits,
                                [&](Case found) { cases.push_back(std::move(found)); });
    } catch (const FieldTooSmall& need) {
      start = Rebase(start, need.field);
      continue;
    }
    if (!options.on_case) return statistics;
    if (options.combine) {
      report(Combine(cases, splits));
    } else {
      TracePaths(cases, splits);
      for (Case& found : cases) report(std::move(found));
    }
    return statistics;
  }
}

}  // namespace belvedere::core::lang
