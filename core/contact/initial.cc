#include "core/contact/initial.h"

#include <cmath>
#include <numeric>
#include <string>
#include <utility>

#include "core/accel/atlas.h"
#include "core/ring/extension.h"
#include "core/ring/power_projection.h"
#include "core/tower/element.h"

namespace belvedere::core::contact {

Sum InitialForm(const Sum& a) { return a.empty() ? a : a.Below(a.WeightRange().first + 1); }

const core::TowerPtr& InitialAlgebra::tower(std::size_t height) const {
  return towers_[height].Get([&] {
    if (height == 0) return core::Tower::Over(field_, Plan::kAuto);
    const Level& level = levels_[height - 1];
    const Sum tail = InitialForm(level.polynomial).Digits(level.variable, 0, level.degree);
    return tower(height - 1)
        ->Extend(std::to_string(height), Specialize(tail, height - 1, level.degree));
  });
}

Vector InitialAlgebra::Specialize(const Sum& a, std::size_t height, std::size_t count) const {
  Vector dense(*field_, tower(height)->degree() * count);
  for (std::size_t i = 0; i < a.size(); ++i) {
    std::size_t index = levels_.variable(height).ExponentIn(a[i].key);
    for (std::size_t k = height; k-- > 0;)
      index = index * levels_[k].degree + levels_[k].variable.ExponentIn(a[i].key);
    field_->Copy(dense + index, a.coefficient(i), 1);
  }
  return dense;
}

Sum InitialAlgebra::Homogenize(ConstPtr a, std::size_t height, const Variable& above,
                               std::size_t count, Weight weight) const {
  const std::size_t size = tower(height)->degree() * count;
  Sum sum(*field_, size);
  for (std::size_t i = 0; i < size; ++i) {
    if (field_->IsZero(a + i, 1)) continue;
    Term term;
    std::size_t rest = i;
    for (std::size_t k = 0; k < height; rest /= levels_[k++].degree)
      term = term * Term::Power(levels_[k].variable, rest % levels_[k].degree);
    term = term * Term::Power(above, rest);
    if ((weight - term.weight) % levels_.unit == 0) sum.Push({term.key, weight}, a + i);
  }
  return sum.Below(kExact);  // A copy, which sheds the spare capacity.
}

bool InitialAlgebra::IsUnit(const Sum& a, std::size_t height) const {
  if (a.size() > 1) {
    const core::Element image = core::Element(tower(height), Specialize(a, height, 1)).Lower();
    return ProvesUnit(image) || TryInvert(image).has_value();
  }
  // A monomial is a unit if its variables are, and a variable is one if the constant coefficient of
  // its initial polynomial is. Where that is a monomial too, its variables join those that are
  // pending, which have a field other than 0 in this key. So each is tested once.
  Key pending = a.empty() ? 0 : a[0].key;
  for (std::size_t k = height; k-- > 0;) {
    if (levels_[k].variable.ExponentIn(pending) == 0) continue;
    const Sum constant = InitialForm(levels_[k].polynomial).Digits(levels_[k].variable, 0, 1);
    if (constant.size() == 1) {
      pending |= constant[0].key;
    } else if (!IsUnit(constant, k)) {
      return false;
    }
  }
  return !a.empty();
}

std::optional<PrimitiveValued> InitialAlgebra::FindPrimitive(std::size_t first,
                                                             std::size_t last) const {
  constexpr int kAttempts = 6;
  // A guess at the products in the levels below, for each unit of the run's degree. It only helps
  // to choose their chart.
  constexpr double kProductsPerDegree = 4;
  const Atlas& atlas = tower(last)->atlas();
  const Atlas& below = atlas.Prefix(first);
  const std::size_t degree = atlas.degree() / below.degree();
  const Chart& base =
      below.ChartFor(Use::kStored, kProductsPerDegree * static_cast<double>(degree));
  // That chart, and above it the levels of the run one by one.
  const Chart& chart = *atlas.Get(base.cuts() | (PlainCuts(last) ^ PlainCuts(first)));
  const Ring& ring = chart.ring();

  Variable variable = {levels_[first].variable.shift, 0, levels_.unit};
  variable.bits = levels_.variable(last).shift - variable.shift;
  for (std::size_t k = 0; k < last; ++k)
    variable.weight = std::gcd(variable.weight, levels_[k].variable.weight);
  // From a polynomial in T over the chart `base`.
  const auto homogenize = [&](Vector polynomial, Weight weight) {
    base.ToTriangular(polynomial.data(), polynomial.size());
    return Homogenize(polynomial.data(), first, variable, base.ring().Count(polynomial), weight);
  };

  Random random;
  Vector noise = ring.Scratch();
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    field_->Randomize(noise.data(), noise.size(), random);
    Sum element = Homogenize(noise.data(), last, {}, 1, variable.weight);
    // A lone monomial gains nothing from a coefficient.
    if (element.size() == 1) element = Sum::Of(*field_, element[0]);
    // Power projection needs 2 degree powers, by baby steps and giant steps.
    const auto babies = static_cast<std::size_t>(std::sqrt(2 * static_cast<double>(degree)));
    const Powers powers(ring, base.ring(), chart.FromTriangular(Specialize(element, last, 1)),
                        babies, 2 * degree);
    const std::optional<Parametrization> found = Parametrization::Find(ring, base.ring(), powers);
    if (!found) continue;

    // The element generates. What remains is to write the variables of the run in it.
    Vector roots = ring.Zero(last - first);
    for (std::size_t k = first; k < last; ++k)
      field_->SetOne(roots + ((k - first) * ring.dimension() + atlas.Prefix(k).degree()));
    const RingPtr merged = NewExtension(base.shared_ring(), found->minimal_polynomial);
    roots = found->Express(*merged, powers, roots);
    PrimitiveValued result = {variable,
                              std::move(element),
                              homogenize(found->minimal_polynomial, variable.WeightOf(degree)),
                              {}};
    for (std::size_t k = first; k < last; ++k) {
      result.generators.push_back(homogenize(ring.Copy(roots + (k - first) * ring.dimension()),
                                             levels_[k].variable.weight));
    }
    return result;
  }
  return std::nullopt;
}

}  // namespace belvedere::core::contact
