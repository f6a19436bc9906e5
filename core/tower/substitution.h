// Puts values from another ring for the roots of a tower, by Horner's rule at each level.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "core/tower/polynomial.h"

namespace belvedere::core {

// Of the polynomial in `point` that has `count` triangular elements of the tower as coefficients.
// `constant` gives the value of a Number.
template <typename Value, typename Constant>
Value EvaluateAt(const Tower& tower, ConstPtr coefficients, std::size_t count,
                 std::span<const Value> roots, const Value& point, const Constant& constant) {
  const Field& field = tower.field();
  std::optional<Value> value;
  for (std::size_t k = count; k-- > 0;) {
    if (value) value = *value * point;
    const ConstPtr c = coefficients + k * tower.degree();
    if (field.IsZero(c, tower.degree())) continue;
    const Value term = tower.height() == 0 ? constant(field.Get(c))
                                           : EvaluateAt(*tower.parent(), c, tower.level_degree(),
                                                        roots, roots[tower.height() - 1], constant);
    value = value ? *value + term : term;
  }
  return value ? *value : constant(Number());
}

template <typename Value, typename Constant>
Value EvaluateAt(const Polynomial& f, std::span<const Value> roots, const Value& point,
                 const Constant& constant) {
  return EvaluateAt(*f.tower(), f.coefficients().data(), f.length(), roots, point, constant);
}

}  // namespace belvedere::core
