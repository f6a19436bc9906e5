// The solutions reading of a compiled program: passes, each of which yields at most one case.
#pragma once

#include <optional>
#include <vector>

#include "core/lang/language.h"
#include "core/lang/run/interpreter.h"

namespace belvedere::core::lang {

// What all the passes of a run share.
struct Program {
  const Executable& executable;
  const Texts& texts;
  const RunOptions& options;
  chosen::Names hidden_names = {};  // For the text of its cases.
};

// Nothing if the principal branch turns out to have no solution that meets the conditions. It may
// throw FieldTooSmall.
std::optional<Case> RunPass(const Program& program, Branch& branch, Choices& choices);

// Runs passes until every solution of the tower is covered, and reports their cases.
Statistics RunPasses(const Program& program, Start start);

// Likewise, with a pass at each real or complex solution. The program is compiled with
// Choosing::kAll.
Statistics RunAtEachSolution(const Program& program, const Start& start);

}  // namespace belvedere::core::lang
