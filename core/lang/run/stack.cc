#include "core/lang/run/stack.h"

namespace belvedere::core::lang {

void Stack::Grow(std::size_t count) {
  constexpr std::size_t kLeastGrowth = 16;
  const std::size_t used = size();
  const std::size_t capacity = used + count + used / 2 + kLeastGrowth;
  memory_.Set(capacity * sizeof(Cell));
  for (Cell& cell : Last(used)) quick_.Own(cell);
  cells_.reserve(capacity);
  cells_.resize(capacity);
  top_ = cells_.data() + used;
  end_ = cells_.data() + capacity;
}

}  // namespace belvedere::core::lang
