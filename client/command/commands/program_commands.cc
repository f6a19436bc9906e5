// The commands that run a program at every solution, and print its cases.
#include <absl/strings/ascii.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>

#include "client/cli/failure.h"
#include "client/command/commands/commands.h"
#include "client/command/context/context.h"
#include "client/command/context/tower_text.h"
#include "client/command/output/diagnostics.h"
#include "client/command/output/tree.h"
#include "proto/text.h"

namespace belvedere::command {
namespace {

// Adds an input from NAME=REST, and returns its name and the rest.
std::pair<std::string, std::string> AddInput(const std::string& word,
                                             v1::EvaluateRequest& request) {
  const std::size_t equals = word.find('=');
  if (equals == std::string::npos) cli::WrongUsage("an input is given as NAME=..., not as " + word);
  std::string name(absl::StripAsciiWhitespace(wire::ToUtf8(word.substr(0, equals))));
  if (!request.mutable_inputs()->insert({name, {}}).second) {
    cli::WrongUsage("the input " + name + " is given twice");
  }
  return {std::move(name), word.substr(equals + 1)};
}

void ReadInputs(Context& context, v1::EvaluateRequest& request) {
  for (const std::string& word : context.arguments().inputs) {
    const auto [name, expression] = AddInput(word, request);
    request.mutable_inputs()->at(name).set_text(
        context.ReadExpression(expression, "<input " + name + ">", "inputs[" + name + "]"));
  }
  for (const std::string& word : context.arguments().stored_inputs) {
    const auto [name, id] = AddInput(word, request);
    request.mutable_inputs()->at(name).set_value_id(wire::ToUtf8(id));
  }
}

// Completes the request from the options and sends it. Gives the statistics of the whole run.
v1::Statistics Evaluate(Context& context, v1::EvaluateRequest request,
                        const std::function<void(const v1::Case&)>& on_case) {
  const Arguments& arguments = context.arguments();
  ReadInputs(context, request);
  request.set_paths(arguments.tree);
  request.set_combine(arguments.combine);
  request.set_solutions(arguments.solutions);
  *request.mutable_format() = context.Format();
  if (arguments.tower_file || arguments.session_id) {
    request.set_session(context.OpenSession());
  } else {
    request.set_plan(arguments.plan);
  }
  v1::Statistics statistics;
  context.Service().Evaluate(request, [&](const v1::EvaluateResponse& event) {
    if (event.has_finished_case()) {
      on_case(event.finished_case());
    } else if (event.has_progress()) {
      context.ReportProgress(event.progress().work(), event.progress().passes());
    } else if (event.has_plan_note()) {
      context.Note(event.plan_note());
    } else if (event.has_statistics()) {
      statistics = event.statistics();
    }
  });
  return statistics;
}

// Prints cases with their headings as they come, and last the tree of --tree.
class CaseList {
 public:
  explicit CaseList(Context& context) : context_(context) {}

  void Add(const v1::Case& found) {
    context_.printer().Case(found, Summarize(found.undefined(), context_.sources()));
    if (context_.arguments().tree) tree_.Add(found);
    context_.Flush();
  }

  void End(const v1::Statistics& statistics) {
    context_.printer().EndCases(statistics);
    if (!context_.arguments().json) tree_.Draw(context_.out());
  }

 private:
  Context& context_;
  SplitTree tree_;
};

// The answer of a run with one case needs no heading. If that case is undefined there is no answer
// at all, and the command fails.
void PrintBare(Context& context, const v1::Case& only) {
  if (only.has_undefined()) {
    context.EndWork();
    context.err() << Explain(only.undefined(), context.sources());
    cli::Refuse("", "");
  }
  for (const v1::Value& value : only.values()) context.out() << Text(value) << '\n';
}

}  // namespace

void Run(Context& context) {
  const Arguments& arguments = context.arguments();
  const std::string& file = arguments.operands.front();
  v1::EvaluateRequest request;
  std::uint64_t chosen = 0;  // The number of the one case to print, or 0 for all.
  // --field and --component apply to the tower of -t, if there is one.
  if (arguments.tower_file) {
    request.set_program(context.ReadFile(file, "program"));
  } else {
    TowerText program = ReadTowerText(context, file, "program", Programs::kRun);
    if (program.is_as_written && ChoosesCase(arguments)) chosen = arguments.component;
    request.set_program(std::move(program.text));
  }

  CaseList list(context);
  std::uint64_t cases = 0;
  const auto on_case = [&](const v1::Case& found) {
    if (++cases == chosen || chosen == 0) list.Add(found);
  };
  const v1::Statistics statistics = Evaluate(context, std::move(request), on_case);
  if (cases < chosen) RefuseComponent(file, cases);
  list.End(statistics);
}

void Eval(Context& context) {
  const Arguments& arguments = context.arguments();
  const std::string& word = arguments.operands.front();
  v1::EvaluateRequest request;
  request.set_shorthand(true);
  request.set_program(context.ReadExpression(word == "-" ? "@-" : word, "<text>", "program"));
  if (arguments.field && !arguments.tower_file) request.set_field(context.ReadField());

  // In text, the first case is held back until it is known whether it is the only one.
  CaseList list(context);
  std::optional<v1::Case> held;
  bool may_be_bare =
      !arguments.json && !arguments.tree && arguments.solutions == v1::SOLUTIONS_UNSPECIFIED;
  const auto on_case = [&](const v1::Case& found) {
    if (std::exchange(may_be_bare, false)) {
      held = found;
      return;
    }
    if (held) list.Add(*held);
    held.reset();
    list.Add(found);
  };
  const v1::Statistics statistics = Evaluate(context, std::move(request), on_case);
  if (held && (held->has_undefined() || !held->values().empty())) return PrintBare(context, *held);
  if (held && held->tower().levels().empty() && held->chosen_roots().empty())
    cli::Refuse(context.sources().at("program").name, "it has no value; end it with an expression");
  if (held) list.Add(*held);
  list.End(statistics);
}

}  // namespace belvedere::command
