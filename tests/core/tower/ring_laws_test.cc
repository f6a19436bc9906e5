// One suite of ring laws, over every field and under every plan.
#include <gtest/gtest.h>

#include <string>
#include <tuple>

#include "belvedere/thread_pool.h"
#include "core/accel/atlas.h"
#include "core/field/multimodular.h"
#include "core/ring/inverse.h"
#include "core/tower/batch.h"
#include "tests/core/support/towers.h"

namespace belvedere::core::testing {
namespace {

class RingLawsTest : public ::testing::TestWithParam<std::tuple<std::string, Plan>> {
 protected:
  std::vector<TowerPtr> Towers() {
    const auto& [characteristic, plan] = GetParam();
    const FieldPtr field = FieldOf(characteristic);
    std::vector<TowerPtr> towers;
    for (const Degrees& degrees :
         {Degrees{}, {1}, {7}, {2, 1, 3}, {1, 2, 2, 2, 1}, {4, 5}, {2, 3, 2, 2, 2}}) {
      if (field->is_rational() && !degrees.empty() && degrees.back() == 2) continue;
      for (const Levels levels : {Levels::kDense, Levels::kSparse, Levels::kNilpotent}) {
        towers.push_back(RandomTower(field, degrees, random_, plan, levels));
      }
    }
    return towers;
  }

