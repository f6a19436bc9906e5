#include "command_test.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <sstream>
#include <string>
#include <vector>

#include "server/rpc/server.h"
#include "tests/support/messages.h"
#include "tests/support/sandbox.h"

namespace belvedere::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;
using Words = std::vector<std::string>;

TEST_F(CommandTest, CalcPrintsAValueForEachExpression) {
  EXPECT_EQ(Output({"calc", "-t", tower, "t^4", "1/a"}), "3\n1/3*a\n");
  EXPECT_EQ(Output({"calc", "-t", tower, "t^2", "--json"}), "{\"values\":[\"a\"]}\n");
  EXPECT_EQ(Output({"calc", "-t", "-", "5"}, "field GF(7)"), "5\n");
  EXPECT_EQ(Output({"calc", "-t", "-", "5", "--signed"}, "field GF(7)"), "-2\n");
}

TEST_F(CommandTest, MultipointReadsATableAndWritesOne) {
  const std::string points = folder.Write("p.csv", "note,Y,X\nfirst,2,1\nsecond,-1,1/2\n");
  const Words words = {"multipoint", "--poly", "-", "--points", points, "--field"};
  const auto with = [&](const Words& more) {
    Words all = words;
    all.insert(all.end(), more.begin(), more.end());
    return all;
  };
  EXPECT_EQ(Output(with({"QQ"}), "x^2 + 3y # A note."), "value\n7\n-11/4\n");
  EXPECT_EQ(
      Output(with({"GF(2^3 - 1)", "--json", "--signed", "--method", "amortized"}), "x^2 + 3y"),
      "{\"values\":[\"0\",\"-1\"]}\n");
  EXPECT_THAT(Message(1, with({"GF(2)"}), "x"), StartsWith(points + ":3: division by zero"));
  EXPECT_THAT(Message(1, with({"GF(4)"}), "x"),
              StartsWith("--field: the modulus 4 is not a prime"));
  EXPECT_THAT(Message(1, with({"QQ"}), "x + z"), StartsWith("<stdin>:1:5: unknown name `z`"));
  EXPECT_THAT(Message(2, {"multipoint", "--poly", "-"}, "x"), HasSubstr("points are needed"));
  EXPECT_THAT(Message(2, {"multipoint", "--field", "QQ", "--points", points}),
              HasSubstr("a polynomial is needed"));
}

