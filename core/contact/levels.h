// The levels of an almost reduced contact tower, and their partitions into blocks.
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
  Sum polynomial;  // With its leading term.

  Weight valuation() const { return variable.WeightOf(degree); }
};

// Each has degree 2 or more.
struct Levels {
  std::size_t size() const { return list.size(); }
  const Level& operator[](std::size_t k) const { return list[k]; }
  // From 0 to size(), which is the last coordinate.
  const Variable& variable(std::size_t k) const { return k < size() ? list[k].variable : top; }
  // By how much the carry of a level outweighs its polynomial.
  Weight Gap(std::size_t k) const { return variable(k + 1).weight - list[k].valuation(); }
  // Whether no carry into variable k shows at this relative precision.
  bool IsClosedAt(std::size_t k, Weight precision) const {
    return k == 0 || Gap(k - 1) >= precision;
  }

  Weight unit = 1;
  std::vector<Level> list;
  Variable top;
};

// The levels from `first` to before `last`, as one level of a flattening.
struct Block {
  std::size_t first;
  std::size_t last;
  FlatteningType type;

  bool operator==(const Block&) const = default;
};
using Blocks = std::vector<Block>;

// The precision that substituting each level into the next may lose (section 7.3). A double, since
// it may be vast.
inline double Defect(const Levels& levels, const Block& block) {
  double defect = 0;
  double degree = 1;
  for (std::size_t k = block.last - 1; k > block.first && block.type == FlatteningType::kSecond;
       --k) {
    degree *= static_cast<double>(levels[k].degree);
    defect += (degree - 1) * static_cast<double>(levels.Gap(k - 1));
  }
  return defect;
}

}  // namespace belvedere::core::contact
