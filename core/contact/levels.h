// The levels of an almost reduced contact tower, and their partitions into blocks.
//
// Levels count from 0, and from 1 in "Contact arithmetic". Level k has a variable φ_k of weight
// γ_k, and a polynomial Φ_k that is monic of degree d_k in it, with valuation d_k γ_k. Its relation
// is Φ_k = φ_(k+1): where a product reaches φ_k^d_k, reduction *carries* into the next variable, as
// in a positional system. The carry is heavier than what it replaces, and the difference
// γ_(k+1) - d_k γ_k is the *gap*. At a relative precision no greater than the gap the carry does
// not show, and the relation becomes Φ_k = 0.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/base/vocabulary.h"
#include "core/contact/sum.h"

namespace belvedere::core::contact {

struct Level {
  Variable variable;
  std::size_t degree;
  Sum polynomial;  // Φ, with its leading term.

  Weight valuation() const { return variable.WeightOf(degree); }  // Of Φ.
};

// Each has degree 2 or more.
struct Levels {
  std::size_t size() const { return list.size(); }
  const Level& operator[](std::size_t k) const { return list[k]; }
  // For k from 0 to size(), which is the last coordinate.
  const Variable& variable(std::size_t k) const { return k < size() ? list[k].variable : top; }
  Weight Gap(std::size_t k) const { return variable(k + 1).weight - list[k].valuation(); }
  // Whether no carry into variable k shows at this relative precision: the paper's ε = 0 for the
  // level below it.
  bool IsClosedAt(std::size_t k, Weight precision) const {
    return k == 0 || Gap(k - 1) >= precision;
  }
  // The product of the degrees from level `first` to before `last`, for estimates.
  double Degree(std::size_t first, std::size_t last) const {
    double degree = 1;
    for (std::size_t k = first; k < last; ++k) degree *= static_cast<double>(list[k].degree);
    return degree;
  }

  Weight unit = 1;  // The weight of z.
  std::vector<Level> list;
  Variable top;  // The last coordinate, which has no relation.
};

// The levels from `first` to before `last`, as one level of a flattening. One of the first type is
// closed at both ends.
struct Block {
  std::size_t first;
  std::size_t last;
  FlatteningType type;

  bool operator==(const Block&) const = default;
};
// From the lowest up, with each level in one.
using Blocks = std::vector<Block>;

// The most by which flattening a block lowers the weight of a term (section 7.3). Only the second
// type does: it puts Φ_k for φ_(k+1), which loses a gap each time, and the variables of the block
// above k come to φ_(k+1) to the power d_(k+1) ... d_(last-1) - 1 at most. A double, since it may
// be vast.
inline double Defect(const Levels& levels, const Block& block) {
  if (block.type != FlatteningType::kSecond) return 0;
  double defect = 0;
  double degree = 1;
  for (std::size_t k = block.last - 1; k > block.first; --k) {
    degree *= static_cast<double>(levels[k].degree);
    defect += (degree - 1) * static_cast<double>(levels.Gap(k - 1));
  }
  return defect;
}

inline double Defect(const Levels& levels, const Blocks& blocks) {
  double defect = 0;
  for (const Block& block : blocks) defect += Defect(levels, block);
  return defect;
}

}  // namespace belvedere::core::contact
