#include <gtest/gtest.h>

#include <set>
#include <string>

#include "belvedere/thread_pool.h"
#include "core/field/multimodular.h"
#include "core/multipoint/direct.h"
#include "core/multipoint/nusken_ziegler.h"
#include "core/multipoint/point_set.h"
#include "core/ring/extension.h"
#include "samples.h"

namespace belvedere::core::multipoint {
namespace {

using testing::FieldOf;
using testing::kP60;

constexpr std::array kMethods = {MultipointMethod::kAuto, MultipointMethod::kDirect,
                                 MultipointMethod::kNuskenZiegler, MultipointMethod::kAmortized};

std::unique_ptr<const PointSet> NewSet(const FieldPtr& field, const Points& points) {
  return field->is_rational() ? NewRationalSet(field, points) : NewFiniteSet(field, points);
}

class MethodTest : public ::testing::TestWithParam<std::string> {};

INSTANTIATE_TEST_SUITE_P(Fields, MethodTest, ::testing::ValuesIn(testing::Characteristics()));

TEST_P(MethodTest, EachAgreesWithTheReferenceInEveryPosition) {
  const FieldPtr field = FieldOf(GetParam());
  Random random(1);
  const std::size_t scale = field->is_rational() ? 1 : 2;
  for (const auto& [variables, degree] :
       {std::pair(1, 50 * scale), {2, 9 * scale}, {3, 4 * scale}, {5, scale + 1}}) {
    for (const Position position : kPositions) {
      const Points points =
          SamplePoints(*field, variables, 1 + random() % (70 * scale), position, random);
      const auto set = NewSet(field, points);
      const SparsePolynomial f =
          SamplePolynomial(*field, variables, degree, random, random() % 3 == 0 ? 6 : 1);
      const Vector expected = ReferenceValues(*field, f, points);
      for (const MultipointMethod method : kMethods) {
        ASSERT_TRUE(Same(*field, set->Evaluate(f, method), expected))
            << variables << " variables, position " << static_cast<int>(position) << ", method "
            << static_cast<int>(method);
      }
    }
  }
}

TEST_P(MethodTest, NoPointsAndNoTermsAndConstants) {
  const FieldPtr field = FieldOf(GetParam());
  Random random(2);
  for (const std::size_t count : {0, 1, 40}) {
    const Points points = SamplePoints(*field, 2, count, Position::kGeneric, random);
    for (const SparsePolynomial& f :
         {SparsePolynomial{Monomials(2), {}}, SamplePolynomial(*field, 2, 0, random),
          SamplePolynomial(*field, 2, 3, random)}) {
      for (const MultipointMethod method : kMethods) {
        const auto set = NewSet(field, points);
        if (f.size() != 0) set->Prepare(f, method);
        EXPECT_TRUE(Same(*field, set->Evaluate(f, method), ReferenceValues(*field, f, points)));
      }
    }
  }
}

// Larger and smaller than what was prepared, and the same again until the set-up is kept.
TEST_P(MethodTest, APreparedSetServesAnyPolynomial) {
  const FieldPtr field = FieldOf(GetParam());
  ThreadPool pool(2, 0);
  const Scope scope({.limits = {}, .cancelled = {}, .executor = &pool});
  Random random(3);
  for (const Position position : {Position::kGeneric, Position::kCross}) {
    const Points points =
        SamplePoints(*field, 2, field->is_rational() ? 60 : 500, position, random);
    const auto set = NewSet(field, points);
    set->Prepare(SamplePolynomial(*field, 2, 12, random), MultipointMethod::kNuskenZiegler);
    for (const std::size_t degree : {12, 3, 15, 15, 15, 15, 12}) {
      const SparsePolynomial f = SamplePolynomial(*field, 2, degree, random);
      EXPECT_TRUE(Same(*field, set->Evaluate(f, MultipointMethod::kNuskenZiegler),
                       EvaluateDirectly(*field, f, points)))
          << degree;
    }
  }
}

TEST(DirectTest, DenseAndSparsePanelsAndSeveralBlocks) {
  const FieldPtr field = FieldOf(kP60);
  Random random(4);
  const Points points = SamplePoints(*field, 2, 270, Position::kGeneric, random);
  for (const std::size_t sparsity : {1, 2, 10, 1000}) {
    const SparsePolynomial f = SamplePolynomial(*field, 2, 140, random, sparsity);
    EXPECT_TRUE(
        Same(*field, EvaluateDirectly(*field, f, points), ReferenceValues(*field, f, points)))
        << sparsity;
  }
}

TEST(PointTreeTest, EvaluatesAndInterpolatesAtEverySize) {
  Random random(5);
  const auto ground = std::make_shared<const Ring>(FieldOf(kP60));
  for (const std::size_t count : {1, 2, 31, 32, 33, 64, 65, 100, 129, 700}) {
    const Points points = SamplePoints(ground->field(), 1, count, Position::kGeneric, random);
    for (const std::size_t length : {std::size_t{1}, count, 3 * count + 5}) {
      const PointTree tree(*ground, points.columns[0], length);
      const SparsePolynomial f = SamplePolynomial(ground->field(), 1, length - 1, random);
      const Vector values = tree.Evaluate(f.coefficients);
      ASSERT_TRUE(Same(ground->field(), values, ReferenceValues(ground->field(), f, points)))
          << count << ' ' << length;
      if (length == count) {
        EXPECT_TRUE(Same(ground->field(), tree.Interpolate(values, tree.Weights()), f.coefficients))
            << count;
      }
    }
  }
}

TEST(NuskenZieglerTest, EveryKindOfFormAndCut) {
  Random random(6);
  std::set<std::size_t> dimensions;
  for (const char* p : {"2", "5", "257", kP60}) {
    const auto ground = std::make_shared<const Ring>(FieldOf(p));
    const Field& field = ground->field();
    for (const auto& [variables, degree] : {std::pair(2, 70), {3, 9}, {7, 2}}) {
      const Points points =
          DistinctPoints(field, SamplePoints(field, variables, 700, Position::kGeneric, random))
              .points;
      const SparsePolynomial f = SamplePolynomial(field, variables, degree, random);
      const Vector expected = EvaluateDirectly(field, f, points);
      for (const bool shifts : {false, true}) {
        const NuskenZiegler::Plan plan = {
            .main = random() % variables,
            .shifts = shifts,
            .group_size = 20 + random() % 60,
            .cut = {1 + random() % (variables - 1), static_cast<unsigned>(random() % 4)}};
        if (!shifts && !SeparateByCoordinate(ground, points, plan.main, plan.group_size)) continue;
        const NuskenZiegler method(ground, points, f, plan, shifts);
        dimensions.insert(method.form().ring->dimension());
        EXPECT_TRUE(Same(field, method.Evaluate(f).value(), expected))
            << p << ' ' << variables << ' ' << shifts;
      }
    }
  }
  EXPECT_EQ(*dimensions.begin(), 1U);
  EXPECT_GE(*dimensions.rbegin(), 5U);
}

TEST(NuskenZieglerTest, ASetUpServesUpToItsModelAndNoFurther) {
  const auto ground = std::make_shared<const Ring>(FieldOf(kP60));
  const Field& field = ground->field();
  Random random(10);
  const Points points = SamplePoints(field, 2, 50, Position::kGeneric, random);
  const NuskenZiegler method(ground, points, SamplePolynomial(field, 2, 5, random),
                             {.group_size = 10, .cut = {1, 1}}, true);
  const auto monomial = [&](Exponent x, Exponent y) {
    return mpoly::FromMonomial(*ground, std::vector{x, y});
  };
  EXPECT_TRUE(Same(field, method.Evaluate(monomial(5, 5)).value(),
                   ReferenceValues(field, monomial(5, 5), points)));
  EXPECT_FALSE(method.Evaluate(monomial(6, 0)));
  EXPECT_FALSE(method.Evaluate(monomial(0, 6)));
}

TEST(NuskenZieglerTest, ACoordinateServesOnAGridButNotOnACross) {
  const FieldPtr field = FieldOf(kP60);
  const auto ground = std::make_shared<const Ring>(field);
  Random random(7);
  EXPECT_EQ(SeparateByCoordinate(ground, SamplePoints(*field, 2, 49, Position::kGrid, random), 0, 7)
                .value()
                .groups.size(),
            7U);
  const Points cross = SamplePoints(*field, 2, 49, Position::kCross, random);
  EXPECT_FALSE(SeparateByCoordinate(ground, cross, 0, 7) ||
               SeparateByCoordinate(ground, cross, 1, 7));
  EXPECT_EQ(SeparateByForm(ground, cross, 0, 7).groups.size(), 7U);
}

TEST(RationalSetTest, UnluckyPrimesAndPointsOfEveryHeight) {
  const FieldPtr field = FieldOf("0");
  Random random(8);
  const Number q = ImageField(0)->characteristic();
  Points points = SamplePoints(*field, 2, 8, Position::kGeneric, random);
  const std::array<Number, 6> awkward = {1 / q,
                                         q,
                                         2 * q,
                                         Number(3).Power(500),
                                         -Number(2).Power(64) + 1,
                                         Number(7) / ImageField(1)->characteristic()};
  for (std::size_t i = 0; i < awkward.size(); ++i) field->Set(points.columns[0] + i, awkward.at(i));
  SparsePolynomial f = SamplePolynomial(*field, 2, 9, random);
  for (const Number& factor : {Number(1), q, 1 / (q * q)}) {
    ScaleByNumber(*field, f.coefficients.data(), f.size(), factor);
    for (const MultipointMethod method : kMethods) {
      EXPECT_TRUE(Same(*field, NewRationalSet(field, points)->Evaluate(f, method),
                       ReferenceValues(*field, f, points)));
    }
  }
}

TEST(RationalSetTest, TheBoundHoldsWhereItIsReached) {
  const FieldPtr field = FieldOf("0");
  for (std::int64_t bits = 40; bits < 52; ++bits) {
    const Number largest = 1 - Number(2).Power(bits);
    Points points = {{Vector(*field, 1)}};
    field->Set(points.columns[0].data(), largest);
    for (Exponent degree = 0; degree < 4; ++degree) {
      SparsePolynomial f = {Monomials(1), points.columns[0]};
      f.monomials.AddOne()[0] = degree;
      EXPECT_EQ(
          field->Get(
              NewRationalSet(field, points)->Evaluate(f, MultipointMethod::kNuskenZiegler).data()),
          largest.Power(degree + 1));
    }
  }
}

// At x = 1 no term is larger than its coefficient, and their number alone makes the value long.
TEST(RationalSetTest, TheBoundCountsTheTerms) {
  const FieldPtr field = FieldOf("0");
  Points points = {{Vector(*field, 1)}};
  field->SetOne(points.columns[0].data());
  for (std::int64_t bits = 38; bits < 52; ++bits) {
    const Number largest = Number(2).Power(bits) - 1;
    SparsePolynomial f = {mpoly::Simplex(1, 255), Vector(*field, 256)};
    for (std::size_t i = 0; i < f.size(); ++i) field->Set(f.coefficients + i, largest);
    EXPECT_EQ(
        field->Get(NewRationalSet(field, points)->Evaluate(f, MultipointMethod::kAuto).data()),
        256 * largest);
  }
}

}  // namespace
}  // namespace belvedere::core::multipoint
