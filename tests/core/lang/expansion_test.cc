#include <gtest/gtest.h>

#include <random>

#include "belvedere/scope.h"
#include "core/lang/compile/compiler.h"
#include "core/lang/language.h"
#include "core/lang/syntax/expression_parser.h"
#include "transcript.h"

namespace belvedere {
namespace {

// The same sum twice: as it is, and with each atom hidden in a list, where nothing is gathered.
struct Sum {
  std::string plain;
  std::string hidden;

  void Write(const std::string& sign) {
    plain += sign;
    hidden += sign;
  }
  void WriteAtom(const std::string& atom) {
    plain += atom;
    hidden += "[" + atom + "][0]";
  }
};

void WriteSum(Sum& sum, std::mt19937_64& random, int depth) {
  const auto pick = [&](const std::vector<std::string>& all) { return all[random() % all.size()]; };
  for (auto terms = 1 + random() % 5; terms-- > 0;) {
    for (auto factors = 1 + random() % 3; factors-- > 0;) {
      if (random() % 8 == 0) sum.Write("-");
      if (depth > 0 && random() % 8 == 0) {
        sum.Write("(");
        WriteSum(sum, random, depth - 1);
        sum.Write(")");
      } else {
        sum.WriteAtom(pick({"s", "t", "u", "X", "s", "u", "0", "1", "3", "7", "14", "0.5", "n"}));
      }
      if (random() % 3 == 0) sum.Write(pick({"^0", "^1", "^2", "^3", "^7"}));
      if (random() % 6 == 0) sum.Write(pick({"/2", "/2", "/3", "/3", "/5", "/7"}));
      if (factors > 0) sum.Write("*");
    }
    if (terms > 0) sum.Write(pick({" + ", " - "}));
  }
}

TEST(ExpansionTest, GatheringChangesNoValueAndNoDivisionByZero) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 600; ++round) {
    const std::string start = std::string("field ") + (round % 4 == 0 ? "QQ" : "GF(7)") +
                              "; root s: s^3 - 2; root t: t - s^2; root u: u^2 - s\n"
                              "var X; n = 1/7; return ";
    const auto outcome = [&](const std::string& expression) {
      const std::string line = Transcript(start + expression).at(0);
      return line.substr(0, line.find(" at "));
    };
    Sum sum;
    WriteSum(sum, random, 1);
    EXPECT_EQ(outcome(sum.plain), outcome(sum.hidden)) << start << sum.plain;
  }
}

TEST(ExpansionTest, WhatIsPrintedCompilesToOneExpansion) {
  namespace lang = core::lang;
  const Source definition = {"", "field QQ; root s: s^4 - 1/3; root t: t^3 - s; root u: u^2 + t"};
  const Source printed = {"", Tower::Parse(definition).Calculate({"", "(s - t/2 + u)^9"}).Print()};
  const core::TowerPtr tower = lang::ReadTower(definition, Plan::kAuto);
  lang::Texts texts;
  lang::Scanner scanner(texts, printed);
  lang::Syntax syntax;
  lang::ParseWholeExpression(scanner, syntax, {});
  const lang::Code code = lang::Compile(std::move(syntax), texts, *tower);
  ASSERT_EQ(code.instructions.size(), 2);
  EXPECT_EQ(code.instructions[0].opcode, lang::Opcode::kExpansion);
}

TEST(ExpansionTest, LongTextsReadBackInLinearSteps) {
  constexpr std::size_t kHeight = 14;
  Coefficients dense = {2, "", ""};
  std::mt19937_64 random(2);
  for (std::size_t i = 0; i < 2 << kHeight; ++i) dense.data += static_cast<char>(random());
  std::string definition = "field GF(65537)\n";
  for (std::size_t i = 0; i < kHeight; ++i) {
    definition += "root r" + std::to_string(i) + ": r" + std::to_string(i) + "^2 - 3\n";
  }
  const Tower tower = Tower::Parse({"", definition});
  const Element a = tower.Unpack(dense);
  const std::string text = a.Print();

  const Scope scope({.limits = {.max_steps = 2 * kHeight << kHeight}, .cancelled = {}});
  EXPECT_TRUE(tower.Calculate({"", text}) == a);
  const Tower extended = Tower::Parse({"", definition + "root top: top^2 + " + text});
  EXPECT_TRUE(extended.PrintLevel(kHeight) == "top^2 + " + text);
}

}  // namespace
}  // namespace belvedere
