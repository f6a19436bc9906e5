#include "core/chosen/inverse.h"

#include <optional>
#include <utility>

#include "core/chosen/node.h"
#include "core/chosen/radicals.h"
#include "core/chosen/sub_tower.h"
#include "core/chosen/sum.h"
#include "core/chosen/zero_test.h"

namespace belvedere::core::chosen {
namespace {

// An inverse of up to this many terms is short.
constexpr std::size_t kShortTerms = 16;
// No inverse is written out in a larger tower.
constexpr double kMostDenseDegree = 1 << 12;
// A number fills much of its tower if it has a term for this many coordinates.
constexpr double kCoordinatesPerTerm = 8;
// Its inverse is longer by about the degree. Above a small degree, it may have this many words.
constexpr double kSmallDegree = 64;
constexpr double kMostDenseWords = 1 << 19;
// In a tower of small degree, reciprocals are not piled up higher than this.
constexpr std::uint64_t kMostDepth = 8;

std::optional<Algebraic> TryShortInverse(const Algebraic& a);

std::optional<Algebraic> InvertTerm(const Term& term) {
  Algebraic inverse = 1 / term.coefficient;
  for (const auto& [generator, exponent] : term.monomial.factors()) {
    const Node* node = generator.node();
    if (node != nullptr && node->kind() == Node::Kind::kRoot) {
      // A root of X g(X) + c has the inverse -g(X) / c.
      const Polynomial& f = node->family().polynomial();
      const Number constant = f.front().rational().value_or(0);
      if (constant.sign() == 0) return std::nullopt;
      Sum of_root;
      for (std::size_t k = 1; k < f.size(); ++k)
        of_root.AddProduct(f[k] * (-1 / constant), PowerOf(generator, Exponent(k - 1, 1)));
      inverse = inverse * NaturalPower(std::move(of_root).Finish(), exponent.value());
      if (inverse.terms().size() > std::max(f.size(), kShortTerms)) return std::nullopt;
      continue;
    }
    if (node != nullptr && node->kind() == Node::Kind::kReciprocal) {
      inverse = inverse * NaturalPower(node->base(), exponent.value());
      continue;
    }
    inverse = inverse * PowerOf(generator, Exponent(1, 1) - exponent);
    if (generator.is_prime()) inverse = inverse * (1 / Number::FromUnsigned(generator.prime()));
    if (node != nullptr) inverse = inverse * Invert(node->base());
  }
  return inverse;
}

// If the top generator is a square root x, then (u + v x)(u - v x) does not have it.
std::optional<Algebraic> Rationalize(const Algebraic& a) {
  const Generator top = a.Top().value();
  const auto [unit, coefficients] = ExpandIn(a, top);
  const bool is_square_root = unit == Exponent(1, top.is_unity() ? 4 : 2);
  if (!is_square_root) return std::nullopt;
  const Algebraic u = coefficients.contains(0) ? coefficients.at(0) : Algebraic();
  const Algebraic other = u + u - a;
  if (IsZero(other)) return TryShortInverse(u + u);
  const std::optional<Algebraic> rest = TryShortInverse(a * other);
  return rest ? std::optional(other * *rest) : std::nullopt;
}

std::optional<Algebraic> TryShortInverse(const Algebraic& a) {
  if (a.terms().size() == 1) return InvertTerm(a.terms().front());
  if (a.terms().size() > kShortTerms) return std::nullopt;
  // Each step nests this function once more, and may double the terms.
  if (SubTower::MostDegree({&a, 1}) > kMostDenseDegree * kMostDenseDegree) return std::nullopt;
  std::optional<Algebraic> inverse = Rationalize(a);
  return inverse && inverse->terms().size() <= kShortTerms ? inverse : std::nullopt;
}

bool IsWorthTower(const Algebraic& a) {
  const double degree = SubTower::MostDegree({&a, 1});
  const bool fills = degree <= kCoordinatesPerTerm * static_cast<double>(a.terms().size());
  if (degree > kSmallDegree) {
    return fills && degree <= kMostDenseDegree &&
           degree * static_cast<double>(a.words()) <= kMostDenseWords;
  }
  const Generator top = a.Top().value();
  return fills || degree <= kShortTerms ||
         (top.node() != nullptr && top.node()->depth() >= kMostDepth);
}

}  // namespace

Algebraic Invert(const Algebraic& a) {
  if (IsZero(a)) throw Error(Reason::kDivisionByZero, "division by zero");
  if (std::optional<Algebraic> inverse = TryShortInverse(a)) return *std::move(inverse);
  if (!IsWorthTower(a)) return PowerOf(Node::Reciprocal(a), Exponent(1, 1));
  const SubTower sub_tower({&a, 1});
  Branch branch = sub_tower.Build();
  return sub_tower.ToAlgebraic(branch.Invert(sub_tower.ToElement(a, *branch.ambient())).value());
}

Algebraic Divide(const Algebraic& a, const Algebraic& b) {
  const Algebraic inverse = Invert(b);
  if (a.terms().size() == b.terms().size()) {
    const Number ratio = a.terms().front().coefficient / b.terms().front().coefficient;
    if (a.HasFormOf(b * ratio)) return ratio;
  }
  return a * inverse;
}

}  // namespace belvedere::core::chosen
