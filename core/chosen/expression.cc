// The reduced form is made for arithmetic, and writes zeta(7)^6 as a sum of six terms. So the roots
// of unity of each term are first joined into one, and the sum is shortened where that is easy.
#include "core/chosen/expression.h"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/base/pieces.h"
#include "core/chosen/decimal.h"
#include "core/chosen/node.h"
#include "core/chosen/order.h"
#include "core/chosen/radicals.h"
#include "core/chosen/roots.h"
#include "core/chosen/sum.h"
#include "core/chosen/zero_test.h"
#include "core/field/integers.h"

namespace belvedere::core::chosen {
namespace {

Number Ratio(std::int64_t numerator, std::int64_t denominator) {
  return Number(numerator) / denominator;
}

Number Turns(const Number& t) { return t - t.Floor(); }

// If all its roots of unity have orders that divide 24, the same number in square roots and I.
Algebraic WithSquareRootsForUnity(const Algebraic& a) {
  constexpr std::uint64_t kOrder = 24;
  for (const Term& term : a.terms()) {
    for (const auto& [generator, exponent] : term.monomial.factors()) {
      if (generator.is_unity() && kOrder % exponent.denominator() != 0) return a;
    }
  }
  return Substitute(a, [](const GeneratorPower& factor) -> std::optional<Algebraic> {
    const Exponent t = factor.exponent;
    if (!factor.generator.is_unity() || t.denominator() == 4) return std::nullopt;
    const Number half = Ratio(1, 2);
    if (t.denominator() == 3) return (Power(Number(-3), half) - Number(1)) * half;
    return (ImaginaryUnit() + Number(t.numerator() == 1 ? 1 : -1)) * Power(half, half);
  });
}

// A sum of roots of unity: the coefficient of each, by its turns in [0, 1).
using Circle = std::map<Number, Number>;

// The p-th roots of unity times any root add up to 0. So where most of such a set have one
// coefficient, it is subtracted from all.
void Shorten(Circle& circle, std::uint64_t p) {
  if (2 * circle.size() <= p) return;
  const Number prime = Number::FromUnsigned(p);
  std::map<Number, std::map<Number, std::size_t>> counts;  // By the set, and the coefficient.
  std::map<Number, std::size_t> sizes;
  for (const auto& [turns, c] : circle) {
    CountStep();
    ++counts[Turns(turns * prime)][c];
    ++sizes[Turns(turns * prime)];
  }
  for (const auto& [set, count] : counts) {
    const auto& [common, times] =
        *std::ranges::max_element(count, {}, [](const auto& entry) { return entry.second; });
    if (times <= p - sizes[set]) continue;
    for (std::uint64_t j = 0; j < p; ++j) {
      CountStep();
      const Number turns = (set + Number::FromUnsigned(j)) / prime;
      circle[turns] = circle[turns] - common;
      if (circle[turns].sign() == 0) circle.erase(turns);
    }
  }
}

// Whether its form shows that it is real, with no factor that is not real but roots of unity.
bool IsSumOfCosines(const Algebraic& a) {
  for (const Term& term : a.terms()) {
    for (const GeneratorPower& factor : term.monomial.factors()) {
      const Node* node = factor.generator.node();
      if (node != nullptr && !node->is_known_real()) return false;
    }
  }
  return Enclose(a, kFirstPrecision).ImaginaryPart().MayBeZero() && a.HasFormOf(Conjugate(a));
}

// The mean of the sum and its conjugate, whose terms pair off into cosines.
Circle RealPartOf(const Circle& circle) {
  Circle mean;
  for (const auto& [turns, c] : circle) {
    CountStep();
    // A root and its opposite are filed together.
    for (const Number& t : {turns, Turns(-turns)}) {
      const bool is_opposite = t * 4 > 1 && t * 4 <= 3;
      Number& sum = mean[is_opposite ? Turns(t + Ratio(1, 2)) : t];
      sum = sum + (is_opposite ? -c : c) / 2;
    }
  }
  std::erase_if(mean, [](const auto& entry) { return entry.second.sign() == 0; });
  return mean;
}

struct PrintedTerm {
  Number coefficient;
  std::string factors;  // Each after its `*` or `/`.
  bool is_real = true;  // As far as its form shows.
};

class Printer {
 public:
  explicit Printer(const Spelling& spelling) : spelling_(spelling) {}