TEST_F(CommandTest, ARefusedRowIsFoundInAnyMessage) {
  std::string table = "x,y\n";
  for (int i = 0; i < 60'000; ++i) table += i == 59'000 ? "1,1/0\n" : "123,456\n";
  EXPECT_THAT(Message(1, {"vanishing", "--field", "QQ", "--points", "-"}, table),
              StartsWith("<stdin>:59002: division by zero"));
}

TEST_F(CommandTest, VanishingTakesWeights) {
  const std::string cusp = "x,y\n0,0\n1,1\n1,-1\n4,8\n4,-8\n9,27\n16,64\n";
  EXPECT_EQ(Output({"vanishing", "--field", "QQ", "--points", "-", "--weights", "2,3"}, cusp),
            "y^2 - x^3\n");
  EXPECT_THAT(
      Message(2, {"vanishing", "--field", "QQ", "--points", "-", "--weights", "2,-3"}, cusp),
      HasSubstr("whole numbers"));
}

TEST_F(CommandTest, InvariantsAreOverTheBaseField) {
  EXPECT_EQ(Output({"trace", "-t", tower, "1", "t^4"}), "4\n12\n");
  EXPECT_EQ(Output({"norm", "-t", tower, "t", "--json"}), "{\"values\":[\"-3\"]}\n");
  EXPECT_EQ(Output({"charpoly", "-t", tower, "a"}), "T^4 - 6*T^2 + 9\n");
  EXPECT_EQ(Output({"minpoly", "-t", tower, "a", "--var", "X"}), "X^2 - 3\n");
  EXPECT_THAT(Message(1, {"norm", "-t", tower, "a", "a + c"}), StartsWith("<expression 2>:1:5:"));
}

TEST_F(CommandTest, FactorAndItsConversions) {
  const std::string split = folder.Write("s.tower", "field QQ\nroot a: a^3 - 2*a\n");
  EXPECT_EQ(Output({"factor", "-t", split}),
            "case 1 (degree 1): a = 0\ncase 2 (degree 2): a^2 - 2 = 0\n");
  EXPECT_EQ(Output({"factor", "-t", "-", "--json"}, "field GF(2); root a: a^2"),
            R"({"cases":[{"degree":1,"roots":["a"],"tower":["a"]}]})"
            "\n");
  EXPECT_EQ(Output({"factor", "-t", "-"}, "field QQ; root a: 0*a + 1"), "no solutions\n");
  EXPECT_EQ(Output({"convert", "-t", split, "--to", "factors", "a^2 + a"}), "0\na + 2\n");
  EXPECT_EQ(Output({"convert", "-t", split, "--from", "factors", "0", "a + 2"}), "a^2 + a\n");
  EXPECT_THAT(Message(1, {"convert", "-t", split, "--from", "factors", "0"}),
              HasSubstr("2 fields"));
  EXPECT_THAT(Message(1, {"convert", "-t", split, "--from", "factors", "0", "b"}),
              StartsWith("<expression 2>:1:1:"));
  EXPECT_THAT(Message(1, {"factor", "-t", "-"}, "field QQ\nroot a: 0*a"), StartsWith("<stdin>:2:"));
}

TEST_F(CommandTest, RunNotesAPlanThatCannotBeBuilt) {
  const Outcome outcome = Try({"run", "-", "--plan", "primitive"},
                              "field GF(2); root a: a^2 + a; root b: b^2 + b; return (a + b)^3");
  EXPECT_THAT(outcome.out, EndsWith("  b + a\n"));
  EXPECT_THAT(outcome.err, HasSubstr("note: no primitive element"));
}

TEST_F(CommandTest, OptionsStandAnywhere) {
  const std::string expected = "{\"values\":[\"3\",\"a\"]}\n";
  EXPECT_EQ(Output({"calc", "a^2", "--json", "a", "-t", tower}), expected);
  EXPECT_EQ(Output({"--plan", "plain", "--json", "calc", "--tower=" + tower, "a^2", "a"}),
            expected);
}

TEST_F(CommandTest, WhatIsNoOptionIsAnExpression) {
  EXPECT_EQ(
      Output({"calc", "-a + 1", "-1/8*a", "-a", "-t", tower, "-t + 1", "--a", "-2", "--", "-t"}),
      "-a + 1\n-1/8*a\n-a\n-t + 1\na\n-2\n-t\n");
  EXPECT_EQ(Output({"calc", "-t", "-", "plan", "calc"},
                   "field QQ; root plan: plan - 2; root calc: calc - 3"),
            "2\n3\n");
}

TEST_F(CommandTest, ReadsExpressionsFromFiles) {
  EXPECT_EQ(Output({"calc", "-t", tower, "@" + folder.Write("e", "a +\r\n a\r\n"), "@-"}, "t*t\n"),
            "2*a\na\n");
}

TEST_F(CommandTest, RunListsCases) {
  const std::string program =
      "field QQ\nroot a: (a - 1)*(a^2 - 2)\nroot b: b - a\ninput x\nreturn 1/x, [a == 0, 1/2]\n";
  const Words words = {"run", "-", "--input", "x=-1 + b"};
  EXPECT_THAT(Output(words, program),
              StartsWith("case 1 (degree 2): a^2 - 2 = 0, b - a = 0\n  a + 1\n  [false, 1/2]\n"
                         "case 2 (degree 1): a - 1 = 0, b - 1 = 0\n  undefined (<stdin>:5:"));
  EXPECT_THAT(
      Output({"run", "--input", "x=b - 1", "-", "--json"}, program),
      AllOf(StartsWith(R"({"cases":[{"degree":2,"roots":["a","b"],"tower":["a^2 - 2","b - a"],)"
                       R"("status":"ok","values":["a + 1",[false,"1/2"]]},{"degree":1,)"),
            HasSubstr(R"("status":"undefined","values":[],"why":"<stdin>:5:)"),
            EndsWith("}],\"stats\":{\"passes\":2,\"depth\":2}}\n")));
}

TEST_F(CommandTest, RunTakesATowerApartFromTheProgram) {
  EXPECT_EQ(Output({"run", "-t", tower, "-"}, "return t^4"),
            "case 1 (degree 4): a^2 - 3 = 0, t^2 - a = 0\n  3\n");
}

TEST_F(CommandTest, RunPrintsPolynomials) {
  const std::string program = "field GF(5); var X; return X - 1";
  EXPECT_EQ(Output({"run", "-", "--signed"}, program), "case 1 (degree 1)\n  X - 1\n");
  EXPECT_THAT(Output({"run", "-", "--json"}, program), HasSubstr(R"("values":["X + 4"])"));
}

TEST_F(CommandTest, ListsAreArraysAtAnyDepth) {
  const std::string program =
      "field QQ; v = [-1/2, true, []]; for i in range(60) { v = [v] }; return v";
  EXPECT_THAT(
      Output({"run", "-", "--json"}, program),
      HasSubstr(':' + std::string(62, '[') + R"("-1/2",true,[])" + std::string(62, ']') + '}'));
}

TEST_F(CommandTest, PrimitiveDefinesT) {
  const std::string one_level = "field QQ; root a: a^3 - 2";
  EXPECT_EQ(Output({"primitive", "-t", "-", "--var", "X"}, one_level),
            "X = a\nX^3 - 2 = 0\na = X\n");
  EXPECT_EQ(Output({"primitive", "-t", "-", "--json"}, one_level),
            "{\"element\":\"a\",\"minpoly\":\"T^3 - 2\",\"generators\":[\"T\"]}\n");
  EXPECT_EQ(Output({"primitive", "-t", "-", "--json", "--accelerated"}, one_level),
            R"({"blocks":[{"variable":"T1","roots":["a"],"element":"a","minpoly":"T1^3 - 2"}],)"
            "\"generators\":[\"T1\"]}\n");
}

TEST_F(CommandTest, AVariableThatIsAlsoARootGetsANote) {
  EXPECT_THAT(Try({"primitive", "-t", tower, "--var", "t"}).err, HasSubstr("t names both"));
}

TEST_F(CommandTest, ConvertGoesThereAndBack) {
  for (const char* representation : {"primitive", "accelerated"}) {
    const std::string there =
        Output({"convert", "-t", tower, "--to", representation, "--var", "U", "a*t - 1"});
    EXPECT_THAT(there, AllOf(HasSubstr("U"), Not(HasSubstr("t"))));
    EXPECT_EQ(Output({"convert", "-t", tower, "--from", representation, "--var", "U", "@-"}, there),
              "a*t - 1\n");
  }
}

TEST_F(CommandTest, PlanShowsTheBlocks) {
  EXPECT_THAT(Output({"plan", "-t", tower, "--plan", "plain"}),
              StartsWith("block 1 (degree 2): a\nblock 2 (degree 2): t\nestimates\n"));
  EXPECT_THAT(Output({"plan", "-t", "-", "--plan", "primitive", "--json"},
                     "field GF(101); root a: a^2 - 3; root t: t^2 - a"),
              StartsWith(R"({"blocks":[{"roots":["a","t"],"degree":4}],"memory_bytes":)"));
}

TEST_F(CommandTest, APlanThatCannotBeBuiltGetsANote) {
  const Outcome outcome = Try({"calc", "-t", "-", "--plan", "primitive", "a*a*b"},
                              "field GF(2); root a: a^2 + a; root b: b^2 + b");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.out, "a*b\n");
  EXPECT_THAT(outcome.err, StartsWith("belvedere: note: "));
}

