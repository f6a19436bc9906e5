#include "core/field/field.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "core/field/convolver.h"
#include "core/field/factor.h"
#include "core/field/image_basis.h"
#include "core/field/multimodular.h"
#include "core/field/transform.h"
#include "core/kernel/targets.h"
#include "tests/core/support/towers.h"

namespace belvedere::core::testing {
namespace {

using ::testing::HasSubstr;

class FieldTest : public ::testing::TestWithParam<std::string> {
 protected:
  // The same value by arithmetic on numbers.
  std::string Reduced(const Number& value) const {
    const Number& p = field_->characteristic();
    return (p.sign() == 0 ? value : value - (value / p).Floor() * p).ToString();
  }

  FieldPtr field_ = FieldOf(GetParam());
  Random random_{2};
};

TEST_P(FieldTest, VectorOperationsAgreeWithNumbers) {
  const Field& k = *field_;
  for (const std::size_t n : {1U, 3U, 4U, 7U, 8U, 21U}) {
    for (const Vector& a : {RandomVector(k, n, random_), ExtremeVector(k, n), Vector(k, n)}) {
      const Vector b = RandomVector(k, n, random_);
      const Vector c = RandomVector(k, 1, random_);
      Vector sum(k, n);
      Vector difference(k, n);
      Vector negated(k, n);
      Vector scaled = b;
      k.Add(sum.data(), a.data(), b.data(), n);
      k.Subtract(difference.data(), a.data(), b.data(), n);
      k.Negate(negated.data(), a.data(), n);
      k.AddScaled(scaled.data(), a.data(), n, c.data());
      for (std::size_t i = 0; i < n; ++i) {
        const Number x = k.Get(a + i);
        const Number y = k.Get(b + i);
        EXPECT_EQ(k.Get(sum + i).ToString(), Reduced(x + y));
        EXPECT_EQ(k.Get(difference + i).ToString(), Reduced(x - y));
        EXPECT_EQ(k.Get(negated + i).ToString(), Reduced(-x));
        EXPECT_EQ(k.Get(scaled + i).ToString(), Reduced(y + x * k.Get(c.data())));
        if (x.sign() == 0) continue;
        k.Invert(sum + i, a + i);
        EXPECT_EQ(Reduced(x * k.Get(sum + i)), "1");
      }
    }
  }
}

TEST_P(FieldTest, MatrixProductsAgreeWithNumbers) {
  const Field& k = *field_;
  for (const std::size_t n : {2U, 6U, 7U, 19U, 40U}) {
    const Vector a = n % 2 == 0 ? RandomVector(k, n * n, random_) : ExtremeVector(k, n * n);
    const Vector b = n % 2 == 0 ? RandomVector(k, n * n, random_) : a;
    Vector product(k, n * n);
    k.MultiplyMatrices(product.data(), a.data(), b.data(), n, n, n);
    for (std::size_t i = 0; i < n * n; i += 1 + n / 8) {
      Number sum;
      for (std::size_t j = 0; j < n; ++j)
        sum = sum + k.Get(a + (i / n * n + j)) * k.Get(b + (j * n + i % n));
      ASSERT_EQ(k.Get(product + i).ToString(), Reduced(sum));
    }
  }
}

TEST_P(FieldTest, ConvolverAgreesWithTheDirectProductUnderEachInstructionSet) {
  const Field& k = *field_;
  std::size_t transformed = 0;
  std::size_t direct = 0;
  for (const std::string& set : kernel::InstructionSets()) {
    const kernel::ForcedInstructionSet forced(set);
    for (const std::size_t n : {1U, 5U, 30U, 64U, 65U, 129U, 300U}) {
      const std::size_t m = 1 + random_() % (2 * n);
      const Vector a = n % 2 == 0 ? RandomVector(k, n, random_) : ExtremeVector(k, n);
      const Vector b = n % 2 == 0 ? RandomVector(k, m, random_) : ExtremeVector(k, m);
      Vector whole(k, n + m - 1);
      k.MultiplyDirectly(whole.data(), a.data(), n, b.data(), m);
      k.Add(whole.data(), whole.data(), whole.data(), whole.size());
      for (const std::size_t first :
           {std::size_t{0}, std::min(n, m) - 1, random_() % whole.size()}) {
        const std::size_t last =
            first == 0 ? whole.size() : first + 1 + random_() % (whole.size() - first);
        const Convolver convolver(k, {n, m, 2, first, last});
        ++(convolver.has_transforms() ? transformed : direct);
        const Spectrum x = convolver.Forward(a.data(), n);
        const Spectrum y = convolver.Forward(b.data(), m);
        Vector out(k, last - first);
        convolver.SumOfProducts(out.data(), std::array{&x, &y}, std::array{&y, &x});
        ASSERT_EQ(Digits(k, out), Digits(k, Vector(k, whole + first, last - first)))
            << set << " " << n << " " << m;
      }
    }
  }
  EXPECT_GT(direct, 0U);
  EXPECT_EQ(transformed > 0, !k.is_rational());
}

TEST_P(FieldTest, PackingRoundTripsAndPadsWithZeros) {
  const Field& k = *field_;
  Vector a = RandomVector(k, 9, random_);
  k.Set(a + 2, Number(-7).Power(41) / Number(5).Power(31));
  k.Zero(a + 8, 1);
  Coefficients packed = k.Pack(a.data(), 8);
  EXPECT_EQ(Digits(k, k.Unpack(packed, 9)), Digits(k, a));
  EXPECT_THROW(k.Unpack(packed, 7), Error);
  packed.data.pop_back();
  EXPECT_THROW(k.Unpack(packed, 9), Error);
  EXPECT_THROW(k.Unpack({0, "x", ""}, 9), Error);
  EXPECT_THROW(k.Unpack({1, "\1", std::string(1, 0)}, 9), Error);
  EXPECT_EQ(Digits(k, k.Unpack({1, "\1", ""}, 2)), (std::vector<std::string>{"1", "0"}));
  const Coefficients ones{80, std::string(80, '\xff'), ""};
  if (k.is_rational()) {
    EXPECT_EQ(k.Get(k.Unpack(ones, 1).data()).ToString(), "-1");
  } else {
    EXPECT_THROW(k.Unpack(ones, 1), Error);
  }
}

TEST_P(FieldTest, FactorsMultiplyBack) {
  const Ring ground(field_);
  const Vector g = RandomMonic(ground, 3, random_);
  const Vector f = ReferencePolynomialProduct(ground, ReferencePolynomialProduct(ground, g, g),
                                              RandomMonic(ground, 4, random_));
  Vector product = ground.One();
  std::size_t count = 0;
  for (const auto& [factor, multiplicity] : Factor(*field_, f)) {
    for (std::size_t i = 0; i < multiplicity; ++i, ++count)
      product = ReferencePolynomialProduct(ground, product, factor);
  }
  EXPECT_GE(count, 3U);
  EXPECT_EQ(Digits(*field_, product), Digits(*field_, f));
}

INSTANTIATE_TEST_SUITE_P(Each, FieldTest, ::testing::ValuesIn(Characteristics()));
INSTANTIATE_TEST_SUITE_P(ManyLimbs, FieldTest,
                         ::testing::Values((Number(2).Power(521) - 1).ToString()));

// With every coefficient p - 1, the middle of a product is as large as its number of primes allows.
TEST(TransformTest, SumsAtTheEdgeOfEachNumberOfPrimes) {
  struct Edge {
    const char* p;
    std::size_t length;
    std::size_t primes;
  };
  for (const auto [p, length, primes] : {Edge{"1048573", 254, 1},
                                         {"1048573", 255, 2},
                                         {"17592186044399", 1008, 2},
                                         {"17592186044399", 1010, 3},
                                         {"18446744073709551557", 1'026'000, 3},
                                         {"18446744073709551557", 1'027'000, 4}}) {
    const FieldPtr k = FieldOf(p);
    ASSERT_EQ(k->TransformPrimes(std::size_t{1} << 21, length), primes) << p << " " << length;
    const Vector a = ExtremeVector(*k, length);
    const Convolver convolver(*k, {length, length, 1, length - 2, length + 1});
    const Spectrum x = convolver.Forward(a.data(), length);
    Vector out(*k, 3);
    convolver.Multiply(out.data(), x, x);
    const std::string side = std::to_string(length - 1);
    EXPECT_EQ(Digits(*k, out), (std::vector{side, std::to_string(length), side}));
  }
}

TEST(TransformTest, PrimesAreAsLargeAsTheBoundsAssume) {
  const std::vector<std::uint64_t> primes = TransformPrimeList(kTransformPrimeCount);
  EXPECT_GT(std::log2(static_cast<double>(primes[999])), 49.99);
  EXPECT_GT(std::log2(static_cast<double>(primes.back())), kImageFieldBits);
}

std::string Refusal(const Number& modulus) {
  try {
    Field::Create(modulus);
  } catch (const Error& error) {
    return error.what();
  }
  return "accepted";
}

TEST(CharacteristicTest, RefusesWhatIsNotPrime) {
  // A Carmichael number, and strong pseudoprimes to the first 9 and 13 prime bases.
  for (const char* n : {"1", "15", "561", "3825123056546413051", "3317044064679887385961981"}) {
    EXPECT_THAT(Refusal(Number::FromDigits(n)), HasSubstr("not a prime")) << n;
  }
  EXPECT_THAT(Refusal(-7), HasSubstr("not a prime"));
  EXPECT_THAT(Refusal(Number(7) / 2), HasSubstr("not a prime"));
  EXPECT_THAT(Refusal(Number(2).Power(5000) + 1), HasSubstr("limit"));
}

TEST(CharacteristicTest, ShowsHowToWriteAPrimePower) {
  EXPECT_THAT(Refusal(9), HasSubstr("`GF(3^2, a)`"));
  EXPECT_THAT(Refusal(256), HasSubstr("`GF(2^8, a)`"));
  EXPECT_THAT(Refusal((Number(2).Power(127) - 1).Power(2)), HasSubstr("105727^2, a)`"));
  EXPECT_THAT(Refusal(Number(2).Power(1000)), HasSubstr("`GF(2^1000, a)`"));
  EXPECT_THAT(Refusal(36), ::testing::Not(HasSubstr("GF")));
}

// Past 2^20 coefficients, the work is cut into pieces for the sake of cancellation.
TEST(ConvolverTest, ALongProductIsRightAcrossItsPieces) {
  const FieldPtr k = FieldOf(kP60);
  Random random(3);
  constexpr std::size_t kLength = (std::size_t{1} << 20) + 77;
  const Vector a = RandomVector(*k, kLength, random);
  Vector b(*k, kLength);
  k->SetOne(b.data());
  k->SetOne(b + (kLength - 1));
  Vector expected(*k, 2 * kLength - 1);
  k->Copy(expected.data(), a.data(), kLength);
  k->Add(expected + (kLength - 1), expected + (kLength - 1), a.data(), kLength);

  const Convolver convolver(*k, {kLength, kLength, 1, 0, expected.size()});
  Vector product = Vector::Unset(*k, expected.size());
  convolver.Multiply(product.data(), convolver.Forward(a.data(), kLength),
                     convolver.Forward(b.data(), kLength));
  EXPECT_TRUE(k->Equal(product.data(), expected.data(), expected.size()));
}

TEST(ImageBasisTest, LiftsIntegersAndGuessesFractions) {
  const FieldPtr q = FieldOf("0");
  // The last has a tree of several of FLINT's.
  for (const std::size_t count : {1U, 2U, 40U, 2051U}) {
    const std::vector<std::uint64_t> primes = TransformPrimeList(count);
    const ImageBasis basis(primes);
    Vector a(*q, 3);
    q->Set(a + 0, -5);
    q->Set(a + 2, Number(-2).Power(Number::FromUnsigned(49 * count - 1)));
    std::vector<Word> residues(3 * count);
    basis.Reduce(residues.data(), a.data(), 3);
    Vector back(*q, 3);
    basis.Lift(back.data(), residues.data(), 3);
    EXPECT_EQ(Digits(*q, back), Digits(*q, a));

    q->Set(a + 1, Number(-22) / 7);
    q->Set(a + 2, Number(3) / 14);
    for (std::size_t k = 0; k < residues.size(); ++k)
      ImageField(k / 3)->Set({&residues[k], 1}, q->Get(a + k % 3));
    ASSERT_TRUE(basis.Guess(back.data(), residues.data(), 3));
    EXPECT_EQ(Digits(*q, back), Digits(*q, a));
  }
}

}  // namespace
}  // namespace belvedere::core::testing
