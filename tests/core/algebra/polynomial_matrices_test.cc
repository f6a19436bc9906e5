// Characteristic polynomials and determinants of polynomials, against expansion by minors.
#include "core/algebra/polynomial_matrices.h"

#include <gtest/gtest.h>

#include <bit>
#include <functional>
#include <string>
#include <vector>

#include "core/accel/atlas.h"
#include "core/directed/panorama.h"
#include "core/field/image_field.h"
#include "core/modular/polynomial_matrices.h"
#include "core/modular/rings.h"
#include "core/ring/hessenberg.h"
#include "core/ring/polynomial_determinant.h"
#include "tests/core/support/towers.h"

namespace belvedere::core::testing {
namespace {

using Entries = std::vector<Polynomial>;

// It never divides, so it holds at every solution. minors[s] is that of the first rows and the set
// s of columns.
Polynomial ByMinors(const TowerPtr& tower, const Entries& a, std::size_t n) {
  std::vector<Polynomial> minors{Polynomial(Element::Constant(*tower, 1))};
  for (std::size_t set = 1; set < std::size_t{1} << n; ++set) {
    const std::size_t row = std::popcount(set) - 1;
    Polynomial sum(tower, Vector());
    for (std::size_t j = 0; j < n; ++j) {
      if ((set >> j & 1) != 0) sum = a[row * n + j] * minors[set ^ std::size_t{1} << j] - sum;
    }
    minors.push_back(sum);
  }
  return minors.back().Embed(tower);
}

Entries VariableMinus(const TowerPtr& tower, const Matrix& a) {
  Entries entries;
  for (const Element& x : a.entries) entries.emplace_back(-x);
  for (std::size_t i = 0; i < entries.size(); i += a.rows + 1)
    entries[i] = entries[i] + Polynomial::Variable(*tower);
  return entries;
}

// Zero with probability sparsity / 4, and otherwise from any level, or a root plus a small number,
// which a reducible tower often has as a zero divisor.
Element Awkward(const TowerPtr& tower, std::size_t sparsity, Random& random) {
  if (random() % 4 < sparsity) return Element::Constant(*tower, 0);
  const TowerPtr level = tower->Prefix(random() % (tower->height() + 1));
  if (level->height() == 0 || random() % 2 == 0) return RandomElement(level, random);
  return Element::Root(level) + Element::Constant(*tower, Number::FromUnsigned(random() % 3));
}

Entries AwkwardPolynomials(const TowerPtr& tower, std::size_t n, std::size_t most_length,
                           std::size_t sparsity, Random& random) {
  Entries entries(n * n, Polynomial(tower->Prefix(0), Vector()));
  for (Polynomial& f : entries) {
    for (std::size_t k = random() % most_length + 1; k-- > 0;)
      f = f * Polynomial::Variable(*tower) + Polynomial(Awkward(tower, sparsity, random));
  }
  return entries;
}

PolynomialSquare SquareOf(const TowerPtr& tower, const Entries& entries, std::size_t n) {
  PolynomialSquare a{n, {}};
  for (const Polynomial& f : entries) a.entries.push_back(f.Embed(tower).coefficients());
  return a;
}

// Runs an algorithm at every solution of a separable tower, and gives the number of cases.
std::size_t ExpectEverywhere(const TowerPtr& tower, const Polynomial& expected,
                             const std::function<Polynomial(Splitting&)>& algorithm) {
  std::size_t covered = 0;
  const Statistics statistics = Explore({{tower, {}}}, [&](Branch& branch) -> Report {
    Polynomial found = expected;
    branch.Direct([&](Splitting& splitting) { found = algorithm(splitting); });
    EXPECT_EQ(Digits(branch.Reduce(found)), Digits(branch.Reduce(expected)));
    covered += branch.principal()->degree();
    return {};
  });
  EXPECT_EQ(covered, tower->degree());
  return statistics.passes;
}

std::size_t CheckCharacteristic(const TowerPtr& tower, const Matrix& a) {
  return ExpectEverywhere(tower, ByMinors(tower, VariableMinus(tower, a), a.rows),
                          [&](Splitting& splitting) {
                            Matrix b = a;
                            for (Element& x : b.entries) x = Transfer(x, *splitting.whole());
                            return CharacteristicPolynomial(splitting, b);
                          });
}

// By the method that is chosen, and also by interpolation if the field has the points.
void CheckDeterminant(const TowerPtr& tower, const Entries& a, std::size_t n) {
  const Polynomial expected = ByMinors(tower, a, n);
  const auto over_whole = [&](const Splitting& splitting) {
    Entries b = a;
    for (Polynomial& f : b) f = Transfer(f, *splitting.whole());
    return b;
  };
  ExpectEverywhere(tower, expected, [&](Splitting& splitting) {
    return Determinant(splitting, over_whole(splitting), n);
  });
  // Over Q this is too slow without the primes.
  if (tower->field().characteristic() < Number::FromUnsigned(DeterminantLength(a, n))) return;
  ExpectEverywhere(tower, expected, [&](Splitting& splitting) {
    const TowerPtr& whole = splitting.whole();
    const Chart& chart = whole->atlas().plain();
    return Polynomial(
        whole, DeterminantByInterpolation(chart.ring(), SquareOf(whole, over_whole(splitting), n),
                                          splitting.Pivots(whole, chart)));
  });
}

class PolynomialMatrixTest : public ::testing::TestWithParam<std::string> {
 protected:
  std::vector<TowerPtr> Towers() {
    std::vector<TowerPtr> towers{Tower::Over(field_, Plan::kAuto)};
    for (const TowerPtr& tower :
         {RandomTower(field_, {3}, random_), ReducibleTower(field_, {3, 2}, random_, false),
          WithPlan(*ReducibleTower(field_, {2, 3}, random_, false), Plan::kPrimitive)}) {
      towers.push_back(Separate(tower, {}).front().tower);
    }
    return towers;
  }

