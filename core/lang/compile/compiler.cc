// The nodes of the tree are in postfix order, which is already that of a stack machine. So most
// become one instruction, and the work is in the jumps: a forward jump is emitted with no target,
// and gets one when the end of its construct is reached. One pass, in linear time.
#include "core/lang/compile/compiler.h"

#include <cstdint>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "core/lang/compile/gatherer.h"
#include "core/lang/syntax/signatures.h"

namespace belvedere::core::lang {
namespace {

class Compiler {
 public:
  explicit Compiler(Code& code) : code_(code) {
    code.entries.resize(code.declarations.functions.size());
  }

  void Compile(const std::vector<Node>& nodes) {
    code_.instructions.reserve(nodes.size() + 1);
    for (const Node& node : nodes) {
      node_ = node;
      node.kind < NodeKind::kAssign ? CompileExpression() : CompileStatement();
    }
    BELVEDERE_ASSERT(constructs_.empty() && loops_.empty());
    Emit(Opcode::kFinish);
  }

 private:
  // A construct that has begun, and the forward jump that will land at its end.
  struct Construct {
    NodeKind kind;
    std::uint32_t jump;
  };
  struct Loop {
    std::uint32_t head;                 // The instruction at which each round begins.
    std::vector<std::uint32_t> breaks;  // Jumps that will land after the loop.
  };

  void CompileExpression() {
    switch (node_.kind) {
      case NodeKind::kConstant:
        return CompileConstant();
      case NodeKind::kLocal:
        return Translate(Opcode::kLocal);
      case NodeKind::kGlobal:
        return Translate(Opcode::kGlobal);
      case NodeKind::kRoot:
        return Translate(Opcode::kRoot);
      case NodeKind::kChosenRoot:
        return Translate(Opcode::kChosenRoot);
      case NodeKind::kIndeterminate:
        return Translate(Opcode::kIndeterminate);
      case NodeKind::kExpansion:
        return Emit(Opcode::kExpansion, node_.index, in_function_ || !loops_.empty() ? 1 : 0);
      case NodeKind::kList:
        return Translate(Opcode::kList);
      case NodeKind::kItem:
        return Translate(Opcode::kItem);
      case NodeKind::kNegate:
        return Translate(Opcode::kNegate);
      case NodeKind::kNot:
        return Translate(Opcode::kNot);
      case NodeKind::kBinary:
        return Translate(Opcode::kBinary);
      case NodeKind::kBuiltin:
        return CompileBuiltin();
      case NodeKind::kCall:
        return Translate(Opcode::kCall);
      case NodeKind::kAnd:
      case NodeKind::kOr:
        return Begin(Opcode::kShortCircuit, node_.kind == NodeKind::kOr ? 1 : 0);
      case NodeKind::kLogical:
        Emit(Opcode::kCheckBoolean);
        return End();
      default:
        return;
    }
  }

  void CompileStatement() {
    switch (node_.kind) {
      case NodeKind::kAssign:
        return Translate(Opcode::kStore);
      case NodeKind::kIf:
      case NodeKind::kWhile:
        return Begin(Opcode::kJumpIfFalse);
      case NodeKind::kElse:
        return CompileElse();
      case NodeKind::kLoop:
        return loops_.push_back({Here(), {}});
      case NodeKind::kFor:
        return CompileFor();
      case NodeKind::kEnd:
        return CompileEnd();
      case NodeKind::kBreak:
        loops_.back().breaks.push_back(Here());
        return Emit(Opcode::kJump);
      case NodeKind::kContinue:
        return Emit(Opcode::kJump, 0, loops_.back().head);
      case NodeKind::kReturn:
        if (!in_function_) return Translate(Opcode::kFinish);
        if (node_.count > 1) Translate(Opcode::kList);
        return Emit(Opcode::kReturn);
      case NodeKind::kFunction:
        Begin(Opcode::kJump);
        code_.entries[node_.index] = Here();
        in_function_ = true;
        return;
      case NodeKind::kEndFunction:
        Emit(Opcode::kMissingReturn);
        in_function_ = false;
        return End();
      case NodeKind::kBeginRoot:
        return Begin(Opcode::kSkipRoot, node_.index);
      case NodeKind::kEndRoot:
        Translate(Opcode::kAdjoin);
        return End();
      case NodeKind::kEndChoice:
        return Translate(Opcode::kChoose);
      case NodeKind::kBeginInput:
        return Begin(Opcode::kRecall, node_.index);
      case NodeKind::kEndInput:
        if (node_.count > 0)
          Emit(Opcode::kCarry, code_.instructions[constructs_.back().jump].index);
        return End();
      default:
        return;
    }
  }

