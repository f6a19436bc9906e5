// Runs Belvedere and its peers side by side, checks that they agree, and prints each ratio by its
// target. The rows that need the service are in service_rows.cc.
#include <algorithm>
#include <iostream>
#include <string>

#include "core/base/isolation.h"
#include "core/kernel/targets.h"
#include "tests/bench/peers/peers.h"
#include "tests/bench/rows.h"

namespace belvedere::bench {

std::string NameOf(const support::Degrees& degrees) {
  if (degrees.size() > 2 || degrees == support::Degrees{2, 2}) {
    if (std::count(degrees.begin(), degrees.end(), degrees[0]) == std::ssize(degrees)) {
      return std::to_string(degrees[0]).append("^").append(std::to_string(degrees.size()));
    }
  }
  std::string name;
  for (const std::size_t degree : degrees)
    name.append(name.empty() ? "" : " × ").append(std::to_string(degree));
  return name;
}

core::Element OneShot(const core::Element& a, const core::Element& b) {
  return core::Multiply(a.tower(), {&a, 1}, {&b, 1}, Use::kOneShot).front();
}

namespace {

std::vector<Group> Groups() {
  using enum Row;
  std::vector<Group> groups = {
      {ProductRows, {kStoredProduct, kOneShotProduct, kGrowth, kSetUp, kMemory}},
      {SystemRows, {kOneShotProduct}},
      {SmallTowerRows, {kBatch}},
      {InverseAndConversionRows, {kInverse, kConversion}},
      {PlannerRows, {kPlanner}},
      {RationalRows, {kRationalProduct}},
      {OtherPrimeRows, {kOtherPrimes}},
      {DirectedRows, {kNeverSplits, kManySplits, kManyLiveValues}},
      {ParallelRows, {kTwoThreads}},
      {MultipointRows, {kManyPoints, kPreparedPoints}},
      {ContactRows, {kContactProduct}},
      {BinaryTowerRows, {kBinaryTower}},
      {AlgebraRows, {kReducibleTower}},
      {AmortizedRows, {kAmortized}},
      {CrossoverRows, {kPointMethods}},
      {ContactPlanRows, {kContactPlans}},
      {CancellationRows, {kCancellation}},
      {ScalingRows, {kScaling}},
      {FiniteFactorRows, {kFiniteFactors}},
      {NumberFieldFactorRows, {kNumberFieldFactors}},
      {SplittingFieldRows, {kSplittingField}},
      {ChosenRootRows, {kChosenRoots}}};
  std::ranges::copy(JobGroups(), std::back_inserter(groups));
  return groups;
}

}  // namespace
}  // namespace belvedere::bench

int main(int argc, char** argv) {
  belvedere::core::StartForkServer();  // As in the server.
  std::cout << "Instruction set: " << belvedere::kernel::CurrentInstructionSet() << ". Built on "
            << belvedere::bench::FlintName() << ".\n";
  return belvedere::bench::Drive({argv + 1, argv + argc}, belvedere::bench::Groups());
}
