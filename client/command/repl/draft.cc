// A chosen case is a triangular set: one polynomial for each root, which vanishes on the solutions
// of that case alone. A run is confined to it by the `conditions` of the request, which the service
// tests as each root is adjoined. So no statement runs at any other solution, not even one that was
// entered before the choice, and the statements go to the service as they were typed.
//
// A later choice is made among the cases of an earlier one, so the last choice implies the others.
#include "client/command/repl/draft.h"

#include <absl/strings/match.h>
#include <absl/strings/str_join.h>

#include "client/command/repl/entry.h"
#include "proto/text.h"

namespace belvedere::command {
namespace {

// "input x, y", or nothing. The values of a session enter a program as its inputs.
std::string InputStatement(const std::set<std::string>& names) {
  return names.empty() ? "" : "input " + absl::StrJoin(names, ", ");
}

// A file has no conditions, so there a choice is a statement that ends the other cases.
// `indeterminate` is that of the statements before it, or empty.
std::string AsStatement(const v1::Case& chosen, const std::string& indeterminate) {
  // In the conditions of a case, that of `root_of`.
  constexpr std::string_view kPlaceholder = "_x";
  std::vector<std::string> tests;
  for (const v1::Level& level : chosen.tower().levels()) {
    if (level.has_choice()) continue;
    const auto found = chosen.conditions().find(level.root());
    std::string test = found != chosen.conditions().end() ? found->second : level.text();
    if (absl::StrContains(test, "root_of(")) {
      test = indeterminate.empty() ? level.text() : Rename(test, kPlaceholder, indeterminate);
    }
    tests.push_back(test + " == 0");
  }
  return "if not (" + (tests.empty() ? "true" : absl::StrJoin(tests, " and ")) + ") { return }";
}

}  // namespace

v1::EvaluateRequest Draft::ToRun(const std::string& ending) const {
  v1::EvaluateRequest request;
  std::string text = start + '\n';
  for (const Step& step : steps) {
    if (const auto* chosen = std::get_if<v1::Case>(&step)) {
      for (const v1::Level& level : chosen->tower().levels()) {
        if (!level.has_choice()) (*request.mutable_conditions())[level.root()] = level.text();
      }
      for (const auto& [root, condition] : chosen->conditions())
        (*request.mutable_conditions())[root] = condition;
    } else {
      text += std::get<std::string>(step) + '\n';
    }
  }
  text = wire::ToUtf8(text + ending);

  const std::set<std::string> inputs = NamedIn(text, values);
  for (const std::string& name : inputs) (*request.mutable_inputs())[name].set_value_id(name);
  // There are inputs only with a session, where `start` is empty and leaves them the first line.
  request.set_program(InputStatement(inputs) + text);
  request.set_session(session);
  return request;
}

std::string Draft::ToShow() const {
  std::string text;
  for (const Step& step : steps) {
    const auto* chosen = std::get_if<v1::Case>(&step);
    text += (chosen != nullptr ? AsStatement(*chosen, IndeterminateOf(start + '\n' + text))
                               : std::get<std::string>(step)) +
            '\n';
  }
  const std::string first = session.empty() ? start : InputStatement(NamedIn(text, values));
  return first.empty() ? text : first + '\n' + text;
}

}  // namespace belvedere::command
