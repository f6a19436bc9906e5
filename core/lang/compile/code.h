// A compiled program: instructions for a machine with one stack of values. It is immutable, so all
// passes share it.
#pragma once

#include <cstdint>
#include <vector>

#include "core/lang/compile/expansion.h"
#include "core/lang/compile/resolver.h"

namespace belvedere::core::lang {

// The comments say how an instruction uses `index` and `extra`. A jump's target is its `extra`.
enum class Opcode : std::uint8_t {
  kConstant,
  kLocal,
  kGlobal,
  kRoot,
  kIndeterminate,
  kExpansion,  // `extra` is 1 if the instruction can run twice, so that its value is worth keeping.
  kList,       // Of `extra` items.
  kItem,
  kNegate,
  kNot,
  kBinary,
  kBuiltin,  // With `extra` arguments.
  kCall,
  kStore,  // Into a slot, below `extra` indices.

  kJump,
  kJumpIfFalse,
  kShortCircuit,  // Jumps, and keeps the boolean, if it equals `index`.
  kCheckBoolean,

  // A loop keeps two values on the stack: a list or the bound of a range, and a counter.
  kBeginList,
  kBeginRange,  // From the `extra` arguments of `range`.
  kNext,        // Stores into a slot, or jumps.
  kEndLoop,

  kReturn,
  kMissingReturn,
  kFinish,  // With `extra` values.

  kSkipRoot,  // Jumps if the pass began with that level.
  kAdjoin,
  kRecall,  // Pushes a carried value and jumps, if the pass has it.
  kCarry,
};

struct Instruction {
  Opcode opcode;
  Offset offset;
  std::uint32_t index = 0;
  std::uint32_t extra = 0;
};

struct Code {
  std::vector<Instruction> instructions;
  std::vector<std::uint32_t> entries;  // Of each function.
  std::vector<Constant> constants;
  std::vector<Expansion> expansions;
  Declarations declarations;
};

}  // namespace belvedere::core::lang
