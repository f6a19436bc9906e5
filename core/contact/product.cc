#include "core/contact/product.h"

#include <algorithm>

#include "core/base/context.h"
#include "core/contact/kronecker.h"

namespace belvedere::core::contact {

Sum ProductByTerms(const Sum& a, const Sum& b, Weight bound) {
  if (a.size() < b.size()) return ProductByTerms(b, a, bound);
  Total total(a.field());
  for (std::size_t j = 0; j < b.size(); ++j) {
    Poll();
    Sum row = a.Times(b[j], bound);
    row.Scale(b.coefficient(j));
    total.Add(std::move(row));
  }
  return std::move(total).Finish();
}

Sum Product(const Frame& frame, const Sum& a, const Sum& b, Weight bound) {
  if (a.empty() || b.empty()) return Sum(a.field());
  const auto [least_a, most_a] = a.WeightRange();
  const auto [least_b, most_b] = b.WeightRange();
  if (least_a + least_b >= bound) return Sum(a.field());
  // Callers check their results. These may pass them somewhat, but never nears kExact.
  CheckWeight(static_cast<double>(least_a + least_b) / 4);
  CheckWeight(static_cast<double>(std::min(most_a + most_b, bound)) / 4);
  if (least_a + most_b >= bound) return Product(frame, a, b.Below(bound - least_a), bound);
  if (most_a + least_b >= bound) return Product(frame, a.Below(bound - least_b), b, bound);

  const double pairs = static_cast<double>(a.size()) * static_cast<double>(b.size()) *
                       (most_a + most_b >= bound ? 0.6 : 1);
  if (std::min(a.size(), b.size()) > 2 && pairs > 100) {
    const Kronecker kronecker(frame, a, b, bound);
    if (kronecker.Time() < pairs * PairTime(a.field())) return kronecker.Multiply();
  }
  return ProductByTerms(a, b, bound);
}

}  // namespace belvedere::core::contact
