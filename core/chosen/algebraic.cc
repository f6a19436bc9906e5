#include "core/chosen/algebraic.h"

#include <algorithm>
#include <map>
#include <utility>

#include "core/base/context.h"
#include "core/base/pieces.h"
#include "core/chosen/node.h"
#include "core/chosen/sub_tower.h"
#include "core/chosen/sum.h"
#include "core/field/integers.h"

namespace belvedere::core::chosen {
namespace {

constexpr std::size_t kWordBits = 64;

Algebraic Merge(const Algebraic& a, const Algebraic& b, bool subtracts) {
  if (!b.has_terms()) return a;
  const std::span<const Term> x = a.terms();
  std::vector<Term> terms;
  terms.reserve(x.size() + b.terms().size());
  auto next = x.begin();
  for (const auto& [monomial, c] : b.terms()) {
    CountStep();
    for (; next != x.end() && next->monomial < monomial; ++next) terms.push_back(*next);
    if (next == x.end() || next->monomial != monomial) {
      terms.push_back({monomial, subtracts ? -c : c});
      continue;
    }
    Number sum = subtracts ? next->coefficient - c : next->coefficient + c;
    if (sum.sign() != 0) terms.push_back({monomial, std::move(sum)});
    ++next;
  }
  terms.insert(terms.end(), next, x.end());
  return Algebraic(std::move(terms), a.ring() ? a.ring() : b.ring());
}

Algebraic Scale(const Algebraic& a, const Number& scalar) {
  if (scalar == 1) return a;
  if (scalar.sign() == 0) return {};
  std::vector<Term> terms;
  terms.reserve(a.terms().size());
  for (const auto& [monomial, c] : a.terms()) {
    CountStep();
    terms.push_back({monomial, c * scalar});
  }
  return Algebraic(std::move(terms), a.ring());
}

Ball EncloseFactor(const GeneratorPower& factor, Precision precision) {
  const auto& [generator, exponent] = factor;
  if (generator.is_unity()) return Ball::RootOfUnity(exponent.value(), precision);
  const Ball root =
      generator.is_prime()
          ? Ball(Number::FromUnsigned(generator.prime()), precision).Root(exponent.denominator())
          : generator.node()->Enclose(exponent.denominator(), precision);
  return root.Power(exponent.numerator());
}

}  // namespace

Algebraic::Algebraic(const Number& value)
    : Algebraic(value.sign() == 0 ? std::vector<Term>() : std::vector<Term>{{Monomial(), value}}) {}

Algebraic::Algebraic(std::vector<Term> terms, std::shared_ptr<const DenseRing> ring) {
  if (terms.empty()) return;
  CheckTerms(terms.size());
  BELVEDERE_ASSERT(std::ranges::is_sorted(terms, {}, &Term::monomial));
  // The coefficients count their own digits.
  std::size_t bytes = sizeof(State) + terms.capacity() * sizeof(Term);
  std::uint64_t digits = 0;
  for (const auto& [monomial, c] : terms) {
    BELVEDERE_ASSERT(c.sign() != 0);
    bytes += monomial.factors().size_bytes();
    digits += c.bits() / kWordBits;
  }
  state_ = std::make_shared<const State>(
      State{std::move(terms), std::move(ring), digits + bytes / sizeof(Word), MemoryCharge(bytes)});
}

std::optional<Number> Algebraic::rational() const {
  if (!has_terms()) return Number();
  if (terms().size() > 1 || !terms().front().monomial.factors().empty()) return std::nullopt;
  return terms().front().coefficient;
}

bool Algebraic::HasFormOf(const Algebraic& other) const {
  return state_ == other.state_ || std::ranges::equal(terms(), other.terms());
}

std::optional<Generator> Algebraic::Top() const {
  const Generator* top = nullptr;
  for (const Term& term : terms()) {
    if (term.monomial.factors().empty()) continue;
    const Generator& last = term.monomial.factors().back().generator;
    if (top == nullptr || *top < last) top = &last;
  }
  return top == nullptr ? std::nullopt : std::optional(*top);
}

std::uint64_t Algebraic::Hash() const {
  std::uint64_t hash = 0;
  for (const auto& [monomial, c] : terms()) hash = Mix(Mix(hash, monomial.hash()), core::Hash(c));
  return hash;
}

Algebraic operator+(const Algebraic& a, const Algebraic& b) { return Merge(a, b, false); }

Algebraic operator-(const Algebraic& a, const Algebraic& b) { return Merge(a, b, true); }

Algebraic operator-(const Algebraic& a) { return Scale(a, -1); }

Algebraic operator*(const Algebraic& a, const Algebraic& b) {
  if (const std::optional<Number> scalar = b.rational()) return Scale(a, *scalar);
  if (const std::optional<Number> scalar = a.rational()) return Scale(b, *scalar);
  if (std::optional<Algebraic> product = TryDenseProduct(a, b)) return *std::move(product);
  Sum product;
  product.AddProduct(a, b);
  return std::move(product).Finish();
}

Algebraic NaturalPower(const Algebraic& a, const Number& exponent) {
  if (const std::optional<Number> base = a.rational()) return base->Power(exponent);
  Algebraic power = Number(1);
  for (std::size_t bit = exponent.bits(); bit-- > 0;) {
    CountStep();
    power = power * power;
    if (exponent.Bit(bit)) power = power * a;
  }
  return power;
}

Ball Enclose(const Algebraic& a, Precision precision) {
  // In a longer sum, factors are likely to recur.
  constexpr std::size_t kFewTerms = 8;
  std::map<GeneratorPower, Ball> known;
  const auto enclose = [&](const GeneratorPower& factor) {
    if (a.terms().size() <= kFewTerms) return EncloseFactor(factor, precision);
    auto found = known.find(factor);
    if (found == known.end()) found = known.emplace(factor, EncloseFactor(factor, precision)).first;
    return found->second;
  };
  Ball sum(precision);
  for (const auto& [monomial, c] : a.terms()) {
    CountStep();
    const std::span<const GeneratorPower> factors = monomial.factors();
    Ball product = factors.empty() ? Ball(1, precision) : enclose(factors.front());
    for (std::size_t i = 1; i < factors.size(); ++i) product = product * enclose(factors[i]);
    sum.AddMultiple(product, c);
  }
  return sum;
}

}  // namespace belvedere::core::chosen
