// Reads a polynomial that stands by itself, with no `var` statement to name its indeterminate.
#pragma once

#include <string>

#include "core/lang/compile/resolver.h"
#include "core/tower/polynomial.h"

namespace belvedere::core::lang {

struct PolynomialText {
  Polynomial polynomial;      // Over a prefix of the tower.
  std::string indeterminate;  // Empty if the text has none.
};

// The ring reading of an expression, or of `f = g` as f - g. The indeterminate is the one name that
// is no root, and that `lookup` does not know.
PolynomialText ReadPolynomial(const Source& source, const TowerPtr& tower, const Lookup& lookup);

}  // namespace belvedere::core::lang
