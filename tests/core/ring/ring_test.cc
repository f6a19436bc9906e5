// Each method of the ring layer against schoolbook arithmetic.
#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <memory>
#include <string>

#include "core/field/factor.h"
#include "core/ring/euclid.h"
#include "core/ring/extension.h"
#include "core/ring/inverse.h"
#include "core/ring/power_projection.h"
#include "tests/core/support/towers.h"

namespace belvedere::core::testing {
namespace {

class RingTest : public ::testing::TestWithParam<std::string> {
 protected:
  RingPtr RingOf(const Degrees& degrees) {
    RingPtr ring = std::make_shared<Ring>(field_);
    for (const std::size_t e : degrees)
      ring = std::make_shared<Extension>(ring, RandomMonic(*ring, e, random_));
    return ring;
  }
  Vector Any(const Ring& ring, std::size_t count = 1) {
    return RandomVector(*field_, count * ring.dimension(), random_);
  }
  std::vector<std::string> Show(const Vector& v) const { return Digits(*field_, v); }
  // Coefficients grow over Q.
  bool Affordable(std::size_t size) const { return size <= (field_->is_rational() ? 24U : 400U); }

  FieldPtr field_ = FieldOf(GetParam());
  Random random_{3};
};

TEST_P(RingTest, EveryMethodOfProduct) {
  for (const Degrees& degrees : {Degrees{2},
                                 {5},
                                 {16},
                                 {33},
                                 {64},
                                 {130},
                                 {2, 2},
                                 {3, 4},
                                 {2, 2, 3},
                                 {16, 2},
                                 {16, 5},
                                 {32, 4},
                                 {3, 17}}) {
    const RingPtr base = RingOf({degrees.begin(), degrees.end() - 1});
    const std::size_t e = degrees.back();
    if (!Affordable(e * base->dimension())) continue;
    const Vector modulus = RandomMonic(*base, e, random_);
    const Extension chosen(base, modulus);
    const Vector a = Any(chosen);
    const Vector b = ExtremeVector(*field_, a.size());
    const auto product = Show(ReferenceProduct(chosen, a.data(), b.data()));
    const auto square = Show(ReferenceProduct(chosen, a.data(), a.data()));
    const std::size_t wrapped = std::bit_ceil(e) * base->shape().wide;
    const bool may_wrap =
        !field_->is_rational() && std::has_single_bit(wrapped) && wrapped >= Convolver::kLeastCycle;
    for (const auto method :
         {ProductMethod::kTable, ProductMethod::kKaratsuba, ProductMethod::kKronecker}) {
      if (method == ProductMethod::kTable && a.size() > 48) continue;
      for (const int division : {0, 1, 2}) {
        RingShape shape = chosen.shape();
        shape.product_method = method;
        shape.division_method =
            division == 0 ? DivisionMethod::kClassical : DivisionMethod::kNewton;
        shape.cycle = division == 2 && may_wrap ? std::bit_ceil(e) : 0;
        const Extension ring(base, modulus, shape);
        // Tables come into use only after many products.
        for (std::size_t i = 0; i < (method == ProductMethod::kTable ? shape.wide : 1); ++i) {
          ASSERT_EQ(Show(ring.Product(a, b)), product)
              << a.size() << " " << static_cast<int>(method) << division;
        }
        ASSERT_EQ(Show(ring.Product(a, a)), square);
        Vector both = Resize(ring, a, 21);
        for (std::size_t i = 1; i < 21; ++i)
          field_->Copy(both + i * a.size(), (i % 2 == 0 ? a : b).data(), a.size());
        ring.MultiplyEach(both.data(), both + 0, both + 0, 1);
        ring.MultiplyEach(both + a.size(), both + a.size(),
                          Resize(ring, Reverse(ring, both + a.size(), 20), 20).data(), 20);
        ASSERT_EQ(Show(ring.Copy(both.data())), square);
        for (std::size_t i = 1; i < 21; ++i)
          ASSERT_EQ(Show(ring.Copy(both + i * a.size())), product);
      }
    }
  }
}

TEST_P(RingTest, PolynomialProductsAndDivision) {
  for (const Degrees& degrees : {Degrees{}, {2}, {2, 3}, {20}}) {
    const RingPtr ring = RingOf(degrees);
    for (const std::size_t n : {1U, 2U, 3U, 5U, 14U, 70U, 190U}) {
      if (!Affordable(n * ring->dimension())) continue;
      const Vector a = Any(*ring, n);
      const Vector f = RandomMonic(*ring, 1 + random_() % (2 * n), random_);
      Vector product = ReferencePolynomialProduct(*ring, a, f);
      ASSERT_EQ(Show(MultiplyPolynomials(*ring, a, f)), Show(product));
      Vector by_karatsuba = Any(*ring, ring->Count(product));
      MultiplyByKaratsuba(*ring, by_karatsuba.data(), a.data(), n, f.data(), ring->Count(f));
      ASSERT_EQ(Show(by_karatsuba), Show(product));

      const Vector r = Any(*ring, ring->Count(f) - 1);
      field_->Add(product.data(), product.data(), r.data(), r.size());
      const auto [quotient, remainder] = Divide(*ring, product, f);
      ASSERT_EQ(Show(quotient), Show(a));
      ASSERT_EQ(Show(remainder), Show(r));
    }
  }
}

TEST_P(RingTest, MatrixProducts) {
  for (const Degrees& degrees : {Degrees{}, {2}, {2, 2, 2}, {24}, {70}}) {
    const RingPtr ring = RingOf(degrees);
    const std::size_t d = ring->dimension();
    if (!Affordable(d)) continue;
    const Vector a = Any(*ring, 15);
    const Vector b = Any(*ring, 30);
    Vector expected = ring->Zero(18);
    for (std::size_t i = 0; i < 18; ++i) {
      for (std::size_t k = 0; k < 5; ++k) {
        field_->Add(
            expected + i * d, expected + i * d,
            ReferenceProduct(*ring, a + (i / 6 * 5 + k) * d, b + (k * 6 + i % 6) * d).data(), d);
      }
    }
    for (const double bytes : {0.0, 1e9}) {
      Vector product = ring->Zero(18);
      FixedMatrix(*ring, b, 5, bytes).Multiply(product.data(), a.data(), 3);
      ASSERT_EQ(Show(product), Show(expected));
    }
  }
}

// Over small fields and with sparse operands, remainders drop by more than one degree.
TEST_P(RingTest, EuclidFindsTheGcdAndItsCofactor) {
  const Ring k(field_);
  for (const std::size_t n : {1U, 2U, 7U, 20U, 79U, 81U, 390U}) {
    for (int kind = 0; kind < 6 && Affordable(n); ++kind) {
      const Vector common = RandomMonic(k, kind % 2 == 0 ? 0 : random_() % (n + 1), random_);
      Vector u = RandomMonic(k, n, random_);
      Vector v = Any(k, kind < 2 ? n : random_() % (n + 1));
      for (std::size_t i = 0; i < n && kind >= 4; ++i) {
        if (random_() % 16 != 0) field_->Zero(u + i, 1);
        if (random_() % 16 != 0 && i < v.size()) field_->Zero(v + i, 1);
      }
      const Vector f = MultiplyPolynomials(k, u, common);
      const Vector a = MultiplyPolynomials(k, v, common);
      const LowestTerms terms = ReduceFraction(k, a, f, StrictPivots(k));
      // A common divisor that is a combination of the two is their gcd.
      const auto [gcd, rest] = Divide(k, f, terms.denominator);
      ASSERT_EQ(k.Support(rest.data(), rest.size()), 0U);
      const Vector a_rest = Divide(k, a, gcd).remainder;
      ASSERT_EQ(k.Support(a_rest.data(), a_rest.size()), 0U);
      ASSERT_EQ(Show(Divide(k, MultiplyPolynomials(k, terms.inverse, a), f).remainder),
                Show(Divide(k, gcd, f).remainder));
    }
  }
}

// Each degree of `a` gives the first remainder another drop, and so its Hankel block another sign.
TEST_P(RingTest, TheResultantIsTheProductOfTheValuesAtTheRoots) {
  const Ring k(field_);
  for (const std::size_t n : {1U, 6U, 7U, 8U, 9U}) {
    const Vector roots = Any(k, n);
    Vector f = k.One();
    for (std::size_t i = 0; i < n; ++i) {
      Vector factor = k.Zero(2);
      field_->Negate(factor.data(), roots + i, 1);
      field_->SetOne(factor + 1);
      f = MultiplyPolynomials(k, f, factor);
    }
    for (std::size_t length = 1; length <= n; ++length) {
      const Vector a = Any(k, length);
      Vector product = k.One();
      for (std::size_t i = 0; i < n; ++i)
        product = k.Product(product, Evaluate(k, k, a, k.Copy(roots + i)));
      ASSERT_EQ(Show(ReduceFraction(k, a, f, StrictPivots(k), Wanted::kResultant).resultant),
                Show(product))
          << n << " " << length;
    }
  }
}

// Over a field of degree 2, on both sides of the length at which the half-gcd takes over.
TEST_P(RingTest, LongDivisionAndHalfGcdAgree) {
  RingPtr ring = RingOf({2});
  while (Factor(*field_, ring->modulus()).front().polynomial.size() != 3) ring = RingOf({2});
  for (const std::size_t n : {1U, 2U, 5U, 9U, 30U, 190U}) {
    for (std::size_t degree = 0; degree < 3 && Affordable(2 * n); ++degree) {
      const Vector common = RandomMonic(*ring, degree, random_);
      const Vector f = MultiplyPolynomials(*ring, RandomMonic(*ring, n, random_), common);
      const Vector a = MultiplyPolynomials(*ring, Any(*ring, degree == 1 ? n / 2 : n), common);
      const LowestTerms terms = ReduceFraction(*ring, a, f, StrictPivots(*ring));
      const Vector gcd = Gcd(*ring, a, f, StrictPivots(*ring));
      ASSERT_EQ(Show(MultiplyPolynomials(*ring, gcd, terms.denominator)), Show(f));
      ASSERT_EQ(Show(Divide(*ring, MultiplyPolynomials(*ring, terms.inverse, a), f).remainder),
                Show(Divide(*ring, gcd, f).remainder));
    }
  }
}

TEST_P(RingTest, BothRoutesToInversesAgree) {
  std::size_t units = 0;
  for (const Degrees& degrees : {Degrees{2}, {9}, {3, 2}, {2, 5}, {2, 2, 3}, {3, 30}, {40, 9}}) {
    const RingPtr ring = RingOf(degrees);
    for (int trial = 0; trial < 4 && Affordable(2 * ring->dimension()); ++trial) {
      const Vector a = Any(*ring);
      const std::optional<Vector> inverse = ring->Invert(a.data());
      const std::optional<Vector> slow = InvertByMinimalPolynomial(*ring, a.data());
      ASSERT_EQ(inverse.has_value(), slow.has_value());
      if (!inverse || !slow) continue;
      ++units;
      ASSERT_EQ(Show(*inverse), Show(*slow));
      ASSERT_EQ(Show(ring->Product(a, *inverse)), Show(ring->One()));
    }
  }
  EXPECT_GT(units, 3U);
}

TEST_P(RingTest, BabyStepsAndGiantStepsAgreeWithHorner) {
  const RingPtr ring = RingOf({3, 2, 2});
  const std::vector<Variable> variables = {{Any(*ring), 2}, {Any(*ring), 5}, {Any(*ring), 3}};
  for (const Ring* scalars : {&ring->ground(), ring->base()->base()}) {
    const Vector f = Any(*scalars, 30);
    std::vector<Vector> values;
    values.reserve(30);
    for (std::size_t i = 0; i < 30; ++i)
      values.push_back(Resize(*ring, scalars->Copy(f + i * scalars->dimension()), 1));
    for (const Variable& x : variables) {
      std::vector<Vector> next;
      for (std::size_t i = 0; i < values.size(); i += x.degree) {
        Vector& sum = next.emplace_back(ring->Zero());
        for (std::size_t k = x.degree; k-- > 0;) {
          sum = ReferenceProduct(*ring, sum.data(), x.value.data());
          field_->Add(sum.data(), sum.data(), values[i + k].data(), sum.size());
        }
      }
      values = next;
    }
    for (const std::size_t babies : {1U, 2U, 3U, 4U, 7U, 10U, 20U, 30U}) {
      Vector value = ring->Zero();
      Evaluator(*ring, *scalars, variables, babies).Evaluate(value.data(), f.data(), 1);
      ASSERT_EQ(Show(value), Show(values.front())) << babies;
    }
  }
}

TEST_P(RingTest, PowersAgreeWithRepeatedProducts) {
  const RingPtr ring = RingOf({3});
  const Vector a = Any(*ring);
  Vector power = ring->One();
  for (std::int64_t n = 0; n < 40; ++n, power = ring->Product(power, a))
    ASSERT_EQ(Show(Power(*ring, a, n)), Show(power));
  if (field_->is_rational()) return;
  // Each width of window against the next smaller.
  for (const std::int64_t bits : {7, 45, 130}) {
    const Number n = Number(2).Power(bits) - Number::FromUnsigned(random_() % 100);
    ASSERT_EQ(Show(Power(*ring, a, n * n)), Show(Power(*ring, Power(*ring, a, n), n)));
  }
}

INSTANTIATE_TEST_SUITE_P(Each, RingTest, ::testing::ValuesIn(Characteristics()));

}  // namespace
}  // namespace belvedere::core::testing
