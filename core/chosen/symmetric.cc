#include "core/chosen/symmetric.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "core/base/pieces.h"
#include "core/chosen/node.h"
#include "core/chosen/sum.h"

namespace belvedere::core::chosen {
namespace {

const Family* FamilyOfFactor(const GeneratorPower& factor) {
  const Node* node = factor.generator.node();
  return node != nullptr ? node->shared_family().get() : nullptr;
}

// One root of each family that has all its roots in the number, in the order of generators.
std::set<Generator> WholeFamilies(const Algebraic& a) {
  std::map<const Family*, std::set<Generator>> roots;
  for (const Term& term : a.terms()) {
    for (const GeneratorPower& factor : term.monomial.factors()) {
      if (const Family* family = FamilyOfFactor(factor)) roots[family].insert(factor.generator);
    }
  }
  std::set<Generator> whole;
  for (const auto& [family, some] : roots) {
    if (some.size() == family->degree()) whole.insert(*some.begin());
  }
  return whole;
}

// Of the roots of a monic polynomial, by Newton's identities. They are found as far as needed.
class PowerSums {
 public:
  explicit PowerSums(const std::vector<Algebraic>& monic) : monic_(monic), sums_(1) {}

  // The exponent is positive, and below the degree.
  const Algebraic& Of(std::size_t exponent) {
    const std::size_t n = monic_.size() - 1;
    for (std::size_t k = sums_.size(); k <= exponent; ++k) {
      Sum sum;
      sum.AddProduct(monic_[n - k], Number::FromUnsigned(k));
      for (std::size_t i = 1; i < k; ++i) sum.AddProduct(monic_[n - i], sums_[k - i]);
      sums_.push_back(-std::move(sum).Finish());
    }
    return sums_[exponent];
  }

 private:
  const std::vector<Algebraic>& monic_;
  std::vector<Algebraic> sums_;
};

bool IsBinomialCoefficient(std::size_t count, std::size_t n, std::size_t k) {
  std::size_t choices = 1;
  for (std::size_t i = 0; i < std::min(k, n - k) && choices <= count; ++i)
    choices = choices * (n - i) / (i + 1);
  return choices == count;
}

Algebraic ReduceFamily(const Algebraic& a, const Family& family) {
  // The terms with the same other factors, which have so many roots, each to the same power.
  using Orbit = std::tuple<Monomial, std::size_t, std::uint64_t>;
  std::map<Orbit, std::vector<const Term*>> orbits;
  Sum sum;
  for (const Term& term : a.terms()) {
    CountStep();
    std::vector<GeneratorPower> others;
    std::vector<std::uint64_t> exponents;
    for (const GeneratorPower& factor : term.monomial.factors()) {
      if (FamilyOfFactor(factor) == &family) {
        exponents.push_back(factor.exponent.numerator());
      } else {
        others.push_back(factor);
      }
    }
    if (exponents.size() == 1 || (!exponents.empty() && std::ranges::max(exponents) == 1)) {
      orbits[{Monomial(others), exponents.size(), exponents.front()}].push_back(&term);
    } else {
      sum.Add(term);
    }
  }

  const std::vector<Algebraic>& f = family.polynomial();
  PowerSums power_sums(f);
  for (const auto& [orbit, terms] : orbits) {
    const auto& [others, roots, exponent] = orbit;
    const Number& c = terms.front()->coefficient;
    if (!IsBinomialCoefficient(terms.size(), family.degree(), roots) ||
        std::ranges::count(terms, c, &Term::coefficient) != std::ssize(terms)) {
      for (const Term* term : terms) sum.Add(*term);
    } else if (roots == 1) {
      sum.AddProduct(Algebraic({{others, c}}), power_sums.Of(exponent));
    } else {
      sum.AddProduct(Algebraic({{others, roots % 2 == 0 ? c : -c}}), f[family.degree() - roots]);
    }
  }
  return std::move(sum).Finish();
}

}  // namespace

Algebraic ReduceSymmetricSums(const Algebraic& a) {
  Algebraic reduced = a;
  for (const Generator& root : WholeFamilies(a))
    reduced = ReduceFamily(reduced, root.node()->family());
  return reduced;
}

}  // namespace belvedere::core::chosen
