#include "core/chosen/sub_tower.h"

#include <algorithm>
#include <array>
#include <memory>
#include <set>
#include <string>
#include <utility>

#include "core/algebra/polynomials.h"
#include "core/base/context.h"
#include "core/base/pieces.h"
#include "core/chosen/coordinates.h"
#include "core/chosen/node.h"
#include "core/chosen/sum.h"
#include "core/field/cyclotomic.h"

namespace belvedere::core::chosen {

// A tower that products have been computed in, with what it has precomputed.
class DenseRing {
 public:
  explicit DenseRing(std::span<const Algebraic> numbers)
      : levels(numbers), tower(levels.Build().ambient()) {}

  SubTower levels;
  TowerPtr tower;
};

namespace {

// The factors that are radicals of primes. They stand together.
std::span<const GeneratorPower> RadicalsOfPrimes(const Monomial& monomial) {
  const std::span<const GeneratorPower> all = monomial.factors();
  const auto is_prime = [](const GeneratorPower& factor) { return factor.generator.is_prime(); };
  const auto first = std::ranges::find_if(all, is_prime);
  return {first, std::find_if_not(first, all.end(), is_prime)};
}

// What some numbers use, directly or in definitions.
struct Usage {
  explicit Usage(std::span<const Algebraic> numbers) {
    std::vector<std::span<const Algebraic>> pending = {numbers};
    std::set<const Algebraic*> seen;  // The first part of each definition.
    while (!pending.empty()) {
      const std::span<const Algebraic> some = pending.back();
      pending.pop_back();
      for (const Algebraic& a : some) {
        parts.push_back(&a);
        for (const Term& term : a.terms()) {
          CountStep();
          for (const auto& [generator, exponent] : term.monomial.factors()) {
            auto [entry, is_new] = denominators.try_emplace(generator, exponent.denominator());
            if (entry->second % exponent.denominator() != 0)
              entry->second = CommonDenominator(entry->second, exponent.denominator());
            const Node* node = generator.node();
            if (is_new && node != nullptr && seen.insert(node->parts().data()).second)
              pending.push_back(node->parts());
          }
        }
      }
    }
  }

  // The product of the degrees of the levels, with or without the radicals of primes.
  double Degree(bool with_primes) const {
    double degree = 1;
    std::map<const Family*, std::size_t> taken;
    for (const auto& [generator, denominator] : denominators) {
      const Node* node = generator.node();
      std::uint64_t factor = generator.is_prime() && !with_primes ? 1 : denominator;
      if (generator.is_unity()) factor -= denominator / generator.prime();
      if (node != nullptr && node->kind() == Node::Kind::kRoot)
        factor = node->family().degree() - taken[&node->family()]++;
      degree *= static_cast<double>(factor);
    }
    return degree;
  }