TEST_F(CommandTest, AnErrorShowsItsPlace) {
  const std::string bad = folder.Write("bad.tower", "field QQ\n\troot a: a^2 - omega\n");
  EXPECT_THAT(Message(1, {"calc", "-t", bad, "a"}),
              AllOf(StartsWith(bad + ":2:16: "),
                    ContainsRegex("\n  [\t ]root a: a\\^2 - omega\n  [\t ] {14}\\^\n$")));
  EXPECT_THAT(Message(1, {"calc", "-t", tower, "a", "a + z"}), StartsWith("<expression 2>:1:5: "));
  EXPECT_THAT(Message(1, {"run", "-", "--input", "x=1 + z"}, "field QQ; input x"),
              StartsWith("<input x>:1:5: "));
  EXPECT_THAT(Message(1, {"calc", "-t", folder.Path("gone"), "a"}),
              HasSubstr("gone: No such file"));
}

TEST_F(CommandTest, AZeroDivisorShowsItsFactor) {
  EXPECT_THAT(Message(1, {"calc", "-t", "-", "1/(2*a - 4)"}, "field QQ; root a: a^2 - 4"),
              AllOf(HasSubstr("zero divisor"), HasSubstr("a - 2 = 0"), HasSubstr("run")));
}

TEST_F(CommandTest, ALimitNamesTheFlagThatRaisesIt) {
  EXPECT_THAT(Message(1, {"calc", "-t", tower, "a", "--max-degree", "3"}),
              AllOf(HasSubstr("limit of 3"), HasSubstr("--max-degree")));
  EXPECT_EQ(Output({"calc", "-t", tower, "a", "--max-degree", "4"}), "a\n");
  EXPECT_THAT(
      Message(1, {"calc", "-t", tower, std::string(900, ' ') + "a", "--max-message-bytes", "500"}),
      AllOf(HasSubstr("limit"), HasSubstr("--max-message-bytes")));
}

