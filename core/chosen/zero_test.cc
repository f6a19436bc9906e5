#include "core/chosen/zero_test.h"

#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/chosen/node.h"
#include "core/chosen/normal_form.h"
#include "core/chosen/polynomial.h"
#include "core/chosen/sub_tower.h"
#include "core/chosen/sum.h"
#include "core/chosen/symmetric.h"

namespace belvedere::core::chosen {
namespace {

// A generator of up to this degree is eliminated, even in a small tower.
constexpr std::size_t kMostDegreeToEliminate = 4;
// The degree of a tower that is small.
constexpr double kMostDirectedDegree = 1 << 12;

// b^k a(1/b), by Horner's rule.
Algebraic ClearReciprocal(const Algebraic& a, const Generator& reciprocal) {
  Algebraic cleared;
  std::uint64_t reached = 0;
  for (const auto& [k, c] : ExpandIn(a, reciprocal).coefficients) {
    const Number gap = Number::FromUnsigned(k - std::exchange(reached, k));
    cleared = cleared * NaturalPower(reciprocal.node()->base(), gap) + c;
  }
  return cleared;
}

// A monic polynomial that has the top generator of `a`, to the power `unit`, as a root. The other
// roots of its family that occur in `a` are divided out, so that symmetric functions reduce.
Polynomial Annihilator(const Algebraic& a, const Node& top, Exponent unit) {
  if (top.kind() == Node::Kind::kRadical) {
    Polynomial binomial(unit.denominator() + 1);
    binomial.front() = -top.base();
    binomial.back() = Number(1);
    return binomial;
  }
  std::set<Generator> siblings;
  for (const Term& term : a.terms()) {
    for (const GeneratorPower& factor : term.monomial.factors()) {
      const Node* node = factor.generator.node();
      if (node != nullptr && node != &top && node->shared_family() == top.shared_family())
        siblings.insert(factor.generator);
    }
  }
  Polynomial f = top.family().polynomial();
  for (const Generator& sibling : siblings) f = DivideByRoot(f, PowerOf(sibling, Exponent(1, 1)));
  return f;
}

class Tester {
 public:
  Tester(ZeroTest method, std::size_t depth) : method_(method), depth_(depth) {
    CheckLimit(static_cast<double>(depth), &Limits::max_height, "the roots in a test for zero");
  }

  bool IsZero(Algebraic a) const {
    while (true) {
      if (a.terms().size() <= 1 && !a.Top()) return !a.has_terms();
      if (!Enclose(a, kFirstPrecision).MayBeZero()) return false;
      a = ReduceSymmetricSums(a);
      if (const std::optional<Algebraic> normal = NormalForm(a)) return !normal->has_terms();
      const Precision most = method_ == ZeroTest::kAuto ? PrecisionWorthTrying(a) : 0;
      for (Precision precision = 2 * kFirstPrecision; precision <= most; precision *= 2) {
        if (!Enclose(a, precision).MayBeZero()) return false;
      }

      const Generator top = TopToEliminate(a);
      if (top.node()->kind() == Node::Kind::kReciprocal) {
        a = ClearReciprocal(a, top);
        continue;
      }
      const auto [unit, coefficients] = ExpandIn(a, top);
      const Polynomial modulus = Annihilator(a, *top.node(), unit);
      Polynomial f(coefficients.rbegin()->first + 1);
      for (const auto& [k, c] : coefficients) f[k] = c;
      f = Remainder(std::move(f), modulus);
      while (f.size() > 1 && Below().IsZero(f.back())) f.pop_back();
      if (f.size() == 2 && method_ == ZeroTest::kAuto) return TestLinear(f, top, unit, modulus);
      if (f.size() > 1) return PrefersTower(a, modulus) ? TestInTower(a) : Eliminate(a, f, modulus);
      a = f.empty() ? Algebraic() : f.front();
    }
  }

 private:
  Tester Below() const { return {method_, depth_ + 1}; }

  // Radicals of integers are left for the normal form. No node in the number depends on the result.
  static Generator TopToEliminate(const Algebraic& a) {
    std::optional<Generator> top;
    for (const Term& term : a.terms()) {
      for (const auto& [generator, exponent] : term.monomial.factors()) {
        const Node* node = generator.node();
        if (node != nullptr && !node->is_integer_radical() && top < generator) top = generator;
      }
    }
    return top.value();
  }

