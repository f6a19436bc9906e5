#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "transcript.h"

namespace belvedere {
namespace {

using enum Reason;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

struct Refusal {
  std::string text;
  Reason reason;
  std::string message;  // How it starts, after the position.
};

void ExpectRefusal(const std::optional<Error>& error, const Refusal& refusal) {
  SCOPED_TRACE(refusal.text);
  ASSERT_TRUE(error);
  EXPECT_EQ(error->reason(), refusal.reason);
  EXPECT_THAT(Describe(*error), StartsWith(refusal.message));
  EXPECT_THAT(error->what(), Not(HasSubstr("limit")));
}

// Each text goes on from line 2.
void ExpectProgramsRefused(const std::vector<Refusal>& refusals) {
  for (const Refusal& refusal : refusals) {
    ExpectRefusal(ErrorOf([&] { Transcript("field GF(11); root r: r^2 + 1\n" + refusal.text); }),
                  refusal);
  }
}

TEST(ErrorTest, Characters) {
  ExpectProgramsRefused({
      {"x = 1 ? 2", kSyntax, "2:7: unexpected character `?`"},
      {"x = 1.", kSyntax, "2:6: unexpected character `.`"},
      {"x = \xE2\x88\x9A", kSyntax, "2:5: unexpected character U+221A"},
      {std::string("x = \0", 5), kSyntax, "2:5: unexpected character U+0000"},
      {"# a\rx = 1", kSyntax, "2:4: unexpected character U+000D"},
      {"# \xC3\xA9\xFF", kSyntax, "2:4: the text is not valid UTF-8"},
      {"# \xC0\xAF", kSyntax, "2:3: the text is not valid UTF-8"},
      {"# \xED\xA0\x80", kSyntax, "2:3: the text is not valid UTF-8"},
      {"# \xE2\x88", kSyntax, "2:3: the text is not valid UTF-8"},
  });
}

TEST(ErrorTest, Grammar) {
  ExpectProgramsRefused({
      {"x = 3 -", kSyntax, "2:8: expected a value, found the end of the text"},
      {"x = 3 4", kSyntax, "2:7: expected an operator"},
      {"x = [1, +]", kSyntax, "2:10: expected a value"},
      {"x = ()", kSyntax, "2:6: expected a value"},
      {"x = [r][]", kSyntax, "2:9: expected a value"},
      {"x = (1, 2)", kSyntax, "2:5: this `(` is not closed before `,`"},
      {"x = [(r]\nreturn x", kSyntax, "2:6: this `(` is not closed before `]`"},
      {"x = r)", kSyntax, "2:6: expected the end of the statement"},
      {"x = 1 < 2 < 3", kSyntax, "2:11: comparisons do not chain"},
      {"x = 1 + not true", kSyntax, "2:9: expected a value"},
      {"x = 1\n+ 2", kSyntax, "3:1: expected a statement"},
      {"if r = 1 { }", kSyntax, "2:6: expected `{`"},
      {"while true {\nx = 1", kSyntax, "2:12: this `{` is not closed"},
      {"}", kSyntax, "2:1: this `}` closes nothing"},
      {"while false { } else { }", kSyntax, "2:17: expected a statement"},
      {"fn f() { break }", kSyntax, "2:10: `break` stands only in a loop"},
      {"fn f() { return }", kSyntax, "2:17: expected the value of the function"},
      {"if true { root s: s }", kSyntax, "2:11: `root` stands only at top level"},
      {"root In: 1", kSyntax, "2:6: expected a name, found the keyword `In`"},
      {"field QQ", kSyntax, "2:1: the field is already fixed"},
  });
}

TEST(ErrorTest, Names) {
  ExpectProgramsRefused({
      {"if false { x = y }", kUnknownName, "2:16: unknown name `y`"},
      {"if false { x = 1 }; return x", kUnknownName, "2:28: `x` has no value yet"},
      {"v[0] = 1", kUnknownName, "2:1: `v` has no value yet"},
      {"x = s; root s: s", kUnknownName, "2:5: `s` is used before it is declared"},
      {"fn f() { return s }; x = f(); root s: s", kUnknownName, "2:17: `s` is used before"},
      {"fn f() { return 2s^3 }; root s: s - f()", kUnknownName, "2:17: `s` is used before"},
      {"x = 1; fn f() { return x }", kUnknownName, "2:24: a function does not see"},
      {"x = r(1, 2)", kUnknownName, "2:5: `r` is not a function"},
      {"x = len", kType, "2:5: `len` is a function"},
      {"r = 1", kSyntax, "2:1: `r` is already a root"},
      {"root r: r", kInvalidTower, "2:6: `r` is already a root"},
      {"fn f(x, x) { }", kSyntax, "2:9: `x` is already a parameter"},
      {"fn f() { }; f = 1", kSyntax, "2:13: `f` is already a function"},
      {"var X; var Y", kSyntax, "2:12: a program has one indeterminate"},
      {"var X; root s: s^2 - X", kType, "2:13: the coefficients of the polynomial of `s`"},
      {"input x", kInvalidArgument, "2:7: no value was given for the input `x`"},
  });
}

TEST(ErrorTest, KindsOfValues) {
  ExpectProgramsRefused({
      {"x = r < 1", kType, "2:7: `<` does not apply over GF(p)"},
      {"x = r % 2", kType, "2:7: `%` does not apply"},
      {"x = [1] - r + 1", kType, "2:9: `-` does not apply to a list and an element"},
      {"x = -[1]", kType, "2:5: `-` does not apply to a list"},
      {"x = 2^r", kType, "2:6: an exponent must be an integer"},
      {"x = r^(1/2)", kType, "2:6: an exponent must be an integer"},
      {"x = true == 1", kType, "2:10: a boolean cannot be compared with a number"},
      {"if r { }", kType, "2:4: expected a boolean, found an element"},
      {"x = true and 1", kType, "2:10: expected a boolean, found a number"},
      {"for i in 3 { }", kType, "2:5: `for` runs over a list"},
      {"for i in range(r) { }", kType, "2:10: the bounds of `range`"},
      {"x = range(1, 2, 3)", kType, "2:5: `range` takes 1 to 2 arguments, not 3"},
      {"fn f(x) { }; y = f()", kType, "2:18: `f` takes 1 argument, not 0"},
      {"fn f() { }; y = f()", kType, "2:10: `f` ends without a `return`"},
      {"var X; y = 1/X", kType, "2:13: `/` does not apply to a number and a polynomial"},
      {"var X; y = X^-1", kType, "2:13: a polynomial has no negative powers"},
      {"root s: [s]", kType, "2:6: expected a polynomial, found a list"},
      {"x = [1][r]", kType, "2:8: an index must be an integer"},
      {"x = [1][-1]", kIndex, "2:8: the index -1 is outside a list of length 1"},
      {"v = [[1]]; v[0][1] = 2", kIndex, "2:12: the index 1 is outside"},
      {"v = [1]; v[0][0] = 2", kType, "2:10: expected a list, found a number"},
  });
}

TEST(ErrorTest, Towers) {
  const std::vector<Refusal> refusals = {
      {"# Nothing.\n", kSyntax, "2:1: expected a first statement such as `field QQ`"},
      {"field RR", kSyntax, "1:7: expected `QQ` or `GF(p)`"},
      {"field GF(0)", kInvalidField, "1:10: the p of `GF(p)` must be a prime"},
      {"field GF(7/2)", kInvalidField, "1:10: the p of `GF(p)` must be a prime"},
      {"field GF(2^5 + 1)", kInvalidField, "1:10: "},
      {"field GF(p)", kUnknownName, "1:10: unknown name `p`"},
      {"field GF(25)", kInvalidField, "1:10: the modulus 25 is not a prime; for the field of"},
      {"field GF(6^2, a)", kInvalidField, "1:10: the modulus 6 is not a prime"},
      {"field GF(5^0, a)", kInvalidField, "1:10: the q of `GF(q, a)` must be a power of a prime"},
      {"field GF(5^2, 1)", kSyntax, "1:15: expected a name, as in `GF(5^2, a)`"},
      {"field GF(5^2, a)\nroot a: a - 1", kInvalidTower, "2:6: `a` is already a root"},
      {"field QQ\nseries z", kSyntax, "2:1: this is a contact tower"},
      {"field QQ\nroot a: a^2 - 1\nx = a == 1", kInvalidTower, "the program has several cases"},
      {"field QQ\nroot a: 1\nx = 1", kInvalidTower, "the program has no solution"},
      {"field QQ\nx = 1/0\nroot a: a", kDivisionByZero, "2:6: division by zero"},
      {"field GF(3)\nroot s: 3s + 1", kInvalidTower, "2:6: the polynomial of `s` is constant"},
      {"field GF(3)\nroot s: s^2 + s/3", kDivisionByZero, "2:16: division by zero"},
      {"field QQ\nroot s: s^2\nroot t: s*t - 1", kZeroDivisor,
       "3:6: the leading coefficient is a zero divisor, which vanishes where s = 0"},
  };
  for (const Refusal& refusal : refusals) {
    ExpectRefusal(ErrorOf([&] { Tower::Parse({"tower", refusal.text}); }), refusal);
  }
}

TEST(ErrorTest, AnInputHasItsOwnPositionsAndMustBeDeclared) {
  EvaluateOptions options;
  options.inputs.emplace("x", Source{"the input", "2 + [3]"});
  const std::optional<Error> error = ErrorOf([&] { Transcript("field QQ\n\ninput x", options); });
  ASSERT_TRUE(error && error->position());
  EXPECT_EQ(error->position()->source, "the input");
  EXPECT_THAT(Describe(*error), StartsWith("1:3: `+` does not apply"));
  ExpectRefusal(ErrorOf([&] { Transcript("field QQ", options); }),
                {"", kUnknownName, "the program has no input named `x`"});
}

TEST(ErrorTest, TheExcerptIsTheLineOrAWindowOfIt) {
  const auto position = [](const std::string& line) {
    return *ErrorOf([&] { Transcript("field QQ\r\n" + line + "\r\nreturn"); })->position();
  };
  const Position near = position("\tx = @ \xFF");
  EXPECT_EQ(near.excerpt, " x = @ \xEF\xBF\xBD");
  EXPECT_EQ(near.excerpt_column, 6);

  const Position far = position("x = " + Repeat("1 + ", 5000) + "@" + Repeat(" + 1", 5000));
  EXPECT_EQ(far.column, 20005);
  EXPECT_LT(far.excerpt.size(), 200);
  EXPECT_EQ(far.excerpt.at(far.excerpt_column - 1), '@');
}

}  // namespace
}  // namespace belvedere
