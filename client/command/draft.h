// The program that the prompt has gathered.
#pragma once

#include <string>
#include <vector>

#include "belvedere/v1/program.pb.h"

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

  // Each ends in a newline. A guard is shown as a `return`, but runs as a division by zero, whose
  // position tells the cases that it ends from all others.
  std::string ToShow() const;
  std::string ToRun() const;

  // Whether a guard has ended this case, of a program that begins with ToRun().
  bool HasLeft(const v1::Case& found) const;

  std::string session;  // Empty if `start` has the field.
  std::string start;
  std::vector<Step> steps;
};

}  // namespace belvedere::command
