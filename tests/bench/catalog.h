// The rows of the benchmark. Each has a number that it keeps, and a table in docs/performance.md.
#pragma once

#include <map>
#include <string_view>

namespace belvedere::bench {

enum class Row {
  kStoredProduct = 1,
  kOneShotProduct = 2,
  kBatch = 3,
  kGrowth = 4,
  kSetUp = 5,
  kMemory = 6,
  kInverse = 7,
  kConversion = 8,
  kPlanner = 9,
  kRationalProduct = 10,
  kOtherPrimes = 11,
  kNeverSplits = 12,
  kManySplits = 13,
  kManyLiveValues = 14,
  kTwoThreads = 15,
  kCallRate = 16,
  kManyPoints = 17,
  kPreparedPoints = 18,
  kContactProduct = 19,
  kBinaryTower = 20,
  kReducibleTower = 23,
  kStartUp = 24,
  kAmortized = 25,
  kDeterminantJob = 27,
  kSolveJob = 28,
  kResultantJob = 29,
  kGcdJob = 30,
  kXgcdJob = 31,
  kMinimalPolynomialJob = 32,
  kLoopJob = 33,
  kPointMethods = 34,
  kContactPlans = 35,
  kCancellation = 36,
  kScaling = 37,
  kFiniteFactors = 38,
  kNumberFieldFactors = 39,
  kSplittingField = 40,
  kChosenRoots = 41,
};

struct Heading {
  std::string_view title;
  std::string_view columns = "work | ours | beside | ratio | target";
};

inline const std::map<Row, Heading>& Catalog() {
  static const std::map<Row, Heading> catalog = {
      {Row::kStoredProduct, {"A product of stored values"}},
      {Row::kOneShotProduct, {"A one-shot product"}},
      {Row::kBatch, {"A batch of products in a small tower"}},
      {Row::kGrowth, {"Growth of a product with the degree"}},
      {Row::kSetUp, {"Set-up for products"}},
      {Row::kMemory, {"Memory that the set-up keeps"}},
      {Row::kInverse, {"An inverse"}},
      {Row::kConversion, {"Conversion to and from the primitive form"}},
      {Row::kPlanner, {"The automatic plan, beside the best forced one"}},
      {Row::kRationalProduct, {"A product over Q"}},
      {Row::kOtherPrimes, {"A product over other primes"}},
      {Row::kNeverSplits, {"A program that never splits"}},
      {Row::kManySplits, {"A program that splits at each test"}},
      {Row::kManyLiveValues, {"Growth of a program with many live values"}},
      {Row::kTwoThreads, {"Two threads"}},
      {Row::kCallRate, {"Small calls to a server"}},
      {Row::kManyPoints, {"A polynomial at many points"}},
      {Row::kPreparedPoints, {"A polynomial at prepared points"}},
      {Row::kContactProduct, {"A product in a contact tower"}},
      {Row::kBinaryTower, {"A product in a binary tower"}},
      {Row::kReducibleTower, {"Algebra over a reducible tower"}},
      {Row::kStartUp, {"One whole command"}},
      {Row::kAmortized, {"Amortized evaluation at many points"}},
      {Row::kDeterminantJob, {"A determinant over Q"}},
      {Row::kSolveJob, {"A linear system over Q"}},
      {Row::kResultantJob, {"A resultant over Q"}},
      {Row::kGcdJob, {"A gcd over Q"}},
      {Row::kXgcdJob, {"An extended gcd over Q"}},
      {Row::kMinimalPolynomialJob, {"A minimal polynomial over Q"}},
      {Row::kLoopJob, {"A loop of small steps over Q"}},
      {Row::kPointMethods,
       {"Methods for many points",
        "work | matrix products | Nüsken–Ziegler | the same, prepared | auto"}},
      {Row::kContactPlans,
       {"Plans for contact towers",
        "tower and precision | plain | accelerated | auto | its blocks"}},
      {Row::kCancellation, {"The wait for a cancellation"}},
      {Row::kScaling, {"Large inputs", "input, and its smaller size | time | memory"}},
      {Row::kFiniteFactors, {"Factors and roots over finite fields"}},
      {Row::kNumberFieldFactors, {"Factors over number fields"}},
      {Row::kSplittingField, {"A splitting field"}},
      {Row::kChosenRoots, {"Radicals and chosen roots"}},
  };
  return catalog;
}

}  // namespace belvedere::bench
