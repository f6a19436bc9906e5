// Runs code once, under either reading.
#pragma once

#include <vector>

#include "core/lang/compile/code.h"
#include "core/lang/run/reading.h"
#include "core/lang/run/root_table.h"
#include "core/lang/run/value.h"
#include "core/lang/syntax/texts.h"

namespace belvedere::core::lang {

// Code that is ready to run. It is immutable, so all passes share it.
struct Executable {
  explicit Executable(Code compiled);

  Code code;                     // Without its constants,
  std::vector<Value> constants;  // which are here, as values that are cheap to copy.
};

struct Outcome {
  bool has_solutions = true;  // False if the run ended at a `root` polynomial with no root.
  std::vector<Value> values;  // They may be older than the ambient tower.
  Offset offset = 0;          // Where the run ended.
};

// Every error has the position of the instruction that raised it. Calls use no machine stack.
// It may throw FieldTooSmall.
Outcome Interpret(const Executable& program, const Texts& texts, Reading& reading,
                  Choices& choices);

}  // namespace belvedere::core::lang
