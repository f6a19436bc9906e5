// The language from outside: text goes in, and towers, elements or cases come out. A text is parsed
// (syntax/), compiled (compile/), and interpreted (run/) under one of two readings. The ring
// reading runs once. The solutions reading runs in passes, each of which yields at most one case.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/base/vocabulary.h"
#include "core/directed/branch.h"
#include "core/lang/compile/resolver.h"
#include "core/lang/ground_field.h"
#include "core/lang/run/chosen_printer.h"
#include "core/lang/run/value.h"
#include "core/lang/syntax/parser.h"

namespace belvedere::core::lang {

// A file of `field` and `root` statements gives its ring reading. Any other program is run, and
// gives the tower of its case; unless it has just one, which is defined, this throws.
TowerPtr ReadTower(const Source& source, Plan plan);

// Whether the text has only `root` statements, whose ring reading succeeds. `ground` stands for its
// `field` statement, which it need not have.
bool DefinesRing(const Source& source, const TowerPtr& ground);

// The ring reading of an expression. The result lies in a prefix of the tower.
Element Calculate(const Source& expression, const TowerPtr& tower, const Lookup& lookup = {});

// See belvedere::Case.
struct Case {
  TowerPtr tower;
  std::vector<Value> values;  // Reduced, over the tower.
  std::optional<Error> undefined;
  std::string indeterminate;  // Its name, for printing the values; empty if there is none.
  std::vector<TowerPtr> path;
  CaseNames names;
};

// With a level for each of its chosen roots, as a session keeps it.
TowerPtr TowerOf(const Case& found);

// The one value of a program in shorthand over Q.
chosen::Algebraic CalculateNumber(const Source& expression);
// Throws Reason::kType unless the value stands for one complex number.
chosen::Algebraic AlgebraicOf(const Value& value);

// See belvedere::EvaluateOptions.
struct RunOptions {
  Inputs inputs;
  bool shorthand = false;
  Lookup lookup;  // In shorthand: gives further inputs, by the names that the text uses.
  std::map<std::string, Source, std::less<>> conditions;
  std::function<void(Case)> on_case;
  std::function<void(const Statistics&)> on_progress;
  std::function<void(const std::string&)> on_note;
  bool combine = false;
  bool paths = false;
  Solutions solutions = Solutions::kAll;
  Strategy strategy = Strategy::kDirected;
};

// The solutions reading of a program that begins with its `field` statement.
Statistics Run(const Source& program, Plan plan, const RunOptions& options);
// The solutions reading of a program that goes on from a tower.
Statistics Run(const Source& program, const TowerPtr& tower, const RunOptions& options);

}  // namespace belvedere::core::lang