  void CompileConstant() {
    const auto* number = std::get_if<Number>(&code_.constants[node_.index]);
    const std::optional<std::int64_t> integer =
        number != nullptr ? number->ToInt64() : std::nullopt;
    if (!integer || !std::in_range<std::uint32_t>(*integer)) return Translate(Opcode::kConstant);
    Emit(Opcode::kInteger, static_cast<std::uint32_t>(*integer));
  }

  void CompileBuiltin() {
    if (node_.index == FindBuiltin("len")) return Translate(Opcode::kLength);
    if (node_.index == FindBuiltin("element")) return Translate(Opcode::kEnterField);
    Translate(Opcode::kBuiltin);
  }

  // The block before it jumps to the end, and the jump of its condition lands here.
  void CompileElse() {
    const std::uint32_t jump = Here();
    Emit(Opcode::kJump);
    End();
    constructs_.push_back({NodeKind::kElse, jump});
  }

  // A loop over a call of `range` counts, and builds no list.
  void CompileFor() {
    Instruction& last = code_.instructions.back();
    if (last.opcode == Opcode::kBuiltin && last.index == FindBuiltin("range")) {
      last.opcode = Opcode::kBeginRange;
    } else {
      Emit(Opcode::kBeginList);
    }
    loops_.push_back({Here(), {}});
    Begin(Opcode::kNext, node_.index);
  }

  void CompileEnd() {
    const NodeKind kind = constructs_.back().kind;
    if (kind != NodeKind::kWhile && kind != NodeKind::kFor) return End();
    Emit(Opcode::kJump, 0, loops_.back().head);
    End();
    for (const std::uint32_t jump : loops_.back().breaks) Land(jump);
    loops_.pop_back();
    if (kind == NodeKind::kFor) Emit(Opcode::kEndLoop);
  }

  // The number that the next instruction will have.
  std::uint32_t Here() const { return NextIndex(code_.instructions); }
  void Emit(Opcode opcode, std::uint32_t index = 0, std::uint32_t extra = 0) {
    code_.instructions.push_back({opcode, node_.offset, index, extra});
  }
  // Emits the instruction that has the fields of the node.
  void Translate(Opcode opcode) { Emit(opcode, node_.index, node_.count); }
  // Makes the next instruction the target of a jump.
  void Land(std::uint32_t jump) { code_.instructions[jump].extra = Here(); }

  // Emits the jump that opens a construct, and lands that of the innermost one.
  void Begin(Opcode jump, std::uint32_t index = 0) {
    constructs_.push_back({node_.kind, Here()});
    Emit(jump, index);
  }
  void End() {
    Land(constructs_.back().jump);
    constructs_.pop_back();
  }

  Code& code_;
  Node node_;  // In hand.
  // Those that are open, the innermost last.
  std::vector<Construct> constructs_;
  std::vector<Loop> loops_;
  bool in_function_ = false;
};

}  // namespace

Code Compile(Syntax syntax, const Texts& texts, const Tower& tower, const Lookup& lookup,
             Choosing choosing) {
  Code code;
  code.declarations = Resolve(syntax, texts, tower, lookup, choosing);
  code.expansions = GatherExpansions(syntax, texts, tower.field());
  code.constants = std::move(syntax.constants);
  Compiler(code).Compile(syntax.nodes);
  return code;
}

}  // namespace belvedere::core::lang
