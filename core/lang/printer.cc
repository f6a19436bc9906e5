#include "core/lang/printer.h"

#include <concepts>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/directed/presentation.h"
#include "core/lang/scanner.h"

namespace belvedere::core::lang {
namespace {

constexpr std::size_t kBytesBetweenChecks = 1 << 16;

class Printer {
 public:
  Printer(const Field& field, bool signed_residues) : field_(field) {
    if (signed_residues && !field_.is_rational()) half_ = (field_.characteristic() / 2).Floor();
  }

  // The variables are the roots of `basis`, then the indeterminate.
  Printer(const Tower& basis, std::string_view indeterminate, bool signed_residues)
      : Printer(basis.field(), signed_residues) {
    indeterminate_ = indeterminate;
    for (const Tower* level : basis.Levels()) {
      if (level->level_degree() > 1) roots_.push_back({level->name(), level->level_degree()});
    }
  }

  void Write(std::string_view text) {
    text_ += text;
    if (text_.size() < checkpoint_) return;
    checkpoint_ = text_.size() + kBytesBetweenChecks;
    CheckLimit(static_cast<double>(text_.size()), &Limits::max_memory, "the length of the output");
    Poll();
  }

  // Each run of `stride` coordinates is the coefficient of a power of the indeterminate.
  void WriteSum(const Vector& coordinates, std::size_t stride) {
    bool first = true;
    for (std::size_t i = coordinates.size(); i-- > 0;) {
      if (field_.IsZero(coordinates + i, 1)) continue;
      WriteCoefficient(coordinates + i, i == 0, std::exchange(first, false));
      std::size_t index = i % stride;
      for (const Root& root : roots_) {
        WriteFactor(root.name, index % root.degree);
        index /= root.degree;
      }
      WriteFactor(indeterminate_, i / stride);
    }
    if (first) Write("0");
  }

  // Begins a term, with its sign.
  void WriteCoefficient(ConstPtr c, bool is_constant, bool first) {
    Number coefficient = field_.Get(c);
    if (half_ && coefficient > *half_) coefficient = coefficient - field_.characteristic();
    if (coefficient.sign() < 0) {
      Write(first ? "-" : " - ");
      coefficient = -coefficient;
    } else if (!first) {
      Write(" + ");
    }
    bare_ = coefficient == 1 && !is_constant;
    if (!bare_) Write(coefficient.ToString());
  }

  void WriteFactor(std::string_view name, std::integral auto exponent) {
    if (exponent == 0) return;
    if (!std::exchange(bare_, false)) Write("*");
    Write(name);
    if (exponent == 1) return;
    Write("^");
    Write(std::to_string(exponent));
  }

  std::string Finish() && { return std::move(text_); }

 private:
  struct Root {
    std::string_view name;
    std::size_t degree;
  };

  const Field& field_;
  std::vector<Root> roots_;  // Those of degree 1 never show.
  std::string_view indeterminate_;
  std::optional<Number> half_;  // Residues above it print as negative.
  std::string text_;
  bool bare_ = false;  // The term so far has no factor.
  std::size_t checkpoint_ = kBytesBetweenChecks;
};

// Writes a value that is no list. Without a chart, in triangular coordinates.
void WriteLeaf(Printer& printer, const Value& value, const TowerPtr& tower, const Chart* chart) {
  if (value.is(Value::Kind::kBoolean)) return printer.Write(value.boolean() ? "true" : "false");
  if (value.is(Value::Kind::kNumber)) return printer.Write(value.number().ToString());
  if (value.is(Value::Kind::kElement)) {
    const Element a = chart != nullptr ? value.element().Embed(tower) : value.element();
    return printer.WriteSum(chart != nullptr ? a.In(*chart) : a.Triangular(), tower->degree());
  }
  const Polynomial& f = value.polynomial();
  if (chart == nullptr) return printer.WriteSum(f.coefficients(), f.tower()->degree());
  const std::size_t degree = tower->degree();
  Vector coordinates(tower->field(), f.length() * degree);
  for (std::size_t i = 0; i < f.length(); ++i) {
    const Element coefficient = f.coefficient(i).Embed(tower);
    tower->field().Copy(coordinates + i * degree, coefficient.In(*chart).data(), degree);
  }
  printer.WriteSum(coordinates, degree);
}

}  // namespace

std::string Print(const Value& value, const TowerPtr& tower, std::string_view indeterminate,
                  const PrintOptions& options) {
  TowerPtr basis = tower;
  const Chart* chart = nullptr;
  if (options.representation != Representation::kTriangular) {
    CheckName(options.variable);
    chart = &ChartOf(tower, options.representation);
    basis = Present(tower, options.representation, options.variable).tower;
  }

  Printer printer(*basis, indeterminate, options.signed_residues);
  struct OpenList {
    const std::vector<Value>* items;
    std::size_t next;
  };
  std::vector<OpenList> lists;
  for (const Value* item = &value;;) {
    if (item->is(Value::Kind::kList)) {
      printer.Write("[");
      lists.push_back({&item->items(), 0});
    } else {
      if (item->is(Value::Kind::kPolynomial)) CheckIsNoRoot(indeterminate, *basis);
      WriteLeaf(printer, *item, tower, chart);
    }
    for (; !lists.empty() && lists.back().next == lists.back().items->size(); lists.pop_back()) {
      printer.Write("]");
    }
    if (lists.empty()) return std::move(printer).Finish();
    if (lists.back().next > 0) printer.Write(", ");
    item = &(*lists.back().items)[lists.back().next++];
  }
}

std::string PrintLevel(const Tower& tower, bool signed_residues) {
  const Polynomial f = DefiningPolynomial(tower);
  Printer printer(*tower.parent(), tower.name(), signed_residues);
  printer.WriteSum(f.coefficients(), f.tower()->degree());
  return std::move(printer).Finish();
}

std::string Print(const Field& field, const multipoint::Terms& f,
                  std::span<const std::string> variables, bool signed_residues,
                  std::int64_t shift) {
  Printer printer(field, signed_residues);
  if (f.size() == 0) printer.Write("0");
  for (std::size_t i = f.size(); i-- > 0;) {
    const std::int64_t first = f.monomials[i][0] + shift;
    const bool is_constant = first == 0 && multipoint::TotalDegree(f.monomials[i].subspan(1)) == 0;
    printer.WriteCoefficient(f.coefficients + i, is_constant, i + 1 == f.size());
    printer.WriteFactor(variables[0], first);
    for (std::size_t v = 1; v < variables.size(); ++v)
      printer.WriteFactor(variables[v], f.monomials[i][v]);
  }
  return std::move(printer).Finish();
}

std::string FieldName(const Field& field) {
  return field.is_rational() ? "QQ" : "GF(" + field.characteristic().ToString() + ')';
}

std::string PrintScalar(const Field& field, ConstPtr c, bool signed_residues) {
  Printer printer(field, signed_residues);
  printer.WriteCoefficient(c, true, true);
  return std::move(printer).Finish();
}

void CheckIsNoRoot(std::string_view name, const Tower& tower) {
  for (const Tower* level : tower.Levels()) {
    if (level->name() != name) continue;
    throw Error(Reason::kInvalidArgument, "the name " + Quote(name) + " is already in use");
  }
}

}  // namespace belvedere::core::lang
