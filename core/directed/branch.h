// One *pass* of directed evaluation (van der Hoeven and Lecerf, "Directed evaluation", sections 3
// and 5): a separable tower is used as if it were a field. Where a zero test has two answers, the
// pass goes on in the larger part, the principal branch, and the other part is left for a later
// pass.
//
// Reductions are delayed (section 3.7). Arithmetic takes place in the *ambient* tower, of which the
// principal branch is a factor, and an element stands for its image there. So a split costs nothing
// for the values that are held. When the delay stops paying, the pass *settles*: it builds the
// residual branches so far, and the principal branch becomes the ambient tower.
//
// Invariant: the principal branch and the residual ones partition the solutions of the start, with
// the roots adjoined since. Between calls the principal branch has more than half the degree of the
// ambient tower, so an operation costs about what it would there.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/directed/splitting.h"

namespace belvedere::core {

// Where a pass starts: a separable tower, and the values carried into it.
struct Start {
  TowerPtr tower;
  std::vector<Element> carried;
};

// The same start over a larger field of chosen levels, which contains its own.
Start Rebase(const Start& start, const TowerPtr& field);

// The state of a pass. Used by one thread.
//
// A call to IsZero, Invert, Normalize, Direct, Adjoin or Carry may replace the ambient tower.
// Operands that are older than such a call go through Import.
class Branch {
 public:
  explicit Branch(Start start, Strategy strategy = Strategy::kDirected, Guide guide = nullptr);

  const TowerPtr& ambient() const { return splitting_.whole(); }
  const TowerPtr& principal() const { return splitting_.principal(); }

  // The value over a prefix of ambient(). Free if it is there already.
  Element Import(const Element& a) const;
  Polynomial Import(const Polynomial& f) const;
  // The reduced value over principal() itself.
  Element Reduce(const Element& a) const;
  Polynomial Reduce(const Polynomial& f) const;

  // The root of a level, counted from 1, in a prefix of ambient().
  Element Root(std::size_t level) const;

  // Algorithm 5.1. These import their arguments, and never split the tower for a unit.
  bool IsZero(const Element& a);
  // Nothing if `a` is zero on the principal branch.
  std::optional<Element> Invert(const Element& a);
  // Drops the leading coefficients that are zero, so that the next is a unit.
  Polynomial Normalize(const Polynomial& f);

  // Runs an algorithm that tests as it goes; the ambient tower stays as it is meanwhile. Over Q a
  // split makes it start again in a new ambient tower, so it must import its operands itself.
  void Direct(const std::function<void(Splitting&)>& algorithm);

  // What Adjoin found: a new level, a constant that is not zero, or the zero polynomial.
  enum class Adjoined { kRoot, kNoRoot, kEveryValueIsARoot };
  // Adds a level whose roots are the distinct roots of f, unless f is constant. A residual branch
  // keeps the levels that were adjoined before its split, so a pass that starts with such a level
  // must skip its declaration.
  Adjoined Adjoin(std::string name, const Polynomial& f);

  // Values that later passes receive by a remainder tree, in Start::carried, and need not compute.
  const std::vector<Element>& carried() const { return carried_; }
  void Carry(const Element& a);

  // Ends the pass, and gives the starts that cover the rest of the tower.
  std::vector<Start> TakeResiduals();
  // The splits that made them.
  const History& history() const { return history_; }

 private:
  // Finalizes the splitting, and makes the principal branch the ambient tower.
  void Settle();
  // Settles if the principal branch has half the degree of the ambient tower or less. Over Q it
  // settles after any split: see Narrowed.
  void SettleIfDue();

  Strategy strategy_;
  Guide guide_;
  Splitting splitting_;           // Of the ambient tower.
  std::vector<Element> carried_;  // Over prefixes of the ambient tower.
  std::vector<Start> residuals_;  // Those that have been settled.
  History history_;
  mutable std::vector<std::optional<Element>> roots_;  // What Root last gave, by level.
  // The last unit that was tested, with its inverse, for the division that usually follows.
  std::optional<std::pair<Element, Element>> last_unit_;
};

}  // namespace belvedere::core
