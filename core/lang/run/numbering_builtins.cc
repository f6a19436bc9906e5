// element_of and integer_of: the coordinates of an element over GF(p), first root fastest, are the
// digits of its number in base p, lowest first.
//
// Coordinates depend on the degrees of the levels, which a split would change. So the tower must be
// a field, which never splits. Both directions halve the digits, and so cost about log(degree)
// products or divisions of the whole number.
#include <string>
#include <string_view>

#include "core/base/context.h"
#include "core/factor/factor.h"
#include "core/lang/run/algebra_builtins.h"

namespace belvedere::core::lang::builtin {
namespace {

void CheckIsFiniteField(std::string_view builtin, const TowerPtr& tower) {
  if (tower->field().is_rational())
    throw Error(Reason::kType, Quote(builtin) + " is for towers over GF(p), and not over Q");
  if (!tower->is_known_field() && !IsField(tower)) {
    throw Error(Reason::kType, Quote(builtin) +
                                   " needs a tower that is a field; `factor` lists the fields in "
                                   "this one");
  }
}

// The number that has these `count` digits.
Number FromDigits(const Field& field, ConstPtr digits, std::size_t count) {
  count = field.Support(digits, count);
  if (count <= 1) return count == 0 ? Number() : field.Get(digits);
  Poll();
  const std::size_t low = count / 2;
  return FromDigits(field, digits, low) + field.characteristic().Power(Number::FromUnsigned(low)) *
                                              FromDigits(field, digits + low, count - low);
}

// Writes the digits of a natural number over `count` zeros. False if it has more.
bool ToDigits(const Field& field, const Number& n, Ptr digits, std::size_t count) {
  const Number& p = field.characteristic();
  if (n < p) {
    field.Set(digits, n);
    return true;
  }
  // A digit holds bits(p) - 1 bits at least, so no power below is much longer than the number.
  count = std::min(count, n.bits() / (p.bits() - 1) + 1);
  if (count == 1) return false;
  Poll();
  const std::size_t low = count / 2;
  const Number unit = p.Power(Number::FromUnsigned(low));
  const Number high = (n / unit).Floor();
  return ToDigits(field, n - high * unit, digits, low) &&
         ToDigits(field, high, digits + low, count - low);
}

}  // namespace

Value ElementOf(Operators& operators, Arguments arguments) {
  const TowerPtr& tower = operators.reading().ambient();
  CheckIsFiniteField("element_of", tower);
  const Number& n = arguments[0].number();
  Vector digits(tower->field(), tower->degree());
  operators.meter().Charge(tower->degree() * tower->field().width());
  if (!n.is_integer() || n < 0 || !ToDigits(tower->field(), n, digits.data(), digits.size())) {
    throw Error(Reason::kIndex, "the elements are numbered by the integers from 0 to " +
                                    tower->field().characteristic().ToString() + '^' +
                                    std::to_string(tower->degree()) + " - 1");
  }
  return Value(Element(tower, std::move(digits)).Lower());
}

Value IntegerOf(Operators& operators, Arguments arguments) {
  CheckIsFiniteField("integer_of", operators.reading().ambient());
  const Element a = operators.ToElement(arguments[0]);
  operators.meter().Charge(Words(a));
  const Vector& digits = a.Triangular();
  return Value(FromDigits(a.tower()->field(), digits.data(), digits.size()));
}

}  // namespace belvedere::core::lang::builtin
