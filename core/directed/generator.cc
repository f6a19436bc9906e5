// A tower is a product of local rings, one for each of its fields of solutions, or *points*. An
// element generates it exactly when three things hold: it generates each field; its minimal
// polynomials there all differ; and its derivative along the tangent space at each point is
// injective, so that space has dimension 0 or 1.
//
// So a generator exists unless a tangent space is larger, or K has too few irreducible polynomials
// of some degree. If neither is so, one is built as a sum with a term for each point. The term is a
// generator of the point's field, corrected if its derivative vanishes, times an element that is 1
// there and vanishes to second order at all other points.
//
// It costs the factorization and, for each point, a few products for each pair of levels and a
// minimal polynomial for each element tried. Clients see the result, so no step may change.
#include "core/directed/generator.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "core/accel/atlas.h"
#include "core/directed/factorization.h"
#include "core/ring/power_projection.h"
#include "core/tower/projection.h"

namespace belvedere::core {
namespace {

// Whether GF(p) has at least `count` monic irreducible polynomials of a degree.
bool HasIrreducibles(const Number& p, std::size_t degree, std::size_t count) {
  // There are more than p^degree / (2 degree), and no tower has 2^64 points. So 2^128 is plenty.
  if (p.sign() == 0 || (p.bits() - 1) * degree > 128) return true;
  // For each k, how many elements have degree exactly k: those of GF(p^k), less those of its
  // subfields. An irreducible polynomial of degree k accounts for k of them.
  std::map<std::size_t, Number> generators;
  for (std::size_t k = 1; k <= degree; ++k) {
    Number exact = p.Power(Number::FromUnsigned(k));
    for (const auto& [j, n] : generators) exact = k % j == 0 ? exact - n : exact;
    generators[k] = exact;
  }
  return generators[degree] >= Number::FromUnsigned(count * degree);
}

// The derivative in the root of a level, of triangular elements of a tower that has that level.
Vector PartialDerivative(const Vector& a, const Tower& level) {
  const Ring& base = level.parent()->atlas().plain().ring();
  Vector derivative(level.field(), a.size());
  for (std::size_t at = 0; at < a.size(); at += level.degree()) {
    const Vector part = Derivative(base, Vector(level.field(), a + at, level.degree()));
    level.field().Copy(derivative + at, part.data(), part.size());
  }
  return derivative;
}

// The tangent space of a tower at one of its points: the kernel of the Jacobian matrix of its
// levels. The matrix is triangular, so a basis is kept up as the levels are added.
class Tangents {
 public:
  Tangents(const TowerPtr& tower, const TowerPtr& point) : levels_(tower->Levels()), point_(point) {
    for (const Tower* level : levels_) AddLevel(*level);
  }

  std::size_t dimension() const { return basis_.size(); }

  // The level, counted from 0, of the first root that moves along the one tangent.
  std::size_t Coordinate() const {
    const auto& v = basis_.front();
    return static_cast<std::size_t>(
        std::find_if(v.begin(), v.end(), [](const Element& c) { return !c.IsZero(); }) - v.begin());
  }

  // The derivative of an element along the one tangent.
  Element Along(const Element& a) const { return Dot(basis_.front(), a.Triangular(), *a.tower()); }

 private:
  // The value at the point of a triangular element of `source`.
  Element At(const Tower& source, const Vector& a) const {
    return Transfer(Element(source.shared_from_this(), a), *point_);
  }

  // Its derivative along the vector v.
  Element Dot(const std::vector<Element>& v, const Vector& a, const Tower& source) const {
    Element sum = Element::Constant(*point_, 0);
    for (std::size_t j = 0; j < v.size() && j < source.height(); ++j) {
      sum = sum + v[j] * At(source, PartialDerivative(a, *levels_[j]));
    }
    return sum;
  }

