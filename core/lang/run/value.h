// The values of a running program.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "core/lang/run/meter.h"
#include "core/tower/polynomial.h"

namespace belvedere::core::lang {

class List;

// Copied in constant time. A list is shared until one of its holders writes to it.
class Value {
 public:
  enum class Kind : std::uint8_t { kNone, kBoolean, kNumber, kElement, kPolynomial, kList };

  Value() = default;  // What a variable holds before it is assigned.
  static Value Boolean(bool truth);
  explicit Value(Number number);
  explicit Value(Element element) : data_(std::move(element)) {}
  explicit Value(Polynomial polynomial);
  // Checks the limits on nesting and memory.
  explicit Value(std::vector<Value> items);

  Kind kind() const {
    return std::holds_alternative<LargeNumber>(data_) ? Kind::kNumber
                                                      : static_cast<Kind>(data_.index());
  }
  bool is(Kind wanted) const { return kind() == wanted; }

  // Each throws Reason::kType for a value of another kind.
  bool boolean() const { return As<bool>(Kind::kBoolean); }
  const Number& number() const {
    const auto* large = std::get_if<LargeNumber>(&data_);
    return large != nullptr ? **large : As<Number>(Kind::kNumber);
  }
  const Element& element() const { return As<Element>(Kind::kElement); }
  const Polynomial& polynomial() const { return *As<SharedPolynomial>(Kind::kPolynomial); }
  const std::vector<Value>& items() const;

  // The item of a list that an index names. Throws Reason::kIndex if there is none.
  const Value& Item(const Value& index) const;

  // The writers of lists. They take time in proportion to what changes, unless the list is shared.
  void Append(const Value& list, Meter& meter);
  // As in v[i][j] = item, where the path is i, j.
  void Assign(std::span<const Value> path, Value item, Meter& meter);

  // Replaces each value that is no list, at any depth, in the order in which they print.
  void ReplaceLeaves(const std::function<Value(const Value&)>& replacement);

 private:
  friend class List;
  using SharedPolynomial = std::shared_ptr<const Polynomial>;
  using SharedList = std::shared_ptr<List>;
  using LargeNumber = std::shared_ptr<const Number>;

  template <typename T>
  const T& As(Kind wanted) const {
    const T* held = std::get_if<T>(&data_);
    if (held == nullptr) FailExpecting(wanted);
    return *held;
  }
  [[noreturn]] void FailExpecting(Kind wanted) const;
  List& OwnList(Meter& meter);

  // In the order of Kind.
  std::variant<std::monostate, bool, Number, Element, SharedPolynomial, SharedList, LargeNumber>
      data_;
};

// For a message, such as "an element".
std::string Describe(Value::Kind kind);

// The machine words that a value's digits fill.
std::uint64_t Words(const Number& number);
std::uint64_t Words(const Element& a);
std::uint64_t Words(const Polynomial& f);

}  // namespace belvedere::core::lang
