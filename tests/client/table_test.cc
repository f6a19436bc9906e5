#include "client/command/csv/table.h"

#include <absl/strings/match.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "client/cli/failure.h"

namespace belvedere::command {
namespace {

// The names and the numbers, or the refusal.
std::string Tabled(const std::string& text, bool named = true) try {
  const Table table = ReadTable(
      text, "t", [&](const std::string& name) { return named && (name == "x" || name == "y"); });
  std::string words;
  for (const std::string& name : table.names) words += name + ' ';
  for (const std::string& number : table.numbers) words += ' ' + number;
  return words;
} catch (const cli::Failure& failure) {
  return failure.what();
}

TEST(TableTest, ReadsOneTableHoweverItIsSaved) {
  for (const char* text : {
           "x,y\n1,2\n0.5,-1",
           "x;y\n1;2\n0,5;-1\n;\n",
           "sep=;\nx;y;\n1;2;\n;;\n,5;\u22121;\n",
           "x\ty\n1\t2\n0,5\t-1\n",
           "x,y\n\"1\",2\n\"0,5\",\"-1\"\n",
           "Sample points, 2024; \"final\"\n\n\"x\", \"y\"\n +1 , 2\u00A0\n\n0.5, -1\n",
           "Points\nRun,7,of,9\nx,y\n1,2\n.5,-1\n",
           "  x    y\n  1    2\n0.5   -1\n",
           "x|y\n'1|=\"2\"\n0.5|-1\n",
           ",x,label,y\n0,1,\"a, \"\"b\"\"\",2\n1,0.5,,-1\n",
           "label,x,y,note\na,1,2\nlabel,x,y,note\nb,0.5,-1,last\n",
           "x,y,label\n1,2,\"two lines\n3,4\"\n0.5,-1,5\" disk\n",
       }) {
    EXPECT_EQ(Tabled(text), "x y  1 2 0.5 -1") << text;
    if (!absl::StrContains(text, "disk")) {
      EXPECT_EQ(Tabled(text, false), "x y  1 2 0.5 -1") << text;
    }
  }
}

TEST(TableTest, TheNamesSoughtShowWhereTheHeaderIs) {
  for (const char* text : {
           "x,y,a; b\n1,2,c; 3\n0.5,-1,d; 4\n",
           "Run,date\nfirst,2024-05-01\nx,y\n1,2\n0.5,-1\n",
           "Values of x and y\n2nd,x,y\n7,1,2\n8,0.5,-1\n",
       }) {
    EXPECT_EQ(Tabled(text), "x y  1 2 0.5 -1") << text;
  }
  EXPECT_EQ(Tabled("Values of x\nx\n1\n"), "x  1");
}

TEST(TableTest, OneColumnOrNoRows) {
  EXPECT_EQ(Tabled("My points\nx\n1/3\n2,5\n"), "x  1/3 2.5");
  EXPECT_EQ(Tabled("x,y\n"), "x y ");
  EXPECT_EQ(Tabled("label\n1\n"), "label  1");
}

TEST(TableTest, ThreeDecimalsNeedTheRestOfTheTableToVouchForThem) {
  EXPECT_EQ(Tabled("x,y\n1.250,2\n"), "x y  1.250 2");
  EXPECT_EQ(Tabled("x;y\n1,250;2\n"), "x y  1.250 2");
  EXPECT_EQ(Tabled("x;y\n1.250;2.5\n"), "x y  1.250 2.5");
  for (const char* text : {"x,y\n\"1,250\",2\n", "x;y\n1.250;2\n", "x;y\n1,250;2.5\n",
                           "x\ty\n1.250\t2,5\n", "x\n1,250\n"}) {
    EXPECT_THAT(Tabled(text),
                testing::MatchesRegex("t:2: `1.250` could be a decimal or a number of thousands.*"))
        << text;
  }
}

TEST(TableTest, RefusesWhatASpreadsheetHasRounded) {
  using testing::StartsWith;
  EXPECT_THAT(Tabled("x,y\n1,2\n\n1.15292E+18,5\n"),
              StartsWith("t:4: `1.15292E+18` may have been rounded"));
  EXPECT_THAT(Tabled("x;y\n1;1,2e2\n"), StartsWith("t:2: `1,2e2` may have been rounded"));
  EXPECT_THAT(Tabled("x\n1.000000000000000056e-01\n"), testing::HasSubstr("may have been rounded"));
  EXPECT_EQ(Tabled("x;y\n-1,20E+02;5e-01\n"), "x y  -120/1 5/10");
  EXPECT_THAT(Tabled("x\n5\n1152921504606850000\n"),
              StartsWith("t:3: `1152921504606850000` looks rounded"));
  EXPECT_EQ(Tabled("x\n1152921504606850000/1\n1000000000000000000000\n"),
            "x  1152921504606850000/1 1000000000000000000000");
  EXPECT_EQ(Tabled("x\n1152921504606850000\n1152921504606846883\n"),
            "x  1152921504606850000 1152921504606846883");
}

TEST(TableTest, NamesTheRowAtFault) {
  using testing::StartsWith;
  EXPECT_THAT(Tabled(""), StartsWith("t: the table needs a header"));
  EXPECT_THAT(Tabled("1,2\n3,4\n"), StartsWith("t: the table needs a header"));
  EXPECT_EQ(Tabled("x,y\n1,2\n0,5,3\n"), "t:3: the row has 3 cells, and the header 2");
  EXPECT_EQ(Tabled("x,y\n1,2\n3,\n"), "t:3: the row has no value for y");
  EXPECT_THAT(Tabled("x,y\n1,2\n02-Jan,3\n"), StartsWith("t:3: `02-Jan` is not an integer"));
  EXPECT_THAT(Tabled("x,y\n1,2\n#N/A,#N/A\n3,4\n"), StartsWith("t:3: `#N/A` is not an integer"));
  EXPECT_THAT(Tabled("x,y\n1,2,3\nu,v\n3,4\n"), StartsWith("t:2: the row has 3 cells"));
  EXPECT_THAT(Tabled("x,y\nm,m\n1,2\n"), StartsWith("t:2: `m` is not an integer"));
  EXPECT_THAT(Tabled("1,2\nx,y\n3,4\n"), StartsWith("t:1: the row has numbers, and stands above"));
  EXPECT_THAT(Tabled("x,y\n1\"2\",3\n"), StartsWith("t:2: `1\"2\"` is not an integer"));
  EXPECT_THAT(Tabled("x y\n1\u00A0234\n"), StartsWith("t:2: the row has no value for y"));
  EXPECT_THAT(Tabled("x,y\n1152921504606850000,1152921504606846883\n"),
              testing::HasSubstr("looks rounded"));
  EXPECT_THAT(Tabled("x;y\n1.234.567;2\n"),
              testing::HasSubstr("leave out any separators of thousands"));
}

}  // namespace
}  // namespace belvedere::command
