// A compiled program: instructions for a machine with one stack of values. It is immutable, so all
// passes share it.
#pragma once

#include <cstdint>
#include <vector>

#include "core/lang/compile/expansion.h"
#include "core/lang/compile/resolver.h"

namespace belvedere::core::lang {

// An instruction pops its operands, of which the last is on top, and pushes its result. The
// comments say what it does with its fields `index` and `extra`. A *slot* is the place of a
// variable among those of its function.
enum class Opcode : std::uint8_t {
  // These push a value.
  kInteger,        // `index` itself.
  kConstant,       // constants[index].
  kLocal,          // Slot `index` of the current call.
  kGlobal,         // Slot `index` of the top level.
  kRoot,           // That of level `index`, counted from 1.
  kChosenRoot,     // declarations.chosen_roots[index].
  kIndeterminate,  // As a polynomial.
  kExpansion,      // expansions[index]. `extra` is 1 if it can run twice, and so is worth keeping.

  kList,    // Makes a list of `extra` values.
  kItem,    // Takes a list and an index.
  kNegate,  // `-`.
  kNot,
  kBinary,   // Applies the Operator `index`.
  kBuiltin,  // Calls kBuiltinSignatures[index] with `extra` arguments.
  // The same for `len` and `element`, which are so cheap that the call itself would count.
  kLength,
  kEnterField,
  kCall,   // Calls declarations.functions[index].
  kStore,  // Takes `extra` indices and a value, and assigns to slot `index` or to that item of it.

  // The target of a jump is the instruction `extra`.
  kJump,
  kJumpIfFalse,
  kShortCircuit,  // If the boolean on top equals `index`, jumps and leaves it there.
  kCheckBoolean,  // Fails unless the right operand of `and` or `or`, on top, is one.

  // A loop keeps two values on the stack: a list or the bound of a range, and a counter.
  kBeginList,
  kBeginRange,  // From the `extra` arguments of `range`.
  kNext,        // Stores the next value into slot `index`, or jumps if there is none.
  kEndLoop,     // Drops the two values.

  kReturn,         // From a function, with one value.
  kMissingReturn,  // Fails: it stands at the end of a function.
  kFinish,         // Ends the pass, with `extra` values.

  // A pass may begin with levels and inputs that an earlier pass has computed.
  kSkipRoot,  // Jumps if the pass began with level `index`.
  kAdjoin,    // Takes the polynomial of level `index`.
  kRecall,    // If the pass was handed carried value `index`, pushes it and jumps.
  kCarry,  // Hands the value on top to later passes, as carried value `index`, and leaves it there.

  // Takes the polynomial of chosen root `index`, and if `extra` is 1, the point that it is near.
  kChoose,
};

struct Instruction {
  Opcode opcode;
  Offset offset;  // The position of its errors.
  std::uint32_t index = 0;
  std::uint32_t extra = 0;
};

struct Code {
  std::vector<Instruction> instructions;  // The top level begins at the first.
  std::vector<std::uint32_t> entries;     // The first instruction of each function.
  std::vector<Constant> constants;
  std::vector<Expansion> expansions;
  Declarations declarations;
};

}  // namespace belvedere::core::lang
