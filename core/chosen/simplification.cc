#include "core/chosen/simplification.h"

#include <algorithm>
#include <optional>

#include "core/chosen/coordinates.h"
#include "core/chosen/embedding.h"
#include "core/chosen/node.h"
#include "core/chosen/normal_form.h"
#include "core/chosen/sub_tower.h"
#include "core/chosen/symmetric.h"
#include "core/chosen/zero_test.h"
#include "core/field/integers.h"

namespace belvedere::core::chosen {
namespace {

// In the towers of up to these degrees: a test for zero is tried, and so is a field's unique form.
constexpr double kMostDegreeToTest = 1 << 16;
constexpr double kMostDegreeOfField = 32;

// A rational that is far shorter than chance would put in a ball about the number.
std::optional<Number> LikelyRational(const Algebraic& a) {
  constexpr Precision kLeastPrecision = 256;
  constexpr std::size_t kMostDenominatorBits = 48;
  const Number width = Number(2).Power(-3 * static_cast<std::int64_t>(kMostDenominatorBits));
  for (Precision precision = kLeastPrecision;
       precision <= std::max<Precision>(kLeastPrecision, PrecisionWorthTrying(a)); precision *= 2) {
    const Ball ball = Enclose(a, precision);
    if (!ball.ImaginaryPart().MayBeZero()) break;
    const std::optional<Interval> bounds = ball.RealBounds();
    if (!bounds || bounds->upper - bounds->lower > width) continue;
    Number simplest = SimplestBetween(bounds->lower, bounds->upper);
    if (Denominator(simplest).bits() > kMostDenominatorBits) break;
    return simplest;
  }
  return std::nullopt;
}

// Radicals of sums may be related, as sqrt(2 + sqrt(2)) and sqrt(2 - sqrt(2)) are.
bool HasTwoRadicalsOfSums(const Algebraic& a) {
  const Node* first = nullptr;
  for (const Term& term : a.terms()) {
    for (const GeneratorPower& factor : term.monomial.factors()) {
      const Node* node = factor.generator.node();
      if (node == nullptr || node->kind() != Node::Kind::kRadical) continue;
      if (first != nullptr && first != node) return true;
      first = node;
    }
  }
  return false;
}

}  // namespace

Algebraic Simplify(const Algebraic& given) {
  Algebraic a = ReduceSymmetricSums(given);
  if (a.rational()) return a;
  const double degree = SubTower::MostDegree({&a, 1});
  if (degree > kMostDegreeToTest) return a;
  if (const std::optional<Algebraic> normal = NormalForm(a))
    return normal->rational() || normal->terms().size() < a.terms().size() ? *normal : a;
  if (const std::optional<Number> guess = LikelyRational(a); guess && IsZero(a - *guess))
    return *guess;
  if (degree > kMostDegreeOfField || !HasTwoRadicalsOfSums(a)) return a;
  const Algebraic unique = ValueOf(Embedding(NewRationals()).Express(a)).value();
  const bool is_shorter = unique.terms().size() < a.terms().size() ||
                          (unique.terms().size() == a.terms().size() && unique.Top() < a.Top());
  return is_shorter ? unique : a;
}

}  // namespace belvedere::core::chosen
