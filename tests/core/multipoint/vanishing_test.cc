#include <gtest/gtest.h>

#include <algorithm>
#include <tuple>

#include "core/field/multimodular.h"
#include "core/multipoint/amortized.h"
#include "core/multipoint/direct.h"
#include "core/multipoint/point_set.h"
#include "core/multipoint/reduction.h"
#include "samples.h"

namespace belvedere::core::multipoint {
namespace {

// The first monomial whose values are a combination of those of the monomials before it.
std::vector<Exponent> FirstDependent(const Field& field, const Points& points,
                                     const WeightedOrder& order) {
  const std::size_t count = points.size();
  std::vector<std::vector<Exponent>> waiting = {std::vector<Exponent>(points.variables())};
  std::vector<Vector> echelon;
  Vector scalar(field, 1);
  while (true) {
    const std::vector<Exponent> least = *std::ranges::min_element(
        waiting, [&](const auto& a, const auto& b) { return order.Less(a, b); });
    std::erase(waiting, least);
    for (std::size_t v = 0; v < least.size(); ++v) {
      if (order.weights[v] != 0) ++waiting.emplace_back(least)[v];
    }
    Vector values =
        ReferenceValues(field, mpoly::FromMonomial(mpoly::GroundRing(field), least), points);
    for (const Vector& row : echelon) {
      field.Negate(scalar.data(), values + (field.Support(row.data(), count) - 1), 1);
      field.AddScaled(values.data(), row.data(), count, scalar.data());
    }
    if (field.IsZero(values.data(), count)) return least;
    field.Invert(scalar.data(), values + (field.Support(values.data(), count) - 1));
    field.Scale(values.data(), values.data(), count, scalar.data());
    echelon.push_back(std::move(values));
  }
}

void ExpectMonicAndVanishing(const Field& field, const Vanishing& found, const Points& points,
                             const WeightedOrder& order) {
  const SparsePolynomial& f = found.polynomial;
  std::size_t top = 0;
  for (std::size_t i = 0; i < f.size(); ++i)
    top = order.Less(f.monomials[top], f.monomials[i]) ? i : top;
  EXPECT_TRUE(std::ranges::equal(f.monomials[top], found.leading));
  EXPECT_EQ(field.Get(f.coefficients + top), 1);
  EXPECT_TRUE(field.IsZero(EvaluateDirectly(field, f, points).data(), points.size()));
}

WeightedOrder RandomOrder(std::size_t variables, Random& random) {
  WeightedOrder order = {{}, random() % 2 == 0};
  while (order.weights.size() < variables) order.weights.push_back(random() % 6);
  order.weights[random() % variables] = order.lightest_is_least ? 1 : 1 + random() % 3;
  return order;
}

TEST(VanishingTest, NoLesserLeadingMonomialIsPossible) {
  Random random(1);
  for (const char* p : {"2", "7", testing::kP60, "170141183460469231731687303715884105727", "0"}) {
    const FieldPtr field = testing::FieldOf(p);
    for (const std::size_t variables : {1, 2, 2, 3, 6}) {
      for (const Position position : kPositions) {
        const Points points = SamplePoints(
            *field, variables, random() % (field->is_rational() ? 14 : 130), position, random);
        const WeightedOrder order = RandomOrder(variables, random);
        const Vanishing found =
            (field->is_rational() ? NewRationalSet(field, points) : NewFiniteSet(field, points))
                ->Simplest(order);
        ASSERT_EQ(found.leading, FirstDependent(*field, points, order)) << p << ' ' << variables;
        ExpectMonicAndVanishing(*field, found, points, order);
      }
    }
  }
}

// These reach the transforms and the trees. Generic points leave no monomial out.
TEST(VanishingTest, LongBases) {
  const Ring ground(testing::FieldOf(testing::kP60));
  Random random(2);
  const Points points = SamplePoints(ground.field(), 2, 6400, Position::kGeneric, random);
  for (const std::uint32_t weight : {0, 60, 4000}) {
    const WeightedOrder order = {{1, weight}};
    const Vanishing found = SimplestVanishing(ground, points, order);
    EXPECT_EQ(found.polynomial.size(), points.size() + 1);
    ExpectMonicAndVanishing(ground.field(), found, points, order);
  }
}

TEST(VanishingTest, PointsThatMeetModuloAPrime) {
  const FieldPtr field = testing::FieldOf("0");
  Points points = {{Vector(*field, 3)}};
  for (const std::size_t i : {0, 1})
    field->Set(points.columns[0] + i, ImageField(2 * i)->characteristic());
  const WeightedOrder order = {{1}};
  const Vanishing found = NewRationalSet(field, points)->Simplest(order);
  EXPECT_EQ(found.leading[0], 3U);
  ExpectMonicAndVanishing(*field, found, points, order);
}

TEST(ReductionTest, ARemainderHasTheSameValuesAndNoMultipleOfTheLeadingMonomial) {
  Random random(3);
  for (const char* p : {"3", testing::kP60}) {
    const Ring ground(testing::FieldOf(p));
    const Field& field = ground.field();
    for (const auto& [variables, degree] : {std::pair(1, 700), {2, 45}, {3, 11}}) {
      for (const Position position : kPositions) {
        const Points points = SamplePoints(field, variables, 1 + random() % 200, position, random);
        WeightedOrder order = {std::vector<std::uint32_t>(variables, 1 + random() % 2), true};
        order.weights[random() % variables] = 1;
        const Vanishing divisor = SimplestVanishing(ground, points, order);
        const SparsePolynomial f = SamplePolynomial(field, variables, degree, random);
        const SparsePolynomial r = Remainder(field, f, divisor, order);
        ASSERT_TRUE(
            Same(field, EvaluateDirectly(field, r, points), EvaluateDirectly(field, f, points)));
        for (std::size_t i = 0; i < r.size(); ++i)
          ASSERT_FALSE(std::ranges::equal(r.monomials[i], divisor.leading, std::greater_equal()));
      }
    }
  }
}

// The monomials under the hyperbola (e_1 + 1) ... (e_n + 1) = volume.
std::size_t CountUnderHyperbola(std::size_t variables, std::size_t volume) {
  if (variables == 1) return volume;
  std::size_t count = 0;
  for (std::size_t side = 1; side <= volume; ++side)
    count += CountUnderHyperbola(variables - 1, volume / side);
  return count;
}

// At each node the terms that are left are a small multiple of those under its hyperbola. The slack
// is a tenth above the most that these inputs need.
TEST(AmortizedTest, ThePolynomialShrinksWithThePoints) {
  const Ring ground(testing::FieldOf(testing::kP60));
  Random random(4);
  for (const auto& [variables, degree, slack] : {std::tuple(2, 160, 2.25), {3, 44, 4.0}}) {
    const Points points = SamplePoints(ground.field(), variables, 512, Position::kGeneric, random);
    const AmortizedTree tree(ground, points);
    const SparsePolynomial f = SamplePolynomial(ground.field(), variables, degree, random);
    SparsePolynomial left = f;
    for (std::size_t count = points.size(); count >= 64; count /= 2) {
      SCOPED_TRACE(::testing::Message() << variables << " variables, " << count << " points");
      const std::size_t before = left.size();
      left = tree.Reduce(left, 0, count);
      EXPECT_LT(left.size(), before);
      EXPECT_LE(static_cast<double>(left.size()),
                slack * static_cast<double>(CountUnderHyperbola(variables, count)));
      const Points own = Slice(ground.field(), points, 0, count);
      EXPECT_TRUE(Same(ground.field(), EvaluateDirectly(ground.field(), left, own),
                       EvaluateDirectly(ground.field(), f, own)));
    }
    EXPECT_TRUE(
        Same(ground.field(), tree.Evaluate(f), EvaluateDirectly(ground.field(), f, points)));
  }
}

}  // namespace
}  // namespace belvedere::core::multipoint
