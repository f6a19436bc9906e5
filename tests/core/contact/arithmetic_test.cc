#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>
#include <memory>
#include <numeric>
#include <set>

#include "core/contact/canonical.h"
#include "core/contact/divisor.h"
#include "core/contact/kronecker.h"
#include "core/contact/plain.h"
#include "core/contact/planner.h"
#include "expansion.h"
#include "tests/core/support/contact_towers.h"
#include "tests/core/support/towers.h"

namespace belvedere::core::testing {
namespace {

using contact::kExact;
using contact::Sum;
using contact::Term;
using contact::Weight;

class ContactTest : public ::testing::TestWithParam<std::string> {
 protected:
  std::int64_t Below(std::int64_t count) { return static_cast<std::int64_t>(random() % count); }

  // Ramified or not, with wide gaps and narrow ones, and now and then a level of degree 1, or one
  // that is not regular.
  contact::Definition RandomDefinition(std::size_t most_degree) {
    std::vector<ContactShape> shapes;
    std::int64_t index = 1;
    for (std::size_t degree = 1, next = 0;
         degree * (next = std::array{2, 2, 2, 2, 3, 3, 4, 1}[Below(8)]) <= most_degree;) {
      degree *= next;
      const std::int64_t ramification = Below(12) == 0  ? 5
                                        : Below(4) == 0 ? 1
                                                        : static_cast<std::int64_t>(next);
      index *= ramification;
      const std::int64_t gap =
          (Below(3) == 0 ? Below(index / ramification + 1) * ramification : 0) + 1;
      shapes.push_back(
          {next, ramification, shapes.empty() && Below(5) == 0 ? 0 : gap, Below(10) != 0});
    }
    shapes.push_back({0, 1 + Below(2), Below(2) == 0 ? 1 : 1 + Below(2 * index)});
    return RandomContactTower(field, shapes, Number(1 + Below(4)) / 2, random);
  }

  Weight RandomPrecision(const contact::Tower& tower) {
    const Weight unit = tower.levels().unit;
    return 1 + Below(Below(3) == 0 ? 3 * unit : unit / 2 + 1);
  }

  // Not zero, and without negative powers of z.
  Sum RandomSum(const contact::Tower& tower, std::size_t length, Weight precision) {
    for (Weight start = tower.levels().top.WeightOf(length) + Below(20);; ++start) {
      Sum a = RandomWindow(tower, length, start, precision, random);
      if (!a.empty()) return a;
    }
  }

  Sum RandomClustered(const contact::Tower& tower, std::size_t degree, Weight precision) {
    const Term leading = Term::Power(tower.levels().top, degree);
    return RandomWindow(tower, degree, leading.weight, precision, random) +
           Sum::Of(*field, leading);
  }

  static Weight Valuation(const Sum& a) { return a.WeightRange().first; }

  int Rounds(int count) const { return field->width() > 1 ? count / 4 : count; }
  std::size_t MostDegree() const { return field->is_rational() ? 8 : 24; }

  const FieldPtr field = FieldOf(GetParam());
  Random random{8};
};

TEST_P(ContactTest, EachSubstitutionMultipliesAsTermsDo) {
  for (int round = 0; round < Rounds(60); ++round) {
    const std::int64_t low = 2 + Below(8);
    const std::int64_t high = 2 + Below(6);
    const contact::Tower tower(
        RandomContactTower(field,
                           {{static_cast<std::size_t>(low * (1 + Below(2))), low, 1},
                            {static_cast<std::size_t>(high), Below(3) == 0 ? 1 : high, 1},
                            {0, 1 + Below(3), 1}},
                           Number(1) / 4, random),
        Plan::kPlain);
    const Weight precision = RandomPrecision(tower);
    const Sum a = RandomSum(tower, 1 + Below(4), precision);
    const Sum b = RandomSum(tower, 1, precision);
    const Weight bound = round % 4 == 0 ? kExact : Valuation(a) + Valuation(b) + precision;
    contact::Frame frame = {tower.levels().unit,
                            {tower.levels().variable(0), tower.levels().variable(1)}};
    if (round % 2 == 0) frame.variables.push_back(tower.levels().top);
    for (std::size_t coarse = 0; coarse <= frame.variables.size(); ++coarse) {
      ASSERT_EQ(Listing(contact::Kronecker(frame, a, b, bound, coarse).Multiply()),
                Listing(contact::ProductByTerms(a, b, bound)))
          << round << ' ' << coarse;
    }
  }
}

// What some flattenings have put to the test.
struct Coverage {
  void Add(const contact::Levels& levels, const contact::Blocks& blocks, Weight precision) {
    for (std::size_t k = 1; k < blocks.size(); ++k)
      stacked.emplace(blocks[k - 1].type, blocks[k].type);
    for (const contact::Block& block : blocks) {
      // Initial forms are right to this precision already.
      Weight step = levels.unit;
      for (std::size_t k = 0; k < block.last; ++k) step = std::gcd(step, levels[k].variable.weight);
      if (block.type == FlatteningType::kFirst && precision > step) ++lifted;
      if (Defect(levels, block) > 0 && block.last < levels.size()) ++with_defect;
    }
  }

