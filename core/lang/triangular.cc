#include "core/lang/triangular.h"

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <utility>

#include "core/base/context.h"
#include "core/lang/expression_parser.h"
#include "core/lang/language.h"
#include "core/lang/multivariate.h"
#include "core/lang/pasted.h"
#include "core/lang/printer.h"

namespace belvedere::core::lang {
namespace {

using multipoint::Terms;

struct Equation {
  Terms terms;
  std::vector<std::size_t> variables;  // Those that it has.
  Offset offset;
};

class Importer {
 public:
  Importer(const Texts& texts, const Field& field, const Pasted& pasted)
      : texts_(texts), field_(field) {
    for (const auto& [digits, offset] : pasted.mentions) {
      if (digits.empty() || digits == "0" || digits == field.characteristic().ToString()) continue;
      texts.Fail(Reason::kInvalidField,
                 "the text is modulo " + Quote(digits) + ", but the field is " + FieldName(field),
                 offset);
    }
    CheckLimit(static_cast<double>(pasted.names.size()), &Limits::max_height,
               "the number of variables");
    for (const auto& [name, spelling] : pasted.names) names_.push_back(name);
    if (names_.empty()) names_.emplace_back();
  }

  std::string FileOf(const PastedList& list) const {
    std::vector<Equation> moduli;
    moduli.reserve(list.moduli.size());
    for (const Rewritten& modulus : list.moduli) moduli.push_back(Read(modulus));
    std::vector<Equation> equations;
    for (const Rewritten& polynomial : list.polynomials) {
      Equation equation = Read(polynomial);
      if (equation.terms.size() != 0 && !IsGenerator(equation, polynomial, moduli))
        equations.push_back(std::move(equation));
      CheckLimit(static_cast<double>(equations.size()), &Limits::max_height,
                 "the number of polynomials");
    }
    for (Equation& modulus : moduli) {
      Poll();
      if (std::ranges::none_of(equations, [&](const Equation& other) {
            return AreProportional(other.terms, modulus.terms);
          }))
        equations.push_back(std::move(modulus));
      CheckLimit(static_cast<double>(equations.size()), &Limits::max_height,
                 "the number of polynomials");
    }

    std::string file = "field " + FieldName(field_) + '\n';
    std::vector<std::size_t> roots;
    while (!equations.empty()) {
      Poll();
      const auto next = FindLevel(equations, roots);
      roots.push_back(NewVariables(*next, roots)[0]);
      file += "root " + names_[roots.back()] + ": " + PrintIn(next->terms, roots) + '\n';
      equations.erase(next);
    }
    return file;
  }

 private:
  Equation Read(const Rewritten& polynomial) const {
    Texts rewritten([&](Offset place) { return texts_.Locate(polynomial.Origin(place)); });
    Scanner scanner(rewritten, polynomial.expression);
    Syntax syntax;
    ParseLoneExpression(scanner, syntax);
    Equation equation = {Expand(field_, names_, rewritten, syntax), {}, polynomial.Origin(0)};
    const std::vector<multipoint::Exponent> degrees = equation.terms.monomials.Degrees();
    for (std::size_t v = 0; v < degrees.size(); ++v) {
      if (degrees[v] != 0) equation.variables.push_back(v);
    }
    return equation;
  }

  // A Mod whose variables all have moduli is an element. As a root, it names its tower.
  bool IsGenerator(const Equation& equation, const Rewritten& polynomial,
                   const std::vector<Equation>& moduli) const {
    std::set<std::size_t> bound;
    for (const std::size_t k : polynomial.moduli)
      bound.insert(moduli[k].variables.begin(), moduli[k].variables.end());
    if (bound.empty() || !std::ranges::includes(bound, equation.variables)) return false;
    if (equation.terms.size() == 1 && equation.terms.monomials.TotalDegree() == 1) return true;
    texts_.Fail(Reason::kInvalidTower,
                "this `Mod` is an element, and not a polynomial in a new variable",
                equation.offset);
  }

  bool AreProportional(const Terms& a, const Terms& b) const {
    if (a.size() != b.size()) return false;
    for (std::size_t i = 0; i < a.size(); ++i) {
      if (multipoint::Compare(a.monomials[i], b.monomials[i]) != 0) return false;
    }
    Vector left(field_, a.size());
    Vector right(field_, a.size());
    field_.Scale(left.data(), a.coefficients.data(), a.size(), b.coefficients.data());
    field_.Scale(right.data(), b.coefficients.data(), a.size(), a.coefficients.data());
    return field_.Equal(left.data(), right.data(), a.size());
  }

  std::vector<std::size_t> NewVariables(const Equation& equation,
                                        const std::vector<std::size_t>& roots) const {
    std::vector<bool> known(names_.size());
    for (const std::size_t root : roots) known[root] = true;
    std::vector<std::size_t> fresh = equation.variables;
    std::erase_if(fresh, [&](std::size_t v) { return known[v]; });
    return fresh;
  }

  // The first with one new variable.
  std::vector<Equation>::iterator FindLevel(std::vector<Equation>& equations,
                                            const std::vector<std::size_t>& roots) const {
    const auto count = [&](const Equation& equation) {
      return NewVariables(equation, roots).size();
    };
    const auto found = std::ranges::find(equations, 1, count);
    if (found != equations.end()) return found;
    const Equation& nearest = *std::ranges::min_element(equations, {}, count);
    const std::vector<std::size_t> fresh = NewVariables(nearest, roots);
    std::string why = nearest.variables.empty()
                          ? "is a constant: there is no solution, or a long line was wrapped"
                          : "has no variable left for it to define";
    if (!fresh.empty())
      why = "has both " + Quote(names_[fresh[0]]) + " and " + Quote(names_[fresh[1]]) +
            ", and no other defines either";
    texts_.Fail(Reason::kInvalidTower, "the list is not triangular: this polynomial " + why,
                nearest.offset);
  }

