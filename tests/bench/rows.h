// The rows of the table, and what they share.
#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "core/tower/batch.h"
#include "tests/bench/driver.h"
#include "tests/bench/report.h"
#include "tests/bench/timer.h"
#include "tests/core/support/towers.h"

namespace belvedere::bench {

namespace support = core::testing;

// main.cc says to which rows each of these adds.
void ProductRows(Run& run);
void SystemRows(Run& run);
void SmallTowerRows(Run& run);
void InverseAndConversionRows(Run& run);
void PlannerRows(Run& run);
void RationalRows(Run& run);
void OtherPrimeRows(Run& run);
void DirectedRows(Run& run);
void ParallelRows(Run& run);
void MultipointRows(Run& run);
void ContactRows(Run& run);
void BinaryTowerRows(Run& run);
void AlgebraRows(Run& run);
void AmortizedRows(Run& run);
void CrossoverRows(Run& run);
void ContactPlanRows(Run& run);
void CancellationRows(Run& run);
void ScalingRows(Run& run);
void FiniteFactorRows(Run& run);
void NumberFieldFactorRows(Run& run);
void SplittingFieldRows(Run& run);
void ChosenRootRows(Run& run);
// One for each kind of whole job over Q.
std::vector<Group> JobGroups();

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