  FieldPtr field_ = FieldOf(GetParam());
  Random random_{15};
};

TEST_P(PolynomialMatrixTest, CharacteristicPolynomials) {
  for (const TowerPtr& tower : Towers()) {
    for (std::size_t n = 0; n <= 6; ++n) {
      for (std::size_t sparsity = 0; sparsity <= 4; ++sparsity) {
        Matrix a{n, n, {}};
        while (a.entries.size() < n * n) a.entries.push_back(Awkward(tower, sparsity, random_));
        CheckCharacteristic(tower, a);
      }
    }
  }
}

TEST_P(PolynomialMatrixTest, Determinants) {
  for (const TowerPtr& tower : Towers()) {
    for (std::size_t n = 0; n <= 5; ++n) {
      for (std::size_t sparsity = 0; sparsity <= 3; ++sparsity) {
        Entries a = AwkwardPolynomials(tower, n, 3, sparsity, random_);
        CheckDeterminant(tower, a, n);
        if (n < 2 || sparsity != 1) continue;
        for (std::size_t j = 0; j < n; ++j) a[n + j] = a[j] * Polynomial::Variable(*tower);
        CheckDeterminant(tower, a, n);
      }
    }
  }
}

// In any field, e is a zero divisor, and it is the first pivot.
TEST_P(PolynomialMatrixTest, PivotsThatVanishAtSomeSolutions) {
  const TowerPtr ground = Tower::Over(field_, Plan::kAuto);
  const Polynomial x = Polynomial::Variable(*ground);
  const TowerPtr tower = Extend(ground, "e", x * x - x);
  const Element e = Element::Root(tower);
  for (const std::size_t n : {3, 5}) {
    Matrix a{n, n, {}};
    while (a.entries.size() < n * n) a.entries.push_back(RandomElement(tower, random_));
    a.entries[1] = e;
    EXPECT_EQ(CheckCharacteristic(tower, a), 2);
    Entries b = AwkwardPolynomials(tower, n, 2, 0, random_);
    b[0] = Polynomial(e);
    CheckDeterminant(tower, b, n);
    b[0] = Polynomial(e) * x + Polynomial(Element::Constant(*tower, 1));
    CheckDeterminant(tower, b, n);
  }
}

INSTANTIATE_TEST_SUITE_P(Fields, PolynomialMatrixTest,
                         ::testing::Values("2", "3", "11", kP60,
                                           "170141183460469231731687303715884105727", "0"));

// Beyond the reach of minors, and with products by transforms, the three methods check each other.
TEST(LargePolynomialMatrixTest, TheMethodsAgree) {
  Random random(16);
  const FieldPtr field = FieldOf(kP60);
  for (const auto& [degrees, n] : {std::pair(Degrees{}, 40), {{3}, 12}, {{70}, 5}}) {
    const TowerPtr tower = RandomTower(field, degrees, random);
    const Ring& ring = tower->atlas().plain().ring();
    const auto order = static_cast<std::size_t>(n);
    const Vector entries = RandomVector(*field, order * order * ring.dimension(), random);
    Matrix a{order, order, {}};
    for (std::size_t at = 0; at < entries.size(); at += ring.dimension())
      a.entries.emplace_back(tower, ring.Copy(entries + at));
    const PolynomialSquare square = SquareOf(tower, VariableMinus(tower, a), order);
    const PivotTest test = StrictPivots(ring);
    const auto expected = Digits(*field, DeterminantByBareiss(ring, square, test));
    EXPECT_EQ(Digits(*field, DeterminantByInterpolation(ring, square, test)), expected);
    EXPECT_EQ(Digits(*field, CharacteristicByHessenberg(ring, {order, order, entries}, test)),
              expected);
  }
}

// The orders and the lengths lie on both sides of the choice of method.
TEST(LargePolynomialMatrixTest, LongAndUnevenEntries) {
  Random random(17);
  for (const char* characteristic : {kP60, "0"}) {
    const TowerPtr tower = Tower::Over(FieldOf(characteristic), Plan::kAuto);
    for (const auto& [n, length] :
         {std::pair<std::size_t, std::size_t>(4, 600), {9, 5}, {10, 80}, {10, 81}}) {
      Entries a = AwkwardPolynomials(tower, n, 3, 1, random);
      for (const std::size_t i : {a.size() - 1, a.size() - n - 2})
        a[i] = Power(Polynomial::Variable(*tower), Number::FromUnsigned(length - 1)) +
               Polynomial(tower, RandomVector(tower->field(), length - 1, random));
      CheckDeterminant(tower, a, n);
    }
  }
}

// GF(11) has just enough points for the degree 10, and too few for 11.
TEST(LargePolynomialMatrixTest, AtTheLastPointOfTheField) {
  Random random(18);
  const TowerPtr tower = Tower::Over(FieldOf("11"), Plan::kAuto);
  for (const std::size_t n : {10, 11}) {
    Matrix a{n, n, {}};
    while (a.entries.size() < n * n) a.entries.push_back(RandomElement(tower, random));
    CheckDeterminant(tower, VariableMinus(tower, a), n);
  }
}

// The modular algorithms against the direct ones, over a number field with fractions in its level.
class ModularPolynomialMatrixTest : public ::testing::Test {
 protected:
  Element Constant(const Number& value) const { return Element::Constant(*tower_, value); }

