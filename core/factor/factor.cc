#include "core/factor/factor.h"

#include <algorithm>
#include <utility>

#include "core/accel/atlas.h"
#include "core/factor/finite_field.h"
#include "core/factor/number_field.h"
#include "core/factor/squarefree.h"
#include "core/factor/subfields.h"
#include "core/field/factor.h"
#include "core/modular/euclid.h"
#include "core/modular/rings.h"
#include "core/ring/product.h"

namespace belvedere::core {
namespace {

using factor::Degree;

// For the planner: the products in the field that factoring is worth, for each coefficient.
constexpr double kProductsOfFactoring = 400;

// A polynomial over a field, in the chart that suits the work.
class Factoring {
 public:
  Factoring(const TowerPtr& field, const Polynomial& f)
      : tower_(field),
        chart_(ChartFor(*field, f)),
        f_(chart_.FromTriangular(f.Embed(field).coefficients())) {}

  // f as powers of squarefree polynomials. If it is squarefree itself, it need not become monic,
  // which over a number field of degree d makes its coefficients d times as long.
  std::vector<factor::SquarefreePower> SquarefreePowers() const {
    if (Degree(ring(), f_) == 0) return {};
    const Ring& own = factor::RingOfCoefficients(ring(), f_);
    const Vector f = factor::Carry(ring(), own, f_);
    if (const modular::Model* model = modular::ModelOf(own)) {
      const auto common = modular::Gcd(*model, Derivative(own, f), f, StrictPivots(own));
      if (common && Degree(own, common->gcd) == 0) return {{f_, 1}};
    }
    std::vector<factor::SquarefreePower> powers =
        factor::SquarefreePowers(own, factor::MakeMonic(own, f));
    for (auto& [part, exponent] : powers) part = factor::Carry(own, ring(), part);
    return powers;
  }

  std::vector<Polynomial> FactorSquarefree(const Vector& f) {
    return Leave(is_rational() ? factorizer_.Factor(ring(), f)
                               : factor::FactorOverFiniteField(ring(), f));
  }
  std::vector<Polynomial> FactorAsSquarefree() { return FactorSquarefree(f_); }

  std::vector<Polynomial> LinearFactors() {
    if (!is_rational())
      return Leave(factor::LinearFactorsOverFiniteField(ring(), factor::MakeMonic(ring(), f_)));
    std::vector<Vector> factors;
    for (const auto& [part, exponent] : SquarefreePowers())
      std::ranges::move(factorizer_.LinearFactors(ring(), part), std::back_inserter(factors));
    return Leave(std::move(factors));
  }

 private:
  // It has a cut above the coefficients of f, so that their field is a ring of its chain.
  static const Chart& ChartFor(const Tower& field, const Polynomial& f) {
    const Atlas& atlas = field.atlas();
    if (field.field().is_rational()) return atlas.plain();
    const Ring& own =
        factor::RingOfCoefficients(f.tower()->atlas().plain().ring(), f.coefficients());
    std::size_t height = 0;
    while (atlas.Prefix(height).degree() < own.dimension()) ++height;
    const Chart& chart =
        atlas.ChartFor(Use::kStored, kProductsOfFactoring * static_cast<double>(f.length()));
    return height == atlas.height() ? chart : *atlas.Get(chart.cuts() | CutAt(height));
  }

  const Ring& ring() const { return chart_.ring(); }
  bool is_rational() const { return ring().field().is_rational(); }

  std::vector<Polynomial> Leave(std::vector<Vector> factors) const {
    std::vector<Polynomial> polynomials;
    polynomials.reserve(factors.size());
    for (Vector& g : factors) polynomials.emplace_back(tower_, chart_.ToTriangular(std::move(g)));
    return polynomials;
  }

  const TowerPtr& tower_;
  const Chart& chart_;
  Vector f_;
  factor::NumberFieldFactorizer factorizer_;
};

bool ComesBefore(const Polynomial& f, const Polynomial& g) {
  return Precedes(f.tower()->field(), f.coefficients(), g.coefficients());
}

}  // namespace

std::vector<PolynomialFactor> Factor(const TowerPtr& field, const Polynomial& f) {
  if (f.length() == 0)
    throw Error(Reason::kInvalidArgument, "the zero polynomial has no factorization");
  Factoring factoring(field, f);
  std::vector<PolynomialFactor> factors;
  for (const auto& [part, exponent] : factoring.SquarefreePowers()) {
    for (Polynomial& g : factoring.FactorSquarefree(part))
      factors.push_back({std::move(g), exponent});
  }
  std::ranges::sort(factors, ComesBefore, &PolynomialFactor::polynomial);
  return factors;
}

std::vector<Element> Roots(const TowerPtr& field, const Polynomial& f) {
  if (f.length() == 0)
    throw Error(Reason::kInvalidArgument, "every value is a root of the zero polynomial");
  return RootsOfLinear(Factoring(field, f).LinearFactors());
}

std::vector<Element> RootsOfLinear(std::span<const Polynomial> factors) {
  std::vector<Element> roots;
  roots.reserve(factors.size());
  for (const Polynomial& g : factors) roots.push_back(-g.coefficient(0));
  std::ranges::sort(roots, [](const Element& a, const Element& b) {
    return Precedes(a.tower()->field(), a.Triangular(), b.Triangular());
  });
  return roots;
}

std::vector<Polynomial> FactorLevel(const TowerPtr& tower) {
  const Polynomial f = DefiningPolynomial(*tower);
  std::vector<Polynomial> factors{f};
  if (tower->level_degree() > 1 && !tower->is_known_field())
    factors = Factoring(tower->parent(), f).FactorAsSquarefree();
  if (factors.size() == 1) tower->NoteField();
  std::ranges::sort(factors, ComesBefore);
  return factors;
}

bool IsField(const TowerPtr& tower) {
  for (const Tower* level : tower->Levels()) {
    if (level->is_known_field()) continue;
    Factoring factoring(level->parent(), DefiningPolynomial(*level));
    const std::vector<factor::SquarefreePower> powers = factoring.SquarefreePowers();
    if (powers.size() > 1 || powers.front().exponent > 1 ||
        factoring.FactorAsSquarefree().size() > 1)
      return false;
    level->NoteField();
  }
  return true;
}

}  // namespace belvedere::core
