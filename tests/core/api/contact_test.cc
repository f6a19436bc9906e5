#include "belvedere/contact.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <thread>
#include <vector>

#include "belvedere/scope.h"
#include "helpers.h"

namespace belvedere {
namespace {

constexpr const char* kTwoLevels =
    "field GF(11)\nseries z\ncontact x slope 1/2: x^2 - z\ncontact y slope 5/4: y^2 - "
    "z^2*x\ncontact w slope 21/8\n";

class ContactApiTest : public testing::Test {
 protected:
  static ContactTower Over(const std::string& field, const std::string& levels,
                           Plan plan = Plan::kAuto) {
    return ContactTower::Parse({"t", "field " + field + "; series z\n" + levels}, plan);
  }

  template <typename Work>
  static std::string Complaint(const Work& work) try {
    work();
    return "no refusal";
  } catch (const Error& error) {
    const std::optional<Position>& at = error.position();
    return (at ? std::to_string(at->line) + ':' + std::to_string(at->column) + ' ' : "") +
           error.what();
  }

  static std::string Show(const ContactElement& a) {
    return a.Print({.signed_residues = true}) +
           (a.order() ? " + O(" + a.order().value_or("") + ')' : "");
  }

  ContactElement Read(const std::string& text) const { return tower.Read({"", text}); }

