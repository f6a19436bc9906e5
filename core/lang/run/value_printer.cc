#include "core/lang/run/value_printer.h"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "core/directed/presentation.h"
#include "core/format/printer.h"
#include "core/format/sum_printer.h"
#include "core/lang/run/chosen_printer.h"
#include "core/lang/run/chosen_values.h"
#include "core/lang/syntax/scanner.h"

namespace belvedere::core::lang {
namespace {

// Writes a number, an element or a polynomial. Without a chart, in triangular coordinates.
void WriteInTower(format::SumPrinter& printer, const Value& value, const TowerPtr& tower,
                  const Chart* chart) {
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

std::string DefaultIndeterminate(const Tower& tower, std::span<const chosen::NamedRoot> roots) {
  const std::vector<const Tower*> levels = tower.Levels();
  std::string name = "X";
  const auto is_taken = [&] {
    return std::ranges::count(levels, name, &Tower::name) != 0 ||
           std::ranges::count(roots, name, &chosen::NamedRoot::name) != 0;
  };
  for (std::size_t k = 1; is_taken(); ++k) name = std::string("X").append(std::to_string(k));
  return name;
}

std::string Print(const Value& value, const TowerPtr& tower, std::string_view indeterminate,
                  const PrintOptions& options, const CaseNames& names) {
  if (options.digits != 0 && !tower->field().is_rational())
    throw Error(Reason::kType,
                "there are no decimals over GF(p), which has no real or complex roots");
  TowerPtr basis = tower;
  const Chart* chart = nullptr;
  if (options.representation != Representation::kTriangular && options.digits == 0) {
    CheckName(options.variable);
    chart = &ChartOf(tower, options.representation);
    basis = Present(tower, options.representation, options.variable).tower;
  }

  const std::string variable = indeterminate.empty() ? DefaultIndeterminate(*basis, names.roots)
                                                     : std::string(indeterminate);
  format::SumPrinter printer(*basis, variable, options.signed_residues);
  const bool hides_levels = chart == nullptr && HasImplicitLevels(*tower);
  std::optional<chosen::Spelling> spelling;
  const auto write_leaf = [&](const Value& leaf) {
    if (IsPolynomial(leaf)) format::CheckIsNoRoot(variable, *basis);
    if (leaf.is(Value::Kind::kBoolean)) return printer.Write(leaf.boolean() ? "true" : "false");
    if (options.digits != 0) return printer.Write(PrintDecimals(leaf, variable, options.digits));
    if (!IsSparse(leaf) && !hides_levels) return WriteInTower(printer, leaf, tower, chart);
    if (!spelling) spelling = SpellingOf(*tower, names, names.roots.size(), variable);
    printer.Write(PrintExpression(leaf, *spelling));
  };
  // A stack in place of recursion, since lists may nest deeply.
  struct OpenList {
    const std::vector<Value>* items;
    std::size_t next;  // The first item that has not been begun.
  };
  std::vector<OpenList> lists;
  for (const Value* item = &value;;) {
    if (item->is(Value::Kind::kList)) {
      printer.Write("[");
      lists.push_back({&item->items(), 0});
    } else {
      write_leaf(*item);
    }
    for (; !lists.empty() && lists.back().next == lists.back().items->size(); lists.pop_back()) {
      printer.Write("]");
    }
    if (lists.empty()) return std::move(printer).Finish();
    if (lists.back().next > 0) printer.Write(", ");
    item = &(*lists.back().items)[lists.back().next++];
  }
}

}  // namespace belvedere::core::lang
