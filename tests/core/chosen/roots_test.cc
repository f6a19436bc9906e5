// The roots of polynomials that are built from known ones.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "core/base/vocabulary.h"
#include "core/chosen/symmetric.h"
#include "core/chosen/zero_test.h"
#include "random_numbers.h"

namespace belvedere::core::chosen {
namespace {

Polynomial WithRoots(const std::vector<Algebraic>& roots) {
  Polynomial f = {Number(3)};
  for (const Algebraic& root : roots) f = f * Polynomial{-root, Number(1)};
  return f;
}

std::ptrdiff_t CountEqual(const std::vector<Algebraic>& numbers, const Algebraic& a) {
  return std::ranges::count_if(numbers, [&](const Algebraic& b) { return IsZero(a - b); });
}

TEST(ComplexRootsTest, EachKnownRootIsFoundOnce) {
  RandomNumbers random(6);
  for (int i = 0; i < 20; ++i) {
    std::vector<Algebraic> known;
    for (int k = 0; k < 3; ++k) {
      const Algebraic root = Power(Number(random.Between(-3, 3)), Number(1) / 2) + Number(k);
      if (CountEqual(known, root) == 0) known.push_back(root);
    }
    std::vector<Algebraic> repeated = known;
    repeated.resize(known.size() + i % 3, known.front());
    const Polynomial f = WithRoots(repeated);
    for (const std::vector<Algebraic>& found : {FindRootSet(f).roots, SimpleRoots(f)}) {
      ASSERT_EQ(found.size(), known.size());
      for (const Algebraic& root : known) EXPECT_EQ(CountEqual(found, root), 1);
      EXPECT_EQ(std::ssize(RealOnes(found)), std::ranges::count_if(known, IsReal));
    }
  }
}

// Mignotte's polynomial has two real roots about 10^-33 apart.
TEST(ComplexRootsTest, CloseRootsAreParted) {
  Polynomial f(21);
  f[20] = Number(1);
  const Polynomial line = {Number(-1), Number(1000)};
  const RootSet set = FindRootSet(f - Polynomial{Number(2)} * line * line);
  const std::vector<Algebraic> real = RealOnes(set.roots);
  ASSERT_EQ(real.size(), 4);
  const Number middle = Number(1) / 1000;
  EXPECT_EQ(Sign(real[1] - middle, Axis::kReal), -1);
  EXPECT_EQ(Sign(real[2] - middle, Axis::kReal), 1);
  EXPECT_EQ(Sign(real[2] - real[1] - Number(10).Power(-32), Axis::kReal), -1);
  for (const Algebraic& root : set.roots) {
    const Location at = Locate(set.polynomial, root);
    const Algebraic centre = ImaginaryUnit() * at.imaginary + at.real;
    EXPECT_TRUE(set.roots[Nearest(set.roots, centre)].HasFormOf(root));
    const auto is_in_square = [&](const Algebraic& z) {
      return std::ranges::all_of(std::array{Axis::kReal, Axis::kImaginary}, [&](Axis axis) {
        const Number floor = Floor((z - centre) * (1 / at.radius), axis).floor;
        return floor == 0 || floor == -1;
      });
    };
    EXPECT_TRUE(is_in_square(root));
    EXPECT_EQ(std::ranges::count_if(set.roots, is_in_square), 1);
  }
}

TEST(ComplexRootsTest, TheyAddUpToTheCoefficient) {
  const std::vector<Algebraic> roots =
      SimpleRoots({Number(-1), Number(-1), Number(0), Number(0), Number(7), Number(1)});
  Algebraic sum;
  for (const Algebraic& root : roots) {
    sum = sum + root;
    EXPECT_TRUE(IsZero(Invert(root * root) * root * root - Number(1)));
  }
  EXPECT_TRUE(IsZero(sum + Number(7)));
  EXPECT_FALSE(IsZero(sum - roots[0] + roots[1] + Number(7)));
}

TEST(ComplexRootsTest, SymmetricSumsAreThoseOfTheBalls) {
  RandomNumbers random(7);
  for (std::size_t degree = 2; degree <= 7; ++degree) {
    Polynomial f(degree + 1, Number(1));
    for (std::size_t k = 0; k < degree; ++k) f[k] = random.Tree(0).exact;
    const std::vector<Algebraic> roots = FindRootSet(f).roots;
    Algebraic sum;
    Algebraic product = Number(1);
    for (const Algebraic& root : roots) {
      sum = sum + NaturalPower(root + ImaginaryUnit(), 9);
      product = product * (root + Number(2));
    }
    // Only the first two are symmetric.
    const std::array numbers = {sum, product, sum + roots[0], product * roots[1]};
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      const Algebraic reduced = ReduceSymmetricSums(numbers[i]);
      EXPECT_TRUE(Enclose(reduced, 256).MayEqual(Enclose(numbers[i], 256)));
      EXPECT_EQ(reduced.Top() && reduced.Top()->node() != nullptr, i >= 2);
    }
  }
}

TEST(ComplexRootsTest, AValueIsComparedWithTheOneRootThatItIs) {
  // Chebyshev's polynomial of degree 24.
  Polynomial before = {Number(1)};
  Polynomial f = {Number(0), Number(1)};
  for (int k = 1; k < 24; ++k)
    before = std::exchange(f, Polynomial{Number(0), Number(2)} * f - before);
  const std::vector<Algebraic> roots = FindRootSet(f).roots;
  for (int k = 0; k < 24; ++k) {
    const Algebraic cosine = Cosine(Number(47 - 2 * k) / 48);
    EXPECT_TRUE(IsZero(roots[k] - cosine));
    EXPECT_FALSE(IsZero(roots[k] - cosine + Number(2).Power(-40000)));
  }
  // These two are nearer than the balls that are tried first.
  const Number tiny = Number(2).Power(-2000);
  const Algebraic root = Power(Number(2), Number(1) / 2);
  const std::vector<Algebraic> close = FindRootSet(WithRoots({root, root + tiny})).roots;
  EXPECT_TRUE(IsZero(close[0] - root));
  EXPECT_FALSE(IsZero(close[1] - root));
}

TEST(ComplexRootsTest, OnlyAnExactTieIsRefused) {
  const std::vector<Algebraic> roots = FindRootSet({Number(1), Number(0), Number(1)}).roots;
  const Algebraic point = Power(Number(2), Number(1) / 3);
  EXPECT_THROW(Nearest(roots, point), Error);
  const Algebraic above = point + ImaginaryUnit() * Number(10).Power(-300);
  EXPECT_TRUE(IsZero(roots[Nearest(roots, above)] - ImaginaryUnit()));
}

}  // namespace
}  // namespace belvedere::core::chosen
