#include "belvedere/program.h"

#include "access.h"
#include "core/format/printer.h"
#include "core/lang/language.h"
#include "core/lang/run/chosen_printer.h"
#include "core/lang/run/value_printer.h"

namespace belvedere {
namespace {

using core::Access;

Case Wrap(core::lang::Case found) {
  Case wrapped = {Access::Wrap(found.tower), {}, std::move(found.undefined)};
  const auto names = std::make_shared<const core::lang::CaseNames>(std::move(found.names));
  for (std::size_t i = 0; i < names->roots.size(); ++i) {
    wrapped.chosen_roots.push_back(
        Access::Wrap(names->roots[i], core::lang::PrintPolynomialOf(i, *found.tower, *names)));
  }
  for (core::lang::Value& value : found.values) {
    wrapped.values.push_back(
        Access::Wrap(core::ValueState{std::move(value), found.tower, found.indeterminate, names}));
  }
  for (const core::TowerPtr& part : found.path) wrapped.path.push_back(Access::Wrap(part));
  return wrapped;
}

// `tower` is null if the program defines its own. The result refers to the options.
core::lang::RunOptions Unwrap(const EvaluateOptions& options, const Tower* tower) {
  core::lang::RunOptions run;
  for (const auto& [name, input] : options.inputs) {
    if (const auto* source = std::get_if<Source>(&input)) {
      run.inputs.emplace(name, source);
    } else if (tower != nullptr) {
      run.inputs.emplace(name, Access::Unwrap(std::get<Element>(input), *tower));
    } else {
      throw Error(Reason::kInvalidArgument, "the input " + core::lang::Quote(name) +
                                                " must be an expression, since no tower is given");
    }
  }
  if (options.on_case) {
    run.on_case = [&options](core::lang::Case found) { options.on_case(Wrap(std::move(found))); };
  }
  if (options.on_progress) run.on_progress = std::cref(options.on_progress);
  if (options.on_note) run.on_note = std::cref(options.on_note);
  if (tower != nullptr) run.lookup = Access::Unwrap(options.names, *tower);
  run.shorthand = options.shorthand;
  run.conditions = {options.conditions.begin(), options.conditions.end()};
  run.combine = options.combine;
  run.paths = options.paths;
  run.solutions = options.solutions;
  return run;
}

}  // namespace

Value::Kind Value::kind() const {
  switch (state_->value.kind()) {
    case core::lang::Value::Kind::kBoolean:
      return Kind::kBoolean;
    case core::lang::Value::Kind::kNumber:
      return Kind::kNumber;
    case core::lang::Value::Kind::kElement:
      return Kind::kElement;
    case core::lang::Value::Kind::kPolynomial:
      return Kind::kPolynomial;
    case core::lang::Value::Kind::kAlgebraic:
      return Kind::kAlgebraic;
    case core::lang::Value::Kind::kAlgebraicPolynomial:
      return Kind::kAlgebraicPolynomial;
    case core::lang::Value::Kind::kList:
    case core::lang::Value::Kind::kNone:  // No program returns these two.
    case core::lang::Value::Kind::kAngle:
      break;
  }
  return Kind::kList;
}

std::string Value::Print(const PrintOptions& options) const {
  return core::lang::Print(state_->value, state_->tower, state_->indeterminate, options,
                           *state_->names);
}

bool Value::boolean() const { return state_->value.boolean(); }

Element Value::element() const {
  return Access::Wrap(Access::Wrap(state_->tower), state_->value.element());
}

std::vector<Element> Value::coefficients() const {
  const core::Polynomial& f = state_->value.polynomial();
  std::vector<Element> coefficients;
  coefficients.reserve(f.length());
  for (std::size_t i = 0; i < f.length(); ++i) {
    coefficients.push_back(Access::Wrap(Access::Wrap(state_->tower), f.coefficient(i)));
  }
  return coefficients;
}

std::vector<Value> Value::items() const {
  std::vector<Value> items;
  items.reserve(state_->value.items().size());
  for (const core::lang::Value& item : state_->value.items()) {
    items.push_back(
        Access::Wrap(core::ValueState{item, state_->tower, state_->indeterminate, state_->names}));
  }
  return items;
}

Algebraic Value::algebraic() const { return Access::Wrap(core::lang::AlgebraicOf(state_->value)); }

std::vector<Value> Value::coefficient_values() const {
  std::vector<Value> values;
  const auto add = [&](core::lang::Value c) {
    values.push_back(Access::Wrap(
        core::ValueState{std::move(c), state_->tower, state_->indeterminate, state_->names}));
  };
  if (kind() == Kind::kAlgebraicPolynomial) {
    for (const core::chosen::Algebraic& c : state_->value.algebraic_polynomial())
      add(core::lang::Value::Algebraic(c));
  } else {
    for (const Element& c : coefficients()) add(core::lang::Value(Access::Unwrap(c)));
  }
  return values;
}

Tower TowerWithChosenRoots(const Case& found) {
  core::lang::Case unwrapped;
  unwrapped.tower = Access::Unwrap(found.tower);
  for (const ChosenRoot& root : found.chosen_roots) {
    core::chosen::Polynomial f;
    for (const Algebraic& c : root.coefficients) f.push_back(Access::Unwrap(c));
    unwrapped.names.roots.push_back({root.name, Access::Unwrap(root.value), std::move(f)});
  }
  return Access::Wrap(core::lang::TowerOf(unwrapped));
}

Statistics Evaluate(const Source& program, Plan plan, const EvaluateOptions& options) {
  return core::lang::Run(program, plan, Unwrap(options, nullptr));
}

Statistics Evaluate(const Source& program, const Tower& tower, const EvaluateOptions& options) {
  return core::lang::Run(program, Access::Unwrap(tower), Unwrap(options, &tower));
}

}  // namespace belvedere
