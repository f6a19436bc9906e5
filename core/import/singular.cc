// Singular. It prints a ring as comments, and gives labels to the generators of an ideal and to the
// entries of a list. No bracket shows where an ideal ends: the next one starts again at 1.
//
//   > ring r = 7,(b,a),lp; r;
//   // coefficients: ZZ/7
//   // number of vars : 2
//   > triangL(i);
//   [1]:
//      _[1]=a2-3
//      _[2]=b-a
//   [2]:
//      _[1]=a2-3
//      _[2]=b+a
//
// short_form.h explains `a2`. Over an extension, the printed `minpoly` stands above the ideal
// without a label, and joins its list.
#include <string>

#include "core/import/lines.h"
#include "core/import/list_reader.h"

namespace belvedere::core::import {
namespace {

// That of a ring which is declared by its name alone.
constexpr std::string_view kDefaultCharacteristic = "32003";

class Singular : public System {
 public:
  explicit Singular(const Texts& texts) : texts_(texts) {}

  std::optional<std::size_t> Prompt(std::string_view line) const override {
    return PythonPrompt(line) ? std::nullopt : StartLength(line, {">"});
  }

  std::optional<std::size_t> Continuation(const Pieces& /*typed*/,
                                          std::string_view line) const override {
    return line == "." ? line.size() : StartLength(line, {". "});
  }

  // The banner, and the farewell.
  bool IsRemark(std::string_view line) const override {
    return HasShape(
        line, {"SINGULAR  ~", "A Computer Algebra System for Polynomial~", "0<", "by: W. Decker~",
               "FB Mathematik der Universitaet~", "Auf Wiedersehen."});
  }

  void ReadTyped(const Cursor& typed, Claims& claims) override {
    const Piece& piece = typed.peek();
    if (typed.Sees("ring w ;")) claims.CheckCharacteristic(kDefaultCharacteristic, piece.offset);
    if (typed.Sees("ring w =")) {
      ReadTypedCoefficients(typed.Ahead(3), claims);
      is_declaring_ring_ = true;
    }
    if (typed.Sees(";")) is_declaring_ring_ = false;
    if (is_declaring_ring_ && (typed.Sees("w (") || typed.Sees("w ;")))
      RefuseIfLocal(piece.text, piece.offset);
    if (typed.Sees("qring w")) claims.Refuse(Foreign::kOther, piece.text, piece.offset);
    if (typed.SeesAny({"minpoly ;", "( minpoly )"})) is_minpoly_printed_ = true;
    // Where input is not echoed, output follows the prompt on its line.
    if (typed.Sees("_ [ 9 ] =")) typed.Fail("this output stands after a prompt; remove the prompt");
  }

  void ReadComment(const Comment& comment, Claims& claims) override {
    if (!comment.text.starts_with("//")) return;
    const std::string_view line = Trim(comment.text.substr(2));
    // Versions before 4.1 print the characteristic and the parameters on lines of their own.
    if (const auto label = StartLength(line, {"coefficients:", "characteristic :"}))
      CheckPrintedCoefficients(Trim(line.substr(*label)), comment.offset, claims);
    if (HasShape(line, {"9 parameter ~"})) parameter_ = comment;
    if (StartLength(line, {"quotient ring from ideal", "noncommutative relations"}))
      claims.Refuse(Foreign::kOther, line, comment.offset);
    if (line.starts_with("block") && line.find(": ordering ") != std::string_view::npos)
      RefuseIfLocal(line.substr(line.rfind(' ') + 1), comment.offset);
  }

  bool ReadItem(ListReader& reader) override {
    return ReadEntryLabel(reader) || ReadGenerator(reader);
  }

  // Without its polynomial, a parameter is transcendental, and would pass for a variable.
  void Finish(const Claims& claims) const override {
    if (parameter_ && !is_minpoly_printed_) {
      claims.Refuse(Foreign::kOther, parameter_->text, parameter_->offset);
    }
  }

