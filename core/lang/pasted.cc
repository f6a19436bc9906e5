#include "core/lang/pasted.h"

#include <algorithm>
#include <array>
#include <iterator>

#include "core/base/context.h"
#include "core/lang/pieces.h"
#include "core/lang/scanner.h"

namespace belvedere::core::lang {
namespace {

// Lists and Mod are read by recursion, so the stack bounds them too.
constexpr int kDeepest = 1000;

// What may stand before a value.
constexpr auto kLabels = std::to_array<std::string_view>(
    {"% 9 =", "Out [ 9 ] =", "Out [ 9 ] / / InputForm =", "Out [ 9 ] :", "w : ="});
// What opens a list, before its bracket.
constexpr auto kIdeals =
    std::to_array<std::string_view>({"Ideal", "ideal", "Principal ideal", "Fractional ideal"});
// With a number in brackets, each would pass for a variable with an index.
constexpr auto kFunctions = std::to_array<std::string_view>(
    {"sqrt", "cbrt", "exp", "log", "ln", "sin", "cos", "tan", "zeta", "abs"});

class PastedReader {
 public:
  PastedReader(const Texts& texts, std::string_view text, bool short_form)
      : texts_(texts), text_(text), pieces_(text), short_form_(short_form) {}

  Pasted Read() && {
    ReadHeaders(texts_, text_, pasted_.mentions);
    while (peek().kind == Piece::Kind::kNewline) ++at_;
    // Magma describes an ideal before it lists its basis.
    if (Sees("Ideal of")) SkipUntil([&] { return Sees("\n ["); });
    ReadItems("", 0);
    if (pasted_.lists.empty()) Fail("expected a list of polynomials");
    pasted_.may_be_short = could_be_short_ && differs_if_short_ &&
                           (has_brackets_ ? pasted_.has_singular_labels : !has_star_);
    return std::move(pasted_);
  }

 private:
  const Piece& peek() const { return pieces_[at_]; }
  bool Sees(std::string_view pattern) const { return pieces_.Match(at_, pattern); }
  bool Accept(std::string_view pattern) {
    if (!Sees(pattern)) return false;
    at_ += Pieces::Length(pattern);
    return true;
  }
  bool AcceptAny(std::span<const std::string_view> patterns) {
    return std::ranges::any_of(patterns, [&](std::string_view pattern) { return Accept(pattern); });
  }
  [[noreturn]] void Fail(const std::string& message) const {
    texts_.Fail(Reason::kSyntax, message, peek().offset);
  }
  void Expect(std::string_view sign) {
    if (Accept(sign)) return;
    Fail("expected " + Quote(sign) + ", found " +
         (peek().kind == Piece::Kind::kEnd ? "the end of the text" : Quote(peek().text)));
  }

  void CheckDepth(int depth) const {
    texts_.Locating([&] { CheckLimit(depth, &Limits::max_nesting, "the nesting"); },
                    [&] { return peek().offset; });
    if (depth > kDeepest)
      Fail("lists and `Mod` nest at most " + std::to_string(kDeepest) + " deep");
  }

  // Passes words that are no polynomials, and notes any field that they name.
  template <typename Done>
  void SkipUntil(const Done& done) {
    for (int depth = 0; peek().kind != Piece::Kind::kEnd && (depth > 0 || !done()); ++at_) {
      ReadMention(texts_, pieces_, at_, pasted_.mentions);
      depth += Sees("(") || Sees("[") ? 1 : Sees(")") || Sees("]") ? -1 : 0;
    }
  }

  void SkipArguments() {
    SkipUntil([&] { return Sees(")"); });
    Expect(")");
  }

