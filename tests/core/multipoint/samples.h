// Point sets that are awkward in every way, polynomials, and evaluation one term at a time.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "core/multipoint/points.h"
#include "tests/core/support/towers.h"

namespace belvedere::core::multipoint {

enum class Position { kGeneric, kRepeated, kGrid, kVertical, kLine, kCurve, kCross, kOrigin };
inline constexpr std::array kPositions = {
    Position::kGeneric, Position::kRepeated, Position::kGrid,  Position::kVertical,
    Position::kLine,    Position::kCurve,    Position::kCross, Position::kOrigin};

inline Points SamplePoints(const Field& field, std::size_t variables, std::size_t count,
                           Position position, Random& random) {
  Points points;
  for (std::size_t v = 0; v < variables; ++v) {
    Vector column = testing::RandomVector(field, count, random);
    if (field.is_rational()) {
      for (std::size_t i = 0; i < count; i += 3)
        field.Set(column + i, field.Get(column + i) / static_cast<std::int64_t>(1 + random() % 9));
    }
    const Vector pool = column;
    for (std::size_t i = 0, stride = v == 0 ? 1 : v == 1 ? 7 : 49; i < count; ++i) {
      const Number first = field.Get((v == 0 ? pool : points.columns[0]) + i);
      const Number own = field.Get(pool + i);
      const std::array<Number, kPositions.size()> choices = {
          own,
          field.Get(pool + i / 3),
          field.Get(pool + i / stride % 7),
          v + 1 < variables ? field.Get(pool.data()) : own,
          first * static_cast<std::int64_t>(v + 1) + static_cast<std::int64_t>(v),
          first.Power(static_cast<std::int64_t>(v + 1)),
          i % variables == v ? own : 0,
          0};
      field.Set(column + i, choices.at(static_cast<std::size_t>(position)));
    }
    points.columns.push_back(std::move(column));
  }
  return points;
}

// Each monomial of at most this degree is there with a chance of one in `sparsity`.
inline SparsePolynomial SamplePolynomial(const Field& field, std::size_t variables,
                                         std::size_t degree, Random& random,
                                         std::size_t sparsity = 1) {
  const Monomials all = mpoly::Simplex(variables, degree);
  Vector coefficients = testing::RandomVector(field, all.size(), random);
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (random() % sparsity != 0) field.Zero(coefficients + i, 1);
    if (field.is_rational() && i % 5 == 0)
      field.Set(coefficients + i, field.Get(coefficients + i) / 6);
  }
  return Collect(mpoly::GroundRing(field), all, coefficients.data());
}

inline Vector ReferenceValues(const Field& field, const SparsePolynomial& f, const Points& points) {
  const std::vector<Exponent> degrees = f.monomials.Degrees();
  Vector values(field, points.size());
  Vector term(field, 1);
  std::vector<Vector> powers;
  for (const Exponent degree : degrees) field.SetOne(powers.emplace_back(field, degree + 1).data());
  for (std::size_t k = 0; k < points.size(); ++k) {
    for (std::size_t v = 0; v < degrees.size(); ++v) {
      for (Exponent e = 0; e < degrees[v]; ++e)
        field.Scale(powers[v] + (e + 1), powers[v] + e, 1, points.columns[v] + k);
    }
    for (std::size_t i = 0; i < f.size(); ++i) {
      field.Copy(term.data(), f.coefficients + i, 1);
      for (std::size_t v = 0; v < degrees.size(); ++v)
        field.Scale(term.data(), term.data(), 1, powers[v] + f.monomials[i][v]);
      field.Add(values + k, values + k, term.data(), 1);
    }
  }
  return values;
}

inline bool Same(const Field& field, const Vector& a, const Vector& b) {
  return a.size() == b.size() && field.Equal(a.data(), b.data(), a.size());
}

}  // namespace belvedere::core::multipoint