TEST_F(CommandTest, StrangeBytesReachNeitherTheWireNorTheTerminal) {
  const std::string junk = "\xFF\x1B[2J\xC2\x9B\nforged";
  for (const Words& words : {Words{"calc", "-t", tower, junk},
                             {"calc", "-t", junk, "a"},
                             {"calc", "-t", folder.Write(junk, junk), "a"},
                             {"primitive", "-t", tower, "--var", junk},
                             {"run", tower, "--input", junk + "=1"}}) {
    EXPECT_THAT(Message(1, words), AllOf(Not(HasSubstr("\xFF")), Not(HasSubstr("\x1B")),
                                         Not(HasSubstr("\xC2\x9B")), Not(HasSubstr("\nforged"))));
  }
}

TEST_F(CommandTest, WrongUsageIsStatusTwo) {
  for (const Words& words : {Words{},
                             {"clac"},
                             {"session"},
                             {"calc", "a"},
                             {"calc", "-t", tower},
                             {"calc", "a", "-t"},
                             {"calc", "-t", tower, "a", "--jsno"},
                             {"calc", "-t", tower, "a", "--plan", "quick"},
                             {"calc", "-t", tower, "a", "--keep", "x"},
                             {"calc", "-t", tower, "a", "--max-degree", "-1"},
                             {"calc", "-t", tower, "a", "--server", "no-port"},
                             {"calc", "-t", tower, "--session", "s", "a"},
                             {"calc", "--session", "s", "a"},
                             {"calc", "-t", "-", "@-"},
                             {"calc", "-t", tower, "@"},
                             {"convert", "-t", tower, "a"},
                             {"primitive", "-t", tower, "a"},
                             {"run", tower, tower},
                             {"run", tower, "--input", "x"},
                             {"run", tower, "--input", "x=1", "--input", "x=2"},
                             {"session", "list"}}) {
    EXPECT_THAT(Message(2, words), HasSubstr("--help"));
  }
}