  // Up to the closer, or the end. Outside brackets, a line is an item.
  void ReadItems(std::string_view closer, int depth) {
    CheckDepth(depth);
    is_open_ = false;
    while (closer.empty() ? peek().kind != Piece::Kind::kEnd : !Accept(closer)) {
      Poll();
      if (peek().kind == Piece::Kind::kEnd) Expect(closer);
      if (Accept("\n") || Accept(",") || (closer.empty() && Accept(";")) || AcceptAny(kLabels) ||
          ReadList(depth))
        continue;
      if (Accept("[ 9 ] :")) {
        pasted_.has_singular_labels = true;
        if (pieces_[at_ - 3].text == "1" || is_labelled_) is_open_ = false;
        continue;
      }
      // A variable x[1] may start an equation, which has spaces or a second sign.
      const std::size_t label = Sees("w [ 9 ] =") ? 5 : Sees("w [ 9 , 9 ] =") ? 7 : 0;
      const bool labelled =
          label != 0 && !pieces_[at_ + label - 1].spaced && pieces_[at_ + label].text != "=";
      if (labelled) {
        pasted_.has_singular_labels = true;
        // A `minpoly` may have been printed above the ideal, and belongs to it.
        if (is_labelled_ && (Sees("w [ 1 ]") || Sees("w [ 1 , 1 ]"))) is_open_ = false;
        at_ += label;
      } else if (Sees("w = [") || Sees("w = {")) {
        at_ += 2;
        continue;
      }
      if (!std::exchange(is_open_, true)) {
        pasted_.lists.emplace_back();
        moduli_.clear();
      }
      is_labelled_ = labelled;
      Rewritten polynomial = ReadPolynomial(closer, depth);
      pasted_.lists.back().polynomials.push_back(std::move(polynomial));
    }
    is_open_ = false;
  }

  bool ReadList(int depth) {
    if (Sees("[ 9 ] :") && pieces_[at_ + 4].kind == Piece::Kind::kNewline &&
        pieces_[at_ + 5].kind != Piece::Kind::kEnd)
      return false;
    if (Accept("GroebnerBasis ( [") || Accept("List ( [")) {
      ReadItems("]", depth + 1);
      SkipArguments();
    } else if (AcceptAny(kIdeals)) {
      Expect("(");
      ReadItems(")", depth + 1);
      if (Sees("of")) SkipUntil([&] { return Sees("\n") || Sees("]") || Sees(", Ideal"); });
    } else if (Sees("[") || Sees("{") || IsTuple()) {
      const std::string_view opener = pieces_[at_++].text;
      ReadItems(opener == "[" ? "]" : opener == "{" ? "}" : ")", depth + 1);
      if (!Accept("~")) Accept(":");
    } else {
      return false;
    }
    return true;
  }

  bool IsTuple() const {
    if (!Sees("(")) return false;
    int depth = 1;
    for (std::size_t i = at_ + 1; depth > 0 && pieces_[i].kind != Piece::Kind::kEnd; ++i) {
      if (depth == 1 && pieces_[i].text == ",") return true;
      depth += pieces_[i].text == "(" ? 1 : pieces_[i].text == ")" ? -1 : 0;
    }
    return false;
  }

  Rewritten ReadPolynomial(std::string_view closer, int depth) {
    Rewritten out;
    ReadSide(out, closer, depth);
    if (Sees("=")) {
      Emit(out, " - (");
      if (!Accept("= =")) ++at_;
      ReadSide(out, closer, depth);
      Emit(out, ")");
    }
    Emit(out, "");
    if (!closer.empty() && !Sees(",") && !Sees(closer)) Expect(closer);
    if (closer.empty() && peek().kind != Piece::Kind::kEnd && !Sees("\n") && !Sees(",") &&
        !Sees(";"))
      Fail("expected the end of the polynomial, found " + Quote(peek().text));
    return out;
  }

  void ReadSide(Rewritten& out, std::string_view closer, int depth) {
    CheckDepth(depth);
    const std::size_t first = at_;
    for (int open = 0; peek().kind != Piece::Kind::kEnd;) {
      if (peek().kind == Piece::Kind::kNewline) {
        if (closer.empty() && open == 0 && !LineGoesOn(first)) return;
        // Only Mathematica writes a product without a sign.
        const bool breaks = closer != "}" && IsAtom(at_ - 1) && IsAtom(at_ + 1);
        Emit(out, closer == "}" ? " " : "\n");
        ++at_;
        if (breaks)
          Fail(
              "expected an operator or a comma; if a terminal wrapped the line above, join the "
              "two");
      } else if (Sees("mod 9") && pieces_.Match(at_ - 1, "9")) {
        pasted_.mentions.push_back({std::string(pieces_[at_ + 1].text), peek().offset});
        at_ += 2;
      } else if (peek().kind == Piece::Kind::kWord || Sees("$ . 9")) {
        ReadWord(out, depth);
      } else if (open == 0 && peek().text.find_first_of(",;=)]}") == 0) {
        return;
      } else {
        open += Sees("(") ? 1 : Sees(")") ? -1 : 0;
        NoteSign();
        Emit(out, peek().text);
        ++at_;
      }
    }
  }

  bool IsAtom(std::size_t at) const { return pieces_.Match(at, "9") || pieces_.Match(at, "w"); }

