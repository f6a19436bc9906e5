// Follows the evaluation of the postfix nodes, on a stack of what is known about each operand. An
// operand is a *term* while it is a number times powers of distinct variables. An operator that
// makes one term of two is folded away, and so is a `+` or `-` that adds a term to a sum with an
// expansion. Any other node is kept, and *settles* its operands: a term that has been folded then
// becomes a constant or an expansion of its own.
//
// The nodes are rewritten in place, since no more are written than have been read.
#include "core/lang/compile/gatherer.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "core/base/context.h"

namespace belvedere::core::lang {
namespace {

// A numerator and a denominator. Longer products are left to a pass, which counts their cost.
constexpr int kLiteralsInATerm = 2;
constexpr std::size_t kNodesBetweenPolls = 1 << 12;

// The operands that an expression takes, or nothing for a statement.
std::optional<std::size_t> CountOperands(const Node& node) {
  switch (node.kind) {
    case NodeKind::kList:
    case NodeKind::kCall:
    case NodeKind::kBuiltin:
      return node.count;
    case NodeKind::kNegate:
    case NodeKind::kNot:
    case NodeKind::kAnd:
    case NodeKind::kOr:
      return 1;
    case NodeKind::kItem:
    case NodeKind::kBinary:
    case NodeKind::kLogical:
      return 2;
    default:
      return node.kind < NodeKind::kAssign ? std::optional<std::size_t>(0) : std::nullopt;
  }
}

class Gatherer {
 public:
  Gatherer(Syntax& syntax, const Field& field) : syntax_(syntax), field_(field) {}

  std::vector<Expansion> Gather() {
    for (std::size_t i = 0; i < syntax_.nodes.size(); ++i) {
      node_ = syntax_.nodes[i];
      if (i % kNodesBetweenPolls == 0) Poll();
      if (!BeginTerm() && !ExtendTerm() && !ExtendSum()) KeepNode();
    }
    Settle(stack_.size());
    syntax_.nodes.resize(written_);
    return std::move(expansions_);
  }

  Offset offset() const { return node_.offset; }

 private:
  struct Operand {
    std::size_t factors = 0;  // Where its factors begin; they end where the next operand's do.

    // A term holds the place of one node, which is brought up to date when it is settled.
    bool is_term = false;
    bool rewritten = false;  // Whether an operator has been folded into it.
    std::size_t node = 0;    // That place.
    Number coefficient = 1;
    int literals = 0;  // The numbers in the text of which the coefficient is made.

    // A sum may have an expansion among its terms, which takes in those that follow.
    std::optional<std::uint32_t> expansion = std::nullopt;
    bool expansion_is_subtracted = false;  // As in x - (a + ...), whose later terms change sign.
  };

  Operand& right() { return stack_.back(); }
  Operand& left() { return stack_[stack_.size() - 2]; }
  std::span<Expansion::Factor> FactorsOf(const Operand& operand) {
    const std::size_t end = &operand == &right() ? factors_.size() : (&operand + 1)->factors;
    return std::span(factors_).subspan(operand.factors, end - operand.factors);
  }
  bool IsInteger(const Operand& operand) {
    return operand.is_term && FactorsOf(operand).empty() && operand.coefficient.is_integer();
  }
  bool IsOperator(Operator operation) const {
    return node_.kind == NodeKind::kBinary && static_cast<Operator>(node_.index) == operation;
  }
  void WriteNode() { syntax_.nodes[written_++] = node_; }

  // Each of the next six takes in the node in hand, or gives false and changes nothing.

  bool BeginTerm() {
    Operand term = {.factors = factors_.size(), .is_term = true, .node = written_};
    if (node_.kind == NodeKind::kRoot) {
      factors_.push_back({node_.index, 1});
    } else if (node_.kind == NodeKind::kIndeterminate) {
      factors_.push_back({Expansion::kIndeterminate, 1});
    } else if (node_.kind == NodeKind::kConstant) {
      const auto* number = std::get_if<Number>(&syntax_.constants[node_.index]);
      if (number == nullptr || !number->is_integer()) return false;
      term.coefficient = *number;
      term.literals = 1;
    } else {
      return false;
    }
    stack_.push_back(std::move(term));
    WriteNode();
    return true;
  }

  bool ExtendTerm() {
    if (node_.kind == NodeKind::kNegate && right().is_term) {
      right().coefficient = -right().coefficient;
      right().rewritten = true;
      return true;
    }
    if (node_.kind != NodeKind::kBinary || !left().is_term || !right().is_term) return false;
    if (!Raise() && !Multiply() && !Divide()) return false;
    left().rewritten = true;
    stack_.pop_back();
    --written_;
    return true;
  }

