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

// A division counts as a one-shot product for every two coefficients of the dividends.
const Chart& ChartForDivision(const Tower& base, const Vector& dividends) {
  return base.atlas().ChartFor(Use::kOneShot, static_cast<double>(dividends.size()) /
                                                  static_cast<double>(2 * base.degree()));
}

}  // namespace

Vector Transfer(Vector elements, const Tower& source, const Tower& target) {
  if (&source == &target || elements.size() == 0) return elements;
  BELVEDERE_ASSERT(source.height() == target.height() && elements.size() % source.degree() == 0);
  const Tower& base = *target.parent();
  elements = Transfer(std::move(elements), *source.parent(), base);
  const std::size_t length = source.level_degree();
  // A monic factor of the same degree is the level itself.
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

Vector TailsAndElements(const Part& part, std::size_t height) {
  const Field& field = part.tower->field();
  std::size_t at = 0;
  for (const Tower* level = part.tower.get(); level->height() > height;
       level = level->parent().get())
    at += level->degree();
  Vector all = Vector::Unset(field, at + part.elements.size());
  if (at < all.size()) field.Copy(all + at, part.elements.data(), part.elements.size());
  for (const Tower* level = part.tower.get(); level->height() > height;
       level = level->parent().get()) {
    at -= level->degree();
    field.Copy(all + at, level->tail().data(), level->degree());
  }
  return all;
}

Part Rebuild(TowerPtr tower, std::span<const Tower* const> above,
             const Vector& tails_and_elements) {
  const Field& field = tower->field();
  std::size_t at = 0;
  for (const Tower* level : above) {
    tower = tower->Extend(level->name(), Vector(field, tails_and_elements + at,
                                                tower->degree() * level->level_degree()));
    at += tower->degree();
  }
  return {std::move(tower), Vector(field, tails_and_elements + at, tails_and_elements.size() - at)};
}

Part Rebase(const Part& part, std::size_t height, const TowerPtr& base) {
  const TowerPtr common = part.tower->Prefix(height);
  BELVEDERE_ASSERT(base->Contains(*common));
  const std::vector<const Tower*> levels = part.tower->Levels();
  return Rebuild(
      base, std::span(levels).subspan(height),
      Pad(base->field(), TailsAndElements(part, height), common->degree(), base->degree()));
}

std::vector<Part> SplitLevel(const Part& whole, const TowerPtr& base,
                             const std::vector<Polynomial>& factors) {
  const std::vector<const Tower*> levels = whole.tower->Levels();
  const Tower& split = *levels[base->height()];
  Vector dividends = TailsAndElements(whole, split.height());
  std::vector<Vector> remainders(factors.size());
  if (dividends.size() != 0) {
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
  parts.reserve(factors.size());
  for (std::size_t i = 0; i < factors.size(); ++i) {
    parts.push_back(Rebuild(Extend(base, split.name(), factors[i]),
                            std::span(levels).subspan(split.height()), remainders[i]));
  }
  return parts;
}

}  // namespace belvedere::core