  // The short form has brackets, and `*` after coefficients, only in a ring with a parameter.
  void NoteSign() {
    if (peek().kind != Piece::Kind::kSign) return;
    if (Sees("(") || Sees(")")) {
      has_brackets_ = true;
    } else if (Sees("*") && (pieces_.Match(at_ - 1, ")") || pieces_.Match(at_ - 1, "9"))) {
      has_star_ = true;
    } else if (peek().text.find_first_of("+-/.") != 0) {
      could_be_short_ = false;
    }
  }

  // At the end of a line, in a polynomial that began at `first`.
  bool LineGoesOn(std::size_t first) {
    const Piece& last = pieces_[at_ - 1];
    if (last.kind == Piece::Kind::kNewline ||
        (last.kind == Piece::Kind::kSign && last.text != ")" && last.text != "]" &&
         Superscript(last.text).second == 0))
      return true;
    const Piece& next = pieces_[at_ + 1];
    if (next.text != "-" && next.text != "\u2212") return next.text == "+" || next.text == "*";
    // A wrapped line is indented, and has a space after its sign. A new polynomial has neither, and
    // has a label if the others do.
    const bool indented = Indent(next) > Indent(pieces_[first]);
    if (indented == pieces_[at_ + 2].spaced && (indented || !pasted_.has_singular_labels))
      return indented;
    ++at_;
    Fail(
        "this line could go on with the polynomial above, or begin another; join the two, or "
        "separate polynomials by commas and put them in `[ ]`");
  }

  std::size_t Indent(const Piece& piece) const {
    const std::size_t line = text_.rfind('\n', piece.offset) + 1;
    return text_.find_first_not_of(" \t", line) - line;
  }

  void ReadWord(Rewritten& out, int depth) {
    const bool is_mod = Sees("Mod (");
    const bool is_equation = Sees("Eq (");
    if (!is_mod && !is_equation && !Sees("Poly (")) return ReadName(out);
    could_be_short_ = false;
    Emit(out, "(");
    at_ += 2;
    ReadSide(out, ")", depth + 1);
    if (is_equation) Emit(out, ") - (");
    if (is_mod || is_equation) Expect(",");
    if (is_equation) ReadSide(out, ")", depth + 1);
    if (is_mod) ReadModulus(out, depth);
    Emit(out, ")");
    SkipArguments();
  }

  void ReadModulus(Rewritten& out, int depth) {
    Rewritten modulus = ReadPolynomial(")", depth + 1);
    if (pieces_[at_ - 1].kind == Piece::Kind::kDigits && pieces_[at_ - 2].text == ",") {
      pasted_.mentions.push_back({std::string(pieces_[at_ - 1].text), pieces_[at_ - 1].offset});
      return;
    }
    std::vector<Rewritten>& moduli = pasted_.lists.back().moduli;
    out.moduli.insert(out.moduli.end(), modulus.moduli.begin(), modulus.moduli.end());
    const auto [known, is_new] = moduli_.try_emplace(modulus.expression.text, moduli.size());
    out.moduli.push_back(known->second);
    if (is_new) moduli.push_back(std::move(modulus));
  }

  void ReadName(Rewritten& out) {
    const std::size_t first = at_;
    std::string name = Sees("$") ? "x" : std::string(peek().text);
    std::size_t next = at_ + 1;
    if (pieces_.Match(next, ". 9") && !pieces_[next].spaced) name += pieces_[(next += 2) - 1].text;
    while (ReadIndices(next, name)) {
    }
    CheckIsVariable(next);
    if (next > first + 1 || name.find('_') != std::string::npos) could_be_short_ = false;
    if (short_form_ && next == first + 1) {
      EmitShort(out, name);
    } else {
      NoteIfShort(name);
      const Piece& last = pieces_[next - 1];
      Declare(name, std::string(text_.substr(peek().offset,
                                             last.offset + last.text.size() - peek().offset)));
      Emit(out, ' ' + name + ' ');
    }
    at_ = next;
  }

  // Appends those of x(1), x[0, 1] or x(-1) to the name, and moves `next` past them.
  bool ReadIndices(std::size_t& next, std::string& name) const {
    const std::string_view opener = pieces_[next].text;
    if (pieces_[next].spaced || (opener != "(" && opener != "[")) return false;
    std::string indices;
    std::size_t at = next;
    do {
      const bool negative = pieces_[++at].text == "-";
      if (negative) ++at;
      if (!pieces_.Match(at, "9")) return false;
      if (!indices.empty() || IsDigit(name.back())) indices += '_';
      indices.append(negative ? "m" : "").append(pieces_[at++].text);
    } while (pieces_[at].text == ",");
    if (pieces_[at].text != (opener == "(" ? ")" : "]")) return false;
    name += indices;
    next = at + 1;
    return true;
  }

