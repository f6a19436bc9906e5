// Runs code once, under either reading.
#pragma once

#include <vector>

#include "core/lang/code.h"
#include "core/lang/reading.h"
#include "core/lang/texts.h"

namespace belvedere::core::lang {

struct Outcome {
  bool has_solutions = true;  // False if the run ended at a `root` polynomial with no root.
  std::vector<Value> values;  // They may be older than the ambient tower.
  Offset offset = 0;          // Where the run ended.
};

// Every error has the position of the instruction that raised it. Calls use no machine stack.
Outcome Interpret(const Code& code, const Texts& texts, Reading& reading);

}  // namespace belvedere::core::lang