  std::string PrintIn(const Terms& f, const std::vector<std::size_t>& roots) const {
    std::vector<std::string> names;
    names.reserve(roots.size());
    for (const std::size_t root : roots) names.push_back(names_[root]);
    multipoint::Monomials monomials(roots.size());
    for (std::size_t i = 0; i < f.size(); ++i)
      std::ranges::transform(roots, monomials.AddOne().begin(),
                             [&](std::size_t v) { return f.monomials[i][v]; });
    return Print(field_, multipoint::Collect(field_, monomials, f.coefficients.data()), names,
                 true);
  }

  const Texts& texts_;
  const Field& field_;
  std::vector<std::string> names_;
};

Imported Convert(const Texts& texts, const Field& field, const Pasted& pasted) {
  Imported imported;
  const Importer importer(texts, field, pasted);
  Lien lien;
  for (std::size_t bytes = 0; const PastedList& list : pasted.lists)
    lien.Set(bytes += imported.files.emplace_back(importer.FileOf(list)).size());
  const auto renamed = std::ranges::find_if(
      pasted.names, [](const auto& name) { return name.first != name.second; });
  if (renamed != pasted.names.end())
    imported.notes.push_back("variables with indices are renamed, as " + Quote(renamed->second) +
                             " to " + Quote(renamed->first));
  for (const char* constant : {"I", "Pi", "pi"}) {
    if (pasted.names.contains(constant))
      imported.notes.push_back(Quote(constant) + " is read as a variable, and not as a constant");
  }
  return imported;
}

// Both readings are tried.
Imported ConvertEitherWay(const Texts& texts, const Source& source, const Field& field,
                          const Pasted& as_written) {
  std::optional<Error> refusal;
  const auto attempt = [&](const Pasted& pasted) -> std::optional<Imported> {
    try {
      return Convert(texts, field, pasted);
    } catch (const Error& error) {
      // Read as names, the monomials of the short form may be keywords, or too many.
      if (error.reason() != Reason::kInvalidTower && error.reason() != Reason::kSyntax &&
          (error.reason() != Reason::kLimit || pasted.names.size() <= CurrentLimits().max_height))
        throw;
      if (!refusal || as_written.has_singular_labels) refusal = error;
      return std::nullopt;
    }
  };
  std::optional<Imported> plain = attempt(as_written);
  std::optional<Imported> brief = attempt(ReadPasted(texts, source.text, true));
  if (!brief && !plain) throw Error(refusal.value());
  if (!plain) return *std::move(brief);
  const std::string word =
      Quote(std::ranges::max_element(as_written.names, {}, [](const auto& name) {
              return name.first.size();
            })->first);
  if (!brief && as_written.has_singular_labels) {
    Error error(refusal->reason(), std::string(refusal->what()) + "; if " + word +
                                       " is a name and no monomial, give --dialect plain");
    if (refusal->position()) error.set_position(*refusal->position());
    throw std::move(error);
  }
  if (!brief) {
    plain->notes.push_back(
        word + " is read as a name; in Singular's short form the list is not triangular");
    return *std::move(plain);
  }
  if (!as_written.has_singular_labels) {
    throw Error(Reason::kSyntax,
                word +
                    " could be a name, or a monomial in Singular's short form; choose the dialect "
                    "(--dialect plain, or --dialect singular)");
  }
  brief->notes.push_back(
      word +
      " is read as a monomial in Singular's short form; if it is a name, give --dialect plain");
  return *std::move(brief);
}

// The word that the text begins with, after blank lines and comments.
std::string_view FirstWord(std::string_view text) {
  while (!text.empty() && !ContinuesName(text[0])) {
    const std::size_t skipped = text[0] == '#'                     ? text.find('\n')
                                : text.find_first_of("\r\n;") == 0 ? 1
                                                                   : BlankLength(text);
    if (skipped == 0) break;
    text.remove_prefix(std::min(skipped, text.size()));
  }
  return text.substr(0, std::ranges::find_if_not(text, ContinuesName) - text.begin());
}

}  // namespace

Imported ImportTowers(const Source& source, const Field& field, Dialect dialect) {
  Texts texts;
  const std::string_view first = FirstWord(source.text);
  const auto is_first = [&](std::string_view word) { return Spells(first, word); };
  if (std::ranges::any_of(std::array{"root", "input", "var", "fn", "if", "for", "while", "return"},
                          is_first))
    return {{"field " + FieldName(field) + '\n' + source.text}, {}};
  if (is_first("field")) {
    Scanner scanner(texts, source);
    const TowerPtr named = ReadField(scanner, Plan::kAuto);
    if (named->field().characteristic() == field.characteristic()) return {{source.text}, {}};
    texts.Fail(Reason::kInvalidField,
               "the file is over " + FieldName(named->field()) + ", but the field given is " +
                   FieldName(field),
               static_cast<Offset>(first.data() - source.text.data()));
  }
  texts.Add(source);
  const Pasted pasted = ReadPasted(texts, source.text, dialect == Dialect::kSingular);
  return dialect == Dialect::kAuto && pasted.may_be_short
             ? ConvertEitherWay(texts, source, field, pasted)
             : Convert(texts, field, pasted);
}

}  // namespace belvedere::core::lang
