#include "core/mpoly/polynomial.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "core/mpoly/monomial_index.h"
#include "core/ring/extension.h"
#include "tests/core/support/towers.h"

namespace belvedere::core::mpoly {
namespace {

// A trivial model: the digits of each coefficient that is not zero, by its exponents.
using Model = std::map<std::vector<Exponent>, std::vector<std::string>>;

Model ModelOf(const Ring& ring, const SparsePolynomial& f) {
  EXPECT_TRUE(IsWellFormed(ring, f));
  Model model;
  for (std::size_t i = 0; i < f.size(); ++i) {
    model[{f.monomials[i].begin(), f.monomials[i].end()}] =
        testing::Digits(ring.field(), ring.Copy(f.coefficients + i * ring.dimension()));
  }
  return model;
}

// a b + c, one pair of terms at a time.
Model ReferenceMultiplyAdd(const Ring& ring, const SparsePolynomial& a, const SparsePolynomial& b,
                           const SparsePolynomial& c) {
  const std::size_t d = ring.dimension();
  std::map<std::vector<Exponent>, Vector> sums;
  for (std::size_t i = 0; i < c.size(); ++i)
    sums[{c.monomials[i].begin(), c.monomials[i].end()}] = ring.Copy(c.coefficients + i * d);
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j) {
      std::vector<Exponent> monomial(a.variables());
      std::ranges::transform(a.monomials[i], b.monomials[j], monomial.begin(), std::plus());
      Vector& sum = sums.try_emplace(monomial, ring.Zero()).first->second;
      const Vector term =
          testing::ReferenceProduct(ring, a.coefficients + i * d, b.coefficients + j * d);
      ring.field().Add(sum.data(), sum.data(), term.data(), d);
    }
  }
  Model model;
  for (const auto& [monomial, sum] : sums) {
    if (!ring.field().IsZero(sum.data(), d)) model[monomial] = testing::Digits(ring.field(), sum);
  }
  return model;
}

// K, K[e]/(e^2), and a random level of degree 3 over that.
std::vector<RingPtr> Rings(const char* characteristic, Random& random) {
  const auto ground = std::make_shared<const Ring>(testing::FieldOf(characteristic));
  Vector square = ground->Zero(3);
  ground->field().SetOne(square + 2);
  const auto dual = std::make_shared<const Extension>(ground, square);
  return {ground, dual,
          std::make_shared<const Extension>(dual, testing::RandomMonic(*dual, 3, random))};
}

// From `count` random terms in three variables, whose exponents are below `side`.
SparsePolynomial RandomPolynomial(const Ring& ring, std::size_t count, Exponent side,
                                  Random& random) {
  Monomials monomials(3);
  while (monomials.size() < count) {
    for (Exponent& e : monomials.AddOne()) e = random() % side;
  }
  return Collect(ring, monomials,
                 testing::RandomVector(ring.field(), count * ring.dimension(), random).data());
}

// A side of 3 takes the dense product once both factors have a dozen terms, and 50 never does.
TEST(SparsePolynomialTest, SumsProductsAndPowersAgreeWithTheModelOverEachRing) {
  Random random(1);
  for (const char* p : {"0", "2", testing::kP60}) {
    for (const RingPtr& ring : Rings(p, random)) {
      for (const Exponent side : {3, 50}) {
        for (const std::size_t count : {0, 1, 2, 3, 30}) {
          SCOPED_TRACE(::testing::Message()
                       << p << ' ' << ring->dimension() << ' ' << side << ' ' << count);
          const SparsePolynomial a = RandomPolynomial(*ring, count, side, random);
          const SparsePolynomial b = RandomPolynomial(*ring, 40, side, random);
          const SparsePolynomial c = RandomPolynomial(*ring, 20, side, random);
          EXPECT_EQ(ModelOf(*ring, Add(*ring, Multiply(*ring, a, b), c)),
                    ReferenceMultiplyAdd(*ring, a, b, c));
          if (count > 3) continue;
          EXPECT_EQ(ModelOf(*ring, Power(*ring, a, 3)),
                    ReferenceMultiplyAdd(*ring, Multiply(*ring, a, a), a, {Monomials(3), {}}));
        }
      }
    }
  }
}

TEST(SparsePolynomialTest, AProductOfZeroDivisorsHasNoTerms) {
  Random random(2);
  const RingPtr dual = Rings(testing::kP60, random)[1];
  for (const std::uint64_t degree : {0, 1, 20}) {
    SparsePolynomial f = {Simplex(1, degree), dual->Zero(degree + 1)};
    for (std::size_t i = 0; i < f.size(); ++i) dual->field().SetOne(f.coefficients + (2 * i + 1));
    EXPECT_EQ(Multiply(*dual, f, f).size(), 0U) << degree;
  }
}

TEST(SparsePolynomialTest, ThePartsOfAPartitionAddUpToTheWhole) {
  Random random(3);
  const RingPtr ring = Rings("0", random)[2];
  const SparsePolynomial f = RandomPolynomial(*ring, 60, 4, random);
  const auto is_even = [](Monomial a) { return TotalDegree(a) % 2 == 0; };
  const auto [even, odd] = Partition(*ring, f, is_even);
  for (const auto& [monomial, digits] : ModelOf(*ring, even)) EXPECT_TRUE(is_even(monomial));
  for (const auto& [monomial, digits] : ModelOf(*ring, odd)) EXPECT_FALSE(is_even(monomial));
  EXPECT_EQ(ModelOf(*ring, Add(*ring, even, odd)), ModelOf(*ring, f));
}

TEST(MonomialsTest, ASimplexAscendsAndAnIndexNumbersIt) {
  const Monomials all = Simplex(3, 9);
  ASSERT_EQ(all.size(), 220U);
  EXPECT_TRUE(all.Ascend());
  EXPECT_EQ(all.TotalDegree(), 9U);
  MonomialIndex index(3);
  for (std::size_t i = 0; i < 2 * all.size(); ++i)
    ASSERT_EQ(index.Add(all[i % all.size()]), i % all.size());
  EXPECT_EQ(index.Find(all[77]), 77U);
  EXPECT_FALSE(index.Find(std::vector<Exponent>{4, 3, 3}));
}

}  // namespace
}  // namespace belvedere::core::mpoly
