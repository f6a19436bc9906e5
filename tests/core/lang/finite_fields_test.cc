// GF(p^n, a), hexadecimal integers, and the numbering of elements.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "belvedere/structure.h"
#include "transcript.h"

namespace belvedere {
namespace {

using testing::ElementsAre;
using testing::StartsWith;

std::string ModulusOf(const std::string& order) {
  return Tower::ParseField({"", "GF(" + order + ", a)"}).PrintLevel(0);
}

// Users' files rely on these. If one changes, their elements silently mean something else.
TEST(PrimePowerTest, TheChoiceOfPolynomialIsFixed) {
  // Conway polynomials.
  EXPECT_EQ(ModulusOf("5^2"), "a^2 + 4*a + 2");
  EXPECT_EQ(ModulusOf("2^8"), "a^8 + a^4 + a^3 + a^2 + 1");
  EXPECT_EQ(ModulusOf("7"), "a + 4");
  EXPECT_EQ(ModulusOf("2^409"), "a^409 + a^7 + a^5 + a^3 + 1");
  // The least irreducible ones.
  EXPECT_EQ(ModulusOf("2^93"), "a^93 + a^2 + 1");
  EXPECT_EQ(ModulusOf("2^128"), "a^128 + a^7 + a^2 + a + 1");
  EXPECT_EQ(ModulusOf("2^571"), "a^571 + a^10 + a^5 + a^2 + 1");
  EXPECT_EQ(ModulusOf("3^100"), "a^100 + a^7 + a^5 + a^2 + 1");
  EXPECT_EQ(ModulusOf("65537^2"), "a^2 + a + 1");
  EXPECT_EQ(ModulusOf("65537^1"), "a");
  EXPECT_EQ(ModulusOf("307^10"), "a^10 + a + 1");
  EXPECT_EQ(ModulusOf("(2^61 - 1)^6"), "a^6 + a^3 + a^2 + 1");
  EXPECT_EQ(ModulusOf("(2^127 - 1)^2"), "a^2 + 1");
  EXPECT_EQ(ModulusOf("(2^127 - 1)^12"), "a^12 + a + 1");
}

TEST(PrimePowerTest, TheOrderMayBeWrittenInAnyWay) {
  for (const char* order : {"256", "16^2", "4^2^2", "2*128", "0x100", "(2^8)"})
    EXPECT_EQ(ModulusOf(order), ModulusOf("2^8")) << order;
}

TEST(PrimePowerTest, TheTowerIsAFieldOfThatSize) {
  for (const std::string p : {"2", "3", "293", "307", "65521", "65537", "(2^64 + 13)"}) {
    for (const std::size_t n : {1, 2, 4, 6, 10, 16}) {
      const Tower field = Tower::ParseField({"", "GF(" + p + '^' + std::to_string(n) + ", a)"});
      const Factorization factorization(field);
      ASSERT_EQ(factorization.fields().size(), 1) << p << '^' << n;
      EXPECT_EQ(factorization.fields()[0].degree(), n);
    }
  }
}

TEST(PrimePowerTest, TheGeneratorIsTheFirstRoot) {
  EXPECT_THAT(Transcript("field GF(5^2, g); root b: b^2 - g; return g^24, g^12, b^2"),
              ElementsAre("{g^2 + 4*g + 2, b^2 + 4*g} 1, 4, g"));
}

TEST(PrimePowerTest, ALongSearchIsRefusedBeforeItStarts) {
  EXPECT_EQ(ErrorOf([] { ModulusOf("2^2^70"); })->limit(), "max_degree");
  EXPECT_EQ(ErrorOf([] { ModulusOf("2^1000000"); })->limit(), "max_steps");
}

TEST(HexadecimalTest, IntegersHaveAnyLength) {
  EXPECT_THAT(Transcript("field QQ; return 0x1F, 0Xff, -0x0, 2^0x3, 1/0x10, 0x2(3)"),
              ElementsAre("{} 31, 255, 0, 8, 1/16, 6"));
  for (const std::size_t n : {15, 16, 17, 33, 1000}) {
    EXPECT_THAT(Transcript("field QQ; return 0x" + Repeat("f", n) + "0 == 16^" +
                           std::to_string(n + 1) + " - 16"),
                ElementsAre("{} true"));
  }
  EXPECT_THAT(Describe(*ErrorOf([] { Transcript("field QQ; return 0x1G"); })),
              StartsWith("1:19: unknown name `x1G`"));
}

TEST(HexadecimalTest, AUsersNameKeepsItAProduct) {
  for (const std::string program :
       {"x1 = 5; return 2^0x1", "fn f(x1) { return 2^0x1 }; return f(5)",
        "for i in range(2) { if i == 1 { return 2^0x1 }; x1 = 5 }"}) {
    EXPECT_THAT(Transcript("field QQ; " + program), ElementsAre("{} 5")) << program;
  }
  const Tower tower = Tower::Parse({"", "field QQ; root x1: x1^2 - 0x2; root b: b - 0x1"});
  EXPECT_EQ(tower.PrintLevel(0), "x1^2 - 2");
  EXPECT_EQ(tower.PrintLevel(1), "b");
  const Names stored = [&](std::string_view name) {
    return name == "x3" ? std::optional(tower.Calculate({"", "1"})) : std::nullopt;
  };
  EXPECT_EQ(tower.Calculate({"", "0x1 + 0x2 + 0x3"}, stored).Print(), "2");
  EXPECT_THAT(Transcript("field GF(5^2, x1); return 0x1"), ElementsAre(testing::EndsWith("} 0")));
}

TEST(NumberingTest, TheDigitsAreTheCoordinatesFirstRootFastest) {
  const Tower binary =
      Tower::Parse({"", "field GF(2); root a: a^2 + a + 1; root b: b^2 + a*b + 1"});
  EXPECT_EQ(binary.Calculate({"", "element_of(0xB)"}).Print(), "a*b + a + 1");
  EXPECT_THAT(Transcript("field GF(5^2, a); return element_of(17), integer_of(4a + 1), "
                         "integer_of(-1), integer_of(0), element_of(0)"),
              ElementsAre("{a^2 + 4*a + 2} 3*a + 2, 21, 4, 0, 0"));
}

TEST(NumberingTest, BothWaysAgreeWithHornersRule) {
  for (const std::string p : {"2", "3", "257", "(2^127 - 1)"}) {
    for (const std::string n : {"1", "2", "7", "12"}) {
      std::string program = "field GF(";
      program.append(p).append("^").append(n).append(", a); p = ").append(p).append("; d = ");
      program += n + R"(
        q = p^d
        for n in [0, 1, p - 1, q//p, q//2, q//p - 1, 7^999 % q, q - 1] {
          x = element(0)
          for k in range(d) { x = x*a + n // p^(d - 1 - k) % p }
          if element_of(n) != x or integer_of(x) != n { return n }
        }
        return true)";
      EXPECT_THAT(Transcript(program), ElementsAre(testing::EndsWith("} true"))) << p << '^' << n;
    }
  }
}

TEST(NumberingTest, OnlyAFiniteFieldIsNumbered) {
  const auto reason = [](const std::string& text) {
    return ErrorOf([&] { Transcript(text); }).value().reason();
  };
  for (const std::string n : {"25", "-1", "1/2", "10^100"})
    EXPECT_EQ(reason("field GF(5^2, a); return element_of(" + n + ')'), Reason::kIndex) << n;
  EXPECT_EQ(reason("field QQ; return integer_of(1)"), Reason::kType);
  EXPECT_EQ(reason("field GF(5); root a: a^2 - 1; return integer_of(a)"), Reason::kType);
  EXPECT_THAT(Transcript("field GF(5); element_of = 2; return element_of(3)"), ElementsAre("{} 6"));
}

}  // namespace
}  // namespace belvedere
