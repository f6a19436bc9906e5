// The values of a running program.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "core/chosen/polynomial.h"
#include "core/lang/run/meter.h"
#include "core/tower/polynomial.h"

namespace belvedere::core::lang {

class List;

// Copied in constant time. A list is shared until one of its holders writes to it.
//
// It is a union written out, since the interpreter moves a Value several times for each item that
// it stores, and std::variant made that the larger part of a loop over a list.
class Value {
 public:
  enum class Kind : std::uint8_t {
    kNone,
    kBoolean,
    kNumber,
    kElement,
    kPolynomial,
    kList,
    // These lie in no tower. See chosen_values.h.
    kAlgebraic,
    kAlgebraicPolynomial,
    kAngle,  // A rational multiple of pi, other than 0.
  };

  Value() {}  // NOLINT(*-use-equals-default): the union has none. This is no value at all.
  static Value Boolean(bool truth) {
    Value value;
    value.kind_ = Kind::kBoolean;
    value.boolean_ = truth;
    return value;
  }
  static Value Integer(std::int64_t integer) {
    constexpr std::int64_t kBound = std::int64_t{1} << kInlineBits;
    if (integer <= -kBound || integer >= kBound) return Value(Number(integer));
    Value value;
    value.SetInline(static_cast<Word>(integer), 1);
    return value;
  }
  explicit Value(Number number);
  explicit Value(Element element)
      : kind_(Kind::kElement), member_(Member::kElement), element_(std::move(element)) {}
  explicit Value(Polynomial polynomial);
  // These two give a number, if the argument is rational in form, or if it is 0.
  static Value Algebraic(chosen::Algebraic a);
  static Value Angle(Number half_turns);
  explicit Value(chosen::Polynomial polynomial);
  // Checks the limits on nesting and memory.
  explicit Value(std::vector<Value> items);

  Value(const Value& other) { Construct(other); }
  Value(Value&& other) noexcept { Construct(std::move(other)); }
  // `other` may be an item of this value.
  Value& operator=(Value other) noexcept {
    Reset();
    Construct(std::move(other));
    return *this;
  }
  ~Value() { Reset(); }

  // To no value.
  void Reset() noexcept {
    if (member_ >= Member::kElement) DestroyHandle();
    kind_ = Kind::kNone;
    member_ = Member::kBoolean;
  }

  Kind kind() const { return kind_; }
  bool is(Kind wanted) const { return kind_ == wanted; }

  // Each throws Reason::kType for a value of another kind.
  bool boolean() const {
    Expect(Kind::kBoolean);
    return boolean_;
  }
  const Number& number() const {
    return member_ == Member::kNumber ? number_ : Shared<Number>(Kind::kNumber);
  }
  const Element& element() const {
    Expect(Kind::kElement);
    return element_;
  }
  const Polynomial& polynomial() const { return Shared<Polynomial>(Kind::kPolynomial); }
  const std::vector<Value>& items() const;
  const chosen::Algebraic& algebraic() const { return Shared<chosen::Algebraic>(Kind::kAlgebraic); }
  const chosen::Polynomial& algebraic_polynomial() const {
    return Shared<chosen::Polynomial>(Kind::kAlgebraicPolynomial);
  }
  const Number& half_turns() const { return Shared<Number>(Kind::kAngle); }

  // An integer of up to 62 bits, and nothing for any other value.
  std::optional<std::int64_t> small_integer() const {
    if (member_ != Member::kNumber || number_.words()[1] != 1) return std::nullopt;
    return static_cast<std::int64_t>(number_.words()[0]);
  }
  // As Element::Reuse, and null for a value of another kind.
  Vector* ReuseElement(const TowerPtr& tower) {
    return is(Kind::kElement) ? element_.Reuse(tower) : nullptr;
  }

  // The item of a list that an index names. Throws Reason::kIndex if there is none.
  const Value& Item(const Value& index) const;
  const Value& Item(std::int64_t index) const;

  // The writers of lists. They take time in proportion to what changes, unless the list is shared.
  void Append(const Value& list, Meter& meter);
  // Lets `write` change the item v[i][j], where the path is i, j.
  void Assign(std::span<const Value> path, const std::function<void(Value&)>& write, Meter& meter);

  // Replaces each value that is no list, at any depth, in the order in which they print.
  void ReplaceLeaves(const std::function<Value(const Value&)>& replacement);

 private:
  friend class List;

  // A Number whose terms have up to this many bits is just its two words, the numerator and the
  // denominator, and owns no memory. Any other is shared, so that a copy allocates nothing.
  static constexpr std::size_t kInlineBits = 62;
  // Of the union. Those from kElement on count references.
  enum class Member : std::uint8_t { kBoolean, kNumber, kElement, kShared };

  Value(Kind kind, std::shared_ptr<void> shared)
      : kind_(kind), member_(Member::kShared), shared_(std::move(shared)) {}

  // These two write into a value that holds nothing.
  void SetInline(Word numerator, Word denominator) {
    kind_ = Kind::kNumber;
    member_ = Member::kNumber;
    Word* words = std::construct_at(&number_)->words();
    words[0] = numerator;
    words[1] = denominator;
  }
  template <typename Other>
  void Construct(Other&& other) noexcept {
    kind_ = other.kind_;
    member_ = other.member_;
    if (member_ == Member::kBoolean) {
      boolean_ = other.boolean_;
    } else if (member_ == Member::kNumber) {
      SetInline(other.number_.words()[0], other.number_.words()[1]);
    } else if (member_ == Member::kElement) {
      std::construct_at(&element_, std::forward<Other>(other).element_);
    } else {
      std::construct_at(&shared_, std::forward<Other>(other).shared_);
    }
  }
  void DestroyHandle() noexcept;

  void Expect(Kind wanted) const {
    if (kind_ != wanted) FailExpecting(wanted);
  }
  [[noreturn]] void FailExpecting(Kind wanted) const;
  template <typename T>
  const T& Shared(Kind wanted) const {
    Expect(wanted);
    return *static_cast<const T*>(shared_.get());
  }
  // The list, for writing. If others hold it too, this value first takes a copy.
  List& OwnList(Meter& meter);

  Kind kind_ = Kind::kNone;
  Member member_ = Member::kBoolean;
  union {
    bool boolean_ = false;
    Number number_;
    Element element_;
    std::shared_ptr<void> shared_;  // A large Number, or a value of any later kind.
  };
};

// For a message, such as "an element".
std::string Describe(Value::Kind kind);
// These throw Reason::kType.
[[noreturn]] void FailOnAngle();
[[noreturn]] void FailExpecting(Value::Kind wanted, Value::Kind found);

// The machine words that a value's digits fill: its size, for the meter.
std::uint64_t Words(const Number& number);
std::uint64_t Words(const Element& a);
std::uint64_t Words(const Polynomial& f);
std::uint64_t Words(const chosen::Polynomial& f);

}  // namespace belvedere::core::lang
