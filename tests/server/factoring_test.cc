// The RPCs on a polynomial over a field, and the progress of factoring.
#include <stop_token>

#include "service_test.h"

namespace belvedere::test {
namespace {

class FactoringTest : public ServiceTest {
 protected:
  // From now on, each reading of the clock makes a report of progress due.
  void HastenClock() {
    options.clock = [now = std::make_shared<std::atomic<std::int64_t>>()] {
      return server::Time(std::chrono::milliseconds(*now += 100));
    };
  }

  std::vector<std::string> RootsOf(const v1::FindRootsRequest& request) {
    std::vector<std::string> texts;
    const v1::PolynomialRoots found = service().FindRoots(request);
    for (const v1::Element& root : found.roots()) texts.push_back(root.text());
    return texts;
  }

  client::CallError FailureToSplit(const v1::FindSplittingFieldRequest& request) {
    return FailureOf([&] { service().FindSplittingField(request); });
  }
};

TEST_F(FactoringTest, GivesTheUnitAndTheFactors) {
  EXPECT_THAT(service().FactorPolynomial(Proto("polynomial { text: '2*(t^2 + 1)*(2t - 1)^3' }")),
              IsProto(R"pb(
                unit { text: "16" representation: REPRESENTATION_TRIANGULAR }
                factors {
                  polynomial { text: "t - 1/2" }
                  multiplicity: 3
                }
                factors {
                  polynomial { text: "t^2 + 1" }
                  multiplicity: 1
                }
                variable: "t"
              )pb"));
}

TEST_F(FactoringTest, TakesASessionATowerOrAField) {
  using testing::UnorderedElementsAre;
  Create("field QQ; root a: a^2 - 2");
  Store("v", "a + 1");
  EXPECT_THAT(RootsOf(InS("polynomial { text: 'x^2 - v^2' }")),
              UnorderedElementsAre("a + 1", "-a - 1"));
  EXPECT_THAT(
      RootsOf(Proto("tower { text: 'field QQ; root i: i^2 + 1' } polynomial { text: 'x^2 + 4' }")),
      UnorderedElementsAre("2*i", "-2*i"));
  EXPECT_THAT(RootsOf(Proto("field: 'GF(4, g)' polynomial { text: 'x^2 + x + 1' }")),
              UnorderedElementsAre("g", "g + 1"));
}

TEST_F(FactoringTest, PackedResultsCanBeSentAgain) {
  const v1::PolynomialFactors found = service().FactorPolynomial(Proto(
      "field: 'GF(7)' polynomial { text: 'x^4 + 2x^2 + 1' } format { encoding: ENCODING_PACKED }"));
  ASSERT_EQ(found.factors_size(), 1);
  v1::FindSplittingFieldRequest split =
      Proto("field: 'GF(7)' format { encoding: ENCODING_PACKED }");
  *split.mutable_polynomial() = found.factors(0).polynomial();
  v1::FindRootsRequest roots;
  *roots.mutable_tower() = service().FindSplittingField(split).tower();
  *roots.mutable_polynomial() = split.polynomial();
  EXPECT_THAT(RootsOf(roots), testing::UnorderedElementsAre("a", "6*a"));
}

TEST_F(FactoringTest, NewRootsAvoidTheValuesOfTheSession) {
  Create("field QQ; root a: a^2 - 2");
  Store("b", "3");
  const v1::SplittingField found =
      service().FindSplittingField(InS("polynomial { text: 'x^2 - b' }"));
  EXPECT_EQ(found.tower().levels().at(1).text(), "c^2 - 3");
  EXPECT_EQ(found.roots_size(), 2);
}

TEST_F(FactoringTest, ARefusalNamesItsField) {
  Create("field QQ; root a: a^2 - 4");
  const std::string f = " polynomial { text: 'x^2 - 3' }";
  EXPECT_THAT(FailureToSplit(InS(f)), IsInvalid("session", v1::REASON_INVALID_FIELD));
  EXPECT_THAT(FailureToSplit(Proto("tower { text: 'field QQ; root a: a^2' }" + f)),
              IsInvalid("tower", v1::REASON_INVALID_FIELD));
  EXPECT_THAT(FailureToSplit(Proto("tower { characteristic: '5' levels { root: 'a' } }" + f)),
              IsInvalid("tower.levels[0]"));
  EXPECT_THAT(FailureToSplit(Proto("field: 'GF(6)'" + f)),
              IsInvalid("field", v1::REASON_INVALID_FIELD));
  EXPECT_THAT(FailureToSplit(InS("plan: PLAN_PLAIN" + f)), IsInvalid("plan"));
  EXPECT_THAT(FailureToSplit(Proto("format { representation: REPRESENTATION_PRIMITIVE }" + f)),
              IsInvalid("format"));
  EXPECT_THAT(FailureToSplit({}), IsInvalid("polynomial"));
  EXPECT_THAT(FailureToSplit(Proto("polynomial { text: 'x - x' }")), IsInvalid("polynomial"));
  EXPECT_THAT(FailureToSplit(Proto("polynomial { text: 'x^' }")),
              IsInvalid("polynomial", v1::REASON_SYNTAX));
  EXPECT_THAT(FailureToSplit(Proto("polynomial { coefficients { width: 1 data: 'xy' } }")),
              IsInvalid("polynomial.coefficients[0]"));
}

TEST_F(FactoringTest, TheLimitOnTheDegreeIsNamed) {
  options.limits.max_degree = 24;
  EXPECT_EQ(
      service().FindSplittingField(Proto("polynomial { text: 'x^4 - x - 1' }")).tower().degree(),
      24);
  for (const std::string polynomial : {"x^5 - x - 1", "x^25 - 1"}) {
    const client::CallError failure =
        FailureToSplit(Proto("polynomial { text: '" + polynomial + "' }"));
    EXPECT_EQ(failure.code(), grpc::RESOURCE_EXHAUSTED);
    EXPECT_EQ(failure.error().limit(), "max_degree");
  }
}

TEST_F(FactoringTest, ASessionRemembersThatItIsAField) {
  options.limits.max_steps = 1000;  // Too few for a program to factor the level.
  Create("field GF(2); root a: a^127 + a + 1");
  const auto trace = [&] {
    return FailureOf(
        [&] { service().Evaluate(InS("program: 'return trace(a)'"), [](const auto&) {}); });
  };
  EXPECT_EQ(trace().error().limit(), "max_steps");
  EXPECT_THAT(RootsOf(InS("polynomial { text: 'x - a' }")), testing::ElementsAre("a"));
  EXPECT_EQ(trace().code(), grpc::OK);
}

TEST_F(FactoringTest, ProgressShowsRootsAndTheCallStopsWhenCancelled) {
  options.workers = 1;
  HastenClock();
  const std::stop_source stop;
  const auto on_progress = [&](const v1::Progress& work) {
    if (!work.has_roots()) return;
    EXPECT_EQ(work.roots().most(), 9);
    stop.request_stop();
  };
  // Its degree is 9!, which is within the limit, and far beyond what ends.
  const client::CallError failure = FailureOf([&] {
    service().FindSplittingField(Proto("polynomial { text: 'x^9 - x - 1' }"), on_progress,
                                 {.stop = stop.get_token()});
  });
  EXPECT_EQ(failure.code(), grpc::CANCELLED);
  // The only worker is free again.
  EXPECT_THAT(RootsOf(Proto("polynomial { text: 'x - 1' }")), testing::ElementsAre("1"));
}

TEST_F(FactoringTest, PolynomialsTowersAndProgramsReportTheirDegrees) {
  HastenClock();
  int reports = 0;
  const auto count = [&](const v1::Progress& work) {
    reports += work.has_factor_degrees() ? 1 : 0;
  };
  service().FactorPolynomial(Proto("field: 'GF(1000003)' polynomial { text: 'x^200 + x + 5' }"),
                             count);
  EXPECT_GT(std::exchange(reports, 0), 0);

  const v1::FactorRequest tower = Proto("text: 'field GF(1000003); root a: a^200 + a + 5'");
  EXPECT_EQ(service().StreamFactor(tower, count).DebugString(),
            service().Factor(tower).DebugString());
  EXPECT_GT(std::exchange(reports, 0), 0);

  service().Evaluate(Proto("program: 'field GF(1000003); var X; return factor(X^200 + X + 5)'"),
                     [&](const v1::EvaluateResponse& event) { count(event.progress().work()); });
  EXPECT_GT(reports, 0);
}

}  // namespace
}  // namespace belvedere::test
