#include "core/contact/product.h"

#include <algorithm>

#include "core/base/context.h"
#include "core/contact/kronecker.h"

namespace belvedere::core::contact {
namespace {

// With fewer terms in an operand, or no more pairs, Kronecker is not worth even its estimate.
constexpr std::size_t kKroneckerFromTerms = 3;
constexpr double kKroneckerAbovePairs = 100;

// Whether `b` has no variable above the frame, and no exponent of a b overflows its field.
bool FitsFrame(const Frame& frame, const Sum& a, const Sum& b) {
  return b.terms().back().key >> frame.variables.back().end() == 0 &&
         std::ranges::all_of(frame.variables, [&](const Variable& variable) {
           return (a.Degree(variable) + b.Degree(variable)) >> variable.bits == 0;
         });
}

}  // namespace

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
  BELVEDERE_ASSERT(a.IsWellFormed() && b.IsWellFormed() && FitsFrame(frame, a, b));
  const auto [least_a, most_a] = a.WeightRange();
  const auto [least_b, most_b] = b.WeightRange();
  if (least_a + least_b >= bound) return Sum(a.field());
  // An intermediate product may weigh a few times more than any result that CheckWeight allows.
  // Four times as much is still well below kExact.
  CheckWeight(static_cast<double>(least_a + least_b) / 4);
  CheckWeight(static_cast<double>(std::min(most_a + most_b, bound)) / 4);
  // Drops the terms that reach the bound even with the lightest term of the other operand.
  if (least_a + most_b >= bound) return Product(frame, a, b.Below(bound - least_a), bound);
  if (most_a + least_b >= bound) return Product(frame, a.Below(bound - least_b), b, bound);

  const double pairs = static_cast<double>(a.size()) * static_cast<double>(b.size()) *
                       (most_a + most_b >= bound ? kShareOfPairsBelowBound : 1);
  if (std::min(a.size(), b.size()) >= kKroneckerFromTerms && pairs > kKroneckerAbovePairs) {
    const Kronecker kronecker(frame, a, b, bound);
    if (kronecker.Time() < pairs * PairTime(a.field())) return kronecker.Multiply();
  }
  return ProductByTerms(a, b, bound);
}

}  // namespace belvedere::core::contact
