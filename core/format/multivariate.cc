// Expands an expression into a polynomial, by evaluating its syntax tree on a stack.
//
// The usual input is a long sum of terms, which must take linear time. So the terms of all the
// operands on the stack lie in one list, unsorted: an addition only forgets the border between two
// operands, and a product of two single terms only adds exponents. Only where a true sum is
// multiplied, inverted or raised to a power does it become a SparsePolynomial for a moment.
//
// Coefficients stay rational numbers until then, since a number may turn out to be an exponent,
// which must not be reduced modulo p.
#include "core/format/multivariate.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/lang/syntax/expression_parser.h"
#include "core/lang/syntax/suggestion.h"

namespace belvedere::core::format {
namespace {

using lang::Node;
using lang::NodeKind;
using lang::Offset;
using lang::Operator;
using lang::Quote;
using lang::Syntax;
using lang::Texts;
using mpoly::Exponent;
using mpoly::Monomials;
using mpoly::SparsePolynomial;

constexpr std::size_t kStepsBetweenPolls = 1 << 14;
constexpr std::size_t kMostNamesInAMessage = 8;

bool AreSameButForCase(std::string_view a, std::string_view b) {
  const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : int{c}; };
  return std::ranges::equal(a, b, {}, lower, lower);
}

class Expander {
 public:
  // If it is `laurent`, one more variable stands for the inverse of the first.
  Expander(const Field& field, std::span<const std::string> variables, const Texts& texts,
           bool laurent)
      : field_(field),
        ground_(mpoly::GroundRing(field)),
        variables_(variables),
        texts_(texts),
        monomials_(variables.size() + (laurent ? 1 : 0)),
        spellings_(variables.size()),
        scalar_(field, 1) {}

  SparsePolynomial Expand(const Syntax& syntax) {
    places_.resize(syntax.names().size());
    Offset offset = 0;
    const auto run = [&] {
      for (const Node& node : syntax.nodes) {
        offset = node.offset;
        Step(syntax, node);
      }
      return Pop();
    };
    return texts_.Locating(run, [&] { return offset; });
  }

 private:
  // A run of one term or more in the list.
  struct Operand {
    std::size_t first;  // Its terms run from here to the next operand's first.
    bool is_number;     // No variable has had a part in it. It is then one term.
  };

  // The top two of the stack.
  Operand& right() { return operands_.back(); }
  Operand& left() { return operands_[operands_.size() - 2]; }

  bool is_laurent() const { return monomials_.variables() > variables_.size(); }

  [[noreturn]] void Refuse() const {
    throw Error(Reason::kType,
                "a polynomial is made of numbers, variables, `+ - * ^`, and `/` by a constant" +
                    (is_laurent() ? " or a power of " + Quote(variables_[0]) : ""));
  }

  void Step(const Syntax& syntax, const Node& node) {
    if (++steps_ % kStepsBetweenPolls == 0) {
      memory_.Set(coefficients_.capacity() * sizeof(Number));
      Poll();
    }
    if (node.kind == NodeKind::kConstant) {
      const auto* number = std::get_if<Number>(&syntax.constants[node.index]);
      if (number == nullptr) throw Error(Reason::kType, "expected a number, found a boolean");
      Push(*number, true);
    } else if (node.kind == NodeKind::kName) {
      std::optional<std::size_t>& place = places_[node.index];
      if (!place) place = Resolve(syntax.names()[node.index]);
      Push(1, false)[*place] = 1;
    } else if (node.kind == NodeKind::kNegate) {
      Scale(-1);
    } else if (node.kind == NodeKind::kBinary) {
      Apply(static_cast<Operator>(node.index));
    } else {
      Refuse();
    }
  }

  [[noreturn]] void RefuseName(std::string_view name) const {
    std::string known;
    for (const std::string& variable :
         variables_.first(std::min(kMostNamesInAMessage, variables_.size())))
      known += (known.empty() ? "" : ", ") + Quote(variable);
    if (variables_.size() > kMostNamesInAMessage) known += ", ...";
    const std::vector<std::string_view> candidates(variables_.begin(), variables_.end());
    throw Error(Reason::kUnknownName, "unknown name " + Quote(name) + "; the variables are " +
                                          known + lang::Suggestion(name, candidates));
  }

