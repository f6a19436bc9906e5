// The rows of the table, and what they share.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include "core/tower/batch.h"
#include "tests/bench/report.h"
#include "tests/bench/timer.h"
#include "tests/core/support/towers.h"

namespace belvedere::bench {

namespace support = core::testing;

// Seconds against degree, for the plot.
using Curves = std::map<std::string, std::map<std::size_t, double>>;

struct Run {
  bool quick =
      false;  // Leaves out what takes minutes: degree 2^16, and the peers at their slowest.
  Curves curves;
};

void ProductRows(Run& run);     // 1, 2, 4, 5, 6, 7, 8
void SmallTowerRows(Run& run);  // 3
void SystemRows(Run& run);
void PlannerRows(Run& run);   // 9
void RationalRows(Run& run);  // 10
void BigPrimeRows(Run& run);  // 11
void OtherFieldRows(Run& run);
void AlgebraRows(Run& run);
void DirectedRows(Run& run);    // 12, 13, 14
void ParallelRows(Run& run);    // 15
void MultipointRows(Run& run);  // 17, 18
void CrossoverRows(Run& run);
void AmortizedRows(Run& run);
void ContactRows(Run& run);  // 19
void ContactPlanRows(Run& run);
void CancellationRows(Run& run);
void ScalingRows(Run& run);

// An SVG picture with logarithmic axes.
std::string Plot(const Curves& curves);

// Such as "2^12", or "2 × 3 × 5".
std::string NameOf(const support::Degrees& degrees);

inline bool Same(const core::Field& field, const core::Vector& a, const core::Vector& b) {
  return a.size() == b.size() && field.Equal(a.data(), b.data(), a.size());
}

template <typename T>
T Installed(std::optional<T> result, const std::string& program) {
  if (!result) throw std::runtime_error(program + " is not installed");
  return std::move(*result);
}

// The product of two triangular elements, as a server computes a lone one.
core::Element OneShot(const core::Element& a, const core::Element& b);

// So many products that the planner looks at nothing but their cost.
inline constexpr std::uint64_t kMany = 1'000'000;

}  // namespace belvedere::bench