TEST_F(CommandTest, EachCommandHasHelpWithAnExample) {
  for (const char* name : {"calc", "run", "primitive", "convert", "plan", "session"}) {
    EXPECT_THAT(Output({"--help"}), HasSubstr(std::string("\n  ") + name + ' '));
    EXPECT_THAT(Output({name, "--help"}),
                ContainsRegex(std::string("Example:.*belvedere ") + name));
  }
  for (const char* name : {"create", "list", "show", "delete", "values", "forget"}) {
    EXPECT_THAT(Output({"session", name, "-h"}),
                HasSubstr(std::string("Example:\n  belvedere session ") + name));
  }
}

TEST_F(CommandTest, AnAbsentServerIsStatusThree) {
  const DeadPort port;
  EXPECT_THAT(Message(3, {"calc", "-t", tower, "a", "--server", port.address()}),
              HasSubstr("cannot reach the server " + port.address()));
}

TEST_F(CommandTest, OutputThatIsLostIsAFailure) {
  std::istringstream in;
  std::ostream broken(nullptr);
  std::ostringstream err;
  EXPECT_EQ(command::Main({"calc", "-t", tower, "a"}, {in, broken, err, ""}), 1);
}

class RemoteCommandTest : public CommandTest {
 protected:
  RemoteCommandTest() { server_variable = server.address()->ToString(); }

  server::Server server{{}, server::Address::Parse("127.0.0.1:0")};
};

TEST_F(RemoteCommandTest, ValuesStayInASession) {
  EXPECT_EQ(Output({"session", "create", "work", "-t", tower, "--plan", "plain"}), "work\n");
  EXPECT_EQ(Output({"calc", "--session", "work", "--keep", "x", "t + 1", "x - 1"}), "x\nt\n");
  EXPECT_EQ(Output({"convert", "--session", "work", "--from", "primitive", "--keep", "y",
                    "--scratch", "T - T + 2"}),
            "y\n");
  EXPECT_EQ(Output({"calc", "--session", "work", "x*y"}), "2*t + 2\n");
  EXPECT_THAT(
      Output({"run", "--session", "work", "--stored-input", "u=x", "-"}, "input u; return u"),
      EndsWith("\n  t + 1\n"));
  EXPECT_EQ(Output({"session", "values", "work"}), "x (saved)\ny (scratch)\n");
  EXPECT_EQ(Output({"session", "forget", "work", "x"}), "");
  EXPECT_EQ(Output({"session", "values", "work", "--json"}),
            "{\"values\":[{\"name\":\"y\",\"retention\":\"scratch\"}]}\n");

  EXPECT_THAT(Output({"session", "list"}),
              StartsWith("work: degree 4 over QQ, plan plain, expires"));
  EXPECT_EQ(Output({"calc", "-t", "-", "t^4"}, Output({"session", "show", "work"})), "3\n");
  EXPECT_THAT(Output({"session", "show", "work", "--json"}),
              HasSubstr(R"("tower":["a^2 - 3","t^2 - a"])"));
  EXPECT_EQ(Output({"session", "delete", "work", "--json"}), "{\"deleted\":[\"work\"]}\n");
  EXPECT_THAT(Message(1, {"calc", "--session", "work", "a"}), HasSubstr("no session \"work\""));
}

TEST_F(RemoteCommandTest, EvalSeesTheValuesOfASession) {
  Output({"session", "create", "s", "-t", tower});
  Output({"calc", "--session", "s", "--keep", "x", "--keep", "u", "t + 1", "5"});
  EXPECT_EQ(Output({"eval", "--session", "s", "root u: u^2 - x; u^2 - t, X - x"}),
            "1\nX - t - 1\n");
}

