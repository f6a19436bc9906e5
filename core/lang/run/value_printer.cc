#include "core/lang/run/value_printer.h"

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "core/directed/presentation.h"
#include "core/format/printer.h"
#include "core/format/sum_printer.h"
#include "core/lang/syntax/scanner.h"

namespace belvedere::core::lang {
namespace {

// Writes a value that is no list. Without a chart, in triangular coordinates.
void WriteLeaf(format::SumPrinter& printer, const Value& value, const TowerPtr& tower,
               const Chart* chart) {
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

std::string DefaultIndeterminate(const Tower& tower) {
  const std::vector<const Tower*> levels = tower.Levels();
  std::string name = "X";
  for (std::size_t k = 1; std::ranges::count(levels, name, &Tower::name) != 0; ++k)
    name = std::string("X").append(std::to_string(k));
  return name;
}

std::string Print(const Value& value, const TowerPtr& tower, std::string_view indeterminate,
                  const PrintOptions& options) {
  TowerPtr basis = tower;
  const Chart* chart = nullptr;
  if (options.representation != Representation::kTriangular) {
    CheckName(options.variable);
    chart = &ChartOf(tower, options.representation);
    basis = Present(tower, options.representation, options.variable).tower;
  }

  const std::string variable =
      indeterminate.empty() ? DefaultIndeterminate(*basis) : std::string(indeterminate);
  format::SumPrinter printer(*basis, variable, options.signed_residues);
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
      if (item->is(Value::Kind::kPolynomial)) format::CheckIsNoRoot(variable, *basis);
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

}  // namespace belvedere::core::lang
