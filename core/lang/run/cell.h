// A place on the interpreter's stack: a variable, or an operand that waits for its operator.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "core/base/invariant.h"
#include "core/field/small_arithmetic.h"
#include "core/lang/run/value.h"

namespace belvedere::core::lang {

// A Value is a handle to shared memory, so making one allocates and copying one counts references.
// A cell spares a loop both, in two ways.
//
// It holds a boolean, an integer of one word or a small element *unboxed*, that is, with no Value.
// The coordinates of a small element lie in storage that the cell keeps from one use to the next.
//
// And it may *borrow* a Value or coordinates, by pointing at those of a variable, a constant or an
// item of a list. That is safe because no expression changes a variable: only statements do, and a
// function changes only its own. So a cell must come to own its contents before they are assigned,
// returned, or kept for the length of a loop. QuickOperators::Own does that.
class Cell {
 public:
  enum class Form : std::uint8_t {
    kNone,  // A variable that has not been assigned, or a place above the top of the stack.
    kBoolean,
    kInteger,
    kSmall,  // It may have a Value as well, which is the same element.
    kBoxed,  // Anything else, as a Value.
  };

  Cell() = default;
  // For the growth of the stack. Cells that borrow from `other` are left dangling.
  Cell(Cell&& other) noexcept { Take(other); }
  Cell& operator=(Cell&&) = delete;
  ~Cell() = default;

  bool is(Form form) const { return form_ == form; }
  bool is_list() const { return is(Form::kBoxed) && value_->is(Value::Kind::kList); }

  // Throws Reason::kType for a value of another kind.
  bool boolean() { return is(Form::kBoolean) ? integer_ != 0 : FailExpectingBoolean(); }
  // Each of these is for one form.
  std::int64_t integer() const { return integer_; }
  SmallElement small() const { return {words_, degree_}; }
  // Null if the contents are only unboxed.
  const Value* value() const { return value_; }

  bool owns_value() const { return value_ == &owned_; }
  bool owns_coordinates() const { return words_ == storage_; }

  void Clear() { Become(Form::kNone); }
  void SetBoolean(bool truth) {
    Become(Form::kBoolean);
    integer_ = truth ? 1 : 0;
  }
  void SetInteger(std::int64_t integer) {
    Become(Form::kInteger);
    integer_ = integer;
  }
  // These two unbox a boolean or an integer. The first may be given what this cell borrows.
  void Set(Value value) {
    if (Unbox(value)) return;
    form_ = Form::kBoxed;
    Keep(std::move(value));
  }
  void Borrow(const Value& value) {
    if (Unbox(value)) return;
    Become(Form::kBoxed);
    value_ = &value;
  }
  // Into a cell that is empty.
  void Borrow(const Cell& other) {
    BELVEDERE_ASSERT(is(Form::kNone));
    CopyFields(other);
  }
  // Moves the contents of another cell here, and leaves it empty.
  [[gnu::always_inline]] void Take(Cell& other) noexcept {
    Clear();
    CopyFields(other);
    std::swap(storage_, other.storage_);
    if (other.owns_value()) TakeValue(other);
    other.Clear();
  }

  // Adds the boxed form of the contents, or replaces one that is borrowed.
  void Keep(Value value) {
    owned_ = std::move(value);
    value_ = &owned_;
  }
  // For writing to a list. The cell must be boxed, and own its Value.
  Value& owned_value() {
    BELVEDERE_ASSERT(is(Form::kBoxed) && owns_value());
    return owned_;
  }
  // Gives up the Value, which the cell must own, and leaves it empty.
  Value Release() {
    BELVEDERE_ASSERT(owns_value());
    Value value = std::move(owned_);
    Clear();
    return value;
  }

  // Adds the small form of the contents, or replaces one that is borrowed. The coordinates are in
  // `spare`, which the cell keeps, and gives its former storage in exchange. That may be null.
  void KeepSmall(Word*& spare, std::size_t degree) {
    std::swap(storage_, spare);
    form_ = Form::kSmall;
    words_ = storage_;
    degree_ = static_cast<std::uint32_t>(degree);
  }
  // For the end of the SmallTower, to which the storage belongs. A small element must have a Value.
  void ForgetSmall() {
    BELVEDERE_ASSERT(!is(Form::kSmall) || value_ != nullptr);
    if (is(Form::kSmall)) form_ = Form::kBoxed;
    storage_ = nullptr;
  }

 private:
  [[gnu::always_inline]] void Become(Form form) {
    if (owns_value()) owned_.Reset();
    value_ = nullptr;
    form_ = form;
  }

  [[gnu::noinline]] void TakeValue(Cell& other) noexcept { Keep(std::move(other.owned_)); }

  void CopyFields(const Cell& other) {
    form_ = other.form_;
    degree_ = other.degree_;
    integer_ = other.integer_;
    words_ = other.words_;
    value_ = other.value_;
  }

  bool Unbox(const Value& value) {
    if (value.is(Value::Kind::kBoolean)) {
      SetBoolean(value.boolean());
      return true;
    }
    const std::optional<std::int64_t> integer = value.small_integer();
    if (integer) SetInteger(*integer);
    return integer.has_value();
  }

  [[noreturn]] bool FailExpectingBoolean() const {
    const Value::Kind found = is(Form::kInteger) ? Value::Kind::kNumber
                              : is(Form::kSmall) ? Value::Kind::kElement
                                                 : value_->kind();
    FailExpecting(Value::Kind::kBoolean, found);
  }

  Form form_ = Form::kNone;
  std::uint32_t degree_ = 0;      // Of a small element.
  std::int64_t integer_ = 0;      // Or the boolean.
  const Word* words_ = nullptr;   // Of a small element: `storage_`, or borrowed.
  const Value* value_ = nullptr;  // `owned_`, or borrowed.
  Word* storage_ = nullptr;       // From the SmallTower. Null until it is needed.
  Value owned_;                   // Empty unless `value_` points at it.
};

}  // namespace belvedere::core::lang
