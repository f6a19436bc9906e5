#include "core/factor/splitting_field.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "belvedere/scope.h"
#include "checks.h"
#include "core/base/context.h"

namespace belvedere::core::testing {
namespace {

SplittingField Split(const TowerPtr& field, const Polynomial& f) {
  return FindSplittingField(field, f, [] { return "r"; });
}

// Of a monic squarefree polynomial. A tower of its roots that has the degree of its Galois group,
// and in which it splits, is the splitting field.
void ExpectDegree(const TowerPtr& field, const Polynomial& f, std::size_t degree) {
  const auto [tower, roots] = Split(field, f);
  EXPECT_EQ(tower->degree(), degree);
  EXPECT_TRUE(tower->Contains(*field));
  EXPECT_TRUE(tower->is_known_field());
  Polynomial product = ConstantOver(tower, 1);
  for (const Element& root : roots)
    product = product * (Polynomial::Variable(*tower) - Polynomial(root));
  EXPECT_EQ(Digits(product.Embed(tower)), Digits(f.Embed(tower)));
}

TEST(SplittingFieldTest, HasTheOrderOfTheGaloisGroupOverQ) {
  const TowerPtr q = Tower::Over(FieldOf("0"), Plan::kAuto);
  ExpectDegree(q, PolynomialOver(q, {1}), 1);
  ExpectDegree(q, PolynomialOver(q, {1, -3, 2}), 1);
  ExpectDegree(q, Binomial(q, 3, Number(2) / 5), 6);
  ExpectDegree(q, Binomial(q, 2, 2) * Binomial(q, 2, 8) * Binomial(q, 4, -1), 4);
  ExpectDegree(q, PolynomialOver(q, {1, 0, 0, 0, -2, 0, 0, 0, -1}), 16);
  ExpectDegree(q, Binomial(q, 12, 2), 48);
  ExpectDegree(q, PolynomialOver(q, {1, 0, 0, 0, 20, 16}), 60);        // A5.
  ExpectDegree(q, PolynomialOver(q, {1, 0, 0, 0, 0, 0, -7, 3}), 168);  // PSL(3, 2).
  ExpectDegree(q, PolynomialOver(q, {1, 0, 0, 0, 0, 24, -20}), 360);   // A6.
  ExpectDegree(q, PolynomialOver(q, {1, 0, 0, 0, 0, -1, -1}), 720);    // S6.
  ExpectDegree(WithRadical(q, 2, -3), Binomial(q, 3, 2), 6);
}

TEST(SplittingFieldTest, HasTheLeastCommonMultipleOfTheDegreesOverFiniteFields) {
  Random random(8);
  for (const char* characteristic : {"2", "7", kP60}) {
    const TowerPtr field =
        RandomField(Tower::Over(FieldOf(characteristic), Plan::kAuto), {2}, random);
    Polynomial f = Polynomial::Variable(*field);
    for (const std::size_t degree : {2, 3, 4})
      f = f * DefiningPolynomial(*RandomField(field, {degree}, random));
    ExpectDegree(field, f, 24);
  }
}

TEST(SplittingFieldTest, GivesARepeatedRootOnce) {
  const TowerPtr q = Tower::Over(FieldOf("0"), Plan::kAuto);
  EXPECT_EQ(Split(q, Power(Binomial(q, 2, 3), 3) * ConstantOver(q, 7)).roots.size(), 2);
  EXPECT_THAT([&] { Split(q, ConstantOver(q, 0)); },
              ::testing::ThrowsMessage<Error>(::testing::HasSubstr("zero polynomial")));
}

// The number of levels that were named before the refusal; nothing if there was none.
std::optional<int> LevelsBeforeRefusal(const Polynomial& f, std::uint64_t max_degree) {
  Scope::Options options;
  options.limits.max_degree = max_degree;
  const Scope scope(options);
  int levels = 0;
  try {
    FindSplittingField(f.tower(), f, [&] { return "r" + std::to_string(++levels); });
  } catch (const Error& error) {
    EXPECT_EQ(error.limit(), "max_degree");
    EXPECT_THAT(error.what(), ::testing::HasSubstr("splitting field"));
    return levels;
  }
  return std::nullopt;
}

TEST(SplittingFieldTest, IsRefusedAsSoonAsItIsKnownToBeTooLarge) {
  const TowerPtr q = Tower::Over(FieldOf("0"), Plan::kAuto);
  const auto generic = [&](std::int64_t n) { return Binomial(q, n, 1) - Polynomial::Variable(*q); };
  EXPECT_EQ(LevelsBeforeRefusal(generic(5), 120), std::nullopt);
  EXPECT_EQ(LevelsBeforeRefusal(generic(5), 119), 3);
  EXPECT_EQ(LevelsBeforeRefusal(generic(10), 1 << 20), 0);
  EXPECT_EQ(LevelsBeforeRefusal(generic(200), 1 << 20), 0);
  EXPECT_EQ(LevelsBeforeRefusal(Binomial(q, 11, 2), 110), std::nullopt);
  const TowerPtr binary = Tower::Over(FieldOf("2"), Plan::kAuto);
  const Polynomial f = PolynomialOver(binary, {1, 1, 1}) * PolynomialOver(binary, {1, 0, 1, 1});
  EXPECT_EQ(LevelsBeforeRefusal(f, 6), std::nullopt);
  EXPECT_EQ(LevelsBeforeRefusal(f, 5), 0);
}

}  // namespace
}  // namespace belvedere::core::testing
