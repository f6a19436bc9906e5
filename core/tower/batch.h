// Many products at once, shared among the threads of the Scope. The batch is announced to the
// planner as a whole, and is cut into runs. One-shot operands are converted a run at a time, so
// that they share each matrix product.
#pragma once

#include <span>
#include <vector>

#include "core/tower/element.h"

namespace belvedere::core {

// The products a[i] * b[i] in a tower that contains them all.
std::vector<Element> Multiply(const TowerPtr& tower, std::span<const Element> a,
                              std::span<const Element> b, Use use);

// The same for equally many triangular elements that lie one after another.
Vector MultiplyTriangular(const Tower& tower, const Vector& a, const Vector& b);

}  // namespace belvedere::core
