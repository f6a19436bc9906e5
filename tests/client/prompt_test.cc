// The prompt without a terminal, and the other conveniences of the command.
#include "command_test.h"

namespace belvedere::test {
namespace {

constexpr const char* kTwoRoots = "root a: a^2 - 2\nroot b: b^2 - 8\n";

TEST_F(CommandTest, ThePromptShowsCasesWhereATestSplits) {
  EXPECT_EQ(Output({"repl"},
                   std::string(kTwoRoots) +
                       "x = a +\n b # More.\n\nx^2, 1/a;\nb == 2a\n:case 2\nx\n:undo\nx\n:quit\nx"),
            "2*a*b + 10\n1/2*a\n"
            "case 1 (degree 2): a^2 - 2 = 0, b - 2*a = 0\n  true\ncase 2 (degree 2): a^2 - 2 = 0, "
            "b + 2*a = 0\n  false\n"
            "-a\nb + a\n");
}

TEST_F(CommandTest, ThePromptKeepsStatementsButNotQueries) {
  EXPECT_EQ(Output({"repl", "--field", "GF(7)"},
                   "fn f(n) {\n return n + 1\n}\nif true { return f(1) "
                   "}\nelement(f(7))\n:show\nfield QQ\nelement(8)"),
            "2\n1\nfield GF(7)\nfn f(n) {\n return n + 1\n}\n8\n");
  EXPECT_EQ(Output({"repl", "-t", tower}, "\uFEFFx = t^4\rx\r"), "3\n");
}

TEST_F(CommandTest, ThePromptLeavesUndefinedCasesBehind) {
  EXPECT_EQ(Output({"repl"}, std::string(kTwoRoots) + "y = 1/(b - 2a)\n:case 2\ny"),
            "case 1 (degree 2): a^2 - 2 = 0, b - 2*a = 0\n  undefined (division by zero)\n"
            "case 2 (degree 2): a^2 - 2 = 0, b + 2*a = 0\n-1/8*a\n");
}

TEST_F(CommandTest, AChosenCaseStillShowsWhereAnEarlierFunctionIsUndefined) {
  EXPECT_EQ(Output({"repl"},
                   "fn f(x) { return 1/x }\nroot a: a^2 - a; y = f(a); root b: b^2 - 4\n:case 2\n"
                   "f(b - 2)\n:case 2\nb\n:undo\nb"),
            "case 1 (degree 1): a = 0\n  undefined (division by zero)\n"
            "case 2 (degree 2): a - 1 = 0, b^2 - 4 = 0\n"
            "case 1 (degree 1): a - 1 = 0, b - 2 = 0\n  undefined (division by zero)\n"
            "case 2 (degree 1): a - 1 = 0, b + 2 = 0\n  -1/4\n-2\nb\n");
}

TEST_F(CommandTest, ThePromptShowsTheCasesThatReturnNothing) {
  const std::string query = "if a == 1 { return 5 }\n";
  EXPECT_EQ(Output({"repl"}, "root a: a^2 - 1\n" + query + ":case 1\n" + query + ":show"),
            "case 1 (degree 1): a - 1 = 0\n  5\ncase 2 (degree 1): a + 1 = 0\n"
            "5\nfield QQ\nroot a: a^2 - 1\nif not (a - 1 == 0) { return }\n");
}

TEST_F(CommandTest, ThePromptTakesStatementsAndThenExpressions) {
  EXPECT_EQ(Output({"repl"}, "x = 1; y = 2; x + y, y; # So; x\nif true { x = 5; } # No; y\nx; y"),
            "3\n2\n5\n2\n");
  EXPECT_THAT(
      Try({"repl"}, "root b: b^2 - 1; return b == 1\n:case 1\n:case").err,
      testing::MatchesRegex("error: that case has a root .*\nerror: :case takes the number .*"));
}

TEST_F(CommandTest, ThePromptMixesNoTwoPrograms) {
  const std::string split = "root a: a^2 - 1\na == 1\n";
  for (const char* other : {"field GF(7); root a: a - 3", "field QQ; root a: a; return a"}) {
    EXPECT_EQ(Try({"repl"}, split + other + "\n:case 1").err, "error: no case 1 was just shown\n");
  }
  const std::string one = folder.Write("one", "field QQ; root a: a^2 - 2; return [1]");
  EXPECT_EQ(Output({"repl", "-t", one}, "a^3"), "2*a\n");
  EXPECT_THAT(Message(1, {"repl", "-t", "-"}, "field QQ; root a: a^2 - 1; return a == 1"),
              testing::StartsWith("<stdin>: the program has 2 cases"));
}

TEST_F(CommandTest, ThePromptCountsPassesAndWaitsAfterTypesetSigns) {
  EXPECT_THAT(Output({"repl", "--json"}, "root a: a^2 - 1\na == 1"),
              testing::HasSubstr(R"("stats":{"passes":2,"depth":2})"));
  EXPECT_EQ(Output({"repl"}, "2 ×\n3² −\n1"), "17\n");
}

TEST_F(CommandTest, APlanThatCannotBeBuiltIsNotedOnce) {
  const std::string text = "field GF(2); root a: a^2 + a; root b: b^2 + b; root c: c^2 + c + 1\n";
  for (const Outcome& outcome :
       {Try({"repl", "--plan", "primitive"}, text + "(a + b)*(c + a)\n(b + c)^5"),
        Try({"factor", "-t", "-", "--plan", "primitive"}, text)}) {
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, testing::MatchesRegex("belvedere: note: [^\n]*\n"));
  }
}

TEST_F(CommandTest, AFieldOnTheCommandLineMovesNoPosition) {
  for (const char* first : {"field QQ\n", "root a: a^2\n"}) {
    EXPECT_THAT(Message(1, {"run", "-", "--field", "QQ"}, std::string(first) + "return 1 + zz"),
                testing::StartsWith("<stdin>:2:12: unknown name"));
  }
}

TEST_F(CommandTest, ThePromptGoesOnAfterARefusalAndLosesNothing) {
  const Outcome outcome =
      Try({"repl"}, "x = 5\nx = 1/0\nroot a: 1\nx + yy\nfield GF(4)\n:case 9\n:nope\nx\n(");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.out, "5\n");
  EXPECT_THAT(outcome.err,
              testing::StartsWith("error: division by zero\nerror: that leaves no solution\n"
                                  "error: unknown name `yy`\n  x + yy\n      ^\n"));
  EXPECT_THAT(outcome.err, testing::EndsWith("belvedere: the input ends within an entry\n"));
}

