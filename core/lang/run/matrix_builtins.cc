// The built-ins on matrices. Each turns lists of rows into a Matrix, checks the shapes, charges the
// meter and calls core/algebra.
#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/algebra/matrices.h"
#include "core/algebra/polynomial_matrices.h"
#include "core/base/context.h"
#include "core/lang/run/algebra_builtins.h"

namespace belvedere::core::lang::builtin {
namespace {

using Kind = Value::Kind;

std::string Size(const Matrix& a) {
  return std::to_string(a.rows).append(" by ").append(std::to_string(a.columns));
}

// A list that holds no list stands for a column.
bool IsColumn(const Value& value) {
  return value.items().empty() || !value.items().front().is(Kind::kList);
}

// Rows may share their storage, so a short program can name a matrix far larger than itself.
void CheckEntries(std::size_t rows, std::size_t columns) {
  constexpr double kBytesPerElement = 256;
  CheckLimit(static_cast<double>(rows) * static_cast<double>(columns) * kBytesPerElement,
             &Limits::max_memory, "the size of a matrix in bytes");
}

// A matrix of the size of a list of rows, with no entries yet.
Matrix SizeOf(const Value& value) {
  const std::vector<Value>& rows = value.items();
  Matrix a{rows.size(), IsColumn(value) ? 0 : rows.front().items().size(), {}};
  CheckEntries(a.rows, a.columns);
  for (const Value& row : rows) {
    if (!row.is(Kind::kList) || row.items().size() != a.columns) {
      throw Error(Reason::kType, "a matrix is a list of rows, which are lists of one length");
    }
  }
  return a;
}

Matrix ToMatrix(Operators& operators, const Value& value) {
  Matrix a = SizeOf(value);
  for (const Value& row : value.items()) {
    for (const Value& entry : row.items()) a.entries.push_back(operators.ToElement(entry));
  }
  return a;
}

Matrix ToMatrixOrColumn(Operators& operators, const Value& value) {
  if (!IsColumn(value)) return ToMatrix(operators, value);
  Matrix a{value.items().size(), 1, {}};
  for (const Value& entry : value.items()) a.entries.push_back(operators.ToElement(entry));
  return a;
}

// The number of rows of a square matrix.
std::size_t OrderOf(const Value& value) {
  const Matrix a = SizeOf(value);
  if (a.rows != a.columns) throw Error(Reason::kType, "the matrix must be square, not " + Size(a));
  return a.rows;
}

Matrix ToSquare(Operators& operators, const Value& value) {
  OrderOf(value);
  return ToMatrix(operators, value);
}

Value FromMatrix(const Matrix& a, bool as_column) {
  std::vector<Value> rows;
  for (std::size_t i = 0; i < a.rows; ++i) {
    std::vector<Value> row;
    row.reserve(a.columns);
    for (std::size_t j = 0; j < a.columns; ++j) row.emplace_back(a.entries[i * a.columns + j]);
    rows.push_back(as_column ? std::move(row.front()) : Value(std::move(row)));
  }
  return Value(std::move(rows));
}

// Each entry of the result takes a few products, and `depth` terms that cost about what a sum does.
void Charge(Operators& operators, const Matrix& a, std::size_t entries, std::size_t depth) {
  constexpr std::uint64_t kProductsPerEntry = 4;
  std::uint64_t words = 1;  // Of the largest entry.
  for (const Element& x : a.entries) words = std::max(words, Words(x));
  operators.meter().Charge(
      entries * (kProductsPerEntry * ProductSteps(words, words) + depth * words / kWordsPerStep));
}

// The result of an algorithm that gives nothing for a singular matrix.
Matrix Regular(std::optional<Matrix> result) {
  if (!result) throw Error(Reason::kDivisionByZero, "division by zero: the matrix is singular");
  return std::move(*result);
}

void CheckFit(const Matrix& a, const Matrix& b) {
  if (a.columns != b.rows)
    throw Error(Reason::kType, "a matrix of " + Size(a) + " does not fit one of " + Size(b));
}

bool HasPolynomialEntry(const Value& rows) {
  return std::ranges::any_of(rows.items(), [](const Value& row) {
    return std::ranges::any_of(row.items(), [](const Value& x) { return x.is(Kind::kPolynomial); });
  });
}

Polynomial DeterminantOfPolynomials(Operators& operators, Splitting& splitting, const Value& rows) {
  std::vector<Polynomial> entries;
  std::uint64_t words = 1;  // Of a coefficient, on average, in the entry where that is largest.
  for (const Value& row : rows.items()) {
    for (const Value& entry : row.items()) {
      const Polynomial& f = entries.emplace_back(operators.ToPolynomial(entry));
      operators.meter().Charge(SumSteps(Words(f)));
      words = std::max(words, Words(f) / std::max<std::size_t>(f.length(), 1));
    }
  }
  // As for one determinant of elements that are each as long as the result.
  const std::size_t n = rows.items().size();
  words *= DeterminantLength(entries, n);
  operators.meter().Charge(entries.size() *
                           (ProductSteps(words, words) + n * words / kWordsPerStep));
  return core::Determinant(splitting, entries, n);
}

}  // namespace

Value MatrixProduct(Operators& operators, Arguments arguments) {
  const Matrix a = ToMatrix(operators, arguments[0]);
  const Matrix b = ToMatrixOrColumn(operators, arguments[1]);
  CheckFit(a, b);
  CheckEntries(a.rows, b.columns);
  Charge(operators, a, a.rows * b.columns, a.columns);
  Charge(operators, b, b.entries.size(), a.rows);
  return FromMatrix(Multiply(*operators.reading().ambient(), a, b), IsColumn(arguments[1]));
}

Value Determinant(Operators& operators, Arguments arguments) {
  return operators.Direct("det", [&](Splitting& splitting) {
    if (OrderOf(arguments[0]) != 0 && HasPolynomialEntry(arguments[0]))
      return Value(DeterminantOfPolynomials(operators, splitting, arguments[0]));
    const Matrix a = ToSquare(operators, arguments[0]);
    Charge(operators, a, a.entries.size(), a.rows);
    return Value(core::Determinant(splitting, a));
  });
}

Value Rank(Operators& operators, Arguments arguments) {
  return operators.Direct("rank", [&](Splitting& splitting) {
    const Matrix a = ToMatrix(operators, arguments[0]);
    Charge(operators, a, a.entries.size(), std::min(a.rows, a.columns));
    return Value(Number::FromUnsigned(core::Rank(splitting, a)));
  });
}

Value Inverse(Operators& operators, Arguments arguments) {
  return operators.Direct("inverse", [&](Splitting& splitting) {
    const Matrix a = ToSquare(operators, arguments[0]);
    Charge(operators, a, 2 * a.entries.size(), a.rows);
    return FromMatrix(Regular(core::Inverse(splitting, a)), false);
  });
}

Value Solve(Operators& operators, Arguments arguments) {
  return operators.Direct("solve", [&](Splitting& splitting) {
    const Matrix a = ToSquare(operators, arguments[0]);
    const Matrix b = ToMatrixOrColumn(operators, arguments[1]);
    CheckFit(a, b);
    Charge(operators, a, 2 * a.entries.size() + b.entries.size(), a.rows);
    return FromMatrix(Regular(core::Solve(splitting, a, b)), IsColumn(arguments[1]));
  });
}

Value CharacteristicPolynomial(Operators& operators, Arguments arguments) {
  return operators.Direct("charpoly", [&](Splitting& splitting) {
    const Matrix a = ToSquare(operators, arguments[0]);
    Charge(operators, a, 2 * a.entries.size(), a.rows);
    return Value(core::CharacteristicPolynomial(splitting, a));
  });
}

Value Kernel(Operators& operators, Arguments arguments) {
  return operators.Direct("kernel", [&](Splitting& splitting) {
    const Matrix a = ToMatrix(operators, arguments[0]);
    // The basis has at least this many vectors, and any others take no more room than the matrix.
    const std::size_t most_rank = std::min(a.rows, a.columns);
    const std::size_t vectors = a.columns - most_rank;
    CheckEntries(vectors, a.columns);
    Charge(operators, a, 2 * a.entries.size(), most_rank);
    operators.meter().Charge(vectors * a.columns);
    return FromMatrix(core::Kernel(splitting, a), false);
  });
}

}  // namespace belvedere::core::lang::builtin
