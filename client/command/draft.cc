#include "client/command/draft.h"

#include <algorithm>
#include <cstdint>

namespace belvedere::command {
namespace {

std::string Join(const Draft& draft, const std::string& exit) {
  std::string text = draft.start + '\n';
  for (const Draft::Step& step : draft.steps)
    text += step.text + (step.is_guard ? " { " + exit + " }\n" : "\n");
  return text;
}

std::uint64_t Lines(const std::string& text) { return 1 + std::ranges::count(text, '\n'); }

}  // namespace

void Draft::Confine(const v1::Tower& solutions) {
  std::string condition;
  for (const v1::Level& level : solutions.levels())
    condition += (condition.empty() ? "" : " and ") + level.text() + " == 0";
  steps.push_back({"if not (" + (condition.empty() ? "true" : condition) + ')', true});
}

std::string Draft::ToShow() const { return Join(*this, "return").substr(start.empty() ? 1 : 0); }

std::string Draft::ToRun() const { return Join(*this, "return 1/0"); }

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
