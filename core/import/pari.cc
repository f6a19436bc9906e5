// PARI/GP. It numbers its results, and prints a residue with its modulus:
//
//   ? T = [a^2 - 3, b^3 - Mod(a, a^2 - 3)]~ * Mod(1, 7)
//   time = 4 ms.
//   %4 = [Mod(1, 7)*a^2 + Mod(4, 7), Mod(1, 7)*b^3 + Mod(Mod(6, 7)*a, a^2 - 3)]~
//
// `Mod(f, g)` is read as f. If g is a number, it is a claim about the field. If g is a polynomial,
// it is kept among the moduli of the list, and becomes a level of the tower (triangular.cc).
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "core/import/lines.h"
#include "core/import/polynomial_reader.h"

namespace belvedere::core::import {
namespace {

class Pari : public System {
 public:
  std::optional<std::size_t> Prompt(std::string_view line) const override {
    if (line == "?") return line.size();
    return StartLength(line, {"? ", "gp >", "(9:9) gp >", "break>"});
  }

  bool IsRemark(std::string_view line) const override {
    const bool is_banner =
        HasShape(line, {"Reading GPRC: ~", "GPRC Done.", "GP/PARI CALCULATOR Version ~",
                        "~-bit version", "compiled: ~", "threading engine: ~", "(readline ~)",
                        "Copyright (C) 9-9 The PARI Group", "PARI/GP is free software~",
                        "WITHOUT ANY WARRANTY WHATSOEVER.", "Type ?~.", "parisize = 9, primelimit~",
                        "parisizemax = 9, primelimit~", "Goodbye!"});
    // Three stars start a warning or an error.
    return is_banner ||
           HasShape(line, {"***~", "time = 9~ ms.", "time = 9~ ms", "cpu time = 9~ ms."});
  }

  // After `lift`, only what was typed shows the modulus.
  void ReadTyped(const Cursor& typed, Claims& claims) override {
    const Piece& word = typed.peek();
    if (typed.SeesAny({"Mod (", "factormod (", "factorcantor (", "polrootsmod ("}))
      claims.CheckLastArgument(typed);
    // The arguments are the characteristic and the degree.
    if (typed.Sees("ffinit ( 9 ,"))
      claims.CheckCharacteristic(typed.peek(2).text, typed.peek(2).offset);
    if (typed.Sees("ffgen (")) claims.Refuse(Foreign::kOther, word.text, word.offset);
    if (typed.SeesAny({"factorpadic (", "polrootspadic ("}))
      claims.Refuse(Foreign::kPadic, word.text, word.offset);
  }

  bool ReadItem(ListReader& reader) override {
    Cursor& cursor = reader.cursor();
    RefuseIfCut(cursor);
    if (cursor.Accept("% 9 =")) {
      // Only a matrix starts below its label. It has spaces between its entries, so that the row
      // `[x - 1 -y]` would pass for one polynomial.
      if (cursor.Sees("\n [") && !HasComma(cursor.Ahead(1))) {
        cursor.Ahead(1).Fail(
            "this is a matrix; print the polynomials as a vector, such as the column `M[,1]`");
      }
      reader.MarkAsPrinted();
      return true;
    }
    if (!cursor.Accept("List ( [")) return false;
    reader.ReadEnclosed("]");
    cursor.Expect(")");
    return true;
  }

  bool ReadInPolynomial(PolynomialReader& reader) override {
    Cursor& cursor = reader.cursor();
    RefuseIfCut(cursor);
    if (!cursor.Sees("Mod (")) return false;
    reader.ReadFirstArgument();
    cursor.Expect(",");
    ReadModulus(reader);
    cursor.Expect(")");
    return true;
  }

 private:
  static void RefuseIfCut(const Cursor& cursor) {
    if (cursor.Sees("[ + + + ]")) RefuseTruncated(cursor, "set `default(lines, 0)` in PARI/GP");
  }

  // Whether the bracket in sight holds a comma of its own.
  static bool HasComma(const Cursor& bracket) {
    Cursor inside = bracket.Ahead(1);
    while (!inside.AtEnd() && !inside.peek().IsOneOf(",]")) inside.SkipGroup();
    return inside.Sees(",");
  }

  void ReadModulus(PolynomialReader& reader) {
    Cursor& cursor = reader.cursor();
    ListReader& lists = reader.lists();
    cursor.SkipNewlines();
    if (cursor.Sees("9 )")) {
      const Piece& digits = cursor.Next();
      lists.claims().CheckCharacteristic(digits.text, digits.offset);
      return;
    }
    const ListReader::Nesting nesting(lists);
    Rewritten modulus = PolynomialReader(lists, ")").Read();

    std::vector<Rewritten>& moduli = lists.pasted().lists.back().moduli;
    if (moduli.empty()) modulus_indices_.clear();
    const auto [known, is_new] =
        modulus_indices_.try_emplace(modulus.expression.text, moduli.size());
    std::vector<std::size_t>& used = reader.out().moduli;
    used.insert(used.end(), modulus.moduli.begin(), modulus.moduli.end());
    used.push_back(known->second);
    if (is_new) moduli.push_back(std::move(modulus));
  }

  // From the expression of each modulus of the current list to its index in that list's moduli.
  std::map<std::string, std::size_t> modulus_indices_;
};

}  // namespace

std::unique_ptr<System> MakePari() { return std::make_unique<Pari>(); }

}  // namespace belvedere::core::import