  // The word in sight, which ends with its indices at `next`, may be a function or part of a
  // number.
  void CheckIsVariable(std::size_t next) const {
    const std::string_view word = peek().text;
    const Piece& after = pieces_[at_ + 1];
    if (!after.spaced && (after.text == "(" || after.text == "[") &&
        (std::ranges::any_of(kFunctions, [&](std::string_view f) { return Spells(word, f); }) ||
         (next == at_ + 1 && word.size() > 1 && !IsDigit(word.back())))) {
      Fail(Quote(word) +
           " reads as a function. A radical needs a variable and a polynomial of its own, as in "
           "`s^2 - 2`, and a product needs `*`");
    }
    // Singular prints 2e-3 for 2*e - 3, but no coefficient 1.
    const bool is_exponent = Spells(word.substr(0, 1), "e") &&
                             (word.size() > 1 ? std::ranges::all_of(word.substr(1), IsDigit)
                                              : !after.spaced && (pieces_.Match(at_ + 1, "- 9") ||
                                                                  pieces_.Match(at_ + 1, "+ 9")));
    if (is_exponent && at_ > 0 && pieces_.Match(at_ - 1, "9") &&
        ((at_ > 1 && pieces_[at_ - 2].text == ".") ||
         (pieces_[at_ - 1].text == "1" && !peek().spaced)))
      Fail("this is a floating-point number, which may have been rounded; give it as a fraction");
  }

  // Singular prints no exponent 0 or 1.
  void NoteIfShort(std::string_view word) {
    differs_if_short_ = differs_if_short_ || word.size() > 1;
    for (std::size_t i = 1; i < word.size(); ++i) {
      const bool alone = i + 1 == word.size() || !IsDigit(word[i + 1]);
      if (!IsDigit(word[i - 1]) && (word[i] == '0' || (word[i] == '1' && alone)))
        could_be_short_ = false;
    }
  }

  void EmitShort(Rewritten& out, std::string_view word) {
    std::string product;
    for (std::size_t i = 0; i < word.size(); ++i) {
      if (!IsDigit(word[i])) Declare({word[i]}, {word[i]});
      product.append(!IsDigit(word[i]) ? " " : IsDigit(word[i - 1]) ? "" : "^").push_back(word[i]);
    }
    Emit(out, product + ' ');
  }

  void Declare(const std::string& name, const std::string& spelling) {
    const auto [known, is_new] = pasted_.names.try_emplace(name, spelling);
    if (is_new) names_lien_.Set(names_bytes_ += 2 * (sizeof(*known) + spelling.size()));
    const std::string& earlier = known->second;
    if (earlier != spelling)
      Fail(Quote(earlier) + " and " + Quote(spelling) + " would both be called " + Quote(name));
  }

  // For the piece in sight.
  void Emit(Rewritten& out, std::string_view text) {
    std::string& expression = out.expression.text;
    if (peek().spaced) expression += ' ';
    out.origins.emplace_back(expression.size(), peek().offset);
    expression += text;
    out.lien.Set(sizeof(out) +
                 2 * (expression.size() + out.origins.size() * sizeof(out.origins[0])));
  }

  const Texts& texts_;
  std::string_view text_;
  Pieces pieces_;
  bool short_form_;
  std::size_t at_ = 0;
  Pasted pasted_;
  bool is_open_ = false;                       // The last list takes more polynomials.
  std::map<std::string, std::size_t> moduli_;  // Of that list.
  std::size_t names_bytes_ = 0;
  Lien names_lien_;
  bool is_labelled_ = false;  // The last polynomial was.
  bool has_brackets_ = false;
  bool has_star_ = false;
  bool could_be_short_ = true;
  bool differs_if_short_ = false;
};

}  // namespace

Offset Rewritten::Origin(Offset place) const {
  const auto after =
      std::ranges::upper_bound(origins, place, {}, &std::pair<Offset, Offset>::first);
  return (after == origins.begin() ? after : std::prev(after))->second;
}

Pasted ReadPasted(const Texts& texts, std::string_view text, bool short_form) {
  return PastedReader(texts, text, short_form).Read();
}

}  // namespace belvedere::core::lang
