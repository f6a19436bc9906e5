#include "core/chosen/order.h"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "core/chosen/node.h"
#include "core/chosen/radicals.h"
#include "core/chosen/simplification.h"
#include "core/chosen/sum.h"
#include "core/chosen/zero_test.h"

namespace belvedere::core::chosen {
namespace {

// Follows definitions downwards, and visits each node once.
class Conjugator {
 public:
  Algebraic Of(const Algebraic& a) {
    return Substitute(a, [&](const GeneratorPower& factor) -> std::optional<Algebraic> {
      const auto& [generator, exponent] = factor;
      if (generator.is_unity()) return PowerOf(generator, Exponent(1, 1) - exponent);
      if (generator.is_prime() || generator.node()->is_known_real()) return std::nullopt;
      auto known = images_.find(generator);
      if (known == images_.end()) known = images_.emplace(generator, Of(*generator.node())).first;
      return PowerOf(known->second, exponent);
    });
  }

 private:
  // The base of a radical is not negative, so conjugation commutes with its principal powers.
  Generator Of(const Node& node) {
    if (node.kind() == Node::Kind::kRadical) return Node::Radical(Of(node.base()), false);
    if (node.kind() == Node::Kind::kReciprocal) return Node::Reciprocal(Of(node.base()));
    if (node.family().is_real())
      return Node::Root(node.shared_family(), node.family().ConjugateOf(node.index()));
    std::vector<Algebraic> polynomial;
    for (const Algebraic& c : node.family().polynomial()) polynomial.push_back(Of(c));
    std::shared_ptr<const Family> family = Family::Of(std::move(polynomial), false);
    const std::size_t index = family->Identify(
        [&](Precision precision) { return node.Enclose(1, precision).Conjugate(); });
    return Node::Root(std::move(family), index);
  }

  std::map<Generator, Generator> images_;
};

Ball EnclosePart(const Algebraic& a, Axis axis, Precision precision) {
  const Ball ball = Enclose(a, precision);
  return axis == Axis::kReal ? ball.RealPart() : ball.ImaginaryPart();
}

// A multiple of the part, which is quicker to make.
Algebraic MultipleOfPart(const Algebraic& a, Axis axis) {
  const bool is_real = Enclose(a, kFirstPrecision).IsExactlyReal();
  if (axis == Axis::kReal) return is_real ? a : a + Conjugate(a);
  return is_real ? Algebraic() : a - Conjugate(a);
}

}  // namespace

Algebraic Conjugate(const Algebraic& a) { return Conjugator().Of(a); }

Algebraic PartOf(const Algebraic& a, Axis axis) {
  const Number half = Number(1) / 2;
  if (axis == Axis::kReal) return (a + Conjugate(a)) * half;
  return (Conjugate(a) - a) * ImaginaryUnit() * half;
}

Algebraic AbsoluteValue(const Algebraic& a) {
  if (IsReal(a)) return a * Number(Sign(a, Axis::kReal));
  return Power(Simplify(a * Conjugate(a)), Number(1) / 2);
}

bool IsReal(const Algebraic& a) {
  const auto is_real = [](const GeneratorPower& factor) {
    const Node* node = factor.generator.node();
    return node != nullptr ? node->is_known_real() : factor.generator.is_prime();
  };
  const auto has_real_factors = [&](const Term& term) {
    return std::ranges::all_of(term.monomial.factors(), is_real);
  };
  if (std::ranges::all_of(a.terms(), has_real_factors)) return true;
  return EnclosePart(a, Axis::kImaginary, kFirstPrecision).MayBeZero() &&
         IsZero(MultipleOfPart(a, Axis::kImaginary));
}

int Sign(const Algebraic& a, Axis axis) {
  if (!a.has_terms()) return 0;
  return Refine([&](Precision precision) -> std::optional<int> {
    if (const int sign = EnclosePart(a, axis, precision).RealSign(); sign != 0) return sign;
    if (precision == kFirstPrecision && IsZero(MultipleOfPart(a, axis))) return 0;
    return std::nullopt;
  });
}

Floored Floor(const Algebraic& a, Axis axis) {
  if (const std::optional<Number> q = a.rational(); q && axis == Axis::kReal)
    return {q->Floor(), q->is_integer()};
  return Refine([&](Precision precision) -> std::optional<Floored> {
    const std::optional<Interval> bounds = EnclosePart(a, axis, precision).RealBounds();
    if (!bounds || bounds->upper - bounds->lower >= 1) return std::nullopt;
    // No other integer is within the bounds.
    const Number n = bounds->upper.Floor();
    if (n < bounds->lower) return Floored{n, false};
    const int sign = Sign(a - (axis == Axis::kReal ? n : n * ImaginaryUnit()), axis);
    return Floored{sign < 0 ? n - 1 : n, sign == 0};
  });
}

}  // namespace belvedere::core::chosen
