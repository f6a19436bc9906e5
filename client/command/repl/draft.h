// The program that the prompt has gathered so far, and the request that runs it.
#pragma once

#include <set>
#include <string>
#include <variant>
#include <vector>

#include "belvedere/v1/service.pb.h"

namespace belvedere::command {

struct Draft {
  // What one entry added, and :undo takes back: statements, or the case that :case chose, with its
  // levels as text.
  using Step = std::variant<std::string, v1::Case>;

  // The request that runs the statements, and then `ending`, in the case that was chosen last.
  v1::EvaluateRequest ToRun(const std::string& ending) const;
  // The text that :show prints, which `run` accepts.
  std::string ToShow() const;

  // The program starts in one of these: a session, or a text with a `field` statement.
  std::string session;
  std::string start;
  std::set<std::string> values;  // The names of the session's values.
  std::vector<Step> steps;
};

}  // namespace belvedere::command