  // The variable of this name, or else the only one that differs from it by case. A text must keep
  // to one spelling of each.
  std::size_t Resolve(std::string_view name) {
    const auto is_like = [&](std::string_view variable) {
      return AreSameButForCase(name, variable);
    };
    auto found = std::ranges::find(variables_, name);
    if (found == variables_.end() && std::ranges::count_if(variables_, is_like) == 1)
      found = std::ranges::find_if(variables_, is_like);
    if (found == variables_.end()) RefuseName(name);
    const auto place = static_cast<std::size_t>(found - variables_.begin());
    if (!spellings_[place].empty()) {
      throw Error(Reason::kUnknownName, Quote(spellings_[place]) + " and " + Quote(name) +
                                            " cannot both be the variable " + Quote(*found));
    }
    spellings_[place] = name;
    return place;
  }

  // A number that meets a polynomial must be in the field, or a later factor could cancel its
  // denominator.
  void CheckInField(const Number& number) {
    if (!number.is_integer()) field_.Set(scalar_.data(), number);
  }

  void Apply(Operator operation) {
    if (left().is_number && !right().is_number) CheckInField(coefficients_[left().first]);
    switch (operation) {
      case Operator::kSubtract:
        Scale(-1);
        [[fallthrough]];
      case Operator::kAdd:
        return Add();
      case Operator::kMultiply:
        return Multiply();
      case Operator::kDivide:
        return Divide();
      case Operator::kPower:
        return Raise();
      default:
        Refuse();
    }
  }

  void Add() {
    if (left().is_number && right().is_number) {
      const Number addend = PopNumber();
      coefficients_.back() = coefficients_.back() + addend;
      return;
    }
    if (right().is_number) CheckInField(coefficients_.back());
    operands_.pop_back();
    right().is_number = false;
  }

  void Multiply() {
    const std::size_t last = coefficients_.size() - 1;
    if (right().is_number) return Scale(PopNumber());
    if (right().first != last || left().first != last - 1) {
      const SparsePolynomial factor = Pop();
      return Push(mpoly::Multiply(ground_, Pop(), factor));
    }
    // Two single terms.
    const std::span<Exponent> product = monomials_.At(last - 1);
    for (std::size_t v = 0; v < product.size(); ++v) {
      if (monomials_[last][v] == 0) continue;
      mpoly::CheckExponent(static_cast<double>(product[v]) + monomials_[last][v]);
      product[v] += monomials_[last][v];
    }
    const Number factor = PopNumber();
    right().is_number = false;
    Scale(factor);
  }

  void Divide() {
    if (right().is_number) return Scale(1 / PopNumber());
    if (!Invert()) Refuse();
    Multiply();
  }

  // Replaces the top operand by its inverse. False unless it is a constant, or a unit among Laurent
  // polynomials: one term, with no variable but the first and its inverse. Zero throws.
  bool Invert() {
    const SparsePolynomial divisor = Pop();
    if (divisor.size() > 1) return false;
    const std::span<Exponent> inverse =
        Push(1 / (divisor.size() == 0 ? Number() : field_.Get(divisor.coefficients.data())), false);
    if (is_laurent()) {
      inverse.front() = divisor.monomials[0].back();
      inverse.back() = divisor.monomials[0].front();
    }
    return mpoly::TotalDegree(inverse) == divisor.monomials.TotalDegree();
  }

  void Raise() {
    if (!right().is_number || !coefficients_.back().is_integer())
      throw Error(Reason::kType, "an exponent must be an integer");
    const Number exponent = PopNumber();
    if (right().is_number) {
      coefficients_.back() = coefficients_.back().Power(exponent);
      return;
    }
    if (exponent.sign() < 0 && !Invert())
      throw Error(Reason::kType, "a polynomial has no negative power");
    const auto count =
        static_cast<std::uint64_t>((exponent * exponent.sign()).ToInt64().value_or(INT64_MAX));
    mpoly::CheckExponent(static_cast<double>(count));
    const std::size_t last = coefficients_.size() - 1;
    if (right().first != last || coefficients_.back() != 1)
      return Push(mpoly::Power(ground_, Pop(), count));
    // A power of a monomial only multiplies its exponents.
    for (Exponent& e : monomials_.At(last)) {
      if (e > 1) mpoly::CheckExponent(static_cast<double>(e) * static_cast<double>(count));
      e *= static_cast<Exponent>(count);
    }
  }

