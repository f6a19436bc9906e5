#include "belvedere/program.h"

#include <mutex>

#include "access.h"
#include "core/base/context.h"
#include "core/format/printer.h"
#include "core/lang/language.h"
#include "core/lang/run/value_printer.h"

namespace belvedere {
namespace {

using core::Access;

Case Wrap(core::lang::Case found) {
  Case wrapped = {Access::Wrap(found.tower), {}, std::move(found.undefined)};
  for (core::lang::Value& value : found.values) {
    wrapped.values.push_back(
        Access::Wrap(core::ValueState{std::move(value), found.tower, found.indeterminate}));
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
  if (options.names && tower != nullptr) {
    run.lookup = [&options, tower](std::string_view name) -> std::optional<core::Element> {
      const std::optional<Element> value = options.names(name);
      if (!value) return std::nullopt;
      return Access::Unwrap(*value, *tower);
    };
  }
  run.shorthand = options.shorthand;
  run.conditions = {options.conditions.begin(), options.conditions.end()};
  run.combine = options.combine;
  run.paths = options.paths;
  return run;
}

// While it lives, the evaluation on this thread reports its primes to options.on_primes. Those
// reports come from within passes, so the other callbacks are made to take turns with them.
class PrimesRelay {
 public:
  PrimesRelay(const EvaluateOptions& options, core::lang::RunOptions& run)
      : listener_(options.on_primes ? HearFor(options) : nullptr) {
    if (!options.on_primes) return;
    TakeTurns(run.on_case);
    TakeTurns(run.on_progress);
    TakeTurns(run.on_note);
  }

 private:
  core::ProgressListener::Hear HearFor(const EvaluateOptions& options) {
    return [this, &options](const core::Progress& progress) {
      if (progress.unit != core::Progress::Unit::kPrimes) return;
      const std::unique_lock lock(turn_, std::try_to_lock);
      if (!lock) return;
      const core::ProgressListener deaf(nullptr);  // To what the callback itself computes.
      options.on_primes(progress.done, progress.most);
    };
  }

  template <typename Argument>
  void TakeTurns(std::function<void(Argument)>& callback) {
    if (!callback) return;
    callback = [this, inner = std::move(callback)](Argument argument) {
      const std::scoped_lock lock(turn_);
      const core::ProgressListener deaf(nullptr);
      inner(std::forward<Argument>(argument));
    };
  }

  mutable std::mutex turn_;
  core::ProgressListener listener_;
};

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
    case core::lang::Value::Kind::kList:
    case core::lang::Value::Kind::kNone:  // No expression has it.
      break;
  }
  return Kind::kList;
}

std::string Value::Print(const PrintOptions& options) const {
  return core::lang::Print(state_->value, state_->tower, state_->indeterminate, options);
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
    items.push_back(Access::Wrap(core::ValueState{item, state_->tower, state_->indeterminate}));
  }
  return items;
}

Statistics Evaluate(const Source& program, Plan plan, const EvaluateOptions& options) {
  core::lang::RunOptions run = Unwrap(options, nullptr);
  const PrimesRelay relay(options, run);
  return core::lang::Run(program, plan, run);
}

Statistics Evaluate(const Source& program, const Tower& tower, const EvaluateOptions& options) {
  core::lang::RunOptions run = Unwrap(options, &tower);
  const PrimesRelay relay(options, run);
  return core::lang::Run(program, Access::Unwrap(tower), run);
}

}  // namespace belvedere
