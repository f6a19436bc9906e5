#include "core/tower/projection.h"

#include <utility>

#include "core/accel/atlas.h"
#include "core/ring/division.h"

namespace belvedere::core {
namespace {

// Runs of `from` coefficients become runs of `to`, with zeros.
Vector Pad(const Field& field, const Vector& runs, std::size_t from, std::size_t to) {
  const std::size_t count = runs.size() / from;
  Vector padded(field, count * to);
  for (std::size_t i = 0; i < count; ++i) field.Copy(padded + i * to, runs + i * from, from);
  return padded;
}

// Division is worth about a product for each coefficient, and stays out of the tally of stored
// products.
const Chart& ChartForDivision(const Tower& base, const Vector& dividends) {
  return base.atlas().ChartFor(Use::kOneShot,
                               static_cast<double>(dividends.size() / base.degree()) / 2);
}

}  // namespace

Vector Transfer(Vector elements, const Tower& source, const Tower& target) {
  if (&source == &target || elements.size() == 0) return elements;
  const Tower& base = *target.parent();
  elements = Transfer(std::move(elements), *source.parent(), base);
  const std::size_t length = source.level_degree();
  if (length == target.level_degree()) return elements;
  if (length < target.level_degree())
    return Pad(base.field(), elements, length * base.degree(), target.degree());
  const Chart& chart = ChartForDivision(base, elements);
  return chart.ToTriangular(
      Remainders(chart.ring(), chart.FromTriangular(std::move(elements)), length,
                 chart.FromTriangular(DefiningPolynomial(target).coefficients())));
}

Element Transfer(const Element& a, const Tower& target) {
  return target.Contains(*a.tower()) ? a : a.TransferTo(target.Prefix(a.tower()->height()));
}

Polynomial Transfer(const Polynomial& f, const Tower& target) {
  if (target.Contains(*f.tower())) return f;
  const TowerPtr prefix = target.Prefix(f.tower()->height());
  return {prefix, Transfer(f.coefficients(), *f.tower(), *prefix)};
}

std::vector<Part> SplitLevel(const Part& whole, const TowerPtr& base,
                             const std::vector<Polynomial>& factors) {
  const Field& field = base->field();
  const std::vector<const Tower*> levels = whole.tower->Levels();
  const Tower& split = *levels[base->height()];
  const std::span above(levels.begin() + static_cast<std::ptrdiff_t>(split.height()), levels.end());

  // The tails of the levels above, then the elements: all are polynomials in the level that splits.
  std::size_t size = whole.elements.size();
  for (const Tower* level : above) size += level->degree();
  Vector dividends = Vector::Unset(field, size);
  std::size_t at = 0;
  for (const Tower* level : above) {
    field.Copy(dividends + at, level->tail().data(), level->degree());
    at += level->degree();
  }
  if (at < size) field.Copy(dividends + at, whole.elements.data(), size - at);

  std::vector<Vector> remainders(factors.size());
  if (size != 0) {
    const Chart& chart = ChartForDivision(*base, dividends);
    std::vector<Vector> divisors;
    divisors.reserve(factors.size());
    for (const Polynomial& f : factors)
      divisors.push_back(chart.FromTriangular(f.Embed(base).coefficients()));
    remainders = ProductTree(chart.ring(), std::move(divisors))
                     .Remainders(chart.FromTriangular(std::move(dividends)), split.level_degree());
    for (Vector& remainder : remainders) remainder = chart.ToTriangular(std::move(remainder));
  }

  std::vector<Part> parts;
  for (std::size_t i = 0; i < factors.size(); ++i) {
    TowerPtr tower = Extend(base, split.name(), factors[i]);
    at = 0;
    for (const Tower* level : above) {
      tower = tower->Extend(level->name(), Vector(field, remainders[i] + at,
                                                  tower->degree() * level->level_degree()));
      at += tower->degree();
    }
    parts.push_back(
        {std::move(tower), Vector(field, remainders[i] + at, remainders[i].size() - at)});
  }
  return parts;
}

}  // namespace belvedere::core
