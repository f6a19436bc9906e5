// A stack machine: each instruction takes its operands from the top of one stack, and leaves its
// result there. A call pushes a frame and goes on in the same loop, so no program recurses in C++.
//
// An operation is first offered to QuickOperators, which computes in the cells. If that declines,
// the operands are boxed, and Operators or a built-in computes with Values. Only these can split or
// extend the tower, so each such operation ends with FollowTower.
//
// An instruction takes a few nanoseconds, about what a call does. So the common paths are forced
// inline, here and in the cells and the stack, and the rare ones are kept out of line.
#include "core/lang/run/interpreter.h"

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>

#include "core/base/context.h"
#include "core/lang/run/builtins.h"
#include "core/lang/run/chosen_builtins.h"
#include "core/lang/run/chosen_values.h"
#include "core/lang/run/expansion_value.h"
#include "core/lang/run/quick_operators.h"
#include "core/lang/run/stack.h"

namespace belvedere::core::lang {
namespace {

using Form = Cell::Form;
using Kind = Value::Kind;

class Interpreter {
 public:
  Interpreter(const Executable& program, Reading& reading, Choices& choices)
      : code_(program.code),
        constants_(program.constants),
        reading_(reading),
        choices_(choices),
        root_table_(code_.declarations, *reading.ambient(), choices),
        operators_(reading, meter_, root_table_),
        quick_(reading, meter_),
        stack_(quick_),
        roots_(code_.declarations.roots.size()),
        current_(code_.instructions.data()) {}

  Outcome Run() {
    stack_.Push(code_.declarations.functions[0].slots.size());
    const Instruction* const first = code_.instructions.data();
    for (const Instruction* next = first;;) {
      current_ = next++;
      const auto [opcode, offset, index, extra] = *current_;
      const auto jump_if = [&, target = first + extra](bool condition) {
        if (condition) next = target;
      };
      meter_.Charge(1);
      switch (opcode) {
        case Opcode::kInteger:
          stack_.Push().SetInteger(index);
          break;
        case Opcode::kConstant:
          stack_.Push().Borrow(constants_[index]);
          break;
        case Opcode::kLocal:
          Load(frame_, index);
          break;
        case Opcode::kGlobal:
          Load(Frame{}, index);
          break;
        case Opcode::kRoot:
          LoadRoot(index);
          break;
        case Opcode::kChosenRoot:
          LoadChosenRoot(index);
          break;
        case Opcode::kIndeterminate:
          Replace(0, Value(Polynomial::Variable(*reading_.ambient())));
          break;
        case Opcode::kExpansion:
          extra != 0 ? LoadKeptExpansion(index) : Replace(0, Expand(index));
          break;
        case Opcode::kList:
          Replace(0, Value(PopAll(extra)));
          break;
        case Opcode::kItem:
          TakeItem();
          break;
        case Opcode::kNegate:
          if (!quick_.Negate(stack_.Top())) Replace(1, operators_.Negate(BoxedTop()));
          break;
        case Opcode::kNot:
          stack_.Top().SetBoolean(!stack_.Top().boolean());
          break;
        case Opcode::kBinary:
          Apply(static_cast<Operator>(index));
          break;
        case Opcode::kLength:
          TakeLength(index);
          break;
        case Opcode::kEnterField:
          if (!quick_.EnterField(stack_.Top())) CallBuiltin(index, extra);
          break;
        case Opcode::kBuiltin:
          CallBuiltin(index, extra);
          break;
        case Opcode::kCall:
          Call(index);
          next = first + code_.entries[index];
          break;
        case Opcode::kStore:
          extra == 0 ? Store(index) : StoreItem(index, extra);
          break;
        case Opcode::kJump:
          jump_if(true);
          break;
        case Opcode::kJumpIfFalse:
          jump_if(!stack_.Top().boolean());
          stack_.Drop();
          break;
        case Opcode::kShortCircuit:
          stack_.Top().boolean() == (index != 0) ? jump_if(true) : stack_.Drop();
          break;
        case Opcode::kCheckBoolean:
          stack_.Top().SetBoolean(stack_.Top().boolean());
          break;
        case Opcode::kBeginList:
          BeginList();
          break;
        case Opcode::kBeginRange:
          BeginRange(extra);
          break;
        case Opcode::kNext:
          jump_if(!Next(index));
          break;
        case Opcode::kEndLoop:
          stack_.Drop(2);
          break;
        case Opcode::kReturn:
          next = Return() + 1;
          break;
        case Opcode::kMissingReturn:
          throw Error(Reason::kType, Quote(FunctionOf(frame_).name) + " ends without a `return`");
        case Opcode::kFinish:
          return {true, PopResults(extra), offset};
        case Opcode::kSkipRoot:
          jump_if(SkipRoot(index));
          break;
        case Opcode::kAdjoin:
          if (!Adjoin(index)) return {false, {}, offset};
          break;
        case Opcode::kRecall:
          jump_if(Recall(index));
          break;
        case Opcode::kCarry:
          Carry(index);
          break;
        case Opcode::kChoose:
          if (!Choose(index, extra != 0)) return {false, {}, offset};
          break;
      }
    }
  }

