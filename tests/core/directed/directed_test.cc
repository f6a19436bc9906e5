#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <set>
#include <string>

#include "core/accel/atlas.h"
#include "core/directed/generator.h"
#include "core/directed/panorama.h"
#include "core/directed/presentation.h"
#include "core/directed/radical.h"
#include "core/factor/factor_tree.h"
#include "core/ring/power_projection.h"
#include "tests/core/support/towers.h"

namespace belvedere::core::testing {
namespace {

using Fields = std::set<std::vector<std::string>>;

Fields FieldsOf(const TowerPtr& separable) {
  Fields fields;
  const FactorTree tree(separable);
  for (const TowerPtr& field : tree.fields()) fields.insert(Digits(*field));
  return fields;
}

class DirectedTest : public ::testing::TestWithParam<std::string> {
 protected:
  std::vector<Degrees> Shapes() const {
    if (field_->is_rational()) return {{5}, {2, 3}, {2, 1, 2}};
    return {{9}, {2, 4}, {3, 1, 3}, {2, 2, 2, 2}, {4, 6}};
  }

  FieldPtr field_ = FieldOf(GetParam());
  Random random_{11};
};

TEST_P(DirectedTest, FactorTreeIsAnIsomorphismOntoFields) {
  for (const Degrees& degrees : Shapes()) {
    for (const Start& part : Separate(ReducibleTower(field_, degrees, random_, false), {})) {
      const FactorTree tree(part.tower);
      const Vector elements = RandomVector(*field_, 2 * part.tower->degree(), random_);
      const std::vector<Vector> images = tree.Reduce(elements);
      std::size_t degree = 0;
      for (std::size_t i = 0; i < images.size(); ++i) {
        const TowerPtr& field = tree.fields()[i];
        degree += field->degree();
        ASSERT_EQ(Digits(*field_, images[i]),
                  Digits(*field_, Transfer(elements, *part.tower, *field)));
        const Element a = RandomElement(field, random_);
        ASSERT_TRUE(a.IsZero() || TryInvert(a));
        // In a finite field, the Frobenius map has the order of the degree.
        if (!field_->is_rational() && field_->width() == 1) {
          ASSERT_EQ(Digits(Power(
                        a, field_->characteristic().Power(Number::FromUnsigned(field->degree())))),
                    Digits(a));
        }
      }
      ASSERT_EQ(degree, part.tower->degree());
      ASSERT_EQ(Digits(*field_, tree.Recombine(images)), Digits(*field_, elements));
    }
  }
}

// The solutions are kept if an element that vanishes on all the parts is nilpotent, and only then.
TEST_P(DirectedTest, SeparateKeepsEachSolutionOnce) {
  for (const Degrees& degrees : Shapes()) {
    const TowerPtr tower = ReducibleTower(field_, degrees, random_, true);
    Element vanishing = Element::Constant(*tower, 1);
    Fields fields;
    for (const Start& part : Separate(tower, {})) {
      ASSERT_TRUE(part.tower->atlas().ProvesSeparable());
      for (const auto& field : FieldsOf(part.tower)) ASSERT_TRUE(fields.insert(field).second);
      for (const Tower* level : tower->Levels()) {
        const Polynomial f = Transfer(DefiningPolynomial(*level), *part.tower);
        const Element root = Element::Root(part.tower->Prefix(level->height()));
        Element value = Element::Constant(*part.tower, 0);
        for (std::size_t k = f.length(); k-- > 0;) value = value * root + f.coefficient(k);
        ASSERT_TRUE(value.IsZero());
      }
      const Element a = RandomElement(tower, random_);
      vanishing = vanishing * (a - Transfer(Transfer(a, *part.tower), *tower));
    }
    ASSERT_TRUE(Power(vanishing, Number::FromUnsigned(tower->degree())).IsZero());
  }
}

// The program tests some zero divisors in turn, and inverts the sum of those that are not zero.
TEST_P(DirectedTest, BothStrategiesAgreeWithEvaluationFieldByField) {
  std::size_t splits = 0;
  for (const Degrees& degrees : Shapes()) {
    const TowerPtr tower =
        Separate(ReducibleTower(field_, degrees, random_, false), {}).front().tower;
    const FactorTree tree(tower);
    std::vector<Element> inputs;
    for (int k = 0; k < 4; ++k) {
      std::vector<Vector> images;
      for (const TowerPtr& field : tree.fields()) {
        images.push_back(random_() % 3 == 0 ? Vector(*field_, field->degree())
                                            : RandomVector(*field_, field->degree(), random_));
      }
      inputs.emplace_back(tower, tree.Recombine(images));
    }
    const auto program = [](Branch& branch) {
      std::string path;
      Element sum = Element::Constant(*branch.ambient(), 0);
      for (const Element& input : std::vector(branch.carried())) {
        const bool zero = branch.IsZero(input);
        path += zero ? '0' : '1';
        if (!zero) sum = branch.Import(sum) + branch.Import(input);
      }
      const std::optional<Element> inverse = branch.Invert(sum);
      return std::pair(path,
                       branch.Reduce(inverse.value_or(Element::Constant(*branch.ambient(), 0))));
    };
    for (const Strategy strategy : {Strategy::kDirected, Strategy::kRestart}) {
      std::vector<std::pair<std::string, Element>> cases;
      const Statistics statistics =
          Explore({{tower, inputs}},
                  [&](Branch& branch) -> Report {
                    return [&cases, result = program(branch)] { cases.push_back(result); };
                  },
                  {.strategy = strategy});
      if (strategy == Strategy::kDirected) {
        ASSERT_EQ(statistics.passes, cases.size());
        ASSERT_LE(statistics.depth, static_cast<std::size_t>(std::bit_width(tower->degree())));
      }
      splits += cases.size() - 1;
      Fields covered;
      for (const auto& [path, value] : cases) {
        const FactorTree parts(value.tower());
        for (const TowerPtr& field : parts.fields()) {
          ASSERT_TRUE(covered.insert(Digits(*field)).second);
          Start start{field, {}};
          for (const Element& input : inputs) start.carried.push_back(Transfer(input, *field));
          Branch over_field(start);
          const auto [expected_path, expected] = program(over_field);
          ASSERT_EQ(path, expected_path);
          ASSERT_EQ(Digits(Transfer(value, *field)), Digits(expected));
        }
      }
      ASSERT_EQ(covered, FieldsOf(tower));
    }
  }
  EXPECT_GT(splits, 4U);
}

TEST_P(DirectedTest, ThePrimitiveElementDoesNotDependOnThePlan) {
  for (const Degrees& degrees : Shapes()) {
    const TowerPtr tower = ReducibleTower(field_, degrees, random_, false);
    std::set<std::vector<std::string>> outcomes;
    for (const Plan plan : {Plan::kAuto, Plan::kPlain, Plan::kAccelerated, Plan::kPrimitive}) {
      const TowerPtr copy = WithPlan(*tower, plan);
      std::vector<std::string> digits =
          Digits(*Present(copy, Representation::kAccelerated, "T").tower);
      try {
        for (const std::string& c : Digits(*Present(copy, Representation::kPrimitive, "T").tower))
          digits.push_back(c);
      } catch (const Error& error) {
        ASSERT_EQ(error.reason(), Reason::kNoPrimitiveElement);
      }
      outcomes.insert(digits);
    }
    EXPECT_EQ(outcomes.size(), 1U);
  }
}

INSTANTIATE_TEST_SUITE_P(Each, DirectedTest, ::testing::ValuesIn(Characteristics()));

Polynomial Constant(const Tower& tower, const Number& value) {
  return Polynomial(Element::Constant(tower, value));
}

// With a^2 = 2, the first candidate a + b takes the conjugate values a and -a at b = 0 and b = -2a.
// It tells b = 1 from those two, which another candidate must then separate.
TEST(FactorTreeTest, SeparatesComponentsOnWhichTheFirstCandidateIsConjugate) {
  for (const char* characteristic : {"101", "0"}) {
    const TowerPtr k = Tower::Over(FieldOf(characteristic), Plan::kAuto);
    const Polynomial x = Polynomial::Variable(*k);
    const TowerPtr base = Extend(k, "a", x * x - Constant(*k, 2));
    const Polynomial a(Element::Root(base));
    const FactorTree tree(Extend(base, "b", x * (x + a + a) * (x - Constant(*k, 1))));
    EXPECT_EQ(tree.fields().size(), 3U) << characteristic;
  }
}

// Step 7 of algorithm 5.1. The tie decides the order in which a program's cases come.
TEST(SplittingTest, KeepsTheLargerFactorAndInATieTheZeros) {
  for (const char* characteristic : {"101", "0"}) {
    const TowerPtr k = Tower::Over(FieldOf(characteristic), Plan::kAuto);
    // vanishing[n] has the roots 0, 1, ..., n - 1.
    std::vector<Polynomial> vanishing = {Constant(*k, 1)};
    for (std::int64_t root = 0; root < 5; ++root)
      vanishing.push_back(vanishing.back() * (Polynomial::Variable(*k) - Constant(*k, root)));
    for (std::size_t degree = 2; degree < vanishing.size(); ++degree) {
      const TowerPtr tower = Extend(k, "x", vanishing[degree]);
      for (std::size_t zeros = 1; zeros < degree; ++zeros) {
        const Element a(tower,
                        Resize(tower->atlas().plain().ring(), vanishing[zeros].coefficients(), 1));
        Splitting splitting(tower, Strategy::kDirected);
        EXPECT_EQ(splitting.Test(a, false).is_zero, 2 * zeros >= degree) << degree << " " << zeros;
        EXPECT_EQ(splitting.principal()->degree(), std::max(zeros, degree - zeros));
      }
    }
  }
}

// A root of multiplicity exactly p is no pole of f'/f, and is the least that can hide from it.
TEST(RadicalTest, KeepsARootOfEachMultiplicity) {
  for (const char* characteristic : {"2", "3", "5"}) {
    const TowerPtr k = Tower::Over(FieldOf(characteristic), Plan::kAuto);
    const Polynomial x = Polynomial::Variable(*k);
    const Polynomial y = x - Constant(*k, 1);
    for (std::int64_t m = 1; m <= 10; ++m) {
      for (std::int64_t n = 1; n <= 10; ++n) {
        Splitting splitting(k, Strategy::kDirected);
        ASSERT_EQ(Digits(Radical(splitting, Power(x, m) * Power(y, n))), Digits(x * y))
            << characteristic << " " << m << " " << n;
      }
    }
  }
}

bool Generates(const Tower& tower, const Vector& x) {
  return MinimalPolynomial(tower.atlas().plain().ring(), x).size() == tower.degree() + 1;
}

TEST(GeneratorTest, AgreesWithTryingEveryElement) {
  Random random(12);
  std::array<int, 2> outcomes{};
  for (int trial = 0; trial < 150; ++trial) {
    const std::int64_t p = trial % 3 == 0 ? 3 : 2;
    const FieldPtr field = Field::Create(p);
    const std::vector<Degrees> shapes = {{2, 2}, {3, 2}, {2, 3}, {2, 2, 2}, {2, 1, 4}, {4, 2}};
    const Degrees& degrees = shapes[random() % (p == 3 ? 3 : shapes.size())];
    const TowerPtr tower = trial % 2 == 0 ? RandomTower(field, degrees, random)
                                          : ReducibleTower(field, degrees, random, true);
    bool exists = false;
    const std::int64_t count =
        Number(p).Power(Number::FromUnsigned(tower->degree())).ToInt64().value();
    for (std::int64_t n = 0; n < count && !exists; ++n) {
      Vector x(*field, tower->degree());
      for (std::int64_t rest = n, i = 0; rest != 0; rest /= p, ++i)
        field->Set(x + static_cast<std::size_t>(i), rest);
      exists = Generates(*tower, x);
    }
    const std::optional<Vector> generator = ConstructGenerator(tower);
    ASSERT_EQ(generator.has_value(), exists) << trial;
    ASSERT_TRUE(!generator || Generates(*tower, *generator)) << trial;
    ++outcomes.at(exists ? 1 : 0);
  }
  EXPECT_GT(std::min(outcomes[0], outcomes[1]), 20);
}

// Sixty-four rational points over GF(67): one element in 10^23 tells them all apart.
TEST(GeneratorTest, FindsAPrimitiveElementThatChanceWouldMiss) {
  const FieldPtr field = FieldOf("67");
  TowerPtr tower = Tower::Over(field, Plan::kAuto);
  for (int level = 0; level < 6; ++level) {
    Vector tail(*field, 2 * tower->degree());
    field->Set(tail.data(), -1);
    tower = tower->Extend("x", tail);
  }
  EXPECT_NE(tower->atlas().Get(1)->cuts(), 1U);
  EXPECT_EQ(Present(tower, Representation::kPrimitive, "T").tower->level_degree(), 64U);
}

}  // namespace
}  // namespace belvedere::core::testing
