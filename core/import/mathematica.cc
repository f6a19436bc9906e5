// Mathematica. It prints a list in braces, and a product without a sign:
//
//   In[1]:= GroebnerBasis[{f, g}, {b, a},
//             Modulus -> 7] // InputForm
//
//   Out[1]//InputForm= {4 + a^2, 6 a + b^3}
//
// The output never shows a modulus, so only what was typed can tell it. Output in two dimensions is
// refused by layout.cc, and the lines that a terminal wraps with `>` are joined by lines.cc.
#include "core/import/layout.h"
#include "core/import/lines.h"
#include "core/import/polynomial_reader.h"

namespace belvedere::core::import {
namespace {

class Mathematica : public System {
 public:
  std::optional<std::size_t> Prompt(std::string_view line) const override {
    return StartLength(line, {"In[9]:=", "In[9]:"});
  }

  // Input goes on, without a prompt, while a bracket is open.
  std::optional<std::size_t> Continuation(const Pieces& typed,
                                          std::string_view line) const override {
    if (!typed.has_open_bracket() || line.empty() || line.starts_with("Out[")) return std::nullopt;
    return 0;
  }

  bool IsRemark(std::string_view line) const override {
    return HasShape(line, {"Mathematica 9 ~", "Wolfram Language 9 ~", "Wolfram 9 ~",
                           "Copyright 9-9 Wolfram Research, Inc."});
  }

  void ReadTyped(const Cursor& typed, Claims& claims) override {
    // The arrow of a rule as it is typed, and in the three ways in which a notebook copies it.
    Cursor value = typed;
    if (value.Accept("Modulus") && value.AcceptAny({"- >", "\u2192", "\uF522", "\\ [ Rule ]"}))
      claims.CheckModulus(value);
    if (typed.Sees("PolynomialMod [")) claims.CheckLastArgument(typed);
    if (typed.Sees("InexactNumbers"))
      claims.Refuse(Foreign::kReal, typed.peek().text, typed.peek().offset);
  }

  bool ReadItem(ListReader& reader) override {
    Cursor& cursor = reader.cursor();
    if (cursor.Accept("Out [ 9 ] =")) {
      // A lost exponent leaves no trace at the end of a line, or where spaces were squeezed.
      if (!HasLinearSigns(cursor)) {
        reader.Note("exponents",
                    "the output shows no exponent; if some were lost in copying, print it with "
                    "`InputForm`");
      }
    } else if (!cursor.Accept("Out [ 9 ] / / InputForm =")) {
      if (!cursor.Sees("Out [ 9 ] / /")) return false;
      cursor.Fail("this form of output is for display; print the list with `InputForm`");
    }
    reader.MarkAsPrinted();
    return true;
  }

  // `Short` puts `<<3>>` for three terms or polynomials that it leaves out.
  bool ReadInPolynomial(PolynomialReader& reader) override {
    if (reader.cursor().SeesAny({"< < 9 > >", "\u00AB 9 \u00BB"}))
      RefuseTruncated(reader.cursor(), "print all of it with `InputForm`");
    return false;
  }
};

}  // namespace

std::unique_ptr<System> MakeMathematica() { return std::make_unique<Mathematica>(); }

}  // namespace belvedere::core::import