  void AddLevel(const Tower& level) {
    const Element zero = Element::Constant(*point_, 0);
    // The derivative of this level's polynomial along each tangent to the levels below.
    std::vector<Element> values;
    values.reserve(basis_.size());
    for (const auto& v : basis_) values.push_back(Dot(v, level.tail(), level));
    // Its derivative in its own root. Unless that is zero, it says how the root must move.
    const Element diagonal =
        At(level, Resize(level.atlas().plain().ring(),
                         DefiningPolynomial(level).Derivative().coefficients(), 1));
    if (const std::optional<Element> inverse = TryInvert(diagonal)) {
      for (std::size_t i = 0; i < basis_.size(); ++i) basis_[i].push_back(-(values[i] * *inverse));
      return;
    }
    // The new root moves freely, and the level is a condition on the tangents below.
    const auto pivot = static_cast<std::size_t>(
        std::find_if(values.begin(), values.end(), [](const Element& c) { return !c.IsZero(); }) -
        values.begin());
    for (std::size_t i = pivot + 1; i < basis_.size(); ++i) {
      for (std::size_t j = 0; j < basis_[i].size(); ++j) {
        basis_[i][j] = basis_[i][j] * values[pivot] - basis_[pivot][j] * values[i];
      }
    }
    if (pivot < basis_.size()) basis_.erase(basis_.begin() + static_cast<std::ptrdiff_t>(pivot));
    basis_.emplace_back(level.height() - 1, zero);
    for (auto& v : basis_) v.push_back(&v == &basis_.back() ? Element::Constant(*point_, 1) : zero);
  }

  std::vector<const Tower*> levels_;
  TowerPtr point_;
  // Each tangent has a component for each level so far, in the point's field.
  std::vector<std::vector<Element>> basis_;
};

// An element of the tower that is 1 at one point and 0 at all the others. Any other point leaves
// this one at some level, where it is a root of the cofactor.
Element Indicator(const TowerPtr& tower, const TowerPtr& point) {
  Element indicator = Element::Constant(*tower, 1);
  for (const Tower* level : tower->Levels()) {
    const Polynomial lifted =
        Transfer(FactorOut(*level, *point).cofactor, *tower).Embed(level->parent());
    indicator = indicator * Element(level->shared_from_this(), Resize(level->atlas().plain().ring(),
                                                                      lifted.coefficients(), 1));
  }
  return indicator * Transfer(TryInvert(Transfer(indicator, *point)).value(), *tower);
}

// A generator of a field whose minimal polynomial is not among those taken, to which it is added.
Element FreshGenerator(const TowerPtr& point, std::set<std::string>& taken, Random& random) {
  const Field& field = point->field();
  // Coordinates lie below `range`, which grows slowly so that they stay small over Q.
  for (std::uint64_t range = 4;; range += range / 16 + 1) {
    Poll();
    range = std::min<std::uint64_t>(range, std::uint64_t{1} << 62);
    Vector coordinates(field, point->degree());
    for (std::size_t i = 0; i < point->degree(); ++i)
      field.Set(coordinates + i, Number::FromUnsigned(random() % range));
    Element x(point, std::move(coordinates));
    const Chart& chart =
        point->atlas().ChartFor(Use::kStored, 4 * std::sqrt(static_cast<double>(point->degree())));
    const Vector minimal = MinimalPolynomial(chart.ring(), x.In(chart));
    const Coefficients packed = field.Pack(minimal.data(), minimal.size());
    if (minimal.size() == point->degree() + 1 &&
        taken.insert(packed.data + packed.denominator).second)
      return x;
  }
}

}  // namespace

std::optional<Vector> ConstructGenerator(const TowerPtr& tower) {
  const std::vector<TowerPtr> points = TowerFactorization(tower).fields();
  std::map<std::size_t, std::size_t> by_degree;
  for (const TowerPtr& point : points) ++by_degree[point->degree()];
  for (const auto& [degree, count] : by_degree) {
    if (!HasIrreducibles(tower->field().characteristic(), degree, count)) return std::nullopt;
  }
  std::vector<Tangents> tangents;
  for (const TowerPtr& point : points) {
    if (tangents.emplace_back(tower, point).dimension() > 1) return std::nullopt;
  }

  // The square of an indicator vanishes to second order elsewhere, so each point is settled on its
  // own. The seed is fixed.
  Random random;
  std::set<std::string> taken;
  Element generator = Element::Constant(*tower, 0).Embed(tower);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Element indicator = Indicator(tower, points[i]);
    const Element square = indicator * indicator;
    Element term = square * Transfer(FreshGenerator(points[i], taken, random), *tower);
    if (tangents[i].dimension() == 1 && tangents[i].Along(term).IsZero()) {
      // The correction is the point's own polynomial for the first root that moves. It vanishes at
      // the point, and its derivative along the tangent does not.
      const TowerPtr level = tower->Prefix(tangents[i].Coordinate() + 1);
      const Polynomial own =
          Transfer(DefiningPolynomial(*points[i]->Prefix(level->height())), *tower);
      term = term +
             square * Element(level, Resize(level->atlas().plain().ring(), own.coefficients(), 1));
    }
    generator = generator + term;
  }
  return generator.Triangular();
}

}  // namespace belvedere::core
