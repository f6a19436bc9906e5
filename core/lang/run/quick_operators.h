// The operators on unboxed cells: integers of one word, and elements of a small tower.
//
// These are short cuts past Operators, which defines what an operator means. Each gives the same
// value, or it declines and has changed no value. So an overflow, an
// error of type and a test that splits the tower are all left to Operators.
// A sum or a product is charged for its work alone, since it allocates nothing.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>

#include "core/directed/small_tower.h"
#include "core/lang/run/cell.h"
#include "core/lang/run/meter.h"
#include "core/lang/run/reading.h"
#include "core/lang/syntax/syntax.h"

namespace belvedere::core::lang {

class QuickOperators {
 public:
  QuickOperators(Reading& reading, Meter& meter);

  // Each leaves its result in `a`, or declines by giving false.
  [[gnu::always_inline]] bool Apply(Operator operation, Cell& a, Cell& b) {
    if (a.is(Cell::Form::kInteger) && b.is(Cell::Form::kInteger)) {
      return allows_integers_ && OnIntegers(operation, a, b.integer());
    }
    if (a.is(Cell::Form::kSmall) && b.is(Cell::Form::kSmall) && operation <= Operator::kMultiply) {
      return InRing(operation, a, a.small(), b.small());
    }
    return OnElements(operation, a, b);
  }
  bool Negate(Cell& a);
  // As the built-in `element`.
  bool EnterField(Cell& a);

  // Gives a boxed element its small form too, if it can have one, and says whether it has.
  bool MakeSmall(Cell& cell);

  // The contents as a Value. The cell keeps it, until it is next written.
  const Value& Box(Cell& cell);
  // The same, to keep. The cell must be cleared next.
  Value Release(Cell& cell);
  // Makes a cell independent of those from which it borrows.
  [[gnu::always_inline]] void Own(Cell& cell) {
    if (cell.value() != nullptr || (cell.is(Cell::Form::kSmall) && !cell.owns_coordinates())) {
      CopyBorrowed(cell);
    }
  }
  // Makes the contents of a cell that of an item of a list. A small element goes into the memory
  // of the item that it replaces, if that allows it.
  void Write(Cell& cell, Value& item);

  // Small elements belong to one ambient tower. Once an operation has replaced it, the interpreter
  // must pass every cell to Evict, and then call Restart.
  bool is_outdated() const { return small_ != nullptr && ambient_ != reading_.ambient(); }
  void Evict(Cell& cell);
  void Restart();

 private:
  static bool OnIntegers(Operator operation, Cell& a, std::int64_t b);
  bool OnElements(Operator operation, Cell& a, Cell& b);
  // For `+`, `-` and `*`.
  [[gnu::always_inline]] bool InRing(Operator operation, Cell& result, SmallElement x,
                                     SmallElement y) {
    const std::size_t degree = std::max(x.degree, y.degree);
    if (operation == Operator::kMultiply) {
      const std::size_t size = small_->Multiply(Spare(), x, y);
      return Deliver(result, size, degree, ProductWork(size, std::min(x.degree, y.degree)));
    }
    SmallArithmetic& arithmetic = small_->arithmetic();
    const std::size_t size = operation == Operator::kAdd ? arithmetic.Add(Spare(), x, y)
                                                         : arithmetic.Subtract(Spare(), x, y);
    return Deliver(result, size, degree, SumWork(size));
  }
  bool Compare(Cell& a, SmallElement x, SmallElement y, bool if_equal);
  bool Raise(Cell& a, std::int64_t exponent);
  // Counts an operation that is left to the general path, and sets up once enough have been.
  void WarmUp(const Cell& a, const Cell& b);

  // An element or a number as a small element, which for a number is written into `room`.
  // The degree is 0 if it has no such form.
  [[gnu::always_inline]] SmallElement Operand(const Cell& cell, Word* room) {
    if (cell.is(Cell::Form::kSmall)) return cell.small();
    if (!cell.is(Cell::Form::kInteger))
      return {room, LoadNumber(cell.value()->number(), room) ? 1U : 0U};
    small_->arithmetic().SetInteger(room, cell.integer());
    return {room, 1};
  }
  bool LoadNumber(const Number& number, Word* room);
  // Makes the result that lies in Spare() the contents of a cell, unless it was declined.
  [[gnu::always_inline]] bool Deliver(Cell& cell, std::size_t size, std::size_t degree,
                                      std::uint64_t steps) {
    if (size == SmallTower::kDeclined) return false;
    meter_.Charge(steps);
    cell.Clear();
    cell.KeepSmall(spare_, degree);
    return true;
  }
  void CopyBorrowed(Cell& cell);
  // Of contents that are only unboxed.
  Value NewValue(Cell& cell);
  Word* Spare() { return spare_ != nullptr ? spare_ : spare_ = small_->NewStorage(); }

  Reading& reading_;
  Meter& meter_;
  const bool allows_integers_;  // Whether no operation on them can pass the limit on coefficients.

  std::size_t slow_operations_ = 0;    // On small elements, since the last Restart.
  std::unique_ptr<SmallTower> small_;  // Null until it has been earned.
  TowerPtr ambient_;                   // From which it was made.
  // Storage from `small_`.
  Word* spare_ = nullptr;  // For the next result. Null if a cell took it and had none to give.
  Word* left_ = nullptr;   // For operands that are numbers,
  Word* right_ = nullptr;
  Word* inverse_ = nullptr;  // and for the inverse of a divisor.
};

}  // namespace belvedere::core::lang
