// The built-ins on polynomials and matrices of algebraic numbers, where they need no tower.
//
// A matrix of n^2 unrelated radicals has a tower of degree 2^(n^2), but a determinant of only n!
// terms. Such a one gets its characteristic polynomial with no division, and its inverse from that,
// by Cayley and Hamilton. Any other matrix goes to the tower of its entries, and so does whatever
// is not a matrix of the right shape, to be refused there.
#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/chosen/inverse.h"
#include "core/chosen/sub_tower.h"
#include "core/chosen/sum.h"
#include "core/chosen/zero_test.h"
#include "core/lang/run/algebra_builtins.h"
#include "core/lang/run/chosen_builtins.h"
#include "core/lang/run/chosen_values.h"

namespace belvedere::core::lang::builtin::sparse {
namespace {

// No matrix is taken to a tower of a higher degree than this, if it can do without.
constexpr double kMostDenseDegree = 1 << 14;

struct Table {
  std::size_t rows = 0;
  std::size_t columns = 0;
  bool is_column = false;  // Whether it was given as a plain list.
  std::vector<chosen::Algebraic> entries;
};

chosen::Polynomial PolynomialOf(Operators& operators, const Value& value) {
  chosen::Polynomial f = TryChosenPolynomial(operators, value).value();
  operators.meter().Charge(SumSteps(f.size()));
  return f;
}

// Nothing unless it is a matrix or a column of numbers, with some entries.
std::optional<Table> TableOf(Operators& operators, const Value& value) {
  if (value.items().empty()) return std::nullopt;
  const Value& first = value.items().front();
  Table table{value.items().size(), 1, !first.is(Value::Kind::kList), {}};
  if (!table.is_column) table.columns = first.items().size();
  for (const Value& row : value.items()) {
    if (row.is(Value::Kind::kList) == table.is_column) return std::nullopt;
    const Arguments entries = table.is_column ? Arguments(&row, 1) : Arguments(row.items());
    if (entries.size() != table.columns || entries.empty()) return std::nullopt;
    operators.meter().Charge(entries.size());
    for (const Value& entry : entries) {
      if (IsPolynomial(entry)) return std::nullopt;
      table.entries.push_back(TryChosenNumber(operators, entry).value());
    }
  }
  return table;
}

Value ValueOf(const Table& table) {
  std::vector<Value> rows;
  for (std::size_t i = 0; i < table.rows; ++i) {
    std::vector<Value> row;
    row.reserve(table.columns);
    for (std::size_t j = 0; j < table.columns; ++j)
      row.push_back(Value::Algebraic(table.entries[i * table.columns + j]));
    rows.push_back(table.is_column ? std::move(row.front()) : Value(std::move(row)));
  }
  return Value(std::move(rows));
}

double MostTerms(const Table& table) {
  std::size_t terms = 1;
  for (const chosen::Algebraic& a : table.entries) terms = std::max(terms, a.terms().size());
  return static_cast<double>(terms);
}

// A square matrix whose determinant will fill little of the tower of its entries, or nothing.
std::optional<Table> SparseSquare(Operators& operators, const Value& value) {
  std::optional<Table> a = TableOf(operators, value);
  if (!a || a->is_column || a->rows != a->columns) return std::nullopt;
  const double most_terms = MostTerms(*a);
  double terms = 1;
  for (std::size_t k = 1; k <= a->rows; ++k) terms *= static_cast<double>(k) * most_terms;
  const bool is_sparse =
      chosen::SubTower::MostDegree(a->entries) > std::min(terms, kMostDenseDegree);
  return is_sparse ? a : std::nullopt;
}

Table Product(Operators& operators, const Table& a, const Table& b) {
  Table product{a.rows, b.columns, b.is_column, {}};
  for (std::size_t i = 0; i < a.rows; ++i) {
    for (std::size_t j = 0; j < b.columns; ++j) {
      chosen::Sum sum;
      for (std::size_t k = 0; k < a.columns; ++k)
        sum.AddProduct(a.entries[i * a.columns + k], b.entries[k * b.columns + j]);
      product.entries.push_back(std::move(sum).Finish());
      operators.meter().Charge(kStepsPerOperation * a.columns + product.entries.back().words());
    }
  }
  return product;
}

chosen::Polynomial Characteristic(Operators& operators, const Table& a) {
  operators.meter().Charge(a.entries.size() * a.entries.size());
  chosen::Polynomial f = chosen::CharacteristicPolynomial(a.entries, a.rows);
  operators.meter().Charge(a.entries.size() * Words(f));
  return f;
}

// If X g(X) + c is the characteristic polynomial of a, then its inverse is -g(a) / c.
Table Divide(Operators& operators, const Table& a, const Table& b) {
  const chosen::Polynomial f = Characteristic(operators, a);
  if (chosen::IsZero(f.front()))
    throw Error(Reason::kDivisionByZero, "division by zero: the matrix is singular");
  Table quotient = b;
  for (std::size_t k = a.rows - 1; k > 0; --k) {
    quotient = Product(operators, a, quotient);
    for (std::size_t i = 0; i < b.entries.size(); ++i)
      quotient.entries[i] = quotient.entries[i] + f[k] * b.entries[i];
  }
  const chosen::Algebraic scale = -chosen::Invert(f.front());
  for (chosen::Algebraic& entry : quotient.entries) entry = entry * scale;
  return quotient;
}

}  // namespace

Value Degree(Operators& operators, Arguments arguments) {
  const chosen::Polynomial f = PolynomialOf(operators, arguments[0]);
  operators.meter().Charge(InverseSteps(Words(f)));
  return Value(Number::FromUnsigned(chosen::Normalize(f).size()) - 1);
}

Value Coefficient(Operators& operators, Arguments arguments) {
  const chosen::Polynomial f = PolynomialOf(operators, arguments[0]);
  const std::size_t index = IndexOfCoefficient(arguments[1], f.size());
  return Value::Algebraic(index < f.size() ? f[index] : chosen::Algebraic());
}

Value Derivative(Operators& operators, Arguments arguments) {
  const chosen::Polynomial f = PolynomialOf(operators, arguments[0]);
  operators.meter().Charge(Words(f));
  return FromChosen(operators, chosen::Derivative(f));
}

Value Evaluate(Operators& operators, Arguments arguments) {
  const chosen::Polynomial f = PolynomialOf(operators, arguments[0]);
  chosen::Polynomial value = chosen::Compose(f, PolynomialOf(operators, arguments[1]));
  operators.meter().Charge(f.size() * (kStepsPerOperation + Words(value)));
  if (IsPolynomial(arguments[1])) return FromChosen(operators, std::move(value));
  return Value::Algebraic(value.empty() ? chosen::Algebraic() : value.front());
}

Value MatrixProduct(Operators& operators, Arguments arguments) {
  const std::optional<Table> a = TableOf(operators, arguments[0]);
  const std::optional<Table> b = TableOf(operators, arguments[1]);
  if (a && b && !a->is_column && a->columns == b->rows) {
    std::vector<chosen::Algebraic> entries = a->entries;
    entries.insert(entries.end(), b->entries.begin(), b->entries.end());
    const double pairs = MostTerms(*a) * MostTerms(*b);
    if (chosen::SubTower::MostDegree(entries) > std::min(pairs, kMostDenseDegree))
      return ValueOf(Product(operators, *a, *b));
  }
  return InSubTower(operators, arguments, builtin::MatrixProduct);
}

Value Determinant(Operators& operators, Arguments arguments) {
  const std::optional<Table> a = SparseSquare(operators, arguments[0]);
  if (!a) return InSubTower(operators, arguments, builtin::Determinant);
  const chosen::Algebraic constant = Characteristic(operators, *a).front();
  return Value::Algebraic(a->rows % 2 == 0 ? constant : -constant);
}

Value CharacteristicPolynomial(Operators& operators, Arguments arguments) {
  const std::optional<Table> a = SparseSquare(operators, arguments[0]);
  if (!a) return InSubTower(operators, arguments, builtin::CharacteristicPolynomial);
  return FromChosen(operators, Characteristic(operators, *a));
}

Value Inverse(Operators& operators, Arguments arguments) {
  const std::optional<Table> a = SparseSquare(operators, arguments[0]);
  if (!a) return InSubTower(operators, arguments, builtin::Inverse);
  Table identity{a->rows, a->rows, false, std::vector<chosen::Algebraic>(a->entries.size())};
  for (std::size_t i = 0; i < a->rows; ++i) identity.entries[i * a->rows + i] = Number(1);
  return ValueOf(Divide(operators, *a, identity));
}

Value Solve(Operators& operators, Arguments arguments) {
  const std::optional<Table> b = TableOf(operators, arguments[1]);
  // A right side with many roots would also make the tower too large.
  const bool has_large_right_side =
      b && chosen::SubTower::MostDegree(b->entries) > kMostDenseDegree;
  const std::optional<Table> a = has_large_right_side ? TableOf(operators, arguments[0])
                                                      : SparseSquare(operators, arguments[0]);
  if (!a || !b || a->is_column || a->rows != a->columns || a->rows != b->rows)
    return InSubTower(operators, arguments, builtin::Solve);
  return ValueOf(Divide(operators, *a, *b));
}

}  // namespace belvedere::core::lang::builtin::sparse
