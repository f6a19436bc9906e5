#include "core/lang/run/interpreter.h"

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <string>
#include <utility>

#include "core/base/context.h"
#include "core/lang/run/builtins.h"
#include "core/lang/run/expansion_value.h"

namespace belvedere::core::lang {
namespace {

using Kind = Value::Kind;

class Interpreter {
 public:
  Interpreter(const Executable& program, Reading& reading)
      : code_(program.code),
        constants_(program.constants),
        reading_(reading),
        operators_(reading, meter_),
        stack_(code_.declarations.functions[0].slots.size()),
        declared_roots_(code_.declarations.given_roots) {}

  Outcome Run() {
    while (true) {
      const Instruction& instruction = code_.instructions[frame_.next++];
      offset_ = instruction.offset;
      meter_.Charge(1);
      if (instruction.opcode == Opcode::kFinish) return {true, PopAll(instruction.extra), offset_};
      if (instruction.opcode != Opcode::kAdjoin) {
        Execute(instruction.opcode, instruction.index, instruction.extra);
      } else if (!Adjoin(instruction.index)) {
        return {false, {}, offset_};
      }
    }
  }

  Offset offset() const { return offset_; }

 private:
  struct Frame {
    std::uint32_t function = 0;
    std::uint32_t next = 0;  // The instruction after the one in hand.
    std::size_t base = 0;    // Where its slots lie on the stack.
  };

  void Execute(Opcode opcode, std::uint32_t index, std::uint32_t extra) {
    switch (opcode) {
      case Opcode::kConstant:
        return stack_.push_back(constants_[index]);
      case Opcode::kLocal:
        return Load(frame_, index);
      case Opcode::kGlobal:
        return Load(Frame{}, index);
      case Opcode::kRoot:
        CheckDeclared(index);
        return Push(Value(reading_.Root(index)));
      case Opcode::kIndeterminate:
        return Push(Value(Polynomial::Variable(*reading_.ambient())));
      case Opcode::kExpansion:
        return Expand(index, /*keep=*/extra != 0);
      case Opcode::kList:
        return Push(Value(PopAll(extra)));
      case Opcode::kItem:
        return Replace(2, Value(Top(1).Item(Top())));
      case Opcode::kNegate:
        return Replace(1, operators_.Negate(Top()));
      case Opcode::kNot:
        return Replace(1, Value::Boolean(!Top().boolean()));
      case Opcode::kBinary:
        return Apply(static_cast<Operator>(index));
      case Opcode::kBuiltin:
        return Replace(extra, Builtins()[index].call(operators_, Last(extra)));
      case Opcode::kCall:
        return Call(index);
      case Opcode::kStore:
        return Store(index, extra);
      case Opcode::kJump:
        return JumpIf(true, extra);
      case Opcode::kJumpIfFalse:
        return JumpIf(!Pop().boolean(), extra);
      case Opcode::kShortCircuit:
        return Top().boolean() == (index != 0) ? JumpIf(true, extra) : stack_.pop_back();
      case Opcode::kCheckBoolean:
        return Replace(1, Value::Boolean(Top().boolean()));
      case Opcode::kBeginList:
        return BeginList();
      case Opcode::kBeginRange:
        return BeginRange(extra);
      case Opcode::kNext:
        return JumpIf(!Next(index), extra);
      case Opcode::kEndLoop:
        return Drop(2);
      case Opcode::kReturn:
        return Return();
      case Opcode::kMissingReturn:
        throw Error(Reason::kType, Quote(FunctionOf(frame_).name) + " ends without a `return`");
      case Opcode::kSkipRoot:
        return JumpIf(SkipRoot(index), extra);
      case Opcode::kRecall:
        return JumpIf(Recall(index), extra);
      case Opcode::kCarry:
        Replace(1, Value(operators_.ToElement(Top())));
        return reading_.Carry(Top().element());
      case Opcode::kAdjoin:
      case Opcode::kFinish:
        return;
    }
  }

  void Load(const Frame& frame, std::uint32_t slot) {
    Value& variable = Variable(frame, slot);
    Refresh(variable);
    stack_.push_back(variable);
  }

  void Store(std::uint32_t slot, std::uint32_t indices) {
    Value value = Pop();
    if (indices == 0) {
      stack_[frame_.base + slot] = std::move(value);
      return;
    }
    Variable(frame_, slot).Assign(Last(indices), std::move(value), meter_);
    Drop(indices);
  }

  Value& Variable(const Frame& frame, std::uint32_t slot) {
    Value& variable = stack_[frame.base + slot];
    if (variable.is(Kind::kNone)) {
      throw Error(Reason::kUnknownName, Quote(FunctionOf(frame).slots[slot]) + " has no value yet");
    }
    return variable;
  }

  // So that a value that outlives a split is reduced once, and not at each use.
  void Refresh(Value& value) {
    if (value.is(Kind::kElement)) value = Value(reading_.Import(value.element()));
    if (value.is(Kind::kPolynomial)) value = Value(reading_.Import(value.polynomial()));
  }

