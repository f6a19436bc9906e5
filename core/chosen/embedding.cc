#include "core/chosen/embedding.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "core/algebra/polynomials.h"
#include "core/chosen/coordinates.h"
#include "core/chosen/node.h"
#include "core/chosen/sum.h"
#include "core/factor/factor.h"
#include "core/field/cyclotomic.h"

namespace belvedere::core::chosen {
namespace {

// Radicals of primes and I. Their product is taken as one root, since sqrt(-6) generates less than
// I, sqrt(2) and sqrt(3) do.
bool IsRadicalOfInteger(const GeneratorPower& factor) {
  return factor.generator.is_prime() ||
         (factor.generator.is_unity() && factor.exponent.denominator() == 4);
}

}  // namespace

std::vector<Algebraic> ChosenRoots(const Tower& tower) {
  std::vector<Algebraic> roots;
  for (const Tower* level : tower.Prefix(tower.chosen_height())->Levels())
    roots.push_back(level->choice()->value);
  return roots;
}

TowerPtr ExtendField(const TowerPtr& field, std::string name, const core::Polynomial& polynomial,
                     Choice choice) {
  const core::Polynomial monic = polynomial.Embed(field);
  TowerPtr larger = field->Extend(
      std::move(name),
      Vector(field->field(), monic.coefficients().data(), (monic.length() - 1) * field->degree()),
      std::make_shared<const Choice>(std::move(choice)));
  larger->NoteField();
  return larger;
}

std::optional<Algebraic> ValueOf(const Element& a) {
  const Element lowest = a.Lower();
  const Tower& tower = *lowest.tower();
  if (tower.chosen_height() < tower.height()) return std::nullopt;
  return ValueAt(lowest, ChosenRoots(tower));
}

std::optional<Polynomial> ValueOf(const core::Polynomial& f) {
  if (f.tower()->chosen_height() == f.tower()->height()) return ValueAt(f, ChosenRoots(*f.tower()));
  Polynomial values;
  for (std::size_t k = 0; k < f.length(); ++k) {
    std::optional<Algebraic> value = ValueOf(f.coefficient(k));
    if (!value) return std::nullopt;
    values.push_back(*std::move(value));
  }
  return Trim(std::move(values));
}

Embedding::Embedding(TowerPtr field) : field_(std::move(field)) {
  BELVEDERE_ASSERT(field_->chosen_height() == field_->height() && field_->is_known_field());
  for (const Tower* level : field_->Levels())
    Remember(level->choice()->value, Element::Root(level->shared_from_this()));
}

void Embedding::Remember(const Algebraic& value, const Element& element) {
  if (value.terms().size() == 1 && value.terms().front().coefficient == 1)
    known_.try_emplace(value.terms().front().monomial, element);
}

Element Embedding::Express(const Algebraic& a) {
  // Short products make the better levels.
  std::vector<Term> terms(a.terms().begin(), a.terms().end());
  std::ranges::sort(terms, [](const Term& x, const Term& y) {
    const std::span<const GeneratorPower> u = x.monomial.factors();
    const std::span<const GeneratorPower> v = y.monomial.factors();
    return u.size() != v.size() ? u.size() < v.size() : std::ranges::lexicographical_compare(u, v);
  });
  Element sum = Element::Constant(*field_, 0);
  for (const auto& [monomial, c] : terms) {
    const Element product = ExpressMonomial(monomial);
    sum = sum + product * Element::Constant(*field_, c);
  }
  return sum;
}

core::Polynomial Embedding::Express(const Polynomial& f) {
  std::vector<Element> coefficients;
  coefficients.reserve(f.size());
  for (const Algebraic& c : f) coefficients.push_back(Express(c));
  return FromCoefficients(*field_, coefficients);
}

Element Embedding::ExpressMonomial(const Monomial& monomial) {
  Element product = Element::Constant(*field_, 1);
  std::vector<GeneratorPower> radicals;
  std::uint64_t index = 1;  // That power of their product is rational.
  for (const GeneratorPower& factor : monomial.factors()) {
    const auto& [generator, exponent] = factor;
    if (IsRadicalOfInteger(factor)) {
      radicals.push_back(factor);
      index = CommonDenominator(index, generator.is_unity() ? 2 : exponent.denominator());
    } else {
      const Element root = ExpressGenerator(generator, exponent.denominator());
      product = product * Power(root, Number::FromUnsigned(exponent.numerator()));
    }
  }
  if (radicals.empty()) return product;
  const Algebraic radical({{Monomial(radicals), 1}});
  const Element root = ExpressRoot(radical, [&] {
    Polynomial binomial(index + 1);
    binomial.front() = -NaturalPower(radical, Number::FromUnsigned(index));
    binomial.back() = Number(1);
    return Express(binomial);
  });
  return product * root;
}

Element Embedding::ExpressGenerator(const Generator& generator, std::uint64_t denominator) {
  return ExpressRoot(PowerOf(generator, Exponent(1, denominator)), [&]() -> core::Polynomial {
    const Node* node = generator.node();
    if (node == nullptr)
      return {field_->Prefix(0), CyclotomicPolynomial(field_->field(), denominator)};
    if (node->kind() == Node::Kind::kRoot) return Express(node->family().polynomial());
    if (node->kind() == Node::Kind::kReciprocal)
      return Express(Polynomial{Number(-1), node->base()});
    Polynomial binomial(denominator + 1);
    binomial.front() = -node->base();
    binomial.back() = Number(1);
    return Express(binomial);
  });
}

Element Embedding::ExpressRoot(const Algebraic& root,
                               const std::function<core::Polynomial()>& annihilator) {
  BELVEDERE_ASSERT(root.terms().size() == 1);
  if (const auto found = known_.find(root.terms().front().monomial); found != known_.end())
    return found->second;
  const core::Polynomial irreducible = IrreducibleFactorAt(root, annihilator());
  if (irreducible.length() > 2) return AddLevel(irreducible, root);
  Element element = (-irreducible.coefficient(0)).Lower();
  Remember(root, element);
  return element;
}

void Embedding::Adjoin(const Algebraic& root, const Polynomial& f) {
  AddLevel(IrreducibleFactorAt(root, Express(f)), root);
}

core::Polynomial Embedding::IrreducibleFactorAt(const Algebraic& root,
                                                const core::Polynomial& f) const {
  std::vector<core::Polynomial> factors;
  for (PolynomialFactor& factor : Factor(field_, f))
    factors.push_back(std::move(factor.polynomial));
  return factors[WhichVanishes(factors, ChosenRoots(*field_), root)];
}

Element Embedding::AddLevel(const core::Polynomial& irreducible, const Algebraic& root) {
  field_ = ExtendField(field_, "", irreducible, {root, /*is_implicit=*/true});
  Element element = Element::Root(field_);
  Remember(root, element);
  return element;
}

}  // namespace belvedere::core::chosen
