// A polynomial as a matrix: each monomial is the product of an inner one, its column, and an outer
// one, its row. With few of each, their values cost little beside the matrix product.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/multipoint/terms.h"

namespace belvedere::core::multipoint {

// The inner part has the variables before `variable`, and the lowest `bits` of its exponent.
struct Cut {
  void Split(Monomial whole, std::span<Exponent> inner, std::span<Exponent> outer) const;

  std::size_t variable;
  unsigned bits;
};

struct CutCounts {
  Cut cut;
  double inner;  // An upper bound.
  double outer;
};

// Every cut worth trying, for monomials that ascend. The first `skipped` variables are left out of
// the counts, and are never outer.
std::vector<CutCounts> CountCuts(const Monomials& monomials, std::size_t skipped = 0);

// Distinct monomials, numbered as they are added.
class MonomialIndex {
 public:
  explicit MonomialIndex(std::size_t variables) : list_(variables) {}

  const Monomials& list() const { return list_; }
  std::size_t size() const { return list_.size(); }

  std::optional<std::size_t> Find(Monomial a) const;
  // Its number, whether it is new or not.
  std::size_t Add(Monomial a);

 private:
  std::size_t Probe(Monomial a) const;

  Monomials list_;
  std::vector<std::size_t> table_ =
      std::vector<std::size_t>(16);  // 0 for none, or the number plus 1.
  MemoryCharge memory_;
};

// Computes monomials by one product each, and a few more on the way to sparse ones.
class MonomialProgram {
 public:
  struct Step {
    enum class Kind { kOne, kVariable, kProduct } kind;
    std::size_t left;  // The variable, or an earlier step.
    std::size_t right;
  };

  explicit MonomialProgram(std::size_t variables) : index_(variables) {}

  // The step that gives each.
  std::vector<std::size_t> Add(const Monomials& monomials);
  const std::vector<Step>& steps() const { return steps_; }

 private:
  std::size_t Reach(std::vector<Exponent> monomial);
  std::size_t Power(std::size_t variable, Exponent exponent);
  std::size_t Record(Monomial monomial, const Step& step);

  MonomialIndex index_;
  std::vector<Step> steps_;
};

}  // namespace belvedere::core::multipoint
