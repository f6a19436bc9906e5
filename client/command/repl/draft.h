// The program that the prompt has gathered.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "belvedere/v1/service.pb.h"

namespace belvedere::command {

struct Draft {
  struct Step {
    std::string text;       // Statements, or the head of a guard.
    bool is_guard = false;  // It ends every case but one.
    // For a guard: the towers of the cases that are undefined before it can end them, as bytes.
    std::vector<std::string> faults = {};
  };

  // Adds a guard for the solutions of this tower, whose levels are text.
  void Confine(const v1::Tower& solutions);

  // A guard is shown as a `return`, but runs as a division by zero, whose position tells the cases
  // that it ends from all others. The values of the session that are named become inputs.
  std::string ToShow() const;
  v1::EvaluateRequest ToRun(const std::string& ending) const;

  // Whether a guard has ended this case, of a run of the program.
  bool HasLeft(const v1::Case& found) const;

  std::string session;           // Empty if `start` has the field.
  std::set<std::string> values;  // Of the session.
  std::string start;
  std::vector<Step> steps;
};

}  // namespace belvedere::command
