#include "core/lang/run/quick_operators.h"

#include <algorithm>
#include <bit>
#include <limits>
#include <optional>

#include "core/base/context.h"

namespace belvedere::core::lang {
namespace {

using Form = Cell::Form;
using Kind = Value::Kind;

// Number reckons with up to this many bits for the result of an operation on two words.
constexpr std::uint64_t kBitsOfTwoWords = 128;
// As many operations on the general path cost about what setting up a SmallTower does.
constexpr std::size_t kOperationsThatEarnSetUp = 64;

bool Holds(const Cell& cell, Kind kind) { return cell.is(Form::kBoxed) && cell.value()->is(kind); }
bool IsNumeric(const Cell& cell) { return cell.is(Form::kInteger) || Holds(cell, Kind::kNumber); }

// The exponent is natural. False if the power overflows.
bool PowerOfWord(std::int64_t base, std::int64_t exponent, std::int64_t* power) {
  *power = 1;
  for (; exponent > 0; exponent /= 2) {
    if (exponent % 2 == 1 && __builtin_mul_overflow(*power, base, power)) return false;
    if (exponent > 1 && __builtin_mul_overflow(base, base, &base)) return false;
  }
  return true;
}

// For `/`, `//` and `%`. False unless the result is an integer of one word.
bool DivideWords(Operator operation, std::int64_t a, std::int64_t b, std::int64_t* result) {
  if (b == 0 || a == std::numeric_limits<std::int64_t>::min()) return false;
  // C++ rounds towards zero, and the language down.
  const bool rounded_up = a % b != 0 && (a < 0) != (b < 0);
  const std::int64_t remainder = rounded_up ? a % b + b : a % b;
  *result = operation == Operator::kRemainder ? remainder : a / b - (rounded_up ? 1 : 0);
  return operation != Operator::kDivide || remainder == 0;
}

}  // namespace

QuickOperators::QuickOperators(Reading& reading, Meter& meter)
    : reading_(reading),
      meter_(meter),
      allows_integers_(CurrentLimits().max_coefficient_bits >= kBitsOfTwoWords) {}

bool QuickOperators::OnIntegers(Operator operation, Cell& a, std::int64_t b) {
  const std::int64_t x = a.integer();
  std::int64_t result = 0;
  const auto integer = [&](bool fits) {
    if (fits) a.SetInteger(result);
    return fits;
  };
  const auto boolean = [&](bool truth) {
    a.SetBoolean(truth);
    return true;
  };
  switch (operation) {
    case Operator::kAdd:
      return integer(!__builtin_add_overflow(x, b, &result));
    case Operator::kSubtract:
      return integer(!__builtin_sub_overflow(x, b, &result));
    case Operator::kMultiply:
      return integer(!__builtin_mul_overflow(x, b, &result));
    case Operator::kDivide:
    case Operator::kQuotient:
    case Operator::kRemainder:
      return integer(DivideWords(operation, x, b, &result));
    case Operator::kPower:
      return integer(b >= 0 && PowerOfWord(x, b, &result));
    case Operator::kEqual:
      return boolean(x == b);
    case Operator::kNotEqual:
      return boolean(x != b);
    case Operator::kLess:
      return boolean(x < b);
    case Operator::kLessEqual:
      return boolean(x <= b);
    case Operator::kGreater:
      return boolean(x > b);
    case Operator::kGreaterEqual:
      break;
  }
  return boolean(x >= b);
}

bool QuickOperators::OnElements(Operator operation, Cell& a, Cell& b) {
  if (small_ == nullptr) {
    WarmUp(a, b);
    return false;
  }
  // One operand must be a small element, and the other one too, or a number.
  const bool a_is_small = a.is(Form::kSmall) || MakeSmall(a);
  const bool b_is_small = b.is(Form::kSmall) || MakeSmall(b);
  if (a_is_small ? !b_is_small && !IsNumeric(b) : !b_is_small || !IsNumeric(a)) return false;
  if (operation == Operator::kPower) return b.is(Form::kInteger) && Raise(a, b.integer());
  const bool compares = operation == Operator::kEqual || operation == Operator::kNotEqual;
  if (operation > Operator::kDivide && !compares) return false;

  SmallElement y = Operand(b, right_);
  if (y.degree == 0) return false;
  // As on the general path, the divisor is tested before a number can fail to enter the field.
  if (operation == Operator::kDivide) {
    const std::size_t size = small_->Invert(inverse_, y);
    if (size == SmallTower::kDeclined) return false;
    meter_.Charge(InverseSteps(size));
    y.words = inverse_;
  }
  const SmallElement x = Operand(a, left_);
  if (x.degree == 0) return false;
  if (compares) return Compare(a, x, y, /*if_equal=*/operation == Operator::kEqual);
  return InRing(operation == Operator::kDivide ? Operator::kMultiply : operation, a, x, y);
}

bool QuickOperators::Compare(Cell& a, SmallElement x, SmallElement y, bool if_equal) {
  const std::size_t size = small_->arithmetic().Subtract(Spare(), x, y);
  if (size == SmallTower::kDeclined) return false;
  const std::optional<bool> equal =
      small_->IsZero({spare_, std::max(x.degree, y.degree)}, *reading_.principal());
  if (!equal) return false;
  meter_.Charge(ProductWork(size, size));
  a.SetBoolean(*equal == if_equal);
  return true;
}

bool QuickOperators::Raise(Cell& a, std::int64_t exponent) {
  if (exponent == 0) {
    small_->arithmetic().SetInteger(Spare(), 1);
    return Deliver(a, /*size=*/1, /*degree=*/1, /*steps=*/0);
  }
  SmallElement base = a.small();
  auto natural = static_cast<std::uint64_t>(exponent);
  if (exponent < 0) {
    const std::size_t size = small_->Invert(inverse_, base);
    if (size == SmallTower::kDeclined) return false;
    meter_.Charge(InverseSteps(size));
    base.words = inverse_;
    natural = -natural;
  }
  const std::size_t size = small_->Power(Spare(), base, natural);
  return Deliver(a, size, base.degree, std::bit_width(natural) * (1 + ProductWork(size, size)));
}

bool QuickOperators::Negate(Cell& a) {
  if (a.is(Form::kInteger)) {
    if (a.integer() == std::numeric_limits<std::int64_t>::min()) return false;
    a.SetInteger(-a.integer());
    return true;
  }
  if (!MakeSmall(a)) return false;
  small_->arithmetic().SetInteger(left_, 0);
  const std::size_t size = small_->arithmetic().Subtract(Spare(), {left_, 1}, a.small());
  return Deliver(a, size, a.small().degree, SumWork(size));
}

bool QuickOperators::EnterField(Cell& a) {
  if (small_ == nullptr || !a.is(Form::kInteger)) return a.is(Form::kSmall);
  small_->arithmetic().SetInteger(Spare(), a.integer());
  return Deliver(a, /*size=*/1, /*degree=*/1, /*steps=*/0);
}

bool QuickOperators::MakeSmall(Cell& cell) {
  if (small_ == nullptr || !Holds(cell, Kind::kElement)) return cell.is(Form::kSmall);
  const auto load = [&](const Element& a) {
    if (!small_->Contains(a) || small_->Load(Spare(), a) == SmallTower::kDeclined) return false;
    cell.KeepSmall(spare_, a.tower()->degree());
    return true;
  };
  const Element& a = cell.value()->element();
  if (small_->Contains(a)) return load(a);
  // An item of a list may be older than the ambient tower.
  return !ambient_->Contains(*a.tower()) && load(reading_.Import(a));
}

Value QuickOperators::NewValue(Cell& cell) {
  if (cell.is(Form::kSmall)) return Value(small_->ToElement(cell.small()));
  return cell.is(Form::kInteger) ? Value::Integer(cell.integer()) : Value::Boolean(cell.boolean());
}

const Value& QuickOperators::Box(Cell& cell) {
  BELVEDERE_ASSERT(!cell.is(Form::kNone));
  if (cell.value() == nullptr) cell.Keep(NewValue(cell));
  return *cell.value();
}

Value QuickOperators::Release(Cell& cell) {
  BELVEDERE_ASSERT(!cell.is(Form::kNone));
  if (cell.owns_value()) return cell.Release();
  return cell.value() != nullptr ? *cell.value() : NewValue(cell);
}

void QuickOperators::CopyBorrowed(Cell& cell) {
  if (cell.value() != nullptr && !cell.owns_value()) cell.Keep(*cell.value());
  if (cell.is(Form::kSmall) && !cell.owns_coordinates()) {
    small_->arithmetic().Copy(Spare(), cell.small());
    cell.KeepSmall(spare_, cell.small().degree);
  }
}

void QuickOperators::Write(Cell& cell, Value& item) {
  if (cell.is(Form::kSmall)) {
    if (Vector* coordinates = item.ReuseElement(small_->TowerOf(cell.small()))) {
      return small_->arithmetic().Store(coordinates->data(), cell.small());
    }
  }
  item = Release(cell);
}

void QuickOperators::Evict(Cell& cell) {
  if (cell.is(Form::kSmall)) Box(cell);
  cell.ForgetSmall();
}

void QuickOperators::Restart() {
  slow_operations_ = 0;
  small_ = nullptr;
  ambient_ = nullptr;
  spare_ = left_ = right_ = inverse_ = nullptr;
}

void QuickOperators::WarmUp(const Cell& a, const Cell& b) {
  const auto is_small = [](const Cell& cell) {
    return Holds(cell, Kind::kElement) && SmallTower::IsSmall(*cell.value()->element().tower());
  };
  if (!is_small(a) && !is_small(b)) return;
  if (++slow_operations_ != kOperationsThatEarnSetUp || reading_.principal() == nullptr) return;
  small_ = SmallTower::Create(reading_.ambient());
  if (small_ == nullptr) return;
  ambient_ = reading_.ambient();
  left_ = small_->NewStorage();
  right_ = small_->NewStorage();
  inverse_ = small_->NewStorage();
}

bool QuickOperators::LoadNumber(const Number& number, Word* room) {
  if (Words(number) > kLargestSmallWords) return false;
  meter_.Charge(kStepsPerOperation);
  return small_->Load(room, number) != SmallTower::kDeclined;
}

}  // namespace belvedere::core::lang
