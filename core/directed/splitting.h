// A directed splitting, and the zero test that refines it ("Directed evaluation", sections 5.2
// to 5.4).
#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "core/ring/euclid.h"
#include "core/tower/projection.h"

namespace belvedere::core {

enum class Strategy {
  kDirected,  // Algorithm 3.2.
  kRestart,   // Algorithm 3.1, the baseline: a split abandons the pass, and both parts start anew.
};

// Thrown at a split under Strategy::kRestart.
struct Abandoned {};

// Thrown over Q by a pivot test whose tower has split. An inverse on the principal branch is none
// on the rest, where nothing would cancel and coefficients would grow exponentially, so the
// algorithm must start again.
struct Narrowed {};

// A tower, and the parts into which one of its levels, counted from 1, was split.
struct SplitRecord {
  TowerPtr whole;
  std::size_t level;
  std::vector<TowerPtr> parts;
};
// A split comes before those of its parts.
using History = std::vector<SplitRecord>;

// A separable tower as its principal branch and the factors that each level has shed. Arguments may
// lie in a prefix of any tower of which the principal branch is a factor.
class Splitting {
 public:
  Splitting(TowerPtr whole, Strategy strategy)
      : whole_(whole), principal_(std::move(whole)), strategy_(strategy) {}

  const TowerPtr& whole() const { return whole_; }
  const TowerPtr& principal() const { return principal_; }

  // Algorithm 5.1. An element that ProvesUnit accepts never splits the tower, whatever Euclid's
  // algorithm would meet on its way, so the cases do not depend on the chart. An inverse has the
  // height of the argument.
  struct Outcome {
    bool is_zero;
    std::optional<Element> inverse;  // Of a unit, if it was asked for or came at no cost.
  };
  Outcome Test(const Element& a, bool invert);
  std::optional<Element> Invert(const Element& a) { return Test(a, true).inverse; }

  // The zero test for an algorithm that computes in a chart of `tower`. Both must outlive it.
  PivotTest Pivots(const TowerPtr& tower, const Chart& chart);

  // Lemma 5.4: the residual branches and, last, the principal one, with the images of elements of
  // whole().
  std::vector<Part> Finalize(Vector elements, History& history) const;

 private:
  Outcome TestReduced(Element a, bool invert);
  Outcome TestByEuclid(const Element& a, bool invert);
  // Keeps one factor of a level in the principal branch, and sheds the other.
  void Split(std::size_t height, const Polynomial& kept, const Polynomial& shed);

  TowerPtr whole_;
  TowerPtr principal_;
  Strategy strategy_;
  std::vector<std::vector<Polynomial>> shed_;  // By the height of the levels below them.
};

}  // namespace belvedere::core
