// The syntax tree, stored in postfix order: each node follows its operands, and the statements of a
// block lie between the node that opens it and a kEnd. Every stage is therefore a loop over an
// array, and no text can exhaust the machine's stack.
#pragma once

#include <cstdint>
#include <string_view>
#include <unordered_map>
#include <variant>
#include <vector>

#include "core/lang/syntax/texts.h"
#include "core/tower/element.h"

namespace belvedere::core::lang {

enum class Operator : std::uint8_t {
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kQuotient,
  kRemainder,
  kPower,
  kEqual,
  kNotEqual,
  kLess,
  kLessEqual,
  kGreater,
  kGreaterEqual,
};

// The comments give a node's operands, and then what its index is. "Name" is an index into
// Syntax::names. "Name -> slot" is one that resolution replaces by the slot of a variable.
enum class NodeKind : std::uint8_t {
  // Expressions.
  kConstant,  // An index into Syntax::constants.
  kName,      // Name.
  kList,      // `count` items.
  kItem,      // A list and an index.
  kCall,      // `count` arguments; name -> function.
  kNegate,    // One operand.
  kNot,       // One operand.
  kBinary,    // Two operands; an Operator.
  kAnd,       // The left operand. The right one follows.
  kOr,        // Likewise.
  kLogical,   // A kAnd or a kOr, and its right operand.

  // Expressions that later stages make.
  kLocal,          // Slot of the current function.
  kGlobal,         // Slot of the top level.
  kRoot,           // Level, counted from 1.
  kChosenRoot,     // An index into Declarations::chosen_roots.
  kIndeterminate,  // That of `var`, or the root that is being declared.
  kBuiltin,        // `count` arguments; an index into kBuiltinSignatures.
  kExpansion,      // An index into Code::expansions.

  // Statements.
  kAssign,  // `count` indices and a value; name -> slot.
  kIf,      // A condition. Opens a block.
  kElse,    // Stands for the kEnd of a kIf, and opens a block.
  kLoop,    // Precedes the condition of a kWhile.
  kWhile,   // A condition. Opens a block.
  kFor,     // A list; name -> slot. Opens a block.
  kEnd,
  kBreak,
  kContinue,
  kReturn,       // `count` values.
  kFunction,     // Name -> function. Its `count` parameters follow, then its body.
  kParameter,    // Name.
  kEndFunction,  // Closes a kFunction.
  kVar,          // Name.
  kBeginRoot,    // Name -> level. The polynomial follows, and if `count` is 1, the point after
                 // `near`.
  kEndRoot,      // Those; name -> level. It has the same `count`.
  kBeginChoice,  // What resolution makes of these two, for a chosen root;
  kEndChoice,    // an index into Declarations::chosen_roots.
  kBeginInput,   // Place among the carried values. The expression follows, if there is one.
  kEndInput,     // `count` expressions, 0 or 1. A kAssign follows, whose name is the input's.
};

constexpr bool IsStatement(NodeKind kind) { return kind >= NodeKind::kAssign; }

struct Node {
  NodeKind kind = NodeKind::kEnd;
  Offset offset = 0;  // The place in the texts at which an error here is shown.
  // NodeKind says what these two mean for each kind.
  std::uint32_t index = 0;
  std::uint32_t count = 0;
};

// A literal, or an element that the caller has supplied for a name.
using Constant = std::variant<bool, Number, Element>;

// The tree of one text. It refers to its sources, which must outlive it.
class Syntax {
 public:
  // These check the limit on memory and poll as the tree grows.
  void Add(const Node& node);
  void AddConstant(Constant value, Offset offset);

  // Names are numbered from 0 as they first appear.
  std::uint32_t Intern(std::string_view name);
  const std::vector<std::string_view>& names() const { return names_; }

  std::vector<Node> nodes;
  std::vector<Constant> constants;

 private:
  std::vector<std::string_view> names_;
  std::unordered_map<std::string_view, std::uint32_t> numbers_;  // The inverse of names_.
};

// The index that the next item of a table will have. No table is longer than the text.
template <typename Table>
std::uint32_t NextIndex(const Table& table) {
  return static_cast<std::uint32_t>(table.size());
}

}  // namespace belvedere::core::lang