  Offset offset() const { return current_->offset; }

 private:
  // A call in progress. The default is the top level.
  struct Frame {
    std::uint32_t function = 0;
    std::size_t base = 0;               // Where its variables lie on the stack.
    const Instruction* call = nullptr;  // That began it.
  };

  // Variables.

  [[gnu::always_inline]] void Load(const Frame& frame, std::uint32_t slot) {
    Cell& operand = stack_.Push();
    Lend(Variable(frame, slot), operand);
  }

  [[gnu::always_inline]] void Lend(Cell& source, Cell& operand) {
    if (source.is(Form::kBoxed)) Refresh(source);
    operand.Borrow(source);
  }

  // So that a value that outlives a split is reduced once, and made small once, not at each use.
  // Whoever borrows from the cell sees a new form of the same value.
  [[gnu::noinline]] void Refresh(Cell& cell) {
    const auto import = [&](const auto& x) {
      if (!reading_.ambient()->Contains(*x.tower())) cell.Set(Value(reading_.Import(x)));
    };
    if (cell.value()->is(Kind::kPolynomial)) {
      import(cell.value()->polynomial());
    } else if (cell.value()->is(Kind::kElement)) {
      import(cell.value()->element());
      quick_.MakeSmall(cell);
    }
  }

  [[gnu::always_inline]] Cell& Variable(const Frame& frame, std::uint32_t slot) {
    Cell& variable = stack_[frame.base + slot];
    if (variable.is(Form::kNone)) FailUnassigned(FunctionOf(frame).slots[slot]);
    return variable;
  }

  [[noreturn]] static void FailUnassigned(std::string_view name) {
    throw Error(Reason::kUnknownName, Quote(name) + " has no value yet");
  }

  [[gnu::always_inline]] void Store(std::uint32_t slot) {
    quick_.Own(stack_.Top());
    stack_[frame_.base + slot].Take(stack_.Top());
    stack_.Drop();
  }

  [[gnu::noinline]] void StoreItem(std::uint32_t slot, std::uint32_t indices) {
    // First, since the value may be the list itself, or borrow the item that it replaces.
    Cell& value = stack_.Top();
    quick_.Own(value);
    for (Cell& index : stack_.Last(indices + 1).first(indices)) {
      arguments_.push_back(quick_.Release(index));
    }
    Cell& variable = Variable(frame_, slot);
    if (!variable.is_list()) FailExpecting(Kind::kList, quick_.Box(variable).kind());
    quick_.Own(variable);
    variable.owned_value().Assign(
        arguments_, [&](Value& item) { quick_.Write(value, item); }, meter_);
    arguments_.clear();
    stack_.Drop(indices + 1);
  }

