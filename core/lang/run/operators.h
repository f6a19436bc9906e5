// What the operators mean for each kind of value, and what they cost.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "core/lang/run/meter.h"
#include "core/lang/run/reading.h"
#include "core/lang/run/root_table.h"
#include "core/lang/run/value.h"
#include "core/lang/syntax/syntax.h"

namespace belvedere::core::lang {

// Such as "<=".
std::string_view SignOf(Operator operation);

// Numbers, elements and polynomials form a chain: an operation takes place in the larger kind of
// its two operands. Operands may be of any age, and results lie over the ambient tower.
// For algebraic numbers, see chosen_operators.h.
class Operators {
 public:
  Operators(Reading& reading, Meter& meter, RootTable& roots)
      : reading_(reading), meter_(meter), roots_(roots) {}

  // Takes `a` by value, so that a list that nothing else holds grows in place.
  Value Apply(Operator operation, Value a, const Value& b);
  Value Negate(const Value& a);

  // The value in a larger kind, over the ambient tower. Throws Reason::kType if it has none.
  Element ToElement(const Value& a);
  Polynomial ToPolynomial(const Value& a);

  // The value of an algorithm that takes a Splitting, and converts its operands itself, since a
  // split may start it again. `builtin` names it in the error of the ring reading.
  template <typename Algorithm>
  Value Direct(std::string_view builtin, const Algorithm& algorithm) {
    Value result;
    reading_.Direct(builtin, [&](Splitting& splitting) { result = algorithm(splitting); });
    return result;
  }

  Reading& reading() { return reading_; }
  Meter& meter() { return meter_; }
  const RootTable& roots() const { return roots_; }

 private:
  Value OnNumbers(Operator operation, const Number& a, const Number& b);
  // For `+`, `-` and `*`, on two elements or two polynomials.
  template <typename T>
  Value InRing(Operator operation, const T& a, const T& b);
  Value Invert(const Value& a);
  Value Raise(const Value& base, const Number& exponent);
  bool Equal(const Value& a, const Value& b);
  // Of which at most one is a list.
  bool EqualLeaves(const Value& a, const Value& b);

  Reading& reading_;
  Meter& meter_;
  RootTable& roots_;
};

}  // namespace belvedere::core::lang
