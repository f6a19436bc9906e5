// The field over which `factor`, `roots`, `trace` and `norm` work: that which the roots so far
// generate, with any algebraic numbers in the argument.
//
// Without chosen roots it is a prefix of the principal branch, which first shrinks until that is a
// field. With them, a pass may have levels for numbers that the program only happened to use, and
// no levels for some of its roots. So all are put in one field, and the wanted one is found in it.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/algebra/subfield.h"
#include "core/lang/run/operators.h"

namespace belvedere::core::lang {

class FieldOfRoots {
 public:
  // With a number of roots, the first so many generate a prefix of the tower.
  FieldOfRoots(Operators& operators, const Value& argument, std::size_t lower_roots = 0);

  const TowerPtr& tower() const { return tower_; }
  std::size_t lower_height() const { return lower_height_; }
  // Over a prefix of the tower.
  const Polynomial& argument() const { return *argument_; }

  Value ValueOf(const Element& a) const;
  Value ValueOf(const Polynomial& f) const;

 private:
  // Each sets the tower and the argument, and gives the roots in their order.
  std::vector<Element> EnterChosenField(const Value& argument);
  std::vector<Element> EnterPrincipalBranch(const Value& argument);
  std::vector<Value> Roots() const;
  void Shrink(const std::vector<Element>& roots, std::size_t lower_roots);

  Operators& operators_;
  bool is_chosen_ = false;  // Whether its levels are chosen, and apart from the ambient tower.
  TowerPtr tower_;
  std::size_t lower_height_ = 0;
  std::optional<Polynomial> argument_;
  std::optional<Subfield> subfield_;  // If the tower is one.
};

}  // namespace belvedere::core::lang