  // Roots and expansions.

  [[gnu::always_inline]] void LoadRoot(std::uint32_t level) {
    if (!roots_[level - 1].is(Form::kSmall)) FetchRoot(level);
    Lend(roots_[level - 1], stack_.Push());
  }

  // Anew each time, since the reading has the root at less cost than a transfer after a split.
  [[gnu::noinline]] void FetchRoot(std::uint32_t level) {
    CheckDeclared(level);
    roots_[level - 1].Set(Value(reading_.Root(root_table_.HeightOf(level))));
  }

  Value Expand(std::uint32_t index) {
    const Expansion& expansion = code_.expansions[index];
    CheckDeclared(expansion.height);
    return Evaluate(expansion, operators_);
  }

  [[gnu::always_inline]] void LoadKeptExpansion(std::uint32_t index) {
    if (expansions_.empty() || expansions_[index].is(Form::kNone)) KeepExpansion(index);
    Lend(expansions_[index], stack_.Push());
  }

  [[gnu::noinline]] void KeepExpansion(std::uint32_t index) {
    expansions_.resize(code_.expansions.size());
    expansions_[index].Set(Expand(index));
  }

  // A function can name a root that is declared after the call.
  void CheckDeclared(std::uint32_t level) const {
    if (level > root_table_.declared_levels()) FailUndeclared(code_.declarations.roots[level - 1]);
  }

  [[gnu::noinline]] void LoadChosenRoot(std::uint32_t index) {
    if (index >= choices_.roots.size()) FailUndeclared(code_.declarations.chosen_roots[index].name);
    Replace(0, Value::Algebraic(choices_.roots[index].value));
  }

  [[noreturn]] static void FailUndeclared(std::string_view root) {
    throw Error(Reason::kUnknownName, Quote(root) + " is used before it is declared");
  }

  // Operations.

  [[gnu::always_inline]] void Apply(Operator operation) {
    quick_.Apply(operation, stack_.Top(1), stack_.Top()) ? stack_.Drop() : ApplyBoxed(operation);
  }

  [[gnu::noinline]] void ApplyBoxed(Operator operation) {
    Cell& left = stack_.Top(1);
    Cell& right = stack_.Top();
    if (!left.is_list()) {
      Replace(2, operators_.Apply(operation, quick_.Box(left), quick_.Box(right)));
      return FollowTower();
    }
    // In v = v + w the variable is about to be overwritten. It lets go first, so v is not copied.
    const Value b = Pop();
    Value a = Pop();
    if (const Instruction& next = current_[1]; next.opcode == Opcode::kStore && next.extra == 0) {
      stack_[frame_.base + next.index].Clear();
    }
    Replace(0, operators_.Apply(operation, std::move(a), b));
    FollowTower();
  }

  void TakeItem() {
    Cell& list = stack_.Top(1);
    Cell& index = stack_.Top();
    const Value* item = nullptr;
    if (list.is_list() && index.is(Form::kInteger)) {
      item = &list.value()->Item(index.integer());
    } else {
      item = &quick_.Box(list).Item(quick_.Box(index));
    }
    // A list that the cell owns may end here, with its items.
    list.owns_value() ? list.Set(*item) : list.Borrow(*item);
    stack_.Drop();
  }

  void TakeLength(std::uint32_t builtin) {
    Cell& list = stack_.Top();
    list.is_list() ? list.SetInteger(std::ssize(list.value()->items())) : CallBuiltin(builtin, 1);
  }

  [[gnu::noinline]] void CallBuiltin(std::uint32_t index, std::uint32_t count) {
    Value result = Builtins()[index].Call(operators_, PopArguments(count));
    arguments_.clear();
    Replace(0, std::move(result));
    FollowTower();
  }

