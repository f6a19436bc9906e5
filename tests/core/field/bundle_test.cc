// Bundles of primes under each instruction set, lane by lane against the field of each prime.
#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "core/field/convolver.h"
#include "core/field/image_field.h"
#include "core/kernel/targets.h"
#include "tests/core/support/towers.h"

namespace belvedere::core::testing {
namespace {

class BundleTest : public ::testing::TestWithParam<std::string> {
 protected:
  using Operation = std::function<Vector(const Field&, const Vector&, const Vector&)>;

  // Integers of many lengths and both signs; with `extreme`, all -1, whose residues are the
  // largest.
  Vector Integers(std::size_t n, bool extreme) {
    Vector integers(*rationals_, n);
    for (std::size_t i = 0; i < n; ++i) {
      const Number base = static_cast<std::int64_t>(random_());
      rationals_->Set(integers + i,
                      extreme ? -1 : base.Power(Number::FromUnsigned(random_() % 15)) - 1);
    }
    return integers;
  }

  void ExpectAsInEachLane(std::size_t na, std::size_t nb, const Operation& operation) {
    for (const PrimeRun run : {PrimeRun{0, kBundleSize}, PrimeRun{3 * kBundleSize, kBundleSize}}) {
      for (const bool extreme : {false, true}) {
        const Vector a = Integers(na, extreme);
        const Vector b = Integers(nb, extreme);
        const auto apply = [&](const FieldPtr& field) {
          const Vector result =
              operation(*field, Image(*field, a.data(), na), Image(*field, b.data(), nb));
          // Equality compares words, so a residue must have one form only.
          Vector again(*field, result.size());
          field->Add(again.data(), again.data(), result.data(), result.size());
          EXPECT_TRUE(field->Equal(again.data(), result.data(), result.size()));
          std::vector<Word> rows(result.size() * field->width());
          WriteResidues(rows.data(), result.data(), result.size());
          return rows;
        };
        std::vector<Word> expected;
        for (std::size_t k = 0; k < kBundleSize; ++k)
          std::ranges::copy(apply(ImageField(run.first + k)), std::back_inserter(expected));
        ASSERT_EQ(apply(ImageField(run)), expected) << na << " by " << nb;
      }
    }
  }

  kernel::ForcedInstructionSet forced_{GetParam()};
  FieldPtr rationals_ = FieldOf("0");
  Random random_{1};
};

TEST_P(BundleTest, VectorOperations) {
  constexpr std::size_t kLength = 40;
  ExpectAsInEachLane(kLength, kLength, [](const Field& k, const Vector& a, const Vector& b) {
    Vector out(k, 8 * kLength);
    k.Add(out + 0, a.data(), b.data(), kLength);
    k.Subtract(out + kLength, a.data(), b.data(), kLength);
    k.Negate(out + 2 * kLength, a.data(), kLength);
    k.MultiplyEach(out + 3 * kLength, a.data(), b.data(), kLength);
    k.Scale(out + 4 * kLength, a.data(), kLength, b.data());
    k.Copy(out + 5 * kLength, b.data(), kLength);
    k.AddScaled(out + 5 * kLength, a.data(), kLength, b + 1);
    for (std::size_t i = 0; i < kLength; ++i) {
      if (!k.IsZero(a + i, 1)) k.Invert(out + (6 * kLength + i), a + i);
      k.Set(out + (7 * kLength + i),
            Number(-3).Power(Number::FromUnsigned(2 * i + i % 2)) / (1 + i % 3 / 2));
    }
    return out;
  });
}

// Sums are reduced after every eight terms, and long products go by transforms.
TEST_P(BundleTest, ProductsOfPolynomialsAndMatrices) {
  for (const std::size_t n : {1U, 8U, 9U, 17U, 70U, 301U}) {
    ExpectAsInEachLane(n, n + 2, [](const Field& k, const Vector& a, const Vector& b) {
      const Convolver convolver(k, ProductShape::Whole(a.size(), b.size()));
      Vector product(k, a.size() + b.size() - 1);
      convolver.Multiply(product.data(), convolver.Forward(a.data(), a.size()),
                         convolver.Forward(b.data(), b.size()));
      return product;
    });
  }
  EXPECT_TRUE(
      Convolver(*ImageField({0, kBundleSize}), ProductShape::Whole(301, 303)).has_transforms());
  for (const std::size_t inner : {1U, 8U, 9U, 33U}) {
    for (const std::size_t columns : {1U, 2U, 4U, 7U}) {
      ExpectAsInEachLane(
          3 * inner, inner * columns, [&](const Field& k, const Vector& a, const Vector& b) {
            Vector product(k, 3 * columns);
            k.MultiplyMatrices(product.data(), a.data(), b.data(), 3, inner, columns);
            return product;
          });
    }
  }
}

TEST_P(BundleTest, APivotThatOnePrimeDividesIsUnlucky) {
  const FieldPtr bundle = ImageField({0, kBundleSize});
  Vector x(*bundle, 1);
  bundle->Set(x.data(), Number::FromUnsigned(ImagePrime(5)));
  EXPECT_FALSE(bundle->IsZero(x.data(), 1));
  EXPECT_THROW(bundle->Invert(x.data(), x.data()), UnluckyPrime);
}

INSTANTIATE_TEST_SUITE_P(Each, BundleTest, ::testing::ValuesIn(kernel::InstructionSets()),
                         [](const auto& test) { return test.param; });

}  // namespace
}  // namespace belvedere::core::testing