  void Expand(std::uint32_t index, bool keep) {
    const Expansion& expansion = code_.expansions[index];
    CheckDeclared(expansion.height);
    if (!keep) return Push(Evaluate(expansion, operators_));
    expansions_.resize(code_.expansions.size());
    Value& kept = expansions_[index];
    if (kept.is(Kind::kNone)) kept = Evaluate(expansion, operators_);
    Refresh(kept);
    stack_.push_back(kept);
  }

  void Apply(Operator operation) {
    // In v = v + w the variable is about to be overwritten. It lets go first, so v is not copied.
    if (Top(1).is(Kind::kList)) {
      const Instruction& next = code_.instructions[frame_.next];
      if (next.opcode == Opcode::kStore && next.extra == 0) stack_[frame_.base + next.index] = {};
    }
    Top(1) = operators_.Apply(operation, std::move(Top(1)), Top());
    stack_.pop_back();
  }

  void Call(std::uint32_t index) {
    const Function& function = code_.declarations.functions[index];
    const std::size_t base = stack_.size() - function.parameters;
    const std::size_t size = base + function.slots.size();
    CheckLimit(static_cast<double>(callers_.size() + 1), &Limits::max_call_depth,
               "the depth of calls");
    CheckLimit(static_cast<double>(size * sizeof(Value) + callers_.size() * sizeof(Frame)),
               &Limits::max_memory, "the size of the calls in progress in bytes");
    meter_.Charge(function.slots.size());
    callers_.push_back(frame_);
    frame_ = {index, code_.entries[index], base};
    stack_.resize(size);
  }

  void Return() {
    Replace(stack_.size() - frame_.base, std::move(Top()));
    frame_ = callers_.back();
    callers_.pop_back();
  }

  void BeginList() {
    if (!Top().is(Kind::kList)) {
      throw Error(Reason::kType, "`for` runs over a list, not " + Describe(Top().kind()));
    }
    Push(Value(Number(0)));
  }

  void BeginRange(std::uint32_t arguments) {
    auto [first, bound] = RangeBounds(Last(arguments));
    Replace(arguments, std::move(bound));
    Push(std::move(first));
  }

  // Gives the variable of a loop its next value, if there is one.
  bool Next(std::uint32_t slot) {
    Value& counter = Top();
    const Value& source = Top(1);
    const bool over_list = source.is(Kind::kList);
    if (over_list ? counter.number() >= Number::FromUnsigned(source.items().size())
                  : counter.number() >= source.number()) {
      return false;
    }
    stack_[frame_.base + slot] = over_list ? source.Item(counter) : counter;
    counter = operators_.Apply(Operator::kAdd, std::move(counter), one_);
    return true;
  }

  bool SkipRoot(std::uint32_t level) {
    if (reading_.ambient()->height() < level) return false;
    declared_roots_ = level;
    return true;
  }

  bool Adjoin(std::uint32_t level) {
    declared_roots_ = level;
    return reading_.Adjoin(std::string(code_.declarations.roots[level - 1]),
                           operators_.ToPolynomial(Pop()));
  }

  // A function can name a root that is declared after the call.
  void CheckDeclared(std::uint32_t level) const {
    if (level <= declared_roots_) return;
    throw Error(Reason::kUnknownName,
                Quote(code_.declarations.roots[level - 1]) + " is used before it is declared");
  }

  bool Recall(std::uint32_t place) {
    if (place >= reading_.carried().size()) return false;
    Push(Value(reading_.carried()[place]));
    return true;
  }

  const Function& FunctionOf(const Frame& frame) const {
    return code_.declarations.functions[frame.function];
  }
  void JumpIf(bool condition, std::uint32_t target) {
    if (condition) frame_.next = target;
  }

  Value& Top(std::size_t depth = 0) { return stack_[stack_.size() - 1 - depth]; }
  std::span<Value> Last(std::size_t count) { return std::span(stack_).last(count); }
  void Push(Value&& value) { stack_.push_back(std::move(value)); }
  void Drop(std::size_t count) { stack_.resize(stack_.size() - count); }
  void Replace(std::size_t count, Value value) {
    Drop(count);
    Push(std::move(value));
  }
  Value Pop() {
    Value value = std::move(Top());
    stack_.pop_back();
    return value;
  }
  std::vector<Value> PopAll(std::size_t count) {
    const std::span<Value> last = Last(count);
    std::vector<Value> values(std::move_iterator(last.begin()), std::move_iterator(last.end()));
    Drop(count);
    return values;
  }

  const Code& code_;
  const std::vector<Value>& constants_;
  Reading& reading_;
  Meter meter_;
  Operators operators_;
  const Value one_{Number(1)};

  std::vector<Value> stack_;
  Frame frame_;
  std::vector<Frame> callers_;
  std::vector<Value> expansions_;  // The values of those that are kept.
  std::size_t declared_roots_;
  Offset offset_ = 0;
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

Outcome Interpret(const Executable& program, const Texts& texts, Reading& reading) {
  Interpreter interpreter(program, reading);
  return texts.Locating([&] { return interpreter.Run(); }, [&] { return interpreter.offset(); });
}

}  // namespace belvedere::core::lang