  std::string Sum(const Algebraic& given) {
    const Algebraic a = WithSquareRootsForUnity(given);
    std::map<Monomial, Circle> circles;  // By the other factors.
    std::set<std::uint64_t> primes;
    bool has_root = false;
    for (const auto& [monomial, c] : a.terms()) {
      CountStep();
      std::span<const GeneratorPower> rest = monomial.factors();
      Number turns;
      for (; !rest.empty() && rest.front().generator.is_unity(); rest = rest.subspan(1)) {
        turns = turns + rest.front().exponent.value();
        if (rest.front().generator.prime() != 2) primes.insert(rest.front().generator.prime());
      }
      circles[Monomial(rest)].emplace(Turns(turns), c);
      const Node* top = rest.empty() ? nullptr : rest.back().generator.node();
      has_root = has_root || (top != nullptr && top->kind() == Node::Kind::kRoot);
    }
    const bool has_cosines = IsSumOfCosines(a);
    std::vector<PrintedTerm> terms;
    for (auto& [monomial, circle] : circles) {
      for (const std::uint64_t p : primes) Shorten(circle, p);
      if (has_cosines) circle = RealPartOf(circle);
      const auto [factors, divisors] = Factors(monomial);
      while (!circle.empty()) {
        PrintedTerm& term = terms.emplace_back(TakeTerm(circle));
        term.factors.insert(0, factors).append(divisors);
        Count(term.factors.size());
      }
    }
    // As is usual: 1 + sqrt(2), but r^2 + 1.
    std::ranges::sort(terms, [](const PrintedTerm& x, const PrintedTerm& y) {
      CountStep();
      return std::tuple(!x.is_real, x.factors.size(), std::string_view(x.factors)) <
             std::tuple(!y.is_real, y.factors.size(), std::string_view(y.factors));
    });
    if (has_root) std::ranges::reverse(terms);
    return Join(terms);
  }

 private:
  bool IsHidden(const char* name) const { return spelling_.hidden.contains(name); }

  std::string Unit() const { return IsHidden("I") ? UnityOf(Ratio(1, 4)) : "*I"; }

  std::string UnityOf(const Number& turns) const {
    if (IsHidden("zeta")) return "*(-1)" + Raised(turns * 2);
    return "*zeta(" + Denominator(turns).ToString() + ")" + Raised(Numerator(turns));
  }

  // Removes the first root from the circle, and its conjugate if they make a cosine or a sine.
  PrintedTerm TakeTerm(Circle& circle) const {
    auto first = circle.extract(circle.begin());
    const Number& turns = first.key();
    const Number& c = first.mapped();
    if ((turns * 4).is_integer()) {
      const bool is_real = (turns * 2).is_integer();
      return {turns * 2 < 1 ? c : -c, is_real ? "" : Unit(), is_real};
    }
    for (const int sign : {1, -1}) {
      if (IsHidden("cos") || IsHidden("sin") || IsHidden("pi")) break;
      const auto partner = circle.find(Turns(Ratio(1 - sign, 4) - turns));
      if (partner == circle.end() || (partner->second != c && partner->second != -c)) continue;
      const bool is_cosine = partner->second == c * sign;
      circle.erase(partner);
      PrintedTerm term = Cosine(c * 2, is_cosine ? turns : turns - Ratio(1, 4));
      if (!is_cosine) term = {term.coefficient, term.factors + Unit(), false};
      return term;
    }
    // The opposite root may have the simpler name.
    const Number opposite = Turns(turns + Ratio(1, 2));
    const auto simplicity = [](const Number& t, const Number& coefficient) {
      return std::tuple(Numerator(t) == 1, Denominator(t).Bit(0), coefficient.sign());
    };
    const bool flips = simplicity(opposite, -c) > simplicity(turns, c);
    const Number& t = flips ? opposite : turns;
    return {flips ? -c : c, UnityOf(t), false};
  }

  // c cos(2 pi turns), with an acute angle.
  static PrintedTerm Cosine(Number c, const Number& turns) {
    Number angle = Turns(turns) * 2;  // Over pi.
    if (angle > 1) angle = 2 - angle;
    if (angle * 2 > 1) {
      angle = 1 - angle;
      c = -c;
    }
    const Number complement = Ratio(1, 2) - angle;
    const bool is_sine = Denominator(complement) < Denominator(angle);
    if (is_sine) angle = complement;
    const std::string times = Numerator(angle) == 1 ? "" : Numerator(angle).ToString() + "*";
    return {c, (is_sine ? "*sin(" : "*cos(") + times + "pi/" + Denominator(angle).ToString() + ")"};
  }

  static std::string Raised(const Number& exponent) {
    if (exponent == 1) return "";
    return exponent.is_integer() ? "^" + exponent.ToString() : "^(" + exponent.ToString() + ")";
  }

  std::string Radical(const std::string& base, bool is_sum, Exponent exponent) const {
    if (exponent == Exponent(1, 2) && !IsHidden("sqrt")) return "*sqrt(" + base + ")";
    return (is_sum ? "*(" + base + ")" : "*" + base) + Raised(exponent.value());
  }