  std::vector<const Algebraic*> parts;  // The numbers, and those in the definitions.
  std::map<Generator, std::uint64_t> denominators;
};

void CheckTowerDegree(double degree) {
  CheckLimit(degree, &Limits::max_degree, "the degree of the tower of the chosen roots");
}

core::Polynomial BinomialOver(const Tower& tower, std::size_t degree, const Element& radicand) {
  return Power(core::Polynomial::Variable(tower), Number::FromUnsigned(degree)) -
         core::Polynomial(radicand);
}

// The ring for a product of so many pairs of terms, whose result has so many coefficients.
std::shared_ptr<const DenseRing> RingForProduct(std::span<const Algebraic> operands, double pairs,
                                                std::size_t length) {
  // A conversion to a tower and back costs about this many pairs for each coordinate.
  constexpr double kPairsPerCoordinate = 12;
  const double most_degree = pairs / (kPairsPerCoordinate * static_cast<double>(length));
  for (const Algebraic& operand : {operands.front(), operands.back()}) {
    const std::shared_ptr<const DenseRing> ring = operand.ring();
    const auto covers = [&](const Algebraic& a) { return ring->levels.Covers(a); };
    if (ring && static_cast<double>(ring->tower->degree()) <= most_degree &&
        std::ranges::all_of(operands, covers))
      return ring;
  }
  const Usage usage(operands);
  const auto is_reciprocal = [](const auto& entry) {
    const Node* node = entry.first.node();
    return node != nullptr && node->kind() == Node::Kind::kReciprocal;
  };
  if (usage.Degree(true) > std::min<double>(most_degree, CurrentLimits().max_degree) ||
      std::ranges::any_of(usage.denominators, is_reciprocal))
    return nullptr;
  return std::make_shared<const DenseRing>(operands);
}

// Fewer pairs of terms are multiplied sooner than a tower is built.
constexpr double kLeastPairs = 1 << 10;

}  // namespace

SubTower::SubTower(std::span<const Algebraic> numbers) {
  const Usage usage(numbers);
  const double other_degree = usage.Degree(false);
  CheckTowerDegree(other_degree);
  std::set<Monomial> used;
  for (const Algebraic* a : usage.parts) {
    for (const Term& term : a->terms()) used.emplace(RadicalsOfPrimes(term.monomial));
  }
  // Short products make the better levels.
  std::vector<Monomial> radicals(used.begin(), used.end());
  std::ranges::stable_sort(radicals, {}, [](const Monomial& m) { return m.factors().size(); });

  // A radical with a prime that no earlier one has makes a level. So this many are certain.
  std::set<Generator> primes;
  double least_degree = other_degree;
  for (const Monomial& radical : radicals) {
    const std::size_t before = primes.size();
    for (const GeneratorPower& factor : radical.factors()) primes.insert(factor.generator);
    if (primes.size() > before) least_degree *= 2;
  }
  CheckTowerDegree(least_degree);

  radicals_.emplace(Monomial(), RadicalProduct{0, 1});
  for (const Monomial& radical : radicals) {
    if (!radicals_.contains(radical)) AddRadicalLevel(radical);
  }
  CheckTowerDegree(other_degree * static_cast<double>(radicals_.size()));
  for (const auto& [generator, denominator] : usage.denominators) {
    if (generator.is_prime()) continue;
    others_.emplace(generator, OtherLevel{roots_.size(), denominator});
    roots_.push_back(PowerOf(generator, Exponent(1, denominator)));
  }
}

SubTower::Extent SubTower::ExtentOf(std::span<const Algebraic> numbers) {
  const Usage usage(numbers);
  double terms = 0;
  for (const Algebraic* a : usage.parts) terms += static_cast<double>(a->terms().size());
  return {usage.Degree(true), terms};
}

void SubTower::AddRadicalLevel(const Monomial& radical) {
  constexpr std::size_t kBytesPerProduct = 256;
  const Algebraic root({{radical, 1}});
  const std::size_t below = radicals_.size();
  std::vector<Algebraic> powers = {root};
  while (!radicals_.contains(powers.back().terms().front().monomial)) {
    CheckTowerDegree(static_cast<double>(below * (powers.size() + 1)));
    powers.push_back(powers.back() * root);
  }
  memory_.Set(below * powers.size() * kBytesPerProduct);
  const std::map<Monomial, RadicalProduct> known = radicals_;
  for (std::size_t k = 1; k < powers.size(); ++k) {
    for (const auto& [monomial, product] : known) {
      const Algebraic next = Algebraic({{monomial, product.scale}}) * powers[k - 1];
      const Term& term = next.terms().front();
      radicals_.emplace(term.monomial, RadicalProduct{product.index + k * below, term.coefficient});
    }
  }
  roots_.push_back(root);
  binomials_.emplace_back(powers.size(), powers.back());
}

// See normal_form.h.
bool SubTower::IsPlainPartField() const {
  for (std::size_t level = 0; level < binomials_.size(); ++level) {
    for (const GeneratorPower& factor : roots_[level].terms().front().monomial.factors()) {
      const auto unity = others_.find(Generator::Unity(factor.generator.prime()));
      if (unity != others_.end() && unity->second.denominator != 4) return false;
    }
  }
  return true;
}

core::Polynomial SubTower::LevelOf(const Generator& generator, const Tower& below) const {
  const std::uint64_t denominator = others_.at(generator).denominator;
  if (generator.is_unity())
    return {below.Prefix(0), CyclotomicPolynomial(below.field(), denominator)};
  const Node& node = *generator.node();
  if (node.kind() == Node::Kind::kRadical)
    return BinomialOver(below, denominator, ToElement(node.base(), below));
  if (node.kind() == Node::Kind::kReciprocal) return ToPolynomial({Number(-1), node.base()}, below);
  Polynomial f = node.family().polynomial();
  for (auto other = others_.begin(); other->first < generator; ++other) {
    const Node* sibling = other->first.node();
    if (sibling != nullptr && sibling->shared_family() == node.shared_family())
      f = DivideByRoot(f, roots_[other->second.level]);
  }
  return ToPolynomial(f, below);
}

Branch SubTower::Build() const {
  const auto name = [](const Tower& below) { return std::to_string(below.height()); };
  TowerPtr tower = NewRationals();
  for (const auto& [degree, radicand] : binomials_)
    tower = Extend(tower, name(*tower), BinomialOver(*tower, degree, ToElement(radicand, *tower)));
  tower->NoteField();
  auto next = others_.begin();
  for (; next != others_.end() && next->first.is_unity(); ++next)
    tower = Extend(tower, name(*tower), LevelOf(next->first, *tower));
  if (IsPlainPartField()) tower->NoteField();

  Branch branch({tower, {}}, Strategy::kDirected,
                [roots = roots_](std::size_t height, std::span<const core::Polynomial> factors) {
                  return WhichVanishes(factors, std::span(roots).first(height), roots[height]);
                });
  for (; next != others_.end(); ++next) {
    const TowerPtr below = branch.ambient();
    const Branch::Adjoined adjoined = branch.Adjoin(name(*below), LevelOf(next->first, *below));
    BELVEDERE_ASSERT(adjoined == Branch::Adjoined::kRoot);
  }
  return branch;
}

bool SubTower::Covers(const Algebraic& a) const {
  const auto has_level = [&](const GeneratorPower& factor) {
    if (factor.generator.is_prime()) return true;
    const auto other = others_.find(factor.generator);
    return other != others_.end() && other->second.denominator % factor.exponent.denominator() == 0;
  };
  return std::ranges::all_of(a.terms(), [&](const Term& term) {
    return radicals_.contains(Monomial(RadicalsOfPrimes(term.monomial))) &&
           std::ranges::all_of(term.monomial.factors(), has_level);
  });
}

// A level may have a lower degree than its generator. What of a monomial does not fit it is an
// *excess*. Terms with one excess are placed first, and then multiplied by it once.
Element SubTower::ToElement(const Algebraic& a, const Tower& tower) const {
  const Field& field = tower.field();
  const std::vector<const Tower*> levels = tower.Levels();
  using Excess = std::vector<std::pair<std::size_t, std::uint64_t>>;  // Levels and exponents.
  std::map<Excess, std::vector<std::pair<std::size_t, Number>>> groups;
  for (const auto& [monomial, c] : a.terms()) {
    CountStep();
    Excess excess;
    std::size_t index = 0;
    const auto place = [&](std::size_t level, std::uint64_t exponent) {
      if (exponent == 0) return;
      const std::uint64_t fitting = exponent % levels[level]->level_degree();
      index += fitting * levels[level]->parent()->degree();
      if (fitting < exponent) excess.emplace_back(level, exponent - fitting);
    };
    const RadicalProduct& radical = radicals_.at(Monomial(RadicalsOfPrimes(monomial)));
    index = radical.index;  // Those levels make a field, and so never split.
    for (const auto& [generator, exponent] : monomial.factors()) {
      if (generator.is_prime()) continue;
      const OtherLevel& other = others_.at(generator);
      place(other.level, exponent.Over(other.denominator));
    }
    groups[excess].emplace_back(index, radical.scale == 1 ? c : c / radical.scale);
  }
  Element sum = Element::Constant(tower, 0);
  for (const auto& [excess, coordinates] : groups) {
    Vector placed(field, tower.degree());
    for (const auto& [index, c] : coordinates) field.Set(placed + index, c);
    Element part = Element(tower.shared_from_this(), std::move(placed)).Lower();
    for (const auto& [level, exponent] : excess)
      part = part * Power(Element::Root(tower.Prefix(level + 1)), Number::FromUnsigned(exponent));
    sum = groups.size() == 1 ? part : sum + part;
  }
  return sum;
}

core::Polynomial SubTower::ToPolynomial(const Polynomial& f, const Tower& tower) const {
  std::vector<Element> coefficients;
  coefficients.reserve(f.size());
  for (const Algebraic& c : f) coefficients.push_back(ToElement(c, tower));
  return FromCoefficients(tower, coefficients);
}

Algebraic SubTower::ToAlgebraic(const Element& a) const { return ValueAt(a, roots_); }

Polynomial SubTower::ToAlgebraic(const core::Polynomial& f) const { return ValueAt(f, roots_); }

std::optional<Algebraic> TryDenseProduct(const Algebraic& a, const Algebraic& b) {
  const double pairs = static_cast<double>(a.terms().size() * b.terms().size());
  if (pairs < kLeastPairs) return std::nullopt;
  const std::shared_ptr<const DenseRing> ring = RingForProduct(std::array{a, b}, pairs, 1);
  if (!ring) return std::nullopt;
  const auto& [levels, tower] = *ring;
  const Algebraic product =
      levels.ToAlgebraic(levels.ToElement(a, *tower) * levels.ToElement(b, *tower));
  return Algebraic({product.terms().begin(), product.terms().end()}, ring);
}

std::optional<Polynomial> TryDenseProduct(const Polynomial& f, const Polynomial& g) {
  // A coefficient that is zero costs a step too.
  const auto count = [](const Polynomial& h) {
    double terms = 0;
    for (const Algebraic& c : h) terms += std::max(static_cast<double>(c.terms().size()), 1.0);
    return terms;
  };
  const double pairs = count(f) * count(g);
  if (pairs < kLeastPairs || f.size() == 1 || g.size() == 1) return std::nullopt;
  Polynomial operands = f;
  operands.insert(operands.end(), g.begin(), g.end());
  const std::shared_ptr<const DenseRing> ring = RingForProduct(operands, pairs, operands.size());
  if (!ring) return std::nullopt;
  const auto& [levels, tower] = *ring;
  return levels.ToAlgebraic(levels.ToPolynomial(f, *tower) * levels.ToPolynomial(g, *tower));
}

}  // namespace belvedere::core::chosen
