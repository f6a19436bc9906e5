// SymPy. It prints a basis or a polynomial as a call, with its variables and its domain:
//
//   >>> groebner([f, g], b, a, modulus=7)
//   GroebnerBasis([b**3 - a, a**2 - 3], b, a, domain='GF(7)', order='lex')
//   Out[2]: [Poly(b**3 - a, b, domain='ZZ[a]'), Eq(a**2, 3)]
//   a**2 + 4 mod 7
#include <string>
#include <utility>
#include <vector>

#include "core/import/lines.h"
#include "core/import/polynomial_reader.h"

namespace belvedere::core::import {
namespace {

class Sympy : public System {
 public:
  std::optional<std::size_t> Prompt(std::string_view line) const override {
    return PythonPrompt(line);
  }

  std::optional<std::size_t> Continuation(const Pieces& /*typed*/,
                                          std::string_view line) const override {
    return PythonContinuation(line);
  }

  // Sage has the same prompts, and checks the names that both have, such as `GF` and `RR`.
  void ReadTyped(const Cursor& typed, Claims& claims) override {
    if (typed.SeesAny({"modulus =", "FF ("}) && !typed.Sees("None", 2))
      claims.CheckModulus(typed.Ahead(2));
    if (typed.SeesAny({"extension =", "gaussian = True", "algebraic_field (", "ZZ_I", "QQ_I"}))
      claims.Refuse(Foreign::kOther, typed.RestOfLine(), typed.peek().offset);
  }

  bool ReadItem(ListReader& reader) override {
    Cursor& cursor = reader.cursor();
    if (cursor.Accept("Out [ 9 ] :")) {
      reader.MarkAsPrinted();
      return true;
    }
    if (!cursor.AcceptWrapped("GroebnerBasis ( [")) return false;
    PastedList* list = reader.ReadEnclosed("]");
    reader.SetRingVariables(list, ReadOptions(cursor, reader.claims(), Call::kBasis));
    return true;
  }

  bool ReadInPolynomial(PolynomialReader& reader) override {
    Cursor& cursor = reader.cursor();
    Claims& claims = reader.lists().claims();
    if (cursor.Sees("9 mod 9", -1)) {
      claims.CheckCharacteristic(cursor.peek(1).text, cursor.peek().offset);
      cursor.Accept("mod 9");
    } else if (cursor.SeesAny({"Poly (", "PurePoly ("})) {
      reader.ReadFirstArgument();
      ReadOptions(cursor, claims, Call::kPoly);
    } else if (cursor.Sees("Eq (")) {
      reader.ReadFirstArgument();
      reader.Emit(" - ");
      reader.ReadNextArgument();
      cursor.Expect(")");
    } else {
      return false;
    }
    return true;
  }

 private:
  enum class Call { kBasis, kPoly };

  // Reads the arguments after the first, and the closing bracket. Gives the variables among them.
  static std::vector<std::string> ReadOptions(Cursor& cursor, Claims& claims, Call call) {
    std::vector<std::string> variables;
    while (cursor.AcceptWrapped(",")) {
      CheckRoom(2 * static_cast<double>(variables.size() * sizeof(std::string)));
      cursor.SkipNewlines();
      if (cursor.Accept("modulus = 9")) {
        claims.CheckCharacteristic(cursor.peek(-1).text, cursor.peek(-1).offset);
      } else if (cursor.Accept("domain =")) {
        ReadDomain(cursor, claims, call);
      } else if (!cursor.AcceptAny({"order = ' w '", "order = \" w \"", "order = w"})) {
        if (cursor.Sees("w ="))
          cursor.Fail("the option " + Quote(cursor.peek().text) + " is not known");
        variables.push_back(ReadVariable(cursor).spelling);
      }
    }
    cursor.SkipNewlines();
    cursor.Expect(")");
    return variables;
  }

  static void ReadDomain(Cursor& cursor, const Claims& claims, Call call) {
    const bool is_quoted = cursor.AcceptAny({"'", "\""});
    const Cursor start = cursor;
    const auto refuse = [&] {
      const std::string_view line = start.RestOfLine();
      claims.Refuse(start.SeesAny({"RR", "CC"}) ? Foreign::kReal : Foreign::kOther,
                    line.substr(0, line.find_first_of("'\"")), start.peek().offset);
    };
    if (cursor.AcceptAny({"GF ( 9 )", "FF ( 9 )"})) {
      claims.CheckCharacteristic(cursor.peek(-2).text, cursor.peek(-2).offset);
    } else if (!cursor.AcceptAny({"ZZ", "QQ"})) {
      refuse();
    }
    // A `Poly` in b over `ZZ[a]` is a polynomial in a and b. But a basis over such a domain holds
    // only where a is a free parameter.
    if (call == Call::kPoly && cursor.peek().IsOneOf("[(")) cursor.SkipGroup();
    if (is_quoted ? !cursor.AcceptAny({"'", "\""}) : !cursor.peek().IsOneOf(",)")) refuse();
  }
};

}  // namespace

std::unique_ptr<System> MakeSympy() { return std::make_unique<Sympy>(); }

}  // namespace belvedere::core::import