  // Those that multiply, and those that divide.
  std::pair<std::string, std::string> Factors(const Monomial& monomial) {
    std::map<Exponent, Number> integers;
    std::vector<std::string> nodes;
    std::string divisors;
    for (const auto& [generator, exponent] : monomial.factors()) {
      const Node* node = generator.node();
      if (node == nullptr || node->is_integer_radical()) {
        Number& product = integers.try_emplace(exponent, 1).first->second;
        product = product * (node != nullptr ? node->base().rational().value()
                                             : Number::FromUnsigned(generator.prime()));
      } else if (node->kind() == Node::Kind::kRadical) {
        nodes.push_back(Radical(Definition(generator), true, exponent));
      } else if (node->kind() == Node::Kind::kRoot) {
        nodes.push_back("*" + Definition(generator) + Raised(exponent.value()));
      } else {
        divisors += "/(" + Definition(generator) + ")" + Raised(exponent.value());
      }
    }
    std::string factors;
    for (const auto& [exponent, n] : integers) factors += Radical(n.ToString(), false, exponent);
    std::ranges::sort(nodes);
    for (const std::string& text : nodes) factors += text;
    return {factors, divisors};
  }

  // The base of a node, or the name of a root.
  const std::string& Definition(const Generator& generator) {
    if (const auto name = spelling_.names.find(generator); name != spelling_.names.end())
      return name->second;
    auto known = definitions_.find(generator);
    if (known == definitions_.end()) {
      const Node& node = *generator.node();
      std::string text = node.kind() == Node::Kind::kRoot ? RootOf(generator) : Sum(node.base());
      known = definitions_.emplace(generator, std::move(text)).first;
    }
    Count(known->second.size());
    return known->second;
  }

  std::string RootOf(const Generator& root) {
    if (IsHidden("root_of"))
      throw Error(Reason::kInvalidArgument,
                  "a value prints only with `root_of`, and a name hides that");
    const Polynomial& f = root.node()->family().polynomial();
    const Location at = Locate(f, PowerOf(root, Exponent(1, 1)));
    std::string near = PrintExactDecimal(at.real, at.imaginary);
    if (near.ends_with("*I")) near.replace(near.size() - 2, 2, Unit());
    return "root_of(" +
           Print(f, spelling_.indeterminate, [&](const Algebraic& c) { return Sum(c); }) + ", " +
           near + ")";
  }

  std::string Join(const std::vector<PrintedTerm>& terms) {
    std::string text;
    for (const auto& [c, factors, is_real] : terms) {
      if (!text.empty()) text += c.sign() < 0 ? " - " : " + ";
      if (text.empty() && c.sign() < 0) text += '-';
      const std::string size = (c * c.sign()).ToString();
      Count(size.size() + factors.size());
      text += size == "1" && factors.starts_with('*') ? factors.substr(1) : size + factors;
    }
    return text.empty() ? "0" : text;
  }

  // A definition is written out wherever it is used, so the text can be far longer than the number.
  void Count(std::size_t bytes) {
    Poll();
    memory_.Set(bytes_ += bytes);
  }

  const Spelling& spelling_;
  std::map<Generator, std::string> definitions_;
  std::size_t bytes_ = 0;
  MemoryCharge memory_;
};

// Whether it has a `+` or a `-` between terms, outside brackets.
bool IsSum(std::string_view text) {
  int depth = 0;
  for (const char c : text) {
    depth += c == '(' ? 1 : c == ')' ? -1 : 0;
    if (c == ' ' && depth == 0) return true;
  }
  return false;
}

}  // namespace

Names HiddenNames(const NameTest& is_taken) {
  Names hidden;
  for (const char* name : {"I", "cos", "pi", "root_of", "sin", "sqrt", "zeta"}) {
    if (is_taken(name)) hidden.insert(name);
  }
  return hidden;
}

void Spelling::Name(const Algebraic& value, const std::string& name) {
  if (name == "I" && IsZero(value - ImaginaryUnit())) hidden.erase(name);
  const std::optional<Generator> top = value.Top();
  if (top && top->node() != nullptr && top->node()->kind() == Node::Kind::kRoot &&
      value.HasFormOf(PowerOf(*top, Exponent(1, 1))))
    names.emplace(*top, name);
}

std::string Print(const Algebraic& a, const Spelling& spelling) { return Printer(spelling).Sum(a); }

void AppendTerm(std::string& sum, std::string coefficient, const std::string& monomial) {
  if (coefficient == "0") return;
  if (!monomial.empty() && IsSum(coefficient)) coefficient = "(" + coefficient + ")";
  const bool is_negative = coefficient.starts_with('-');
  if (is_negative) coefficient.erase(0, 1);
  if (!sum.empty()) sum += is_negative ? " - " : " + ";
  if (sum.empty() && is_negative) sum += '-';
  if (monomial.empty() || coefficient != "1") sum += coefficient + (monomial.empty() ? "" : "*");
  sum += monomial;
}

std::string Print(const Polynomial& f, const std::string& variable,
                  const std::function<std::string(const Algebraic&)>& print) {
  std::string text;
  MemoryCharge memory;
  for (std::size_t k = f.size(); k-- > 0;) {
    if (!f[k].has_terms()) continue;
    AppendTerm(text, print(f[k]),
               k == 0   ? ""
               : k == 1 ? variable
                        : variable + "^" + std::to_string(k));
    memory.Set(text.capacity());
  }
  return text.empty() ? "0" : text;
}

}  // namespace belvedere::core::chosen
