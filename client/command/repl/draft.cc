#include "client/command/repl/draft.h"

#include <absl/strings/str_join.h>

#include <algorithm>
#include <cstdint>

#include "client/command/repl/entry.h"
#include "proto/text.h"

namespace belvedere::command {
namespace {

std::string Join(const Draft& draft, const std::string& exit) {
  std::string text = draft.start + '\n';
  for (const Draft::Step& step : draft.steps)
    text += step.text + (step.is_guard ? " { " + exit + " }\n" : "\n");
  return text;
}

// It goes on the first line, which is empty where there is a session.
std::string Declaration(const std::set<std::string>& inputs) {
  return inputs.empty() ? "" : "input " + absl::StrJoin(inputs, ", ");
}

std::uint64_t Lines(const std::string& text) { return 1 + std::ranges::count(text, '\n'); }

}  // namespace

void Draft::Confine(const v1::Tower& solutions) {
  std::string condition;
  for (const v1::Level& level : solutions.levels())
    condition += (condition.empty() ? "" : " and ") + level.text() + " == 0";
  steps.push_back({"if not (" + (condition.empty() ? "true" : condition) + ')', true});
}

std::string Draft::ToShow() const {
  const std::string text = Join(*this, "return");
  const std::string inputs = Declaration(NamedIn(text, values));
  return inputs + text.substr(inputs.empty() && start.empty() ? 1 : 0);
}

v1::EvaluateRequest Draft::ToRun(const std::string& ending) const {
  const std::string text = wire::ToUtf8(Join(*this, "return 1/0") + ending);
  const std::set<std::string> named = NamedIn(text, values);
  v1::EvaluateRequest request;
  request.set_session(session);
  request.set_program(Declaration(named) + text);
  for (const std::string& id : named) (*request.mutable_inputs())[id].set_value_id(id);
  return request;
}

bool Draft::HasLeft(const v1::Case& found) const {
  if (!found.has_undefined()) return false;
  const std::string tower = found.tower().SerializeAsString();
  std::uint64_t line = Lines(start);
  for (const Step& step : steps) {
    line += Lines(step.text);
    if (step.is_guard &&
        (found.undefined().position().line() == line || std::ranges::count(step.faults, tower) > 0))
      return true;
  }
  return false;
}

}  // namespace belvedere::command
