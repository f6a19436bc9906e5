// Panoramic evaluation: a program runs as if over a field, and the answer is a list of cases.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "belvedere/tower.h"

namespace belvedere {

namespace core {
struct ValueState;
}  // namespace core

// A value that a program returned. Immutable, cheap to copy and safe to share among threads.
class Value {
 public:
  // Later releases may add kinds. Print serves every kind.
  enum class Kind {
    kBoolean,
    kNumber,
    kElement,
    kPolynomial,
    kList,
    kAlgebraic,
    kAlgebraicPolynomial
  };

  Kind kind() const;
  std::string Print(const PrintOptions& options = {}) const;

  // Each throws Reason::kType for a value of another kind.
  bool boolean() const;
  Element element() const;                    // In the tower of its case.
  std::vector<Element> coefficients() const;  // Of a polynomial, from the constant up.
  std::vector<Value> items() const;
  // It also serves a number, and an element in chosen roots alone.
  Algebraic algebraic() const;
  // Of a polynomial of either kind, from the constant up.
  std::vector<Value> coefficient_values() const;

 private:
  friend struct core::Access;
  explicit Value(std::shared_ptr<const core::ValueState> state) : state_(std::move(state)) {}

  std::shared_ptr<const core::ValueState> state_;
};

// A set of solutions on which the program took one path. The cases of a run are disjoint, and cover
// every solution.
struct Case {
  Tower tower;  // Separable, with a level for each root adjoined before the case ended.
  std::vector<Value> values;
  std::optional<Error> undefined;  // If set: where and why the program has no value here.
  // With EvaluateOptions::paths: each split on the way here, as a tower whose top level is the
  // factor that was taken. Splits of one level in a row count as one.
  std::vector<Tower> path = {};
  // In their order, those that are no levels of the tower. One becomes a level if it meets a root
  // that is not chosen.
  std::vector<ChosenRoot> chosen_roots = {};
};

// The tower of the case, with a level for each of its chosen roots, as Tower::Parse would give it.
Tower TowerWithChosenRoots(const Case& found);

struct EvaluateOptions {
  // For each name in an `input` statement: an expression, which is evaluated as part of the program
  // at that statement, or an element of the given tower.
  std::map<std::string, std::variant<Source, Element>> inputs;
  // Receives the cases, one at a time, from any thread at work, in an order that depends only on
  // the program and its inputs. An exception that it throws ends the evaluation.
  std::function<void(Case)> on_case;
  // Is told the statistics so far after each pass, never at the same time as on_case. A
  // ProgressWatch hears of the work within a pass.
  std::function<void(const Statistics&)> on_progress;
  // Is told, at most once, that a forced plan could not be built, in a sentence for a person.
  std::function<void(const std::string&)> on_note;
  // Joins all cases into one over the whole tower, by Chinese remaindering. Every case must be
  // defined, with values of one shape; numbers that differ enter the field. Otherwise it throws
  // kInvalidArgument.
  bool combine = false;
  // Gives each case its path. The cases then come only at the end. It has no effect with `combine`.
  bool paths = false;
  // Reads the program as `belvedere eval` does. The field is Q if there is neither a tower nor a
  // `field` statement; the indeterminate is X if there is no `var`; inputs need no `input`
  // statement; and a last line of expressions between commas is returned.
  bool shorthand = false;
  // In shorthand, with a tower: further inputs. It is asked for each name that the text uses and
  // does not declare.
  Names names = nullptr;
  // Confines the run to some of the solutions, such as those of one case. For the name of a root: a
  // polynomial in it and the roots below, which is tested as soon as that root is there. Where it
  // is not zero the program goes no further, and there is no case.
  std::map<std::string, Source> conditions = {};
  // Any but the first is for Q alone, and excludes `combine`, `paths` and `conditions`.
  Solutions solutions = Solutions::kAll;
};

// Runs a program that begins with its `field` statement.
Statistics Evaluate(const Source& program, Plan plan, const EvaluateOptions& options);

// Runs a program with no `field` statement at every solution of a tower.
Statistics Evaluate(const Source& program, const Tower& tower, const EvaluateOptions& options);

}  // namespace belvedere
