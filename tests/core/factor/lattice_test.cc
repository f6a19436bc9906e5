#include "core/kernel/lattice.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "checks.h"
#include "core/factor/ideal_lattice.h"
#include "core/factor/knapsack.h"
#include "core/kernel/targets.h"
#include "core/ring/elimination.h"

namespace belvedere::core::testing {
namespace {

using factor::Doubles;
using factor::Knapsack;

// Rows (e_i, a_i) with random a_i of so many bits.
Doubles RandomKnapsack(std::size_t n, int bits, Random& random) {
  Doubles basis = Doubles::Identity(n).Resized(n, n + 1);
  for (std::size_t i = 0; i < n; ++i) basis[i][n] = static_cast<double>(random() >> (64 - bits));
  return basis;
}

// The squares of the Gram-Schmidt lengths, exactly: quotients of the minors of the Gram matrix.
std::vector<Number> ExactSquares(const Doubles& basis) {
  const TowerPtr rationals = Tower::Over(FieldOf("0"), Plan::kAuto);
  const Ring& ring = RingOf(rationals);
  std::vector<Number> squares;
  Number before = 1;
  for (std::size_t n = 1; n <= basis.rows(); ++n) {
    RingMatrix rows{n, basis.columns(), ring.Zero(n * basis.columns())};
    for (std::size_t i = 0; i < rows.entries.size(); ++i)
      ring.field().Set(rows.entries + i, static_cast<std::int64_t>(basis[0][i]));
    const Number minor = ring.field().Get(
        Determinant(ring, Multiply(ring, rows, Transpose(ring, rows)), StrictPivots(ring)).data());
    squares.push_back(minor / before);
    before = minor;
  }
  return squares;
}

double SquareRoot(const Number& square) {
  const Number scale = Number(2).Power(80);
  return std::sqrt(Ratio((square * scale).Floor(), scale));
}

TEST(LatticeTest, ReducesUnderEachInstructionSet) {
  for (const std::string& name : kernel::InstructionSets()) {
    const kernel::ForcedInstructionSet forced(name);
    Random random(3);
    for (const std::size_t n : {1, 2, 7, 8, 9, 17}) {
      const Doubles basis = RandomKnapsack(n, 30, random);
      Doubles reduced = basis.Resized(n, n + 1);
      std::vector<double> lengths(n);
      ASSERT_TRUE(
          kernel::ReduceLattice(basis[0], n, n + 1, reduced[0], n + 1, 0.99, lengths.data()));
      // The same lattice: integer combinations, with the same volume.
      const Doubles combined = reduced.Resized(n, n) * basis;
      EXPECT_TRUE(std::equal(reduced[0], reduced[n], combined[0]));
      Number ratio = 1;
      for (const Number& square : ExactSquares(basis)) ratio = ratio / square;
      const std::vector<Number> squares = ExactSquares(reduced);
      for (std::size_t i = 0; i < n; ++i) {
        ratio = ratio * squares[i];
        EXPECT_NEAR(lengths[i] / SquareRoot(squares[i]), 1, 1e-3);
        EXPECT_TRUE(i == 0 || 10 * squares[i] > 7 * squares[i - 1]);
      }
      EXPECT_EQ(ratio, 1);
    }
  }
}

TEST(LatticeTest, SaysWhenIntegersOutgrowADouble) {
  const std::vector<double> vectors{1, 0, 0x1p30, 1};
  std::vector<double> lengths(2);
  for (const double size : {0x1p21, 0x1p23}) {
    std::vector<double> integers{size, 1};
    EXPECT_EQ(kernel::ReduceLattice(vectors.data(), 2, 2, integers.data(), 1, 0.99, lengths.data()),
              size * 0x1p30 < kernel::kExactBound);
  }
}

TEST(LatticeTest, ProvedLengthsAreLowerBoundsEvenWhereRoundingRuinsThem) {
  Random random(4);
  std::size_t proved = 0;
  std::size_t declined = 0;
  for (int bits = 4; bits <= 52; bits += 2) {
    const Doubles basis = RandomKnapsack(8, bits, random);
    const std::vector<double> bounds = factor::ProveOrthogonalLengths(basis);
    const std::vector<Number> squares = ExactSquares(basis);
    ++(bounds.front() == 0 ? declined : proved);
    for (std::size_t i = 0; i < bounds.size(); ++i) {
      EXPECT_LE(bounds[i], SquareRoot(squares[i]));
      EXPECT_TRUE(bounds[i] == 0 || bounds[i] > 0.9 * SquareRoot(squares[i]));
    }
  }
  EXPECT_GT(proved, 10);
  EXPECT_GT(declined, 0);
}

// The sums are as far from integers as the evidence allows.
TEST(LatticeTest, TheKnapsackKeepsEveryTrueGroup) {
  Random random(5);
  for (const std::size_t groups : {1, 2, 5}) {
    for (const std::int64_t bits : {22, 45, 400}) {
      constexpr std::size_t kItems = 40;
      const PrimePowerRing ring(2, 500);
      Knapsack::Classes expected(groups);
      for (std::size_t i = 0; i < kItems; ++i) expected[i % groups].push_back(i);
      Knapsack knapsack(kItems);
      for (int round = 0; round < 60; ++round) {
        std::vector<Number> numerators(kItems);
        for (const std::vector<std::size_t>& group : expected) {
          Number sum = Number(2).Power(500 - bits);
          for (const std::size_t i : group) {
            numerators[i] =
                ring.Reduce(i == group.back() ? sum : Number::FromUnsigned(random() | 1).Power(9));
            sum = sum - numerators[i];
          }
        }
        ASSERT_NE(knapsack.Feed(numerators, ring.modulus(), static_cast<double>(bits)),
                  Knapsack::Outcome::kFailed);
      }
      EXPECT_EQ(knapsack.Candidates(), expected);
    }
  }
}

TEST(LatticeTest, SmallElementsAreRecognizedFromTheirImages) {
  Random random(6);
  const TowerPtr field = RandomField(Tower::Over(FieldOf("0"), Plan::kAuto), {3, 4}, random);
  const Ring& ring = RingOf(field);
  factor::PlaceSearch search(ring, {});
  search.Advance();
  factor::Embedding embedding(ring, search.places().front());
  // The sides are very unequal.
  std::vector<double> box;
  Vector corner = ring.Zero();
  for (std::size_t m = 0; m < ring.dimension(); ++m) {
    box.push_back(static_cast<double>(m * m));
    ring.field().Set(corner + m,
                     Number(2).Power(Number::FromUnsigned(m * m)) * (m % 3 == 0 ? -1 : 1));
  }
  factor::IdealLattice lattice(ring.ground(), box);
  for (const std::size_t exponent : {2, 9, 30, 65, 200}) {
    embedding.Lift(exponent);
    ASSERT_TRUE(lattice.Refine(embedding));
    const Vector image = embedding.Image(corner);
    for (std::size_t l = 0; l < box.size(); ++l)
      EXPECT_LE(std::abs(Ratio(lattice.Numerators(embedding, l, image)[0],
                               embedding.residues().modulus())),
                std::exp2(-lattice.CertainBits(embedding, l)));
    const std::optional<Vector> found = lattice.Recognize(embedding, image);
    EXPECT_EQ(found && Digits(ring.field(), *found) == Digits(ring.field(), corner),
              exponent >= 65);
  }
}

}  // namespace
}  // namespace belvedere::core::testing