TEST_F(CommandTest, AScriptEndsWhereACallFails) {
  EXPECT_THAT(Message(1, {"repl", "--timeout", "1", "--max-steps", "1000000000000"},
                      "x = 1\nwhile true { x = 2 }\nx"),
              testing::HasSubstr("--timeout"));
}

TEST_F(CommandTest, ATreeShowsHowTheTowerSplit) {
  const std::string program =
      "field QQ; root a: a^3 - a; root b: b^2 - 1; if a == 0 { return 1/(b - 1) }; return a == 1";
  EXPECT_THAT(Output({"run", "-", "--tree"}, program), testing::EndsWith(R"(
all solutions
├─ a - 1 = 0: case 1
├─ a = 0
│  ├─ b - 1 = 0: case 2, undefined
│  └─ b + 1 = 0: case 4
└─ a + 1 = 0: case 3
)"));
  EXPECT_THAT(Output({"run", "-", "--tree", "--json"}, program),
              testing::HasSubstr(R"("path":["a","b + 1"])"));
  EXPECT_THAT(Output({"run", "-", "--tree"}, "field QQ"),
              testing::EndsWith("\nall solutions: case 1\n"));
}

TEST_F(CommandTest, EveryCommandReadsAPastedList) {
  const std::string lists = "[1]:\n   _[1]=a^2-2\n[2]:\n   _[1]=a^2-4\n";
  const auto second = [&](std::vector<std::string> words) {
    words.insert(words.end(), {"--field", "QQ", "--component", "2"});
    return Output(words, lists);
  };
  EXPECT_EQ(second({"calc", "-t", "-", "a^3"}), "4*a\n");
  EXPECT_EQ(second({"factor", "-t", "-"}),
            "case 1 (degree 1): a - 2 = 0\ncase 2 (degree 1): a + 2 = 0\n");
  EXPECT_EQ(second({"run", "-"}), "case 1 (degree 2): a^2 - 4 = 0\n");
  EXPECT_EQ(second({"import", "-"}), "field QQ\nroot a: a^2 - 4\n");
  EXPECT_THAT(Message(1, {"norm", "-t", "-", "a", "--field", "QQ"}, lists),
              testing::StartsWith("<stdin>: it has 2 triangular sets"));
  EXPECT_THAT(Message(1, {"import", "-", "--field", "QQ", "--component", "3"}, lists),
              testing::HasSubstr("last component is 2"));
  EXPECT_THAT(Message(1, {"calc", "-t", "-", "a"}, lists), testing::HasSubstr("needs --field"));
  EXPECT_THAT(Message(1, {"calc", "-t", "-", "a", "--field", "QQ"}, "\na*b"),
              testing::StartsWith("<stdin>:2:1: the list is not triangular"));
}

TEST_F(CommandTest, AMistypedCommandOrOptionGetsASuggestion) {
  EXPECT_THAT(Message(2, {"primtive"}), testing::HasSubstr("did you mean primitive?"));
  EXPECT_THAT(Message(2, {"calc", "--jsno"}), testing::HasSubstr("did you mean --json?"));
}

}  // namespace
}  // namespace belvedere::test