  bool PrefersTower(const Algebraic& a, const Polynomial& modulus) const {
    if (method_ != ZeroTest::kAuto) return method_ == ZeroTest::kDirected;
    return modulus.size() > kMostDegreeToEliminate + 1 &&
           SubTower::MostDegree({&a, 1}) <= kMostDirectedDegree;
  }

  static bool TestInTower(const Algebraic& a) {
    const SubTower sub_tower({&a, 1});
    Branch branch = sub_tower.Build();
    return branch.IsZero(sub_tower.ToElement(a, *branch.ambient()));
  }

  // Whether u x + v is zero, where u is not, and x is that power of the generator. If -v/u is a
  // root of the modulus at all, then x is a root of exactly one of X + v/u and its cofactor.
  bool TestLinear(const Polynomial& f, const Generator& generator, Exponent unit,
                  const Polynomial& modulus) const {
    const Algebraic minus_v = -f[0];
    const Algebraic& u = f[1];
    // u^n modulus(-v/u), by Horner's rule over the terms of the modulus.
    Algebraic value = Number(1);
    Algebraic power_of_u = Number(1);
    for (std::size_t k = modulus.size() - 1, last = k; k-- > 0;) {
      if (!modulus[k].has_terms() && k > 0) continue;
      const Number gap = Number::FromUnsigned(std::exchange(last, k) - k);
      power_of_u = power_of_u * NaturalPower(u, gap);
      value = value * NaturalPower(minus_v, gap) + modulus[k] * power_of_u;
    }
    if (!Below().IsZero(value)) return false;
    return Refine([&](Precision precision) -> std::optional<bool> {
      const Ball x = Enclose(PowerOf(generator, unit), precision);
      const Ball root = Enclose(minus_v, precision) * Enclose(u, precision).Inverse();
      if (!x.MayEqual(root)) return false;
      Ball coefficient(precision);
      Ball cofactor(precision);
      for (std::size_t k = modulus.size(); k-- > 1;) {
        coefficient = coefficient * root + Enclose(modulus[k], precision);
        cofactor = cofactor * x + coefficient;
      }
      return cofactor.MayBeZero() ? std::nullopt : std::optional(true);
    });
  }

  // `a` is the value of f at a root of the modulus.
  bool Eliminate(const Algebraic& a, const Polynomial& f, const Polynomial& modulus) const {
    const Polynomial characteristic = CharacteristicPolynomial(f, modulus);
    auto lowest = characteristic.begin();
    while (Below().IsZero(*lowest)) ++lowest;
    if (lowest == characteristic.begin()) return false;
    const Polynomial cofactor(lowest, characteristic.end());
    return Refine([&](Precision precision) -> std::optional<bool> {
      const Ball value = Enclose(a, precision);
      if (!value.MayBeZero()) return false;
      if (!EncloseValue(cofactor, value).MayBeZero()) return true;
      return std::nullopt;
    });
  }

  ZeroTest method_;
  std::size_t depth_;
};

}  // namespace

Precision PrecisionWorthTrying(const Algebraic& a) {
  constexpr double kBitsPerDegree = 16;
  constexpr double kMost = 1 << 15;
  // A number with very many terms is costly to enclose too.
  constexpr double kMostBitsOfAllTerms = 1 << 23;
  const auto [degree, terms] = SubTower::ExtentOf({&a, 1});
  // Long coefficients may cancel, and they make an exact test slow.
  constexpr double kBitsPerBit = 4;
  std::size_t longest = 0;
  for (const Term& term : a.terms()) longest = std::max(longest, term.coefficient.bits());
  const double bits = std::min(
      std::min(kBitsPerDegree * degree, kMost) + kBitsPerBit * static_cast<double>(longest),
      kMostBitsOfAllTerms / terms);
  return static_cast<Precision>(
      std::min(bits, static_cast<double>(CurrentLimits().max_coefficient_bits)));
}

bool IsZero(const Algebraic& a, ZeroTest method) { return Tester(method, 0).IsZero(a); }

}  // namespace belvedere::core::chosen
