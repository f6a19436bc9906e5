#include "core/multipoint/cut.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <utility>

namespace belvedere::core::multipoint {

void Cut::Split(Monomial whole, std::span<Exponent> inner, std::span<Exponent> outer) const {
  for (std::size_t v = 0; v < whole.size(); ++v) {
    outer[v] = v < variable ? 0 : v == variable ? whole[v] >> bits << bits : whole[v];
    inner[v] = whole[v] - outer[v];
  }
}

std::vector<CutCounts> CountCuts(const Monomials& monomials, std::size_t skipped) {
  BELVEDERE_ASSERT(monomials.Ascend());
  constexpr std::size_t kBits = std::numeric_limits<Exponent>::digits;
  const std::size_t n = monomials.variables();
  // Neighbours have different outer parts exactly if the highest bit in which they differ is outer.
  // changes[v * kBits + k] counts the neighbours for which that is bit k of variable v.
  std::vector<std::size_t> changes(n * kBits);
  for (std::size_t i = 1; i < monomials.size(); ++i) {
    const Monomial a = monomials[i - 1];
    const Monomial b = monomials[i];
    std::size_t v = n - 1;
    while (a[v] == b[v]) --v;
    if (v >= skipped) ++changes[v * kBits + std::bit_width(a[v] ^ b[v]) - 1];
  }

  // The first cut makes everything outer, and each later one moves one more bit inside.
  double outer = 1;
  for (const std::size_t count : changes) outer += static_cast<double>(count);
  std::vector<CutCounts> cuts = {{{skipped, 0}, 1, outer}};

  // The inner parts are no more than the monomials, and lie both in the box of the partial degrees
  // and in the simplex of the total degree, taken in the variables so far.
  const double distinct = outer;
  const std::vector<Exponent> degrees = monomials.Degrees();
  const auto total_degree = static_cast<double>(monomials.TotalDegree());
  double box = 1;
  double simplex = 1;
  double inner_variables = 0;
  for (std::size_t v = skipped; v < n; ++v) {
    if (degrees[v] == 0) continue;
    const double before = std::min(box, simplex);
    box *= degrees[v] + 1.0;
    simplex *= total_degree / ++inner_variables + 1;
    for (unsigned bits = 1; std::cmp_less_equal(bits, std::bit_width(degrees[v])); ++bits) {
      outer -= static_cast<double>(changes[v * kBits + bits - 1]);
      cuts.push_back(
          {{v, bits}, std::min({before * std::exp2(bits), box, simplex, distinct}), outer});
    }
  }
  return cuts;
}

}  // namespace belvedere::core::multipoint
