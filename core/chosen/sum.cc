#include "core/chosen/sum.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "core/base/context.h"
#include "core/base/pieces.h"
#include "core/chosen/node.h"

namespace belvedere::core::chosen {
namespace {

// The factors of a product.
void MergeFactors(std::vector<GeneratorPower>& out, std::span<const GeneratorPower> a,
                  std::span<const GeneratorPower> b) {
  out.clear();
  auto next = a.begin();
  for (const GeneratorPower& factor : b) {
    for (; next != a.end() && next->generator < factor.generator; ++next) out.push_back(*next);
    out.push_back(factor);
    if (next != a.end() && next->generator == factor.generator)
      out.back().exponent = factor.exponent + (next++)->exponent;
  }
  out.insert(out.end(), next, a.end());
}

Exponent FractionalPart(Exponent t) {
  if (t.numerator() < t.denominator()) return t;
  return {t.numerator() % t.denominator(), t.denominator()};
}

}  // namespace

void Sum::Heap::Add(Term term) {
  if (term.coefficient.sign() == 0) return;
  terms_.push_back(std::move(term));
  if (terms_.size() >= std::max(2 * sorted_, kFirstJoin)) Join();
}

std::vector<Term> Sum::Heap::Take() && {
  Join();
  terms_.shrink_to_fit();
  return std::move(terms_);
}

void Sum::Heap::Join() {
  if (terms_.size() <= 1) return;
  const auto precedes = [](const Term& a, const Term& b) {
    CountStep();
    return a.monomial < b.monomial;
  };
  const auto middle = terms_.begin() + static_cast<std::ptrdiff_t>(sorted_);
  std::sort(middle, terms_.end(), precedes);
  std::inplace_merge(terms_.begin(), middle, terms_.end(), precedes);
  std::size_t kept = 0;
  std::size_t bytes = 0;
  for (std::size_t i = 0; i < terms_.size();) {
    Term term = std::move(terms_[i++]);
    for (; i < terms_.size() && terms_[i].monomial == term.monomial; ++i)
      term.coefficient = term.coefficient + terms_[i].coefficient;
    if (term.coefficient.sign() == 0) continue;
    bytes += sizeof(Term) + term.monomial.factors().size_bytes();
    terms_[kept++] = std::move(term);
  }
  terms_.resize(kept);
  sorted_ = kept;
  CheckTerms(kept);
  memory_.Set(2 * bytes);  // With those that may come before the next join.
}

void Sum::Add(Number coefficient, std::span<const GeneratorPower> factors) {
  AddProduct(std::move(coefficient), factors, {});
}

void Sum::Add(const Algebraic& a) {
  for (const Term& term : a.terms()) reduced_.Add(term);
}

void Sum::AddProduct(const Algebraic& a, const Algebraic& b) {
  for (const Term& x : a.terms()) {
    for (const Term& y : b.terms())
      AddProduct(x.coefficient * y.coefficient, x.monomial.factors(), y.monomial.factors());
  }
}

void Sum::AddProduct(Number coefficient, std::span<const GeneratorPower> a,
                     std::span<const GeneratorPower> b) {
  if (coefficient.sign() == 0) return;
  MergeFactors(factors_, a, b);
  Reduce(std::move(coefficient), 0);
}

void Sum::Reduce(Number coefficient, std::size_t first) {
  CountStep();
  for (std::size_t i = first; i < factors_.size() && factors_[i].generator.node() == nullptr; ++i) {
    const std::uint64_t p = factors_[i].generator.prime();
    Exponent& t = factors_[i].exponent;
    if (factors_[i].generator.is_prime() && t.numerator() >= t.denominator()) {
      const Number prime = Number::FromUnsigned(p);
      const std::uint64_t whole = t.numerator() / t.denominator();
      coefficient = coefficient * (whole == 1 ? prime : prime.Power(Number::FromUnsigned(whole)));
    }
    t = FractionalPart(t);
    if (factors_[i].generator.is_prime() || t.numerator() * p < (p - 1) * t.denominator()) continue;
    // The p-th roots of unity add up to 0, and so do their multiples by this one.
    coefficient = -coefficient;
    if (p == 2) {
      t = t - Exponent(1, 2);
      continue;
    }
    const std::vector<GeneratorPower> before = factors_;
    for (std::uint64_t j = 1; j < p; ++j) {
      factors_ = before;
      factors_[i].exponent = before[i].exponent - Exponent(j, p);
      Reduce(coefficient, i + 1);
    }
    return;
  }
  std::erase_if(factors_, [](const GeneratorPower& factor) { return factor.exponent.is_zero(); });
  const auto excessive =
      std::find_if(factors_.rbegin(), factors_.rend(), [](const GeneratorPower& factor) {
        return factor.generator.node() != nullptr &&
               !factor.generator.node()->Reduces(factor.exponent);
      });
  Heap& heap = excessive == factors_.rend() ? reduced_ : waiting_[*excessive];
  heap.Add({Monomial(factors_), std::move(coefficient)});
}

// A radical to the power 1 is its base. A root of degree n to the power n is minus the rest of its
// polynomial.
void Sum::Replace(const GeneratorPower& excessive, const std::vector<Term>& terms) {
  const Node& node = *excessive.generator.node();
  const std::span<const Algebraic> parts =
      node.kind() == Node::Kind::kRoot
          ? std::span(node.family().polynomial()).first(node.family().degree())
          : std::span(&node.base(), 1);
  const bool negates = node.kind() == Node::Kind::kRoot;
  std::vector<GeneratorPower> lowered;
  for (const auto& [monomial, c] : terms) {
    lowered.assign(monomial.factors().begin(), monomial.factors().end());
    Exponent& exponent = std::ranges::find(lowered, excessive)->exponent;
    for (std::size_t k = 0; k < parts.size(); ++k) {
      if (!parts[k].has_terms()) continue;
      exponent = excessive.exponent - Exponent(parts.size() - k, 1);
      for (const Term& part : parts[k].terms()) {
        const Number product = c * part.coefficient;
        AddProduct(negates ? -product : product, lowered, part.monomial.factors());
      }
    }
  }
}

Algebraic Sum::Finish() && {
  while (!waiting_.empty()) {
    auto greatest = waiting_.extract(std::prev(waiting_.end()));
    Replace(greatest.key(), std::move(greatest.mapped()).Take());
    BELVEDERE_ASSERT(waiting_.empty() || waiting_.rbegin()->first < greatest.key());
  }
  return Algebraic(std::move(reduced_).Take());
}

void CheckTerms(std::size_t count) {
  CheckLimit(static_cast<double>(count), &Limits::max_degree,
             "the number of terms of an algebraic number");
}

Algebraic PowerOf(const Generator& generator, Exponent exponent) {
  const GeneratorPower factor{generator, exponent};
  Sum sum;
  sum.Add(1, {&factor, 1});
  return std::move(sum).Finish();
}

Algebraic Substitute(const Algebraic& a, const FactorImage& image) {
  std::map<GeneratorPower, std::optional<Algebraic>> images;
  // The terms that lose the same factors are multiplied by their images together.
  std::map<Monomial, Sum> groups;
  for (const auto& [monomial, c] : a.terms()) {
    std::vector<GeneratorPower> kept;
    std::vector<GeneratorPower> lost;
    for (const GeneratorPower& factor : monomial.factors()) {
      auto known = images.find(factor);
      if (known == images.end()) known = images.emplace(factor, image(factor)).first;
      (known->second ? lost : kept).push_back(factor);
    }
    groups[Monomial(lost)].Add(c, kept);
  }
  Sum sum;
  for (auto& [lost, group] : groups) {
    Algebraic product = Number(1);
    for (const GeneratorPower& factor : lost.factors()) product = product * *images.at(factor);
    sum.Add(product * std::move(group).Finish());
  }
  return std::move(sum).Finish();
}

Expanded ExpandIn(const Algebraic& a, const Generator& generator) {
  std::uint64_t denominator = 1;
  for (const Term& term : a.terms())
    denominator = CommonDenominator(denominator, term.monomial.ExponentOf(generator).denominator());
  std::map<std::uint64_t, Sum> sums;
  std::vector<GeneratorPower> others;
  for (const auto& [monomial, c] : a.terms()) {
    others.clear();
    std::ranges::remove_copy(monomial.factors(), std::back_inserter(others), generator,
                             &GeneratorPower::generator);
    sums[monomial.ExponentOf(generator).Over(denominator)].Add(c, others);
  }
  Expanded expanded{Exponent(1, denominator), {}};
  for (auto& [k, sum] : sums) expanded.coefficients.emplace(k, std::move(sum).Finish());
  return expanded;
}

}  // namespace belvedere::core::chosen