  // The top operand.
  void Scale(const Number& factor) {
    if (factor == 1) return;
    if (!right().is_number) CheckInField(factor);
    for (std::size_t i = right().first; i < coefficients_.size(); ++i) {
      if (++steps_ % kStepsBetweenPolls == 0) Poll();
      coefficients_[i] = coefficients_[i] * factor;
    }
  }

  // A constant term, whose exponents the caller may change.
  std::span<Exponent> Push(Number coefficient, bool is_number) {
    operands_.push_back({coefficients_.size(), is_number});
    coefficients_.push_back(std::move(coefficient));
    return monomials_.AddOne();
  }

  void Push(const SparsePolynomial& terms) {
    Push(0, false);  // So that the operand has a term even if it is zero.
    for (std::size_t i = 0; i < terms.size(); ++i) {
      coefficients_.push_back(field_.Get(terms.coefficients + i));
      monomials_.Add(terms.monomials[i]);
    }
  }

  // The coefficient of an operand of one term.
  Number PopNumber() {
    Number coefficient = std::move(coefficients_.back());
    Drop();
    return coefficient;
  }

  SparsePolynomial Pop() {
    const std::size_t first = right().first;
    Monomials monomials(monomials_.variables());
    Vector coefficients = Vector::Unset(field_, coefficients_.size() - first);
    for (std::size_t i = first; i < coefficients_.size(); ++i) {
      field_.Set(coefficients + (i - first), coefficients_[i]);
      const std::span<Exponent> monomial = monomials.Add(monomials_[i]);
      if (!is_laurent()) continue;
      // The first variable cancels against its inverse.
      const Exponent both = std::min(monomial.front(), monomial.back());
      monomial.front() -= both;
      monomial.back() -= both;
    }
    Drop();
    return mpoly::Collect(ground_, monomials, coefficients.data());
  }

  void Drop() {
    coefficients_.resize(right().first);
    monomials_.Truncate(right().first);
    operands_.pop_back();
  }

  const Field& field_;
  const Ring ground_;
  std::span<const std::string> variables_;
  const Texts& texts_;
  Monomials monomials_;               // The list of terms: their monomials,
  std::vector<Number> coefficients_;  // and their coefficients.
  std::vector<Operand> operands_;
  std::vector<std::optional<std::size_t>> places_;  // For each name of the tree, its variable.
  std::vector<std::string_view> spellings_;  // For each variable, its name in the text, once met.
  Vector scalar_;                            // Scratch space for one coefficient.
  std::size_t steps_ = 0;                    // Nodes visited and terms scaled.
  MemoryCharge memory_;                      // For the coefficients.
};

SparsePolynomial Read(const Field& field, std::span<const std::string> variables,
                      const Source& source, bool laurent) {
  Texts texts;
  lang::Scanner scanner(texts, source);
  Syntax syntax;
  const auto is_variable = [&](std::string_view name) {
    return std::ranges::any_of(variables, [&](const std::string& variable) {
      return lang::EqualButForCase(name, variable);
    });
  };
  lang::ParseLoneExpression(scanner, syntax, {.is_name = is_variable});
  return Expander(field, variables, texts, laurent).Expand(syntax);
}

}  // namespace

SparsePolynomial ReadMultivariate(const Field& field, std::span<const std::string> variables,
                                  const Source& source) {
  return Read(field, variables, source, false);
}

SparsePolynomial Expand(const Field& field, std::span<const std::string> variables,
                        const Texts& texts, const Syntax& syntax) {
  return Expander(field, variables, texts, false).Expand(syntax);
}

mpoly::Laurent ReadLaurent(const Field& field, std::span<const std::string> variables,
                           const Source& source) {
  const SparsePolynomial f = Read(field, variables, source, true);
  // The last variable is 1/z. A product by z^pole clears it.
  const Exponent pole = f.monomials.Degrees().back();
  Monomials shifted(variables.size());
  for (std::size_t i = 0; i < f.size(); ++i)
    shifted.Add(f.monomials[i].first(variables.size()))[0] += pole - f.monomials[i].back();
  return {mpoly::Collect(mpoly::GroundRing(field), shifted, f.coefficients.data()),
          -std::int64_t{pole}};
}

}  // namespace belvedere::core::format