TEST_F(RemoteCommandTest, AResultIsKeptOnlyUnderANameThatMeansIt) {
  Output({"session", "create", "work", "-t", tower});
  EXPECT_THAT(Message(2, {"calc", "--session", "work", "--keep", "if", "a"}),
              HasSubstr("is a keyword"));
  EXPECT_THAT(
      Message(2, {"convert", "--session", "work", "--to", "primitive", "--keep", "Root", "a"}),
      HasSubstr("is a keyword"));
  EXPECT_THAT(Message(2, {"calc", "--session", "work", "--keep", "x", "--keep", "x", "a", "t"}),
              HasSubstr("--keep x is given twice"));
  EXPECT_EQ(Output({"session", "values", "work"}), "");
}

TEST_F(RemoteCommandTest, AValueThatHasAKeywordsNameIsNotStranded) {
  Output({"session", "create", "work", "-t", tower});
  client::Client(server_variable)
      .Calculate(Proto(
          "session: 'sessions/work' calculations { expression: 'a + 1' keep { value_id: 'if' } }"));
  Output({"session", "import", "-", "copy"}, Output({"session", "export", "work"}));
  Output({"calc", "--session", "copy", "--keep", "renamed", "if"});
  Output({"session", "forget", "copy", "if"});
  EXPECT_EQ(Output({"session", "values", "copy"}), "renamed (saved)\n");
  EXPECT_EQ(Output({"calc", "--session", "copy", "renamed"}), "a + 1\n");
}

TEST_F(RemoteCommandTest, ThePromptStartsFromASessionAndCanLeaveIt) {
  Output({"session", "create", "work", "-t", tower});
  Output({"calc", "--session", "work", "--keep", "y", "a + 1"});
  EXPECT_EQ(Output({"repl", "--session", "work"}, "2y\ny = y - 1\ny\n:show"),
            "2*a + 2\na\ninput y\ny = y - 1\n");
  EXPECT_EQ(Output({"repl", "--session", "work"},
                   "x = t^4\nx\n:show\nfield GF(7); return element(9)\nx\nfield GF(5)\nelement(9)"),
            "3\nx = t^4\n2\n3\n4\n");
}

TEST_F(RemoteCommandTest, AnExportBringsEverythingBack) {
  for (const std::string field : {"QQ", "GF(7)", "GF(2^127 - 1)"}) {
    Output({"session", "create", "work", "-t", "-", "--plan", "plain", "--ttl", "99"},
           "field " + field + "; root a: 2*a^2 - 3; root t: t^3 - a");
    Output({"calc", "--session", "work", "--keep", "x", "--keep", "zero", "(t - 1/5)^40", "0"});
    Output({"calc", "--session", "work", "--keep", "y", "--scratch", "t"});
    const auto state = [&](const std::string& id) {
      return Output({"session", "values", id}) +
             Output({"convert", "--session", id, "--to", "primitive", "x", "y", "zero", "t^7"});
    };
    const std::string before = state("work");
    const std::string file = Output({"session", "export", "work"});
    EXPECT_THAT(Message(1, {"session", "import", "-"}, file), HasSubstr("already a session"));
    EXPECT_EQ(Output({"session", "import", "-", "copy"}, file), "copy\n");
    EXPECT_EQ(state("copy"), before);
    Output({"session", "delete", "work", "copy"});
    EXPECT_THAT(Output({"session", "import", "-", "--json"}, file),
                AllOf(HasSubstr(R"("plan":"plain")"), HasSubstr(":99")));
    EXPECT_EQ(state("work"), before);
    Output({"session", "delete", "work"});
  }
}

// Never regenerate the fixture, or change what is expected of it: users have such files.
TEST_F(RemoteCommandTest, ImportsFormat1) {
  EXPECT_EQ(Output({"session", "import", BELVEDERE_SOURCE "/tests/client/fixtures/format-1.jsonl"}),
            "rational\n");
  EXPECT_EQ(Output({"calc", "--session", "rational", "x", "t^2"}), "-5*t + 1/3*s\n3\n");
}

