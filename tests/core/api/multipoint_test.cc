#include "belvedere/multipoint.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "belvedere/scope.h"
#include "helpers.h"

namespace belvedere {
namespace {

class MultipointTest : public testing::Test {
 protected:
  std::string Expand(const std::string& text) const {
    return MultivariatePolynomial::Parse(ring, {"f", text}).Print();
  }

  PointSet Points(const std::vector<std::string_view>& coordinates) const {
    const Scalars run = Scalars::Parse(ring.field(), coordinates);
    return {ring, {&run, 1}};
  }

  std::string Complaint(const std::string& text) const {
    try {
      return Expand(text);
    } catch (const Error& error) {
      return std::to_string(error.position().value().line) + ':' +
             std::to_string(error.position()->column) + ' ' + error.what();
    }
  }

  PolynomialRing ring{Tower::Over("0"), {"x", "y"}};
};

TEST_F(MultipointTest, ExpandsAndPrints) {
  EXPECT_EQ(Expand("(x + y)^2 - x*y/2 - 0.25"), "y^2 + 3/2*x*y + x^2 - 1/4");
  EXPECT_EQ(Expand("2x^(1 + 1)y - -(x^2)^3 + 2^-1"), "2*x^2*y + x^6 + 1/2");
  EXPECT_EQ(Expand("(2x)^3 (y - 1)(y + 1)/(x - x + 4)"), "2*x^3*y^2 - 2*x^3");
  EXPECT_EQ(Expand("x\n  + Y^2 # A comment.\n  - x +\n x^0;\n"), "y^2 + 1");
  EXPECT_EQ(Expand("(x - x)^0 + 0*y - 1"), "0");
  ring = {Tower::Over("5"), {"x", "y"}};
  EXPECT_EQ(Expand("(x + y)^5 + x/2 + x^(10/2)"), "y^5 + 2*x^5 + 3*x");
  EXPECT_EQ(MultivariatePolynomial::Parse(ring, {"", "4x + 2"}).Print({.signed_residues = true}),
            "-x + 2");
}

TEST_F(MultipointTest, SaysWhereAnExpressionIsNoPolynomial) {
  using testing::StartsWith;
  EXPECT_EQ(Complaint("x + z"), "1:5 unknown name `z`; the variables are `x`, `y`");
  EXPECT_EQ(Complaint("x + X"), "1:5 `x` and `X` cannot both be the variable `x`");
  EXPECT_THAT(Complaint("x + 1\ny + 1"), StartsWith("2:1 expected an operator"));
  EXPECT_THAT(Complaint("1/x"), StartsWith("1:2 a polynomial is made of"));
  EXPECT_THAT(Complaint("[x]"), StartsWith("1:1 a polynomial is made of"));
  EXPECT_THAT(Complaint("x == true"), StartsWith("1:6 expected a number"));
  EXPECT_EQ(Complaint("x^y"), "1:2 an exponent must be an integer");
  EXPECT_EQ(Complaint("x^-1"), "1:2 a polynomial has no negative power");
  EXPECT_EQ(Complaint("x/(y - y)"), "1:2 division by zero");
  EXPECT_EQ(Expand("x^1048576"), "x^1048576");
  for (const char* text :
       {"x^1048577", "x^1048576*x", "(x^2)^524289", "(x + y)^(10^30)", "(x^1048576 + 1)*(x + 1)"}) {
    EXPECT_THAT(Complaint(text), testing::HasSubstr("passes the limit of 1048576")) << text;
  }
}

TEST_F(MultipointTest, NoFactorCancelsADivisionByTheCharacteristic) {
  ring = {Tower::Over("7"), {"x", "y"}};
  for (const char* text : {"7*(x + 1)/7", "(7*x)^2/49", "x/7*7", "1/7*x*7", "(x + 1/7)*7",
                           "(1/7 - x)*7", "x*7^-1*7"}) {
    EXPECT_THAT([&] { Expand(text); }, Refuses(Reason::kDivisionByZero)) << text;
  }
  EXPECT_EQ(Expand("x*(14/7) + y^(7/7)/3"), "5*y + 2*x");
}

TEST_F(MultipointTest, EvaluatesInTheOrderOfThePoints) {
  const Scalars values = Points({"1", "2", "0.5", "-1", "+1", "4/2"})
                             .Evaluate(MultivariatePolynomial::Parse(ring, {"", "x^2 + 3y"}));
  ASSERT_EQ(values.size(), 3U);
  EXPECT_EQ(values.Print(0) + ' ' + values.Print(1) + ' ' + values.Print(2), "7 -11/4 7");
  EXPECT_EQ(Scalars::Unpack(ring.field(), values.Pack(1, 2)).Print(0), "-11/4");
  EXPECT_THAT([&] { values.Print(3); }, Refuses(Reason::kIndex));
  EXPECT_THAT([&] { values.Pack(2, SIZE_MAX); }, Refuses(Reason::kIndex));
}

TEST_F(MultipointTest, TermsGoInAndOut) {
  const std::vector<std::uint32_t> exponents = {0, 2, 1, 0, 0, 2, 5, 5};
  const Scalars two = Scalars::Parse(ring.field(), std::vector<std::string_view>{"2", "0"});
  const std::vector runs = {Scalars::Parse(ring.field(), std::vector<std::string_view>{"1", "7"}),
                            two};
  const auto f = MultivariatePolynomial::FromTerms(ring, exponents, runs);
  EXPECT_EQ(f.Print(), "3*y^2 + 7*x");
  EXPECT_THAT(f.exponents(), testing::ElementsAre(1, 0, 0, 2));
  EXPECT_EQ(f.coefficients().Print(1), "3");
  EXPECT_THAT([&] { MultivariatePolynomial::FromTerms(ring, exponents, {&two, 1}); },
              Refuses(Reason::kInvalidArgument));
}

TEST_F(MultipointTest, FindsTheCurveThroughSomePoints) {
  const PointSet points =
      Points({"1", "0", "0", "1", "-1", "0", "3/5", "4/5", "-5/13", "12/13", "0", "-1"});
  EXPECT_EQ(points.VanishingPolynomial().Print(), "y^2 + x^2 - 1");
  EXPECT_EQ(points.VanishingPolynomial(std::vector<std::uint32_t>{0, 1}).Print(),
            "y^5 - 112/65*y^4 - 17/65*y^3 + 112/65*y^2 - 48/65*y");
  EXPECT_EQ(Points({}).VanishingPolynomial().Print(), "1");
  EXPECT_THAT([&] { points.VanishingPolynomial(std::vector<std::uint32_t>{0, 0}); },
              Refuses(Reason::kInvalidArgument));
}

TEST_F(MultipointTest, RefusesWhatDoesNotFit) {
  const auto invalid = Refuses(Reason::kInvalidArgument);
  EXPECT_THAT([&] { Points({"1"}); }, invalid);
  EXPECT_THAT([&] { PolynomialRing(ring.field(), {}); }, invalid);
  EXPECT_THAT(([&] { PolynomialRing(ring.field(), {"x", "x"}); }), invalid);
  EXPECT_THAT([&] { PolynomialRing(ring.field(), {"x y"}); }, invalid);
  EXPECT_THAT([&] { PolynomialRing(Parse("field QQ; root a: a^2 - 2"), {"x"}); }, invalid);
  for (const PolynomialRing& other :
       {PolynomialRing(Tower::Over("7"), {"x", "y"}), PolynomialRing(ring.field(), {"y", "x"})}) {
    EXPECT_THAT([&] { Points({}).Evaluate(MultivariatePolynomial::Parse(other, {"", "x"})); },
                invalid);
  }
  for (const char* text : {"", "-", "1e5", "1/", ".5", "1.2.3", "1/-2", " 1", "1/0"}) {
    EXPECT_THAT([&] { Points({"1", text}); },
                testing::Throws<Error>(testing::Property(
                    &Error::position, testing::Optional(testing::Field(&Position::line, 2)))))
        << text;
  }
}

TEST_F(MultipointTest, CancellingAtAnyCheckpointLeavesTheSetUsable) {
  ring = {Tower::Over("1000003"), {"x", "y"}};
  std::vector<std::string> numbers;
  numbers.reserve(160);
  for (int i = 0; i < 160; ++i) numbers.push_back(std::to_string(i * i * i % 1009));
  const auto f = MultivariatePolynomial::Parse(ring, {"", "(x + 2y + 3)^25"});
  for (const auto method : {MultipointMethod::kDirect, MultipointMethod::kNuskenZiegler,
                            MultipointMethod::kAmortized}) {
    const std::string expected =
        Points({numbers.begin(), numbers.end()}).Evaluate(f).Pack(0, 80).data;
    int polls = 1;
    for (int checkpoint = 0; checkpoint < polls; checkpoint += 1 + checkpoint / 16) {
      const PointSet points = Points({numbers.begin(), numbers.end()});
      polls = 0;
      try {
        const Scope scope({.limits = {}, .cancelled = [&] { return polls++ == checkpoint; }});
        points.Prepare(25, method);
        points.Evaluate(f, method);
      } catch (const Error& error) {
        ASSERT_EQ(error.reason(), Reason::kCancelled);
        polls = INT32_MAX;
      }
      ASSERT_EQ(points.Evaluate(f, method).Pack(0, 80).data, expected);
    }
  }
}

}  // namespace
}  // namespace belvedere