  const ContactTower tower = ContactTower::Parse({"t", kTwoLevels});
};

TEST_F(ContactApiTest, ReportsItsShape) {
  EXPECT_EQ(tower.height(), 2U);
  EXPECT_EQ(tower.degree(), 4U);
  EXPECT_EQ(tower.slope(2), "21/8");
  EXPECT_EQ(tower.ramification(1), 4U);
  EXPECT_EQ(tower.Print({.signed_residues = true}), kTwoLevels);
  EXPECT_THAT([&] { tower.polynomial(2); }, Refuses(Reason::kIndex));
  const std::vector<std::string> slopes = {"0.5", "5/4", "21/8"};
  EXPECT_EQ(
      ContactTower(tower.ring(), slopes, std::vector{tower.polynomial(0), tower.polynomial(1)})
          .Print(),
      tower.Print());
  EXPECT_THAT([&] { ContactTower(tower.ring(), slopes, {}); }, Refuses(Reason::kInvalidTower));
}

TEST_F(ContactApiTest, ARefusalNamesTheLevelAndTheCondition) {
  const std::string first = "contact x slope 1/2: x^2 - z\n";
  const std::string last = "\ncontact w slope 100";
  for (const auto& [levels, complaint] : std::vector<std::pair<std::string, std::string>>{
           {"contact x slope -1", "2:17 level 1 (`x`): the slope may not be negative"},
           {first + "contact y slope 1", "3:17 level 2 (`y`): the slope 1 must be greater than 1"},
           {"contact x slope 1: x^2 - z" + last,
            "2:20 level 1 (`x`): the polynomial has a term of weight 1, which is less than 2"},
           {"contact x slope 0: 2*x^2 - z" + last,
            "2:20 level 1 (`x`): the polynomial must be monic"},
           {"contact x slope 0: (1 + z)*x^2" + last,
            "2:20 level 1 (`x`): the polynomial must be monic"},
           {"contact x slope 0: z" + last,
            "2:20 level 1 (`x`): the polynomial must have degree 1 or more"},
           {"contact x slope 0: x - w" + last,
            "2:20 level 1 (`x`): the polynomial has the later coordinate `w`"},
           {"contact x slope 0: x - z^-1" + last, "2:25 a polynomial has no negative power"},
           {first + "contact y slope 2: y^2 - z^4*x^2; contact w slope 9",
            "3:20 level 2 (`y`): the polynomial must have a degree below 2 in `x`"},
           {first + "contact y slope 2: x*y^2 - z^5; contact w slope 9",
            "3:20 level 2 (`y`): the polynomial must be monic"},
           {first, "3:1 expected a last coordinate"},
           {"contact x slope 1" + last, "3:1 expected the end of the file"},
           {"contact z slope 1", "2:9 the name `z` is already in use"},
           {"contact x slope z", "2:17 expected a number"},
           {"contact x slope 1/2^60", "2:17 level 1 (`x`): the slope may have at most 56 bits"},
       }) {
    EXPECT_THAT(Complaint([&] { Over("QQ", levels); }), testing::StartsWith(complaint));
  }
}

TEST_F(ContactApiTest, KnowsWhetherItIsSeparableAndRegular) {
  const auto kind = [](const std::string& field, const std::string& levels) {
    const ContactTower t = Over(field, levels + "; contact w slope 100");
    return std::string(t.IsSeparable() ? "separable" : "") + (t.IsRegular() ? "regular" : "");
  };
  EXPECT_EQ(kind("QQ", "contact x slope 1/2: x^2 = z"), "separableregular");
  EXPECT_EQ(kind("GF(2)", "contact x slope 1/2: x^2 - z"), "regular");
  EXPECT_EQ(kind("QQ", "contact x slope 1: (x - z)^2 + z^3"), "regular");
  EXPECT_EQ(kind("QQ", "contact x slope 1: x^2 - z*x + z^3"), "separable");
  EXPECT_EQ(kind("QQ", "contact x slope 1: x^2 - z^3"), "");
  EXPECT_EQ(kind("QQ", "contact x slope 1: x - z^2"), "separable");
  EXPECT_EQ(kind("QQ", "contact x slope 0: x^2 - 1; contact y slope 1/2: y^2 - z*(x + 1)"), "");
  EXPECT_EQ(kind("QQ", "contact x slope 0: x^2 - 1; contact y slope 1/2: y^2 - z*(x + 2)"),
            "separableregular");
}

TEST_F(ContactApiTest, ReadsLaurentPolynomials) {
  EXPECT_EQ(Show(Read("x^2/z^2 - 1/z + (2z)^-1*2*z")), "z^-2*y + 1");
  EXPECT_EQ(Read("x^2 - z").valuation(), "5/4");
  EXPECT_EQ(Read("x^2 - z - y").valuation(), std::nullopt);
  EXPECT_EQ(Show(Read("x^5 + z^9").InitialForm()), "z^2*x");
  for (const char* text : {"1/x", "1/(1 + z)", "x^-1"})
    EXPECT_THAT([&] { Read(text); }, Refuses(Reason::kType));
  const auto [polynomial, shift] = Read("y/z^3 + z").terms();
  EXPECT_EQ(polynomial.Print(), "y + z^4");
  EXPECT_EQ(Show(tower.FromPolynomial(polynomial, shift)), "z^-3*y + z");
}

TEST_F(ContactApiTest, LittleIsAskedAndLittleMemoryIsNeeded) {
  const Scope scope({.limits = {.max_memory = 1 << 20}, .cancelled = {}});
  EXPECT_EQ(Show(tower.Read({"", "x^200000"}, "1/8")), "z^100000 + O(800001/8)");
  EXPECT_EQ(Show(tower.Read({"", "x^2 - z - y + z^900"}, "1")), "z^900 + O(901)");
  EXPECT_EQ(Show(Read("w^3000").Truncate("1/8").ToPlain()), "0 + O(6000)");
  EXPECT_EQ(Show(Read("1/(z^2/z + z)")), "-5*z^-1");
  const ContactTower steep = Over("GF(101)",
                                  "contact x slope 0: x^2 + z - 2; contact y slope 10^5: y^2 - "
                                  "z^(2*10^5)*x; contact w slope 10^7");
  for (int i = 0; i < 300; ++i)
    ASSERT_EQ(steep.Read({"", "x"}).Multiply(steep.Read({"", "y"}), "10^5").Print(), "x*y");
}

TEST_F(ContactApiTest, TracksPrecision) {
  const ContactElement a = Read("1 + x + z + y").Truncate("9/8");
  EXPECT_EQ(Show(a), "x + z + 1 + O(9/8)");
  EXPECT_EQ(Show(a.Multiply(Read("x"), "5")), "y + z*x + x + z + O(13/8)");
  EXPECT_EQ(Show(a.Multiply(a, "1/3")), "1 + O(3/8)");
  EXPECT_EQ(Show(a + Read("x*y")), "x + z + 1 + O(9/8)");
  const ContactElement unknown = a - Read("1 + x + z");
  EXPECT_EQ(Show(unknown), "0 + O(9/8)");
  EXPECT_EQ(Show(unknown.Multiply(Read("x"), "")), "0 + O(13/8)");
  EXPECT_EQ(Show(unknown.Multiply(Read("0"), "1")), "0");
  EXPECT_THAT([&] { unknown.InitialForm(); }, Refuses(Reason::kInvalidArgument));
  // The y that is not known would be x^2 - z.
  EXPECT_EQ(Show(Read("1 + x + y").Truncate("5/4").ToPlain()), "x + 1 + O(1)");
  EXPECT_EQ(Show(Read("1 + x").WithOrder("5/4", 100).ToPlain()), "0 + O(-29/2)");
  for (const char* precision : {"0", "-1", "x", "1/0", "2^99"})
    EXPECT_THAT([&] { a.Truncate(precision); }, Refuses(Reason::kInvalidArgument));
  EXPECT_THAT([&] { a + a.ToPlain(); }, Refuses(Reason::kInvalidArgument));
}

TEST_F(ContactApiTest, DividesByClusteredPolynomialsAlone) {
  const auto [quotient, remainder] = Read("w^2").Divide(Read("w + z^3"), "");
  EXPECT_EQ(Show(quotient) + ", " + Show(remainder), "w - z^3, z^6");
  for (const char* divisor : {"0", "1", "y", "2*w", "w*x", "w + z*w", "w + z", "z*w"}) {
    EXPECT_THAT(Complaint([&] { Read("w^2").Divide(Read(divisor), "1"); }),
                testing::HasSubstr("not clustered"))
        << divisor;
  }
  EXPECT_THAT(Complaint([&] { Read("w + z^9*w^2").Truncate("1").PreInverse("1"); }),
              testing::HasSubstr("not known to be monic"));
}

TEST_F(ContactApiTest, APlanThatCannotBeBuiltLeavesANote) {
  const ContactTower merged = ContactTower::Parse({"t", kTwoLevels}, Plan::kPrimitive);
  EXPECT_EQ(merged.Prepare("1/8").blocks.at(0).type, FlatteningType::kFirst);
  const Flattening substituted = merged.Prepare("1");
  EXPECT_THAT(substituted.blocks.at(0).coordinates, testing::ElementsAre("x", "y"));
  EXPECT_EQ(substituted.blocks.at(0).defect, "1/4");
  EXPECT_EQ(substituted.note, std::nullopt);
  const Flattening fallback =
      Over("QQ", "contact x slope 0: x^2; contact y slope 1: y^2; contact w slope 9",
           Plan::kPrimitive)
          .Prepare("1");
  EXPECT_EQ(fallback.blocks.size(), 2U);
  EXPECT_NE(fallback.note, std::nullopt);
}

TEST_F(ContactApiTest, ACurveSaysWhichAssumptionFails) {
  const auto analyze = [](const std::string& characteristic, const std::string& curve) {
    return CurveBranch::Of(
        MultivariatePolynomial::Parse({Tower::Over(characteristic), {"z", "x"}}, {"", curve}));
  };
  EXPECT_EQ(analyze("0", "2*((x - 1)^2 - z^3)").tower.Print(),
            "field QQ\nseries z\ncontact x slope 0: x - 1\ncontact x1 slope 3/2: x1^2 - "
            "z^3\ncontact x2 slope 4\n");
  EXPECT_THAT(analyze("0", "x").characteristic_exponents, testing::ElementsAre(1));
  EXPECT_THAT(analyze("0", "x^2 - z").characteristic_exponents, testing::ElementsAre(1));
  for (const auto& [curve, why] : std::vector<std::pair<std::string, std::string>>{
           {"z", "no term in `x`"},
           {"z*x^2 - 1", "not monic"},
           {"x^7 - z", "characteristic divides"},
           {"x^2", "power of `x`"},
           {"(x^2 - z^3)^2", "power of the approximate root `x1`"},
           {"x^3 - z*x", "multiple of `x`"},
           {"x^3 + x^2 - z^3", "several slopes"},
           {"x^2 + z^2", "distinct factors"},
           {"x^4 - z^6", "distinct factors"},
           {"(x^2 - z^3)^2 - z^8", "distinct factors"}}) {
    EXPECT_THAT(Complaint([&] { analyze("7", curve); }), testing::HasSubstr(why)) << curve;
  }
}

TEST_F(ContactApiTest, LimitsHoldFromBothSides) {
  const Scope scope({.limits = {.max_degree = 4}, .cancelled = {}});
  EXPECT_EQ(Show(Read("w^2").Multiply(Read("w^2"), "1")), "w^4 + O(23/2)");
  EXPECT_THAT([&] { Read("w^3").Multiply(Read("w^2"), "1"); }, Refuses(Reason::kLimit));
  EXPECT_THAT([&] { Read("w^2").ToPlain(); }, Refuses(Reason::kLimit));
  EXPECT_EQ(
      Over("QQ", "contact x slope 0: x^2; contact y slope 1: y^2; contact w slope 9").degree(), 4U);
  EXPECT_THAT(
      [&] { Over("QQ", "contact x slope 0: x^2; contact y slope 1: y^3; contact w slope 9"); },
      Refuses(Reason::kLimit));
}

TEST_F(ContactApiTest, CancellingAtAnyCheckpointLeavesTheTowerUsable) {
  const auto work = [](const ContactTower& t) {
    const ContactElement a = t.Read({"", "(w + z*x*y + z^2*x + z^3)^3"});
    return Show(a.Multiply(a, "1/8")) +
           Show(a.Divide(t.Read({"", "w + z^3 + z*x*y"}), "2").second.ToPlain());
  };
  const std::string expected = work(tower);
  for (int checkpoint = 0, polls = 1; checkpoint < polls; checkpoint += 1 + checkpoint / 32) {
    const ContactTower fresh = ContactTower::Parse({"t", kTwoLevels}, Plan::kPrimitive);
    polls = 0;
    try {
      const Scope scope({.limits = {}, .cancelled = [&] { return polls++ == checkpoint; }});
      work(fresh);
    } catch (const Error& error) {
      ASSERT_EQ(error.reason(), Reason::kCancelled);
      polls = INT32_MAX;
    }
    ASSERT_EQ(work(fresh), expected);
  }
}

TEST_F(ContactApiTest, ThreadsShareATowerAtManyPrecisions) {
  const ContactElement a = Read("(1 + x + y + w)^4");
  const ContactElement square = Read("(1 + x + y + w)^8");
  std::vector<std::jthread> threads;
  threads.reserve(3);
  for (int first = 1; first <= 3; ++first) {
    threads.emplace_back([&, first] {
      for (int k = first; k < 40; ++k) {
        const std::string precision = std::to_string(1 + k % 12) + "/4";
        EXPECT_EQ(Show(a.Multiply(a, precision)), Show(square.Truncate(precision)));
      }
    });
  }
}

}  // namespace
}  // namespace belvedere