  // Boxes every small element, if the tower in which they lie has been replaced.
  void FollowTower() {
    if (!quick_.is_outdated()) return;
    for (const std::span<Cell> cells : {stack_.all(), std::span(roots_), std::span(expansions_)}) {
      for (Cell& cell : cells) quick_.Evict(cell);
    }
    quick_.Restart();
  }

  // Calls.

  // The arguments stay where they are, as the first variables, and may go on borrowing.
  void Call(std::uint32_t index) {
    const Function& function = code_.declarations.functions[index];
    const std::size_t base = stack_.size() - function.parameters;
    if (callers_.size() == deepest_call_) CheckDeeperCall();
    meter_.Charge(function.slots.size());
    stack_.Push(function.slots.size() - function.parameters);
    callers_.push_back(frame_);
    frame_ = {index, base, current_};
  }

  void CheckDeeperCall() {
    ++deepest_call_;
    CheckLimit(static_cast<double>(deepest_call_), &Limits::max_call_depth, "the depth of calls");
    callers_memory_.Set(deepest_call_ * sizeof(Frame));
  }

  // Gives the instruction that made the call.
  const Instruction* Return() {
    quick_.Own(stack_.Top());
    if (const std::size_t above = stack_.size() - 1 - frame_.base; above > 0) {
      stack_[frame_.base].Take(stack_.Top());
      stack_.Drop(above);
    }
    const Instruction* call = frame_.call;
    frame_ = callers_.back();
    callers_.pop_back();
    return call;
  }

  // Loops. Each keeps two cells on the stack: its list or its bound, and above that a counter.

  void BeginList() {
    if (!stack_.Top().is_list()) {
      throw Error(Reason::kType, "`for` runs over a list, not " + Describe(BoxedTop().kind()));
    }
    quick_.Own(stack_.Top());
    stack_.Push().SetInteger(0);
  }

  void BeginRange(std::uint32_t count) {
    auto [first, bound] = RangeBounds(PopArguments(count));
    arguments_.clear();
    Replace(0, std::move(bound));
    Replace(0, std::move(first));
  }

  // Gives the variable of a loop its next value, if there is one.
  [[gnu::always_inline]] bool Next(std::uint32_t slot) {
    Cell& variable = stack_[frame_.base + slot];
    Cell& counter = stack_.Top();
    const Cell& source = stack_.Top(1);
    const std::int64_t i = counter.integer();
    if (source.is(Form::kInteger) && counter.is(Form::kInteger)) {
      if (i >= source.integer()) return false;
      variable.SetInteger(i);
    } else if (source.is_list()) {
      if (i >= std::ssize(source.value()->items())) return false;
      variable.Set(source.value()->Item(i));
    } else {
      return NextLargeInteger(variable);
    }
    counter.SetInteger(i + 1);
    return true;
  }

  bool NextLargeInteger(Cell& variable) {
    if (BoxedTop().number() >= quick_.Box(stack_.Top(1)).number()) return false;
    variable.Set(BoxedTop());
    Replace(1, operators_.Apply(Operator::kAdd, BoxedTop(), Value::Integer(1)));
    return true;
  }

  // Declarations.

  bool SkipRoot(std::uint32_t level) {
    if (reading_.ambient()->height() < root_table_.HeightOf(level)) return false;
    root_table_.DeclareLevel(level);
    return true;
  }

  bool Adjoin(std::uint32_t level) {
    root_table_.DeclareLevel(level);
    const bool has_root = reading_.Adjoin(std::string(code_.declarations.roots[level - 1]),
                                          operators_.ToPolynomial(Pop()));
    FollowTower();
    return has_root;
  }

  // False if there is no root to choose.
  [[gnu::noinline]] bool Choose(std::uint32_t index, bool has_point) {
    const std::optional<Value> point = has_point ? std::optional(Pop()) : std::nullopt;
    std::optional<chosen::NamedRoot> root =
        ChooseRoot(operators_, code_.declarations.chosen_roots[index].name, Pop(), point, choices_);
    if (!root) return false;
    choices_.roots.push_back(*std::move(root));
    return true;
  }