  void Check(const Matrix& a) {
    const Ring& ring = tower_->atlas().plain().ring();
    const modular::Model& model = *modular::ModelOf(ring);
    const PivotTest test = StrictPivots(ring);
    RingMatrix matrix{a.rows, a.rows, ring.Zero(a.entries.size())};
    for (std::size_t i = 0; i < a.entries.size(); ++i) {
      field_->Copy(matrix.entries + i * ring.dimension(),
                   a.entries[i].Embed(tower_).Triangular().data(), ring.dimension());
    }
    const auto expected = Digits(*field_, CharacteristicByHessenberg(ring, matrix, test));
    EXPECT_EQ(Digits(*field_, modular::CharacteristicOfMatrix(model, matrix, test).value()),
              expected);
    const PolynomialSquare square = SquareOf(tower_, VariableMinus(tower_, a), a.rows);
    EXPECT_EQ(Digits(*field_, modular::PolynomialDeterminant(model, square, test).value()),
              expected);
    EXPECT_EQ(Digits(*field_, PolynomialDeterminant(ring, square, test)), expected);
  }

  FieldPtr field_ = FieldOf("0");
  TowerPtr ground_ = Tower::Over(field_, Plan::kAuto);
  TowerPtr tower_ = Extend(ground_, "a",
                           Power(Polynomial::Variable(*ground_), 2) -
                               Polynomial(Element::Constant(*ground_, Number(7) / 3)));
  Random random_{20};
};

// The first primes, some of a bundle or all of two, divide a pivot, its norm, or a denominator.
TEST_F(ModularPolynomialMatrixTest, UnluckyPrimes) {
  for (const std::size_t count : {std::size_t{1}, kBundleSize, 2 * kBundleSize + 1}) {
    Number primes = 1;
    for (std::size_t k = 0; k < count; ++k) primes = primes * Number::FromUnsigned(ImagePrime(k));
    tower_ =
        Extend(ground_, "a",
               Power(Polynomial::Variable(*ground_), 2) - Polynomial(Constant(1 - 3 * primes)));
    for (const Element& pivot :
         {Constant(primes), Element::Root(tower_) - Constant(1), Constant(1 / primes)}) {
      for (const std::size_t n : {3, 4}) {
        Matrix a{n, n, {}};
        while (a.entries.size() < n * n) a.entries.push_back(RandomElement(tower_, random_));
        a.entries[0] = a.entries[1] = a.entries[n] = pivot;
        Check(a);
      }
    }
  }
}

// Multiples of a Hadamard matrix all but meet the bound, whatever the number of primes that it
// gives.
TEST_F(ModularPolynomialMatrixTest, AtTheBound) {
  for (const TowerPtr& tower : {TowerPtr(tower_), ground_}) {
    tower_ = tower;
    for (std::int64_t bits = 0; bits < 40; ++bits) {
      const Element x = Constant(Number(2).Power(bits) + 1) *
                        (tower == ground_ ? Constant(1) : Element::Root(tower));
      Check({4, 4, {x, x, x, x, x, -x, x, -x, x, x, -x, -x, x, -x, -x, x}});
    }
  }
}

// At this order the images interpolate. The direct methods would take too long.
TEST_F(ModularPolynomialMatrixTest, InterpolationMeetsUnluckyPrimes) {
  constexpr std::size_t kOrder = 10;
  Matrix a{kOrder, kOrder, {Constant(Number::FromUnsigned(ImagePrime(1)) + 2)}};
  while (a.entries.size() < kOrder * kOrder) a.entries.push_back(RandomElement(tower_, random_));
  CheckDeterminant(tower_, VariableMinus(tower_, a), kOrder);
}

TEST_F(ModularPolynomialMatrixTest, DenominatorsByRowsAndByColumns) {
  constexpr std::size_t kOrder = 4;
  for (const bool by_rows : {true, false}) {
    Matrix a{kOrder, kOrder, {}};
    for (std::size_t i = 0; i < kOrder * kOrder; ++i) {
      const Number line = Number::FromUnsigned(by_rows ? i / kOrder : i % kOrder);
      a.entries.push_back(RandomElement(tower_, random_) *
                          Constant(1 / (Number(2).Power(200) + line)));
    }
    Check(a);
  }
}

}  // namespace
}  // namespace belvedere::core::testing
