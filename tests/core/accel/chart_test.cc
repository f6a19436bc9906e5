#include "core/accel/chart.h"

#include <gtest/gtest.h>

#include <atomic>
#include <string>
#include <thread>

#include "core/accel/atlas.h"
#include "core/accel/primitive_element.h"
#include "tests/core/support/towers.h"

namespace belvedere::core::testing {
namespace {

// A conversion that is invertible and takes one random product to a product is the isomorphism.
void ExpectIsomorphism(const Tower& tower, const Chart& chart, Random& random) {
  const Field& field = tower.field();
  const Vector a = RandomVector(field, tower.degree(), random);
  const Vector b = RandomVector(field, tower.degree(), random);
  EXPECT_EQ(Digits(field, chart.ToTriangular(chart.FromTriangular(a))), Digits(field, a));
  const Vector product = chart.ring().Product(chart.FromTriangular(a), chart.FromTriangular(b));
  EXPECT_EQ(Digits(field, chart.ToTriangular(product)),
            Digits(field, tower.atlas().plain().ring().Product(a, b)));
}

class ChartTest : public ::testing::TestWithParam<std::string> {};

TEST_P(ChartTest, EveryPartitionGivesAnIsomorphism) {
  Random random(4);
  const FieldPtr field = FieldOf(GetParam());
  const bool large = field->is_rational() || field->characteristic() > 1'000'000;
  for (const Levels levels : {Levels::kDense, Levels::kSparse, Levels::kNilpotent}) {
    for (const Degrees& degrees : {Degrees{2, 2, 2}, {3, 2, 2}, {2, 3, 2, 2}, {2, 2, 2, 2, 2}}) {
      if (field->is_rational() && degrees.size() > 3) continue;
      const TowerPtr tower = RandomTower(field, degrees, random, Plan::kPlain, levels);
      for (Cuts cuts = 1; cuts < CutAt(degrees.size()); cuts += 2) {
        const Chart& chart = *tower->atlas().Get(cuts);
        EXPECT_EQ(chart.cuts() & cuts, cuts);
        EXPECT_TRUE(chart.cuts() == cuts || !large || levels != Levels::kDense);
        ExpectIsomorphism(*tower, chart, random);
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Each, ChartTest, ::testing::ValuesIn(Characteristics()));

TEST(BlockTest, BlocksTooLargeForMatricesUseGiantSteps) {
  Random random(5);
  const FieldPtr field = FieldOf(kP60);
  const TowerPtr tower = RandomTower(field, {3, 5, 14, 2, 3}, random, Plan::kPlain);
  EXPECT_FALSE(BlockMethod::For(*field, RingShape::Of(*field), tower->degree()).dense);
  EXPECT_FALSE(BlockMethod::For(*field, tower->atlas().Prefix(1).plain().ring().shape(), 70).dense);
  for (const Cuts cuts : {0b1U, 0b11U, 0b1011U}) {
    ASSERT_EQ(tower->atlas().Get(cuts)->cuts(), cuts);
    ExpectIsomorphism(*tower, *tower->atlas().Get(cuts), random);
  }
}

// GF(2)[x]/(x^2 + x) has two points, and a second such level makes four, which no element
// separates.
TEST(BlockTest, SmallFieldsFallBackToShorterBlocks) {
  const FieldPtr field = FieldOf("2");
  TowerPtr tower = Tower::Over(field, Plan::kPrimitive);
  for (const char* name : {"a", "b", "c"}) {
    Vector tail(*field, 2 * tower->degree());
    field->SetOne(tail + tower->degree());
    tower = tower->Extend(name, tail);
  }

  EXPECT_TRUE(tower->atlas().ChartFor(Use::kStored, 1).is_plain());
}

// Stores and clients depend on this sequence, also where its first members fail.
TEST(CandidateTest, TheSequenceIsThatOfTheFormats) {
  for (const std::string characteristic : {"13", "17", kP60, "0"}) {
    Random random(9);
    const FieldPtr field = FieldOf(characteristic);
    const TowerPtr tower = RandomTower(field, {2, 2}, random);
    for (std::size_t attempt = 0; attempt < 6; ++attempt) {
      // The coordinates are those of 1, x, y and x y. Linear forms need a field of 4^2 elements.
      const bool linear = field->is_rational() || attempt < (characteristic == "13" ? 2U : 4U);
      Random seeded(attempt);
      Vector expected(*field, 4);
      if (linear) {
        const std::size_t bits = field->is_rational() ? std::size_t{1} << attempt : 63;
        field->Set(expected + 1,
                   Number::FromUnsigned(attempt < 2 ? attempt : 1 + (seeded() >> (64 - bits))));
        field->SetOne(expected + 2);
      } else {
        for (std::size_t i = 0; i < 4; ++i)
          field->Set(expected + i, Number::FromUnsigned(seeded()));
      }
      EXPECT_EQ(Digits(*field, Candidate(tower->atlas(), 0, attempt)), Digits(*field, expected))
          << characteristic << " " << attempt;
    }
  }
}

TEST(PlannerTest, BlocksGrowWithTheWork) {
  Random random(6);
  const TowerPtr tower = RandomTower(FieldOf(kP60), Degrees(12, 2), random);
  const Planner& planner = tower->atlas().planner();
  const Cuts lone = planner.Choose({1, 3}, true);
  const Cuts many = planner.Choose({1e4, 3e4}, true);
  EXPECT_NE(lone, PlainCuts(12));
  EXPECT_LT(planner.Setup(lone, true), planner.Setup(many, true));
  EXPECT_NE(many, 1U);
  EXPECT_EQ(planner.Choose({1e5, 3}, true), 1U);
  EXPECT_EQ(planner.AcceleratedCuts(), 1 | CutAt(8));

  Scope::Options options;
  options.limits.max_memory = 1'500'000;
  const Scope scope(options);
  EXPECT_LE(planner.EstimateOf(planner.Choose({1e5, 3}, true)).bytes, 1'500'000);
}

TEST(AtlasTest, ConcurrentRequestsShareOneChart) {
  Random random(7);
  const TowerPtr tower = RandomTower(FieldOf(kP60), Degrees(7, 2), random);
  std::vector<const Chart*> charts(4);
  {
    std::vector<std::jthread> threads;
    threads.reserve(charts.size());
    for (const Chart*& chart : charts)
      threads.emplace_back([&] { chart = tower->atlas().Get(1).get(); });
  }
  EXPECT_EQ(charts, std::vector(4, tower->atlas().Built(1)));
}

TEST(AtlasTest, ACancelledBuildCanBeResumed) {
  Random random(8);
  const TowerPtr tower = RandomTower(FieldOf(kP60), Degrees(5, 2), random);
  int cancellations = 0;
  for (int allowed = 0; tower->atlas().Built(1) == nullptr; ++allowed) {
    int polls = 0;
    const Scope scope({.limits = {}, .cancelled = [&] { return ++polls > allowed; }});
    try {
      tower->atlas().Get(1);
    } catch (const Error& error) {
      ASSERT_EQ(error.reason(), Reason::kCancelled);
      ++cancellations;
    }
  }
  EXPECT_GT(cancellations, 5);
  ExpectIsomorphism(*tower, *tower->atlas().Get(1), random);
}

}  // namespace
}  // namespace belvedere::core::testing