  std::set<std::pair<FlatteningType, FlatteningType>> stacked;  // A block, and the one above it.
  int lifted = 0;       // Blocks of the first type that needed Newton's iteration.
  int with_defect = 0;  // Blocks with a defect, which another block had to work above.
};

TEST_P(ContactTest, EveryFlatteningAgreesWithExpansion) {
  Coverage coverage;
  for (int round = 0; round < Rounds(100); ++round) {
    SCOPED_TRACE(round);
    const contact::Tower tower(RandomDefinition(MostDegree()), Plan::kPlain);
    const contact::Levels& levels = tower.levels();
    const Weight precision = RandomPrecision(tower);
    const Expansion plain(tower);
    const Sum a = RandomSum(tower, 1 + Below(2), precision);
    const Sum f = RandomClustered(tower, 1, precision);
    const Sum product = plain.Contract(plain.Multiply(plain.Expand(a), plain.Expand(f)));
    const auto [quotient, remainder] = plain.Divide(plain.Expand(a), plain.Expand(f));
    const Weight bound = Valuation(a) + precision;
    const Weight slope = levels.top.weight;
    const auto expected = std::tuple(Listing(product.Below(bound + slope)),
                                     Listing(plain.Contract(quotient).Below(bound - slope)),
                                     Listing(plain.Contract(remainder).Below(bound)));

    // Bit 0 says whether blocks of the first type are wanted, and the others where blocks start.
    for (std::size_t cuts = 0; cuts < std::size_t{1} << levels.size(); ++cuts) {
      contact::Blocks blocks;
      for (std::size_t first = 0, last = 1; last <= levels.size(); ++last) {
        if (last < levels.size() && (cuts >> last & 1) == 0) continue;
        const bool algebraic = cuts % 2 == 1 && levels.IsClosedAt(first, precision) &&
                               levels.IsClosedAt(last, precision);
        blocks.push_back({first, last,
                          last - first == 1 ? FlatteningType::kTrivial
                          : algebraic       ? FlatteningType::kFirst
                                            : FlatteningType::kSecond});
        first = last;
      }
      const contact::Flattening flat(levels, tower.initial(), blocks, precision);
      const Sum x = flat.Flatten(a, bound);
      const Sum y = flat.Flatten(f, slope + precision);
      const auto division = contact::Divisor(flat.algebra(), y, precision, 2).Divide(x, bound);
      ASSERT_EQ(std::tuple(Listing(flat.Unflatten(flat.algebra().Multiply(x, y, bound + slope),
                                                  bound + slope)),
                           Listing(flat.Unflatten(division.quotient, bound - slope)),
                           Listing(flat.Unflatten(division.remainder, bound))),
                expected)
          << cuts;
      coverage.Add(levels, flat.blocks(), precision);
    }
  }
  // The towers over Q are too low to stack much. The next test has all nine pairs of types.
  EXPECT_GE(coverage.stacked.size(), field->is_rational() ? 4U : 7U);
  EXPECT_GT(coverage.lifted, 0);
  EXPECT_GT(coverage.with_defect, 0);
}

// Expansion is too slow here, so the elementary arithmetic is the reference.
TEST_P(ContactTest, EachTypeWorksAboveEachOther) {
  if (GetParam() == "2") GTEST_SKIP() << "quadratic levels that ramify are not separable";
  using enum FlatteningType;
  Coverage coverage;
  for (const auto& types : {std::vector{kFirst, kSecond, kFirst},
                            {kSecond, kFirst, kSecond},
                            {kFirst, kFirst, kSecond},
                            {kSecond, kSecond, kFirst},
                            {kTrivial, kFirst, kTrivial, kSecond},
                            {kSecond, kTrivial, kTrivial, kFirst}}) {
    std::vector<ContactShape> shapes = RamifiedQuadratics(6);
    contact::Blocks blocks;
    for (std::size_t k = 0, first = 0; k < types.size(); first = blocks[k++].last) {
      const std::size_t last = first + (types[k] == kTrivial ? 1 : 2);
      blocks.push_back({first, last, types[k]});
      // A gap of more than 1/2 closes each end of a block of the first type.
      if (types[k] == kFirst || (k + 1 < types.size() && types[k + 1] == kFirst))
        shapes[last].gap = (1 << last) + 1;
    }
    // Over a small field, a constant coefficient is often zero by chance.
    std::unique_ptr<contact::Tower> tower;
    while (!tower || !tower->IsRegular())
      tower = std::make_unique<contact::Tower>(RandomContactTower(field, shapes, 1, random),
                                               Plan::kPlain);
    const Weight precision = tower->levels().unit / (field->is_rational() ? 8 : 2);
    const Sum a = RandomSum(*tower, 2, precision);
    const Sum b = RandomSum(*tower, 2, precision);
    const Weight bound = Valuation(a) + Valuation(b) + precision;
    const contact::Flattening flat(tower->levels(), tower->initial(), blocks, precision);
    ASSERT_EQ(flat.blocks(), blocks);
    coverage.Add(tower->levels(), blocks, precision);
    const Sum product = flat.algebra().Multiply(flat.Flatten(a, Valuation(a) + precision),
                                                flat.Flatten(b, Valuation(b) + precision), bound);
    EXPECT_EQ(
        Listing(flat.Unflatten(product, bound)),
        Listing(
            tower->FlatteningFor(precision, 1, tower->plan())->algebra().Multiply(a, b, bound)));
  }
  EXPECT_EQ(coverage.stacked.size(), 9U);
  EXPECT_GT(coverage.lifted, 0);
}

TEST_P(ContactTest, EachPlanMultipliesAndDividesAsExpansionDoes) {
  for (int round = 0; round < Rounds(48); ++round) {
    SCOPED_TRACE(round);
    const auto plan =
        std::array{Plan::kAuto, Plan::kPlain, Plan::kAccelerated, Plan::kPrimitive}[round % 4];
    const auto tower =
        std::make_shared<const contact::Tower>(RandomDefinition(MostDegree() / 2), plan);
    const Expansion plain(*tower);
    const Weight window = RandomPrecision(*tower);
    const Weight precision = round % 5 == 0 ? kExact : RandomPrecision(*tower);
    const std::size_t degree = 1 + Below(3);
    const Sum a = RandomSum(*tower, 1 + Below(6), window);
    const Sum f = RandomClustered(*tower, degree, window);
    const auto expect = [&](const contact::Element& found, const mpoly::SparsePolynomial& exact,
                            Weight start) {
      if (found.order() != kExact) {
        EXPECT_EQ(found.order(), start + precision);
      }
      EXPECT_EQ(Listing(found.Below(kExact)), Listing(plain.Contract(exact).Below(found.order())));
      EXPECT_GE(found.degree(),
                exact.size() == 0 ? -1 : std::int64_t{exact.monomials.Degrees()[1]});
    };
    expect(contact::Multiply({tower, a}, {tower, f}, precision),
           plain.Multiply(plain.Expand(a), plain.Expand(f)), Valuation(a) + Valuation(f));
    const auto [quotient, remainder] = contact::Divide({tower, a}, {tower, f}, precision);
    const auto exact = plain.Divide(plain.Expand(a), plain.Expand(f));
    expect(quotient, exact.first, Valuation(a) - Valuation(f));
    expect(remainder, exact.second, Valuation(a));
    const Sum power = Sum::Of(*field, Term::Power(tower->levels().top, 2 * degree));
    expect(contact::PreInverse({tower, f}, precision),
           plain.Divide(plain.Expand(power), plain.Expand(f)).first, Valuation(f));
  }
}

TEST_P(ContactTest, AResultIsKnownAsFarAsItsLeastKnownOperand) {
  for (int round = 0; round < Rounds(12); ++round) {
    SCOPED_TRACE(round);
    const auto tower = std::make_shared<const contact::Tower>(RandomDefinition(6), Plan::kAuto);
    const Weight known = RandomPrecision(*tower);
    const Weight asked = known + 1 + Below(tower->levels().unit);
    const contact::Element f(tower, RandomClustered(*tower, 1, asked));
    const contact::Element a(tower,
                             RandomSum(*tower, 2, asked) + RandomClustered(*tower, 2, asked));
    const auto expect_same = [](const contact::Element& found, const contact::Element& wanted) {
      EXPECT_EQ(found.order(), wanted.order());
      EXPECT_EQ(Listing(found.Below(kExact)), Listing(wanted.Below(kExact)));
    };
    const auto [quotient, remainder] = Divide(a, f, known);
    for (const auto& [x, y] :
         {std::pair(Truncate(a, known), f), std::pair(a, Truncate(f, known))}) {
      expect_same(Multiply(x, y, asked), Multiply(a, f, known));
      expect_same(Divide(x, y, asked).first, quotient);
      expect_same(Divide(x, y, asked).second, remainder);
    }
    expect_same(PreInverse(Truncate(f, known), asked), PreInverse(f, known));
  }
}

// Of the monomials with a degree below `length` in the last coordinate, the most by which one
// outweighs its leading power of the first.
Weight GreatestLoss(const contact::Tower& tower, std::size_t length) {
  const contact::Levels& levels = tower.levels();
  const Weight slope = tower.Scale(tower.definition().slopes[0]);
  Weight greatest = 0;
  for (std::size_t degree = 0; degree < length * tower.degree(); ++degree) {
    Weight weight = 0;
    std::size_t rest = degree;
    for (std::size_t k = 0; k < levels.size(); rest /= levels[k++].degree)
      weight += levels[k].variable.WeightOf(rest % levels[k].degree);
    weight += levels.top.WeightOf(rest);
    greatest = std::max(greatest, weight - slope * static_cast<Weight>(degree));
  }
  return greatest;
}

TEST_P(ContactTest, ConversionsLoseNoMorePrecisionThanTheyMust) {
  for (int round = 0; round < Rounds(40); ++round) {
    SCOPED_TRACE(round);
    const auto tower =
        std::make_shared<const contact::Tower>(RandomDefinition(MostDegree()), Plan::kAuto);
    const std::size_t length = 1 + Below(3);
    const Weight order = Below(100);
    const contact::Element unknown(tower, Sum(*field), order,
                                   static_cast<std::int64_t>(length * tower->degree()) - 1);
    const contact::Element there = ToPlain(unknown);
    const contact::Tower& plain = *there.tower();
    EXPECT_EQ(there.order(), plain.Scale(tower->Unscale(order - GreatestLoss(*tower, length))));
    EXPECT_EQ(tower->Unscale(FromPlain(tower, there).order()), plain.Unscale(there.order()));
  }
}

TEST_P(ContactTest, ConversionsGiveOnlyWhatIsKnown) {
  for (int round = 0; round < Rounds(60); ++round) {
    SCOPED_TRACE(round);
    const auto tower =
        std::make_shared<const contact::Tower>(RandomDefinition(MostDegree() / 2), Plan::kAuto);
    const Expansion plain(*tower);
    const contact::Element a(tower, RandomSum(*tower, 1 + Below(3), 3 * tower->levels().unit));
    const contact::Element expanded =
        CanonicalForm(tower->Plain(), {plain.Expand(a.Below(kExact))});
    EXPECT_EQ(Listing(ToPlain(a).Below(kExact)), Listing(expanded.Below(kExact)));
    EXPECT_EQ(Listing(FromPlain(tower, expanded).Below(kExact)), Listing(a.Below(kExact)));

    const contact::Element there = ToPlain(Truncate(a, RandomPrecision(*tower)));
    EXPECT_EQ(Listing(there.Below(kExact)), Listing(expanded.Below(there.order())));
    const contact::Element back = FromPlain(tower, Truncate(expanded, 1 + Below(40)));
    EXPECT_EQ(Listing(back.Below(kExact)), Listing(a.Below(back.order())));
  }
}

TEST_P(ContactTest, AnyPolynomialHasItsCanonicalForm) {
  for (int round = 0; round < Rounds(40); ++round) {
    const auto tower = std::make_shared<const contact::Tower>(RandomDefinition(6), Plan::kAuto);
    mpoly::Monomials monomials(tower->definition().names.size());
    for (int term = 0; term < 4; ++term) {
      for (mpoly::Exponent& e : monomials.AddOne()) e = Below(2) * Below(5);
    }
    const mpoly::SparsePolynomial f =
        mpoly::Collect(Ring(field), monomials, RandomVector(*field, 4, random).data());
    const Expansion plain(*tower);
    ASSERT_EQ(Listing(CanonicalForm(tower, {f}).Below(kExact)),
              Listing(plain.Contract(plain.Expand(f))))
        << round;
    const Weight precision = RandomPrecision(*tower);
    ASSERT_EQ(Listing(CanonicalForm(tower, {f}, precision).Below(kExact)),
              Listing(Truncate(CanonicalForm(tower, {f}), precision).Below(kExact)))
        << round;
  }
}

// The polynomial of a level is the next coordinate, so all its terms cancel up to the gap.
TEST_P(ContactTest, ACanonicalFormKeepsItsPrecisionWhereTermsCancel) {
  for (int round = 0; round < Rounds(20); ++round) {
    const auto tower = std::make_shared<const contact::Tower>(RandomDefinition(6), Plan::kAuto);
    for (const mpoly::SparsePolynomial& f : tower->definition().polynomials) {
      const contact::Element exact = CanonicalForm(tower, {f});
      for (Weight precision = 1; precision <= 6; ++precision) {
        const contact::Element found = CanonicalForm(tower, {f}, precision);
        ASSERT_EQ(found.order(), exact.valuation().value() + precision) << round;
        ASSERT_EQ(Listing(found.Below(kExact)), Listing(exact.Below(found.order()))) << round;
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Fields, ContactTest,
                         ::testing::Values("2", "11", kP60,
                                           "170141183460469231731687303715884105727", "0"));

TEST(ContactPlannerTest, TheDeltaFlatteningMixesTheThreeTypes) {
  using enum FlatteningType;
  std::vector<ContactShape> shapes = RamifiedQuadratics(9);
  for (const std::size_t k : {5, 7}) shapes[k].gap = (2 << k) + 1;
  Random random;
  const contact::Tower tower(RandomContactTower(FieldOf(kP60), shapes, 1, random), Plan::kAuto);
  const Weight half = tower.levels().unit / 2;
  EXPECT_EQ(DeltaFlattening(tower.levels(), half, 1).size(), 9U);
  EXPECT_EQ(
      DeltaFlattening(tower.levels(), half, 16),
      contact::Blocks(
          {{0, 4, kSecond}, {4, 5, kTrivial}, {5, 7, kFirst}, {7, 8, kTrivial}, {8, 9, kTrivial}}));
  EXPECT_EQ(DeltaFlattening(tower.levels(), half, 512),
            contact::Blocks({{0, 7, kFirst}, {7, 9, kSecond}}));
  EXPECT_LT(tower.FlatteningFor(half, 100, tower.plan())->blocks().size(), 9U);
  EXPECT_EQ(tower.FlatteningFor(half, 1, tower.plan()), tower.FlatteningFor(half, 1, tower.plan()));
}

}  // namespace
}  // namespace belvedere::core::testing