TEST_F(RemoteCommandTest, AnImportIsWholeOrLeavesNothing) {
  Output({"session", "create", "work", "-t", tower});
  Output({"calc", "--session", "work", "--keep", "x", "--keep", "y", "t", "2^200"});
  const std::string file = Output({"session", "export", "work"});
  const auto refusal = [&](const std::string& text) {
    return Message(1, {"session", "import", "-", "copy"}, text);
  };
  const auto with = [&](const std::string& from, const std::string& to) {
    return std::string(file).replace(file.find(from), from.size(), to);
  };
  EXPECT_THAT(refusal(file.substr(0, file.rfind('{'))), HasSubstr("cut short or changed"));
  EXPECT_THAT(refusal(with("values/x", "values/z")), HasSubstr("cut short or changed"));
  EXPECT_THAT(refusal(with(":1}", ":2}")), HasSubstr("newer format"));
  EXPECT_THAT(refusal("field QQ"), StartsWith("<stdin>: it is not a file that"));
  EXPECT_EQ(Output({"session", "import", "-", "copy"}, "\xEF\xBB\xBF" + with("\n", " \r\n\r\n")),
            "copy\n");

  server::Options strict;
  strict.limits.max_coefficient_bits = 100;
  const server::Server other(strict, server::Address::Parse("127.0.0.1:0"));
  server_variable = other.address()->ToString();
  EXPECT_THAT(refusal(file), HasSubstr("--max-coefficient-bits"));
  EXPECT_EQ(Output({"session", "list"}), "");
}

TEST_F(RemoteCommandTest, ASessionHoldsPoints) {
  for (const char* field : {"QQ", "GF(101)"}) {
    Output({"session", "create", "p", "--field", field, "--points", "-", "--degree", "3",
            "--method", "nusken-ziegler"},
           "X,Y\n1,2\n1/2,-1\n");
    EXPECT_THAT(Output({"session", "list"}), StartsWith(std::string("p: 2 points over ") + field));
    Output({"session", "import", "-", "copy"}, Output({"session", "export", "p"}));
    Output({"session", "create", "shown", "--field", field, "--points", "-"},
           Output({"session", "show", "p"}));
    for (const char* id : {"p", "copy", "shown"}) {
      EXPECT_EQ(Output({"multipoint", "--session", id, "--poly", "-"}, "4x^2 + y"),
                "value\n6\n0\n");
      EXPECT_EQ(Output({"vanishing", "--session", id, "--signed"}), "Y - 6*X + 4\n");
    }
    EXPECT_THAT(Output({"session", "show", "p", "--json"}), HasSubstr(R"("points":[["1","2"],)"));
    EXPECT_THAT(Message(1, {"calc", "--session", "p", "1"}),
                HasSubstr("holds points, not a tower"));
    Output({"session", "delete", "p", "copy", "shown"});
  }
  EXPECT_THAT(Message(2, {"session", "create", "-t", tower, "--degree", "3"}),
              HasSubstr("--points"));
}

TEST_F(RemoteCommandTest, ListsEveryPage) {
  Output({"session", "create", "work", "-t", tower});
  Words words = {"calc", "--session", "work"};
  for (int i = 0; i < 120; ++i) words.insert(words.end(), {"--keep", "v" + std::to_string(i), "a"});
  Output(words);
  EXPECT_EQ(std::ranges::count(Output({"session", "values", "work"}), '\n'), 120);
}

TEST_F(RemoteCommandTest, LeavesNoTemporarySession) {
  EXPECT_EQ(Output({"calc", "-t", tower, "a^2"}), "3\n");
  Message(1, {"calc", "-t", tower, "1/0"});
  Message(1, {"run", "-t", tower, "-"}, "return [][0]");
  EXPECT_EQ(Output({"session", "list", "--json"}), "{\"sessions\":[]}\n");
}

TEST_F(RemoteCommandTest, LimitsAreTheServers) {
  EXPECT_THAT(Message(2, {"calc", "-t", tower, "a", "--max-degree", "9"}),
              HasSubstr("give --max-degree to belvedere-server"));
}

}  // namespace
}  // namespace belvedere::test
