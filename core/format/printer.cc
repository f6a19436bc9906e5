#include "core/format/printer.h"

#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/format/sum_printer.h"
#include "core/lang/syntax/scanner.h"

namespace belvedere::core::format {

std::string PrintLevel(const Tower& tower, bool signed_residues) {
  const Polynomial f = DefiningPolynomial(tower);
  SumPrinter printer(*tower.parent(), tower.name(), signed_residues);
  printer.WriteSum(f.coefficients(), f.tower()->degree());
  return std::move(printer).Finish();
}

std::string Print(const Field& field, const mpoly::SparsePolynomial& f,
                  std::span<const std::string> variables, bool signed_residues,
                  std::int64_t shift) {
  SumPrinter printer(field, signed_residues);
  if (f.size() == 0) printer.Write("0");
  for (std::size_t i = f.size(); i-- > 0;) {
    const std::int64_t first = f.monomials[i][0] + shift;
    const bool is_constant = first == 0 && mpoly::TotalDegree(f.monomials[i].subspan(1)) == 0;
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
  SumPrinter printer(field, signed_residues);
  printer.WriteCoefficient(c, true, true);
  return std::move(printer).Finish();
}

void CheckIsNoRoot(std::string_view name, const Tower& tower) {
  for (const Tower* level : tower.Levels()) {
    if (level->name() != name) continue;
    throw Error(Reason::kInvalidArgument, "the name " + lang::Quote(name) + " is already in use");
  }
}

}  // namespace belvedere::core::format