 private:
  // Reads what follows `ring r =`: `7`, `(7, a)`, `ZZ/7`, `(integer, 7)`, `real` and so on.
  void ReadTypedCoefficients(Cursor at, Claims& claims) {
    const bool is_enclosed = at.Accept("(");
    const Piece& first = at.peek();
    if (at.SeesAny({"real", "complex"})) claims.Refuse(Foreign::kReal, first.text, first.offset);
    const bool has_modulus = at.Accept("ZZ /") || (is_enclosed && at.Accept("integer ,"));
    if (!has_modulus && !claims.IsNumber(first)) return;
    claims.CheckModulus(at);
    if (is_enclosed && at.Sees(", w", 1)) {
      const std::size_t length = at.peek(2).offset + at.peek(2).text.size() - first.offset;
      parameter_ = {at.text().substr(first.offset, length), first.offset};
    }
  }

  static void CheckPrintedCoefficients(std::string_view name, Offset offset, const Claims& claims) {
    name = name.substr(0, name.find(" considered as"));
    if (name == "QQ" || name == "ZZ") return;
    if (HasShape(name, {"9", "ZZ/9", "ZZ/(9)"})) {
      const std::string_view digits = name.substr(name.find_first_of("0123456789"));
      claims.CheckCharacteristic(digits.substr(0, digits.find(')')), offset);
      return;
    }
    const bool is_real = StartLength(name, {"Float", "real", "0 (real", "0 (complex"}).has_value();
    claims.Refuse(is_real ? Foreign::kReal : Foreign::kOther, name, offset);
  }

  // Under a local ordering, generators describe only the solution at the origin.
  void RefuseIfLocal(std::string_view ordering, Offset offset) const {
    if (!HasShape(ordering, {"ls", "ds", "Ds", "ws", "Ws"})) return;
    texts_.Fail(Reason::kInvalidTower,
                "the ordering " + Quote(ordering) +
                    " makes the ring local, where generators describe the origin alone; compute "
                    "with a global ordering, such as `lp`",
                offset);
  }

  // Reads `[2]:`, which is the label of an entry if something stands below it.
  bool ReadEntryLabel(ListReader& reader) {
    Cursor& cursor = reader.cursor();
    if (!cursor.Sees("[ 9 ] : \n") || cursor.Ahead(5).AtEnd()) return false;
    reader.pasted().clues.NoteLabel();
    // Entries that are single polynomials make one list together.
    if (cursor.Sees("[ 1 ]") || FollowsGenerator(reader)) reader.CloseList();
    cursor.Accept("[ 9 ] :");
    return true;
  }

  // Reads `_[1]=f`, or `m[1,2]=f` of a matrix.
  bool ReadGenerator(ListReader& reader) {
    Cursor& cursor = reader.cursor();
    Cursor polynomial = cursor;
    if (!polynomial.AcceptAny({"w [ 9 ] =", "w [ 9 , 9 ] ="})) return false;
    // An equation may start with the variable x[1], but it has a space before its `=`, or `==`.
    if (polynomial.peek(-1).spaced || polynomial.Sees("=")) return false;

    reader.pasted().clues.NoteLabel();
    if (cursor.SeesAny({"w [ 1 ]", "w [ 1 , 1 ]"})) {
      if (FollowsGenerator(reader)) reader.CloseList();
      generator_count_ = 0;
    }
    const std::string expected = std::to_string(++generator_count_);
    if (cursor.Sees("w [ 9 ]") && cursor.peek(2).text != expected)
      reader.Note("label", "the generator with the number " + expected + " is not in the text");
    cursor = polynomial;
    reader.ReadPolynomial();
    count_at_last_generator_ = reader.polynomial_count();
    return true;
  }

  // Whether the last polynomial had the label of a generator.
  bool FollowsGenerator(const ListReader& reader) const {
    return count_at_last_generator_ == reader.polynomial_count();
  }

  const Texts& texts_;
  bool is_declaring_ring_ = false;
  std::optional<Comment> parameter_;  // The words that give the ring a parameter.
  bool is_minpoly_printed_ = false;
  std::size_t generator_count_ = 0;  // In the current ideal.
  std::optional<std::size_t> count_at_last_generator_;
};

}  // namespace

std::unique_ptr<System> MakeSingular(const Texts& texts) {
  return std::make_unique<Singular>(texts);
}

}  // namespace belvedere::core::import
