// Where the roots of a running program are.
//
// A root with no `near` is a level of the ambient tower. A chosen root is an algebraic number, and
// needs no level until it meets the other kind. Then it must lie below them (chosen/embedding.h),
// so the pass starts again in a tower with more chosen levels. The levels that the program declares
// are then higher by that many than the compiler has counted.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "core/chosen/levels.h"
#include "core/lang/compile/resolver.h"
#include "core/lang/run/value.h"

namespace belvedere::core::lang {

// Thrown where a number does not lie in the chosen levels of the ambient tower.
struct FieldTooSmall {
  TowerPtr field;  // It extends them, and holds the number.
};

// What a pass is told about chosen roots, and what it leaves.
struct Choices {
  // Those of Declarations::chosen_roots that have been reached.
  std::vector<chosen::NamedRoot> roots;
  // Whether the values that are returned must lie in the tower.
  bool embeds_values = false;

  // For Choosing::kAll. The first takes the place of the carried values. The second gives a root of
  // a polynomial that is not constant, with no name, or nothing if none is wanted.
  std::vector<Value> inputs;
  std::function<std::optional<chosen::NamedRoot>(const chosen::Polynomial&)> pick;
};

class RootTable {
 public:
  RootTable(const Declarations& declarations, const Tower& ambient, const Choices& choices)
      : declarations_(declarations),
        choices_(choices),
        declared_levels_(declarations.given_roots),
        added_levels_(ambient.chosen_height() - declarations.given_chosen_roots) {}

  // The levels that the program has by now. In a later pass, the ambient tower may have more.
  std::size_t declared_levels() const { return declared_levels_; }
  void DeclareLevel(std::size_t level) { declared_levels_ = level; }
  // The chosen levels of the tower in which the program starts, and those that have been added.
  std::size_t given_chosen_levels() const { return declarations_.given_chosen_roots; }
  std::size_t added_levels() const { return added_levels_; }
  // That in the ambient tower of a level as the compiler counts it.
  std::size_t HeightOf(std::size_t level) const {
    return level <= given_chosen_levels() ? level : level + added_levels_;
  }

  // The chosen roots that the program has by now, and that are no levels.
  std::span<const chosen::NamedRoot> chosen_roots() const { return choices_.roots; }
  std::size_t LevelsBefore(std::size_t chosen_root) const {
    return declarations_.chosen_roots[chosen_root].levels_before;
  }

  // In a prefix of the ambient tower. Throws FieldTooSmall.
  Element Embed(const chosen::Algebraic& a, const Tower& ambient);
  Polynomial Embed(const chosen::Polynomial& f, const Tower& ambient);

 private:
  std::vector<Element> EmbedAll(std::span<const chosen::Algebraic> numbers, const Tower& ambient);

  const Declarations& declarations_;
  const Choices& choices_;
  std::size_t declared_levels_;
  std::size_t added_levels_;
  std::optional<chosen::Embedding> embedding_;  // Of the chosen levels, once it is needed.
};

}  // namespace belvedere::core::lang
