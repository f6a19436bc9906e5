// Sage. It prints a basis in square brackets, and an ideal as its generators and then its ring:
//
//   sage: R.<x, y> = PolynomialRing(GF(7), order='lex')
//   sage: I.triangular_decomposition()
//   [Ideal (y^2 - 3, x - y) of Multivariate Polynomial Ring in x, y over Finite Field of size 7,
//    Ideal (y^2 - 3, x + y) of Multivariate Polynomial Ring in x, y over Finite Field of size 7]
#include "core/import/lines.h"
#include "core/import/list_reader.h"
#include "core/import/polynomial_reader.h"
#include "core/import/ring_description.h"

namespace belvedere::core::import {
namespace {

class Sage : public System {
 public:
  std::optional<std::size_t> Prompt(std::string_view line) const override {
    const std::optional<std::size_t> own = StartLength(line, {"sage:"});
    return own ? own : PythonPrompt(line);
  }

  std::optional<std::size_t> Continuation(const Pieces& /*typed*/,
                                          std::string_view line) const override {
    return PythonContinuation(line);
  }

  // `inject_variables` says what it defines, and `%time` prints the others.
  bool IsRemark(std::string_view line) const override {
    return HasShape(line, {"Defining ~", "CPU times: user 9~s", "Wall time: 9~s", "Time: CPU 9~s"});
  }

  void ReadTyped(const Cursor& typed, Claims& claims) override {
    const Piece& word = typed.peek();
    // Without an argument, `Integers()` is the ring of all integers.
    if (!typed.Sees("w ( )") &&
        typed.SeesAny({"GF (", "FiniteField (", "Integers (", "IntegerModRing (", "Zmod ("}))
      claims.CheckModulus(typed.Ahead(2));
    if (typed.SeesAny({"RR", "CC", "RDF", "CDF", "RIF", "CIF", "RBF", "CBF", "RealField",
                       "ComplexField", "RealIntervalField", "ComplexIntervalField", "RealBallField",
                       "ComplexBallField"}))
      claims.Refuse(Foreign::kReal, word.text, word.offset);
    if (typed.SeesAny({"Qp (", "Zp (", "Qq (", "Zq (", "pAdicField (", "pAdicRing ("}))
      claims.Refuse(Foreign::kPadic, word.text, word.offset);
    if (typed.SeesAny({"NumberField (", "QuadraticField (", "CyclotomicField (", "FunctionField (",
                       "FractionField (", "Frac (", "fraction_field (", "QQbar",
                       "BooleanPolynomialRing ("}))
      claims.Refuse(Foreign::kOther, word.text, word.offset);
  }

  bool ReadItem(ListReader& reader) override {
    Cursor& cursor = reader.cursor();
    if (cursor.Sees("Polynomial Sequence with"))
      RefuseTruncated(cursor, "Sage only counts a long sequence, so print `list(...)` of it");
    // This is an ideal of a number field, whose generators are numbers.
    if (cursor.Sees("Fractional ideal"))
      reader.claims().Refuse(Foreign::kOther, "Number Field", cursor.peek().offset);
    // A ring that is printed by itself makes a claim, and has no list.
    if (SeesPolynomialRing(cursor)) {
      ReadRingDescription(cursor, reader.claims());
      return true;
    }
    if (!cursor.AcceptAnyWrapped({"Ideal (", "ideal (", "Principal ideal ("})) return false;
    PastedList* list = reader.ReadEnclosed(")");
    if (cursor.AcceptWrapped("of"))
      reader.SetRingVariables(list, ReadRingDescription(cursor, reader.claims()));
    return true;
  }
};

}  // namespace

std::unique_ptr<System> MakeSage() { return std::make_unique<Sage>(); }

}  // namespace belvedere::core::import
