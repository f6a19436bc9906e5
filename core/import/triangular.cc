#include "core/import/triangular.h"

#include <algorithm>
#include <optional>
#include <set>
#include <string_view>
#include <utility>

#include "core/base/context.h"
#include "core/format/multivariate.h"
#include "core/format/printer.h"
#include "core/lang/syntax/expression_parser.h"

namespace belvedere::core::import {
namespace {

using mpoly::SparsePolynomial;

struct Equation {
  SparsePolynomial terms;
  std::vector<std::size_t> variables;  // Those that it has.
  Offset offset;
};

class TowerWriter {
 public:
  TowerWriter(const Texts& texts, const Ground& ground, const Pasted& pasted)
      : texts_(texts), ground_(ground), field_(ground.tower->field()) {
    CheckLimit(static_cast<double>(pasted.names.size()), &Limits::max_height,
               "the number of variables");
    for (const auto& [name, spelling] : pasted.names) {
      names_.push_back(name);
      spellings_.push_back(spelling);
    }
    if (ground.tower->height() != 0) AddGenerator(*ground.tower);
    // Polynomials need one variable at least, even if they are all constants.
    if (names_.empty()) names_.emplace_back();
  }

  std::string FileOf(const PastedList& list) {
    std::vector<Equation> equations = EquationsOf(list);
    std::string file = ground_.FieldStatement();
    std::vector<std::size_t> roots;
    if (generator_) {
      roots = generator_->variables;
      std::erase_if(equations, [&](const Equation& equation) {
        return AreProportional(equation.terms, generator_->terms);
      });
    }
    while (!equations.empty()) {
      Poll();
      const auto next = FindLevel(equations, roots);
      roots.push_back(NewVariables(*next, roots)[0]);
      file += "root " + names_[roots.back()] + ": " + PrintIn(next->terms, roots) + '\n';
      equations.erase(next);
    }
    FindFreeVariable(list, roots);
    return file;
  }

  // A variable that the text gives to a ring, and that is no root of the tower made from its list.
  const std::optional<std::string>& free_variable() const { return free_variable_; }

 private:
  void AddGenerator(const Tower& level) {
    const auto variable =
        static_cast<std::size_t>(std::ranges::find(names_, level.name()) - names_.begin());
    if (variable == names_.size()) {
      names_.push_back(level.name());
      spellings_.push_back(level.name());
    }
    const Source polynomial = {"", format::PrintLevel(level, /*signed_residues=*/false)};
    generator_ = {format::ReadMultivariate(field_, names_, polynomial), {variable}, 0};
  }

  // The polynomials that are not zero, and then each modulus that is not among them already.
  std::vector<Equation> EquationsOf(const PastedList& list) const {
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
    return equations;
  }

  void FindFreeVariable(const PastedList& list, const std::vector<std::size_t>& roots) {
    std::set<std::string_view> defined;
    for (const std::size_t root : roots) defined.insert(spellings_[root]);
    for (const std::string& variable : list.ring_variables) {
      if (!free_variable_ && !defined.contains(variable)) free_variable_ = variable;
    }
  }

  Equation Read(const Rewritten& polynomial) const {
    Texts rewritten([&](Offset place) { return texts_.Locate(polynomial.Origin(place)); });
    lang::Scanner scanner(rewritten, polynomial.expression);
    lang::Syntax syntax;
    // A variable was rewritten with a space before it, so `0x1F` can only be an integer here.
    lang::ParseLoneExpression(scanner, syntax, {.is_name = [](std::string_view) { return false; }});
    Equation equation = {
        format::Expand(field_, names_, rewritten, syntax), {}, polynomial.Origin(0)};
    const std::vector<mpoly::Exponent> degrees = equation.terms.monomials.Degrees();
    for (std::size_t v = 0; v < degrees.size(); ++v) {
      if (degrees[v] != 0) equation.variables.push_back(v);
    }
    return equation;
  }

  // A `Mod` whose variables all have moduli is an element, and no equation. If it is a root, as
  // `Mod(b, b^3 - 2)` is, it stands for its tower, which its moduli give. Any other is refused.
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

  bool AreProportional(const SparsePolynomial& a, const SparsePolynomial& b) const {
    if (a.size() != b.size()) return false;
    for (std::size_t i = 0; i < a.size(); ++i) {
      if (mpoly::Compare(a.monomials[i], b.monomials[i]) != 0) return false;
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

  // The first equation with one variable that is not yet a root.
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

  // Prints f with its variables in the order of the roots.
  std::string PrintIn(const SparsePolynomial& f, const std::vector<std::size_t>& roots) const {
    std::vector<std::string> names;
    names.reserve(roots.size());
    for (const std::size_t root : roots) names.push_back(names_[root]);
    mpoly::Monomials monomials(roots.size());
    for (std::size_t i = 0; i < f.size(); ++i)
      std::ranges::transform(roots, monomials.AddOne().begin(),
                             [&](std::size_t v) { return f.monomials[i][v]; });
    return format::Print(
        field_, mpoly::Collect(mpoly::GroundRing(field_), monomials, f.coefficients.data()), names,
        true);
  }

  const Texts& texts_;
  const Ground& ground_;
  const Field& field_;
  std::vector<std::string> names_;  // A variable is an index into these.
  std::vector<std::string_view> spellings_;
  std::optional<Equation> generator_;  // Over GF(p^n, a): that of a.
  std::optional<std::string> free_variable_;
};

}  // namespace

TowerFiles WriteTowers(const Texts& texts, const Ground& ground, const Pasted& pasted) {
  TowerFiles towers;
  TowerWriter writer(texts, ground, pasted);
  for (const PastedList& list : pasted.lists) towers.Add(writer.FileOf(list));

  const auto renamed = std::ranges::find_if(
      pasted.names, [](const auto& name) { return name.first != name.second; });
  if (renamed != pasted.names.end())
    towers.notes.push_back("variables with indices are renamed, as " + Quote(renamed->second) +
                           " to " + Quote(renamed->first));
  for (const char* constant : {"I", "Pi", "pi"}) {
    if (pasted.names.contains(constant))
      towers.notes.push_back(Quote(constant) + " is read as a variable, and not as a constant");
  }
  if (writer.free_variable()) {
    towers.notes.push_back("no polynomial defines the ring's variable " +
                           Quote(*writer.free_variable()) + ", so the tower leaves it out");
  }
  for (const auto& [topic, sentence] : pasted.notes) towers.notes.push_back(sentence);
  return towers;
}

}  // namespace belvedere::core::import
