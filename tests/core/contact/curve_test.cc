// Branches from random parametrizations, beside their known exponents and Singular's.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <numeric>
#include <string>
#include <vector>

#include "belvedere/contact.h"
#include "core/base/random.h"
#include "tests/core/support/systems.h"

namespace belvedere {
namespace {

// z = t^n, and x has the given exponents, with others that leave the characteristic ones as they
// are.
std::string SingularScript(const std::string& characteristic, int n,
                           const std::vector<int>& exponents, core::Random& random) {
  std::string series = "0";
  for (int e = 1, step = n; e <= exponents.back() + 1; ++e) {
    const bool wanted = std::ranges::count(exponents, e) != 0;
    if (wanted) step = std::gcd(step, e);
    if (wanted || (e % step == 0 && random() % 2 == 0))
      series.append("+")
          .append(std::to_string(1 + random() % 4))
          .append("*t^")
          .append(std::to_string(e));
  }
  return "LIB \"hnoether.lib\"; ring r = " + characteristic +
         ",(t,z,x),dp; short = 0; poly f = resultant(t^" + std::to_string(n) + "-z, x-(" + series +
         "), t); f; ring s = " + characteristic +
         ",(z,x),ds; string(invariants(develop(imap(r, f)))[1]);";
}

TEST(CurveTest, ExponentsAreThoseOfSingular) {
  core::Random random(3);
  const std::vector<std::pair<int, std::vector<int>>> branches = {
      {2, {3}},          {2, {9}},      {3, {7}},         {3, {2}},     {4, {6, 7}},
      {4, {2, 7}},       {4, {10, 13}}, {6, {4, 9}},      {6, {9, 10}}, {6, {3, 8}},
      {8, {12, 14, 15}}, {8, {6, 11}},  {12, {8, 10, 13}}};
  for (const std::string characteristic : {"0", "5", "32003"}) {
    for (const auto& [n, exponents] : branches) {
      const auto words =
          core::testing::RunSingular(SingularScript(characteristic, n, exponents, random));
      if (!words) GTEST_SKIP() << "Singular is not installed";
      SCOPED_TRACE(words->front());
      const PolynomialRing ring(Tower::Over(characteristic), {"z", "x"});
      const CurveBranch branch =
          CurveBranch::Of(MultivariatePolynomial::Parse(ring, {"", words->front()}));
      std::string found;
      for (const std::uint64_t e : branch.characteristic_exponents)
        found += (found.empty() ? "" : ",") + std::to_string(e);
      EXPECT_EQ(found, words->back());

      ASSERT_EQ(branch.puiseux_exponents.size(), exponents.size());
      for (std::size_t k = 0; k < exponents.size(); ++k) {
        const int g = std::gcd(n, exponents[k]);
        EXPECT_EQ(branch.puiseux_exponents[k],
                  std::to_string(exponents[k] / g) + '/' + std::to_string(n / g));
      }
      const ContactElement curve = branch.tower.Read({"", words->front()});
      EXPECT_THAT(curve.Print(),
                  testing::MatchesRegex("(-|.*\\*)?" + branch.tower.ring().variables().back()));
      EXPECT_TRUE(branch.tower.IsSeparable() && branch.tower.IsRegular());
    }
  }
}

}  // namespace
}  // namespace belvedere