  bool Raise() {
    // The base must be a bare variable, and so has the last factor.
    if (!IsOperator(Operator::kPower) || left().rewritten || FactorsOf(left()).empty() ||
        !IsInteger(right())) {
      return false;
    }
    const std::optional<std::int64_t> exponent = right().coefficient.ToInt64();
    if (!exponent || !std::in_range<std::uint32_t>(*exponent)) return false;
    BELVEDERE_ASSERT(FactorsOf(left()).size() == 1);
    factors_.back().exponent = static_cast<std::uint32_t>(*exponent);
    return true;
  }

  bool Multiply() {
    if (!IsOperator(Operator::kMultiply) || left().literals + right().literals > kLiteralsInATerm) {
      return false;
    }
    const std::span<Expansion::Factor> held = FactorsOf(left());
    for (const Expansion::Factor& factor : FactorsOf(right())) {
      if (std::ranges::count(held, factor.level, &Expansion::Factor::level) > 0) return false;
    }
    if (right().rewritten || right().literals > 0) {
      left().coefficient = left().coefficient * right().coefficient;
    }
    left().literals += right().literals;
    return true;
  }

  bool Divide() {
    if (!IsOperator(Operator::kDivide) || !IsInteger(right()) ||
        left().literals + right().literals > kLiteralsInATerm) {
      return false;
    }
    const Number& divisor = right().coefficient;
    const bool vanishes = field_.is_rational() ? divisor.sign() == 0
                                               : (divisor / field_.characteristic()).is_integer();
    if (vanishes) return false;
    left().coefficient = left().coefficient / divisor;
    left().literals += right().literals;
    return true;
  }

  bool ExtendSum() {
    const bool subtracts = IsOperator(Operator::kSubtract);
    if (!subtracts && !IsOperator(Operator::kAdd)) return false;
    const bool right_enters_field = !FactorsOf(right()).empty();
    if (left().is_term && (right_enters_field || !FactorsOf(left()).empty())) {
      left().expansion = BeginExpansion(left());
    }
    if (const std::optional<std::uint32_t> expansion = left().expansion) {
      if (right().is_term) {
        AddTerm(expansions_[*expansion], right(), subtracts != left().expansion_is_subtracted);
        --written_;
      } else {
        WriteNode();
      }
    } else if (right_enters_field) {
      left().expansion = BeginExpansion(right());
      left().expansion_is_subtracted = subtracts;
      WriteNode();
    } else {
      return false;
    }
    stack_.pop_back();
    factors_.resize(stack_.back().factors);
    return true;
  }

  void KeepNode() {
    const std::optional<std::size_t> operands = CountOperands(node_);
    Settle(operands.value_or(stack_.size()));
    if (operands) stack_.push_back({.factors = factors_.size()});
    WriteNode();
  }

  // Pops operands that can grow no further.
  void Settle(std::size_t count) {
    for (; count > 0; --count) {
      Operand& operand = right();
      if (operand.is_term && operand.rewritten) {
        if (FactorsOf(operand).empty()) {
          syntax_.nodes[operand.node].index = NextIndex(syntax_.constants);
          syntax_.constants.emplace_back(std::move(operand.coefficient));
        } else {
          BeginExpansion(operand);
        }
      }
      factors_.resize(operand.factors);
      stack_.pop_back();
    }
  }

  // Turns a term into a new expansion, and gives its index.
  std::uint32_t BeginExpansion(Operand& term) {
    Node& node = syntax_.nodes[term.node];
    node = {NodeKind::kExpansion, node.offset, NextIndex(expansions_)};
    AddTerm(expansions_.emplace_back(), term, /*negated=*/false);
    term.is_term = false;
    return node.index;
  }

  void AddTerm(Expansion& expansion, Operand& term, bool negated) {
    for (const Expansion::Factor& factor : FactorsOf(term)) {
      expansion.factors.push_back(factor);
      if (factor.level == Expansion::kIndeterminate) {
        expansion.is_polynomial = true;
      } else {
        expansion.height = std::max(expansion.height, factor.level);
      }
    }
    expansion.terms.push_back(
        {negated ? -term.coefficient : std::move(term.coefficient), NextIndex(expansion.factors)});
  }

  Syntax& syntax_;
  const Field& field_;
  std::vector<Expansion> expansions_;
  std::vector<Operand> stack_;
  std::vector<Expansion::Factor> factors_;  // Of the terms on the stack.
  Node node_;                               // In hand.
  std::size_t written_ = 0;                 // The nodes of the result so far.
};

}  // namespace

std::vector<Expansion> GatherExpansions(Syntax& syntax, const Texts& texts, const Field& field) {
  Gatherer gatherer(syntax, field);
  return texts.Locating([&] { return gatherer.Gather(); }, [&] { return gatherer.offset(); });
}

}  // namespace belvedere::core::lang
