#include "core/chosen/polynomial.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/context.h"
#include "core/base/pieces.h"
#include "core/chosen/sub_tower.h"
#include "core/chosen/sum.h"
#include "core/chosen/zero_test.h"

namespace belvedere::core::chosen {
namespace {

void CheckDegree(double degree) {
  CheckLimit(degree, &Limits::max_degree, "the degree of a polynomial");
}

// The sum of the a[i] b[i].
Algebraic Dot(std::span<const Algebraic> a, std::span<const Algebraic> b) {
  Sum sum;
  for (std::size_t i = 0; i < b.size(); ++i) {
    CountStep();
    sum.Add(a[i] * b[i]);
  }
  return std::move(sum).Finish();
}

}  // namespace

Polynomial Trim(Polynomial f) {
  while (!f.empty() && !f.back().has_terms()) f.pop_back();
  return f;
}

Polynomial Normalize(Polynomial f) {
  while (!f.empty() && IsZero(f.back())) f.pop_back();
  return f;
}

Polynomial operator+(const Polynomial& f, const Polynomial& g) {
  Polynomial sum = f;
  sum.resize(std::max(f.size(), g.size()));
  for (std::size_t i = 0; i < g.size(); ++i) sum[i] = sum[i] + g[i];
  return Trim(std::move(sum));
}

Polynomial operator-(const Polynomial& f, const Polynomial& g) {
  return f + g * Polynomial{Number(-1)};
}

Polynomial operator*(const Polynomial& f, const Polynomial& g) {
  if (f.empty() || g.empty()) return {};
  CheckDegree(static_cast<double>(f.size() + g.size() - 2));
  if (std::optional<Polynomial> product = TryDenseProduct(f, g)) return *std::move(product);
  const Polynomial reversed(g.rbegin(), g.rend());
  Polynomial product(f.size() + g.size() - 1);
  for (std::size_t k = 0; k < product.size(); ++k) {
    const std::size_t first = k < g.size() ? 0 : k + 1 - g.size();
    const std::size_t count = std::min(k + 1, f.size()) - first;
    product[k] = Dot(std::span(f).subspan(first),
                     std::span(reversed).subspan(g.size() - 1 - (k - first), count));
  }
  return Trim(std::move(product));
}

Polynomial NaturalPower(const Polynomial& f, const Number& exponent) {
  if (f.size() > 1)
    CheckDegree(
        std::ldexp(static_cast<double>(f.size() - 1), std::min<int>(exponent.bits(), 999) - 1));
  Polynomial power = {Number(1)};
  for (std::size_t bit = exponent.bits(); bit-- > 0;) {
    CountStep();
    power = power * power;
    if (exponent.Bit(bit)) power = power * f;
  }
  return power;
}

Polynomial Derivative(const Polynomial& f) {
  Polynomial derivative;
  for (std::size_t k = 1; k < f.size(); ++k) derivative.push_back(f[k] * Number::FromUnsigned(k));
  return derivative;
}

Polynomial Compose(const Polynomial& f, const Polynomial& g) {
  Polynomial composed;
  for (std::size_t k = f.size(); k-- > 0;) composed = composed * g + Polynomial{f[k]};
  return composed;
}

Ball EncloseValue(const Polynomial& f, const Ball& point) {
  Ball value(point.precision());
  for (std::size_t k = f.size(); k-- > 0;) value = value * point + Enclose(f[k], point.precision());
  return value;
}

Polynomial Remainder(Polynomial f, const Polynomial& monic) {
  const std::size_t n = monic.size() - 1;
  for (; f.size() > n; f.pop_back()) {
    if (!f.back().has_terms()) continue;
    const std::size_t shift = f.size() - 1 - n;
    for (std::size_t i = 0; i < n; ++i) {
      CountStep();
      f[shift + i] = f[shift + i] - f.back() * monic[i];
    }
  }
  return Trim(std::move(f));
}

Polynomial DivideByRoot(const Polynomial& f, const Algebraic& root) {
  Polynomial quotient(f.begin() + 1, f.end());
  for (std::size_t k = quotient.size() - 1; k-- > 0;)
    quotient[k] = quotient[k] + root * quotient[k + 1];
  return quotient;
}

// Let a matrix have the leading block B, the last column c above the corner e, and the last row r.
// Its polynomial is that of B times X - e - r c / X - r B c / X^2 - ..., without the negative
// powers.
Polynomial CharacteristicPolynomial(std::span<const Algebraic> entries, std::size_t n) {
  Polynomial known = {Number(1)};  // Of the leading block of size k.
  for (std::size_t k = 0; k < n; ++k) {
    const auto row = [&](std::size_t i) { return entries.subspan(i * n, k); };
    std::vector<Algebraic> series = {Number(1), -entries[k * n + k]};  // From the top.
    std::vector<Algebraic> column(k);
    for (std::size_t i = 0; i < k; ++i) column[i] = entries[i * n + k];
    for (std::size_t power = 0; power < k; ++power) {
      series.push_back(-Dot(row(k), column));
      if (power + 1 == k) break;
      std::vector<Algebraic> next(k);
      for (std::size_t i = 0; i < k; ++i) next[i] = Dot(row(i), column);
      column = std::move(next);
    }
    Polynomial larger(k + 2);
    larger[0] = Dot(std::span(series).subspan(1), known);
    for (std::size_t j = 1; j < larger.size(); ++j)
      larger[j] = Dot(series, std::span(known).subspan(j - 1));
    known = std::move(larger);
  }
  return known;
}

Polynomial CharacteristicPolynomial(const Polynomial& f, const Polynomial& monic) {
  const std::size_t n = monic.size() - 1;
  const double bytes = static_cast<double>(n) * static_cast<double>(n * sizeof(Algebraic));
  CheckRoom(bytes);
  const MemoryCharge memory(static_cast<std::size_t>(bytes));
  std::vector<Algebraic> entries(n * n);
  Polynomial row = f;
  for (std::size_t i = 0; i < n; ++i) {
    if (i > 0) row.insert(row.begin(), Algebraic());
    row = Remainder(std::move(row), monic);
    std::ranges::copy(row, entries.begin() + static_cast<std::ptrdiff_t>(i * n));
  }
  return CharacteristicPolynomial(entries, n);
}

}  // namespace belvedere::core::chosen