  Random random_{9};
};

TEST_P(RingLawsTest, ProductsAreThoseOfTheQuotient) {
  for (const TowerPtr& tower : Towers()) {
    const Element a = RandomElement(tower, random_);
    const Element b = RandomElement(tower, random_);
    const Element c = RandomElement(tower, random_);
    const Ring& ring = tower->atlas().plain().ring();
    ASSERT_EQ(Digits(a * b), Digits(tower->field(), ReferenceProduct(ring, a.Triangular().data(),
                                                                     b.Triangular().data())));
    ASSERT_EQ(Digits(a * b), Digits(b * a));
    ASSERT_EQ(Digits((a * b) * c), Digits(a * (b * c)));
    ASSERT_EQ(Digits(a * (b - c)), Digits(a * b + -(a * c)));
    ASSERT_EQ(Digits(Power(a, 5)), Digits(a * a * a * a * a));
    ASSERT_EQ(Digits(Power(a, 0) * b), Digits(b));
    ASSERT_TRUE((a * b - b * a).IsZero());
  }
}

TEST_P(RingLawsTest, RootsSatisfyTheirPolynomials) {
  for (const TowerPtr& tower : Towers()) {
    for (const Tower* level : tower->Levels()) {
      const Polynomial f = DefiningPolynomial(*level);
      const Element root = Element::Root(level->shared_from_this()).Embed(tower);
      Element value = Element::Constant(*tower, 0);
      for (std::size_t k = f.length(); k-- > 0;) value = value * root + f.coefficient(k);
      ASSERT_TRUE(value.IsZero());
    }
  }
}

TEST_P(RingLawsTest, ElementsOfPrefixesActAsTheirEmbeddings) {
  for (const TowerPtr& tower : Towers()) {
    const Element plain = RandomElement(tower, random_);
    for (const Element& a : {plain, plain * plain}) {
      for (std::size_t height = 0; height <= tower->height(); ++height) {
        const Element low = Power(RandomElement(tower->Prefix(height), random_), 2);
        ASSERT_EQ(Digits(low * a), Digits(low.Embed(tower) * a));
        ASSERT_EQ(Digits(low - a), Digits(low.Embed(tower) - a));
        ASSERT_EQ(Digits(a + low), Digits(a + low.Embed(tower)));
        ASSERT_LE(low.Embed(tower).Lower().tower()->height(), height);
      }
    }
  }
}

TEST_P(RingLawsTest, ExactlyTheUnitsAreInverted) {
  std::size_t non_units = 0;
  for (const TowerPtr& tower : Towers()) {
    if (tower->height() == 0) continue;
    const Element a = RandomElement(tower, random_);
    for (const Element& x :
         {a, a * Element::Root(tower), Element::Root(tower) + Element::Constant(*tower, 1)}) {
      const std::optional<Element> inverse = TryInvert(x);
      ASSERT_EQ(inverse.has_value(), ProvesUnit(x));
      if (inverse) {
        ASSERT_TRUE((x * *inverse - Element::Constant(*tower, 1)).IsZero());
      } else {
        ++non_units;
        ASSERT_FALSE(
            InvertByMinimalPolynomial(tower->atlas().plain().ring(), x.Triangular().data()));
      }
    }
  }
  EXPECT_GT(non_units, 0U);
}

TEST_P(RingLawsTest, BatchesAgreeWithSingleProducts) {
  ThreadPool pool(2, 0);
  const Scope scope({.limits = {}, .cancelled = {}, .executor = &pool});
  for (const TowerPtr& tower : Towers()) {
    std::vector<Element> a;
    std::vector<Element> b;
    for (std::size_t i = 0; i < (tower->field().is_rational() ? 5U : 70U); ++i) {
      a.push_back(RandomElement(tower, random_));
      b.push_back(i % 3 == 1 ? a[i - 1] * a[i] : RandomElement(tower->Prefix(i % 7), random_));
    }
    for (const Use use : {Use::kOneShot, Use::kStored}) {
      const std::vector<Element> products = Multiply(tower, a, b, use);
      for (std::size_t i = 0; i < a.size(); ++i)
        ASSERT_EQ(Digits(products[i]), Digits(a[i] * b[i]));
    }
  }
}

TEST_P(RingLawsTest, PolynomialsMultiplyTermByTerm) {
  for (const TowerPtr& tower : Towers()) {
    const TowerPtr prefix = tower->Prefix(random_() % 4);
    const Polynomial f(tower, RandomVector(tower->field(), 4 * tower->degree(), random_));
    const Polynomial g =
        Polynomial(prefix, RandomVector(tower->field(), 3 * prefix->degree(), random_)) *
        Polynomial::Variable(*tower);
    const Polynomial product = f * g;
    for (std::size_t k = 0; k < 8; ++k) {
      Element sum = Element::Constant(*tower, 0);
      for (std::size_t i = 0; i <= k; ++i) sum = sum + f.coefficient(i) * g.coefficient(k - i);
      ASSERT_TRUE((sum - product.coefficient(k)).IsZero());
    }
    ASSERT_EQ(Digits(product.Derivative()), Digits(f.Derivative() * g + f * g.Derivative()));
    ASSERT_EQ(Digits(Power(g, 3).Embed(tower)), Digits((g * g * g).Embed(tower)));
  }
}

INSTANTIATE_TEST_SUITE_P(Each, RingLawsTest,
                         ::testing::Combine(::testing::ValuesIn(Characteristics()),
                                            ::testing::Values(Plan::kAuto, Plan::kPlain,
                                                              Plan::kAccelerated,
                                                              Plan::kPrimitive)));

// With no cancellation between terms, a product is as large as the bound that proves it allows.
TEST(RationalTest, ModularProductsAgreeWhereNothingCancels) {
  const FieldPtr field = FieldOf("0");
  for (const Number& size : {Number(1), Number(2).Power(49), Number(3).Power(200) / 7}) {
    TowerPtr modular = Tower::Over(field, Plan::kAccelerated);
    for (const std::size_t degree : {2U, 3U, 2U}) {
      Vector tail(*field, degree * modular->degree());
      for (std::size_t i = 0; i < tail.size(); ++i) field->Set(tail + i, -size);
      modular = modular->Extend("x", tail);
    }
    const TowerPtr plain = WithPlan(*modular, Plan::kPlain);
    for (std::int64_t bits = 0; bits < 60; ++bits) {
      Vector top(*field, 12);
      field->Set(top + 11, Number(2).Power(bits));
      ASSERT_EQ(Digits(Power(Element(modular, top), 2)), Digits(Power(Element(plain, top), 2)));
    }
  }
}

// The norm is a multiple of the first primes that the modular inverse tries.
TEST(RationalTest, UnluckyPrimesChangeNothing) {
  Random random(10);
  const TowerPtr tower = RandomTower(FieldOf("0"), {2, 3}, random);
  const Element one = Element::Constant(*tower, 1);
  for (const std::vector<std::size_t>& unlucky :
       {std::vector<std::size_t>{0}, {1}, {0, 1}, {0, 1, 2, 3}}) {
    Element a = RandomElement(tower, random);
    for (const std::size_t k : unlucky)
      a = a * Element::Constant(*tower, ImageField(k)->characteristic());
    EXPECT_TRUE((a * TryInvert(a).value() - one).IsZero());
  }
}

}  // namespace
}  // namespace belvedere::core::testing