  bool Recall(std::uint32_t place) {
    if (place < choices_.inputs.size()) {
      Replace(0, choices_.inputs[place]);
      return true;
    }
    if (place >= reading_.carried().size()) return false;
    Replace(0, Value(reading_.carried()[place]));
    return true;
  }

  // An algebraic number lies in no tower. Each pass computes it anew, and so the inputs after it.
  void Carry(std::uint32_t place) {
    if (BoxedTop().is(Kind::kAlgebraic)) return;
    Replace(1, Value(operators_.ToElement(BoxedTop())));
    if (place == reading_.carried().size() && choices_.inputs.empty())
      reading_.Carry(BoxedTop().element());
    FollowTower();
  }

  [[gnu::noinline]] std::vector<Value> PopResults(std::size_t count) {
    std::vector<Value> values = PopAll(count);
    if (!reading_.ambient()->field().is_rational()) return values;
    for (Value& value : values) {
      value = Simplified(operators_, std::move(value));
      if (choices_.embeds_values) value = InAmbientTower(operators_, std::move(value));
    }
    return values;
  }

  // The stack, in terms of Values.

  const Value& BoxedTop() { return quick_.Box(stack_.Top()); }
  [[gnu::noinline]] void Replace(std::size_t count, Value value) {
    stack_.Drop(count);
    stack_.Push().Set(std::move(value));
  }
  Value Pop() {
    Value value = quick_.Release(stack_.Top());
    stack_.Drop();
    return value;
  }
  void PopInto(std::vector<Value>& values, std::size_t count) {
    values.reserve(count);
    for (Cell& cell : stack_.Last(count)) values.push_back(quick_.Release(cell));
    stack_.Drop(count);
  }
  std::vector<Value> PopAll(std::size_t count) {
    std::vector<Value> values;
    PopInto(values, count);
    return values;
  }
  // The caller clears `arguments_` when it has done, or a list would count as shared.
  Arguments PopArguments(std::size_t count) {
    BELVEDERE_ASSERT(arguments_.empty());
    PopInto(arguments_, count);
    return arguments_;
  }

  const Function& FunctionOf(const Frame& frame) const {
    return code_.declarations.functions[frame.function];
  }

  const Code& code_;
  const std::vector<Value>& constants_;
  Reading& reading_;
  Choices& choices_;
  RootTable root_table_;
  Meter meter_;
  Operators operators_;
  QuickOperators quick_;

  Stack stack_;
  std::vector<Value> arguments_;  // Of the built-in in hand. A member, for its capacity.
  Frame frame_;
  std::vector<Frame> callers_;
  std::size_t deepest_call_ = 0;  // So far. Only a deeper one needs to check the limits.
  MemoryCharge callers_memory_;

  // These never move, so operands may borrow from them.
  std::vector<Cell> roots_;       // By level, from 1.
  std::vector<Cell> expansions_;  // The values of those that are kept; empty until one is.

  const Instruction* current_;  // In hand, and so the position of an error.
};

}  // namespace

Executable::Executable(Code compiled) : code(std::move(compiled)) {
  constants.reserve(code.constants.size());
  for (Constant& constant : std::exchange(code.constants, {})) {
    if (auto* number = std::get_if<Number>(&constant)) {
      constants.emplace_back(std::move(*number));
    } else if (auto* element = std::get_if<Element>(&constant)) {
      constants.emplace_back(std::move(*element));
    } else {
      constants.push_back(Value::Boolean(std::get<bool>(constant)));
    }
  }
}

Outcome Interpret(const Executable& program, const Texts& texts, Reading& reading,
                  Choices& choices) {
  Interpreter interpreter(program, reading, choices);
  return texts.Locating([&] { return interpreter.Run(); }, [&] { return interpreter.offset(); });
}

}  // namespace belvedere::core::lang
