#include "core/format/multivariate.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/lang/syntax/expression_parser.h"
#include "core/lang/syntax/suggestion.h"

namespace belvedere::core::lang {
namespace {

using multipoint::Exponent;
using multipoint::Monomials;
using multipoint::Terms;

// Evaluates a syntax tree on a stack. The terms of all the sums on it lie in one list, so an
// addition moves nothing, and a product of single terms only adds exponents. Numbers stay exact
// until a sum is multiplied or finished, since they may be exponents.
class Expander {
 public:
  // If it is `laurent`, one more variable stands for the inverse of the first.
  Expander(const Field& field, std::span<const std::string> variables, const Texts& texts,
           bool laurent)
      : field_(field),
        variables_(variables),
        texts_(texts),
        monomials_(variables.size() + (laurent ? 1 : 0)),
        spellings_(variables.size()),
        scalar_(field, 1) {}

  Terms Expand(const Syntax& syntax) {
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
  struct Sum {
    std::size_t first;  // Its terms run to the next sum's.
    bool is_number;     // It is then one term, in which no variable has had a part.
  };

  bool is_laurent() const { return monomials_.variables() > variables_.size(); }

  [[noreturn]] void Refuse() const {
    throw Error(Reason::kType,
                "a polynomial is made of numbers, variables, `+ - * ^`, and `/` by a constant" +
                    (is_laurent() ? " or a power of " + Quote(variables_[0]) : ""));
  }

  void Step(const Syntax& syntax, const Node& node) {
    if (++steps_ % (1 << 14) == 0) {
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

  std::size_t Resolve(std::string_view name) {
    const auto same = [&](std::string_view variable) {
      return std::ranges::equal(name, variable, [](char a, char b) {
        return a == b || ((a ^ b) == 0x20 && (a | 0x20) >= 'a' && (a | 0x20) <= 'z');
      });
    };
    auto found = std::ranges::find(variables_, name);
    if (found == variables_.end() && std::ranges::count_if(variables_, same) == 1)
      found = std::ranges::find_if(variables_, same);
    if (found == variables_.end()) {
      std::string known;
      for (const std::string& variable :
           variables_.first(std::min<std::size_t>(8, variables_.size())))
        known += (known.empty() ? "" : ", ") + Quote(variable);
      throw Error(Reason::kUnknownName,
                  "unknown name " + Quote(name) + "; the variables are " + known +
                      (variables_.size() > 8 ? ", ..." : "") +
                      Suggestion(name, std::vector<std::string_view>(variables_.begin(),
                                                                     variables_.end())));
    }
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
  void Admit(const Number& number) {
    if (!number.is_integer()) field_.Set(scalar_.data(), number);
  }

  void Apply(Operator operation) {
    const Sum& left = sums_[sums_.size() - 2];
    if (left.is_number && !sums_.back().is_number) Admit(coefficients_[left.first]);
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
    const bool numbers = sums_.back().is_number && sums_[sums_.size() - 2].is_number;
    if (numbers) {
      const Number right = PopNumber();
      coefficients_.back() = coefficients_.back() + right;
      return;
    }
    if (sums_.back().is_number) Admit(coefficients_.back());
    sums_.pop_back();
    sums_.back().is_number = false;
  }

  void Multiply() {
    const std::size_t last = coefficients_.size() - 1;
    if (sums_.back().is_number) return Scale(PopNumber());
    if (sums_.back().first != last || sums_[sums_.size() - 2].first != last - 1) {
      const Terms right = Pop();
      return Push(multipoint::Multiply(field_, Pop(), right));
    }
    const std::span<Exponent> product = monomials_.At(last - 1);
    for (std::size_t v = 0; v < product.size(); ++v) {
      if (monomials_[last][v] == 0) continue;
      multipoint::CheckExponent(static_cast<double>(product[v]) + monomials_[last][v]);
      product[v] += monomials_[last][v];
    }
    const Number factor = PopNumber();
    sums_.back().is_number = false;
    Scale(factor);
  }

  void Divide() {
    if (sums_.back().is_number) return Scale(1 / PopNumber());
    if (!Invert()) Refuse();
    Multiply();
  }

  // False unless the sum on top is a constant, or a unit among Laurent polynomials.
  bool Invert() {
    const Terms divisor = Pop();
    if (divisor.size() > 1) return false;
    const std::span<Exponent> inverse =
        Push(1 / (divisor.size() == 0 ? Number() : field_.Get(divisor.coefficients.data())), false);
    if (is_laurent()) {
      inverse.front() = divisor.monomials[0].back();
      inverse.back() = divisor.monomials[0].front();
    }
    return multipoint::TotalDegree(inverse) == divisor.monomials.TotalDegree();
  }

  void Raise() {
    if (!sums_.back().is_number || !coefficients_.back().is_integer())
      throw Error(Reason::kType, "an exponent must be an integer");
    const Number exponent = PopNumber();
    if (sums_.back().is_number) {
      coefficients_.back() = coefficients_.back().Power(exponent);
      return;
    }
    if (exponent.sign() < 0 && !Invert())
      throw Error(Reason::kType, "a polynomial has no negative power");
    const auto count =
        static_cast<std::uint64_t>((exponent * exponent.sign()).ToInt64().value_or(INT64_MAX));
    multipoint::CheckExponent(static_cast<double>(count));
    const std::size_t last = coefficients_.size() - 1;
    if (sums_.back().first != last || coefficients_.back() != 1)
      return Push(multipoint::Power(field_, Pop(), count));
    for (Exponent& e : monomials_.At(last)) {
      if (e > 1) multipoint::CheckExponent(static_cast<double>(e) * static_cast<double>(count));
      e *= static_cast<Exponent>(count);
    }
  }

  void Scale(const Number& factor) {
    if (factor == 1) return;
    if (!sums_.back().is_number) Admit(factor);
    for (std::size_t i = sums_.back().first; i < coefficients_.size(); ++i) {
      if (++steps_ % (1 << 14) == 0) Poll();
      coefficients_[i] = coefficients_[i] * factor;
    }
  }

  std::span<Exponent> Push(Number coefficient, bool is_number) {
    sums_.push_back({coefficients_.size(), is_number});
    coefficients_.push_back(std::move(coefficient));
    return monomials_.AddOne();
  }

  void Push(const Terms& terms) {
    Push(0, false);  // So that no sum is empty.
    for (std::size_t i = 0; i < terms.size(); ++i) {
      coefficients_.push_back(field_.Get(terms.coefficients + i));
      monomials_.Add(terms.monomials[i]);
    }
  }

  // The coefficient of a sum of one term.
  Number PopNumber() {
    Number coefficient = std::move(coefficients_.back());
    Drop();
    return coefficient;
  }

  Terms Pop() {
    const std::size_t first = sums_.back().first;
    Monomials monomials(monomials_.variables());
    Vector coefficients = Vector::Unset(field_, coefficients_.size() - first);
    for (std::size_t i = first; i < coefficients_.size(); ++i) {
      field_.Set(coefficients + (i - first), coefficients_[i]);
      const std::span<Exponent> monomial = monomials.Add(monomials_[i]);
      if (!is_laurent()) continue;
      const Exponent both = std::min(monomial.front(), monomial.back());
      monomial.front() -= both;
      monomial.back() -= both;
    }
    Drop();
    return multipoint::Collect(field_, monomials, coefficients.data());
  }

  void Drop() {
    coefficients_.resize(sums_.back().first);
    monomials_.Truncate(sums_.back().first);
    sums_.pop_back();
  }

  const Field& field_;
  std::span<const std::string> variables_;
  const Texts& texts_;
  Monomials monomials_;
  std::vector<Number> coefficients_;
  std::vector<Sum> sums_;
  std::vector<std::optional<std::size_t>> places_;  // Of each name, among the variables.
  std::vector<std::string_view> spellings_;         // Of each variable, in the text.
  Vector scalar_;
  std::size_t steps_ = 0;
  MemoryCharge memory_;
};

Terms Read(const Field& field, std::span<const std::string> variables, const Source& source,
           bool laurent) {
  Texts texts;
  Scanner scanner(texts, source);
  Syntax syntax;
  ParseLoneExpression(scanner, syntax);
  return Expander(field, variables, texts, laurent).Expand(syntax);
}

Number ReadScalar(std::string_view text) {
  std::string_view digits = text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
  const std::size_t mark = digits.find_first_not_of("0123456789");
  const bool whole = mark == std::string_view::npos;
  const std::string_view rest = whole ? "" : digits.substr(mark + 1);
  if (digits.empty() || mark == 0 ||
      (!whole && ((digits[mark] != '/' && digits[mark] != '.') || rest.empty() ||
                  rest.find_first_not_of("0123456789") != std::string_view::npos))) {
    throw Error(Reason::kSyntax, Quote(text) + " is not an integer, a decimal or a fraction");
  }
  const Number value = !whole && digits[mark] == '/'
                           ? Number::FromDigits(digits.substr(0, mark)) / Number::FromDigits(rest)
                           : ReadNumber(digits);
  return text.starts_with('-') ? -value : value;
}

}  // namespace

Terms ReadMultivariate(const Field& field, std::span<const std::string> variables,
                       const Source& source) {
  return Read(field, variables, source, false);
}

Terms Expand(const Field& field, std::span<const std::string> variables, const Texts& texts,
             const Syntax& syntax) {
  return Expander(field, variables, texts, false).Expand(syntax);
}

contact::Laurent ReadLaurent(const Field& field, std::span<const std::string> variables,
                             const Source& source) {
  const Terms f = Read(field, variables, source, true);
  const Exponent pole = f.monomials.Degrees().back();
  Monomials shifted(variables.size());
  for (std::size_t i = 0; i < f.size(); ++i)
    shifted.Add(f.monomials[i].first(variables.size()))[0] += pole - f.monomials[i].back();
  return {multipoint::Collect(field, shifted, f.coefficients.data()), -std::int64_t{pole}};
}

Vector ReadScalars(const Field& field, std::span<const std::string_view> numbers) {
  Vector scalars = Vector::Unset(field, numbers.size());
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (i % 4096 == 0) Poll();
    try {
      field.Set(scalars + i, ReadScalar(numbers[i]));
    } catch (Error& error) {
      error.set_position({.source = "", .line = i + 1, .column = 1, .excerpt = ""});
      throw;
    }
  }
  return scalars;
}

}  // namespace belvedere::core::lang
