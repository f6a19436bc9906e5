// Random contact towers and elements.
#pragma once

#include <cstddef>
#include <vector>

#include "core/contact/element.h"

namespace belvedere::core::testing {

// A slope is the degree times the slope below, plus `gap` over the ramification index so far.
struct ContactShape {
  std::size_t degree;  // 0 for the last coordinate.
  std::int64_t ramification;
  std::int64_t gap;
  bool regular = true;  // If not, the leading term is the whole initial form.
};

// Each polynomial has all the terms within a relative precision.
contact::Definition RandomContactTower(const FieldPtr& field,
                                       const std::vector<ContactShape>& shapes,
                                       const Number& precision, Random& random);
// Levels of degree and ramification 2, with gaps of about this size, or else the least.
std::vector<ContactShape> RamifiedQuadratics(std::size_t height, const Number& gap = 0);

// All terms of a window, of degree below `length` in the last coordinate.
contact::Sum RandomWindow(const contact::Tower& tower, std::size_t length, contact::Weight start,
                          contact::Weight precision, Random& random);

}  // namespace belvedere::core::testing
