// The language from outside: text goes in, and towers, elements or cases come out.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/base/vocabulary.h"
#include "core/directed/branch.h"
#include "core/lang/compile/resolver.h"
#include "core/lang/run/value.h"
#include "core/lang/syntax/parser.h"

namespace belvedere::core::lang {

// The tower with no levels that a `field` statement names.
TowerPtr ReadField(Scanner& scanner, Plan plan);

// The ring reading of a file of `field` and `root` statements.
TowerPtr ReadTower(const Source& source, Plan plan);

// The ring reading of an expression. The result lies in a prefix of the tower.
Element Calculate(const Source& expression, const TowerPtr& tower, const Lookup& lookup = {});

struct Case {
  TowerPtr tower;
  std::vector<Value> values;  // Reduced, over the tower.
  std::optional<Error> undefined;
  std::string indeterminate;
  std::vector<TowerPtr> path;
};

struct RunOptions {
  Inputs inputs;
  std::function<void(Case)> on_case;
  std::function<void(const Statistics&)> on_progress;
  std::function<void(const std::string&)> on_note;
  bool combine = false;
  bool paths = false;
  Strategy strategy = Strategy::kDirected;
};

// The solutions reading of a program that begins with its `field` statement.
Statistics Run(const Source& program, Plan plan, const RunOptions& options);
// The solutions reading of a program that goes on from a tower.
Statistics Run(const Source& program, const TowerPtr& tower, const RunOptions& options);

}  // namespace belvedere::core::lang
